import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, field, sees, useBrowser, visit } from "./browser.ts";

const garage = useStack("garage");
const open = useBrowser();
const texts = (within, selector) => expect.poll(() => within.locator(selector).allTextContents());

test("a chart starts with the lifecycle's states, and sums no sequence's number or year", async () => {
  const acme = await newTenant(garage, "acme");
  await acme.create("/shop/jobs", { problem: "Flat tyre", dueOn: "2027-01-04" });
  const page = await enter(open, garage.url, acme, "/shop/jobs/chart");
  await texts(page, ".bars :is(.group, .amount)").toEqual(["open", "1"]);
  await texts(field(page, "Show"), "option").toEqual(["Count", "Sum of budget"]);
});

test("an action on selected rows is called final only if no chain of actions leads back", async () => {
  const acme = await newTenant(garage, "acme");
  await acme.create("/shop/jobs", { problem: "Flat tyre" });
  const page = await enter(open, garage.url, acme, "/shop/jobs");
  await page.locator("tbody").getByRole("checkbox").check();
  await page.getByRole("button", { name: /^Start/ }).click();
  await sees(page, "It will be");
  expect(await page.getByRole("dialog").textContent()).not.toContain("undone");
  await button(page, "Cancel").click();
  await page.getByRole("button", { name: /^Write off/ }).click();
  await sees(page, "This can't be undone.");
});

test("a time that the clocks skip is refused, in a form and in a filter", async () => {
  const acme = await newTenant(garage, "acme");
  const path = `/shop/jobs/${(await acme.create("/shop/jobs", { problem: "Flat tyre" })).id}`;
  const page = await enter(open, garage.url, acme, path);
  const reason = "2027-03-28 02:30 doesn't exist in Europe/Berlin: the clocks go forward past it.";
  await field(page, "Dropped at").fill("2027-03-28 02:30");
  await button(page, "Save").click();
  await sees(page, reason);
  await field(page, "Dropped at").fill("2027-03-28 03:00");
  await button(page, "Save").click();
  await sees(page, "Saved.");
  expect(await acme.read(path)).toMatchObject({ droppedAt: "2027-03-28T01:00:00.000Z", version: 2 });

  await visit(page, "/shop/jobs");
  await button(page, "Filter").click();
  await field(page, "Field").selectOption("droppedAt");
  await field(page, "Value").fill("2027-03-28 02:30");
  await button(page, "Apply").click();
  await sees(page.getByRole("dialog"), reason);
});
