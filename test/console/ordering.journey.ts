import { expect, test } from "vitest";
import { newMeeting, newPlanner, orderOf, titlesOf } from "../rules/order/agenda.ts";
import { newKey } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, names, sees, settled, useBrowser } from "./browser.ts";

const stack = useStack("agenda");
const open = useBrowser();

test("children are reordered by keyboard and by dragging, and a move can be undone", async () => {
  const acme = await newPlanner(stack);
  const meeting = await newMeeting(acme);
  const page = await enter(open, stack.url, acme, `/agenda${meeting.path}`);
  await button(page, "Move A down").press("Enter");
  await sees(page, "Moved “A” to position 2.");
  await page.keyboard.press("Enter");
  await sees(page, "Moved “A” to position 3.");
  await names(page).toEqual([..."BCAD"]);
  await expectUsable(page);
  await button(page, "Undo").click();
  await names(page).toEqual([..."BACD"]);
  await settled(page);

  await page.locator(".handle").last().dragTo(page.locator(".handle").first());
  await sees(page, "Moved “D” to position 1.");
  await names(page).toEqual([..."DBAC"]);
  expect(await orderOf(acme, meeting)).toBe("DBAC");
});

test("a member moves on to the next page", async () => {
  const acme = await newPlanner(stack);
  const meeting = await newMeeting(acme, "ABCDEFGHIJK");
  const page = await enter(open, stack.url, acme, `/agenda${meeting.path}`);
  await button(page, "Move J down").click();
  await names(page).toEqual([..."ABCDEFGHIK"]);
});

test("links are reordered on a phone, and a move that is refused is taken back on screen", async () => {
  const acme = await newPlanner(stack);
  const speakers = await acme.create("/speakers", [{ name: "x" }, { name: "y" }]);
  const path = `/meetings/${(await acme.create("/meetings", { speakers })).id}`;
  const page = await enter(open, stack.url, acme, `/agenda${path}`);
  await page.setViewportSize({ width: 375, height: 700 });
  const shown = () => expect.poll(() => page.locator(".linked a").allTextContents());
  await button(page, "Move y up").click();
  await sees(page, "Moved “y” to position 1.");
  await shown().toEqual(["y", "x"]);
  await expectUsable(page);
  expect(titlesOf(await acme.list(`${path}/speakers`))).toBe("yx");

  await acme.post(`${path}/close`);
  await button(page, "Move x up").click();
  await sees(page, "what belongs to it is frozen");
  await shown().toEqual(["y", "x"]);
});

test("a role that may not write the position is offered no move", async () => {
  const acme = await newPlanner(stack);
  const { path } = await newMeeting(acme, "AB");
  const page = await enter(open, stack.url, await newKey(stack, acme, undefined, { role: "scribe" }), `/agenda${path}`);
  await names(page).toEqual(["A", "B"]);
  expect(await page.locator(".handle, [data-moves]").count()).toBe(0);
});
