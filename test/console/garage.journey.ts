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
