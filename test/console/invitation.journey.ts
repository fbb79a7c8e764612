import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, sees, useBrowser } from "./browser.ts";
import { look, secretOn } from "./people.ts";
import { pick } from "./picking.ts";

const stack = useStack("guild");
const open = useBrowser();

test("an invitation asks for the required columns that the application gave its members", async () => {
  const acme = await newTenant(stack, "acme");
  const north = await acme.create("/team/chapters", { name: "North" });
  const page = await enter(open, stack.url, acme, "/team/members");
  const dialog = page.getByRole("dialog");
  await button(page, "Invite a member").click();
  await field(dialog, "Email").fill("ben@example.com");
  await field(dialog, "owner").check();
  await field(dialog, "Badge").fill("seven");
  await pick(field(dialog, "Chapter"), "North");
  await button(dialog, "Invite").click();
  await expect.poll(() => field(dialog, "Badge").getAttribute("aria-invalid")).toBe("true");
  await expectUsable(page);
  await look(page, "invitation-columns");
  expect(await field(dialog, "Phone").count()).toBe(0);
  await field(dialog, "Badge").fill("7");
  await button(dialog, "Invite").click();
  await secretOn(page);
  await sees(page, "ben@example.com");
  expect(await acme.list("/team/members")).toMatchObject([{ roles: ["owner"], badge: 7, chapterId: north.id }]);
});
