import { expect, test } from "vitest";
import { newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, sees, useBrowser } from "./browser.ts";
import { delay, FINDING_OUT, failRequests, loseAnswers } from "./network.ts";

const stack = useStack();
const open = useBrowser();

/** An order's page, with the dialog of its command open. */
async function duplicating() {
  const acme = await newTenant(stack, "acme");
  const { id } = await acme.create("/sales/orders", { name: "Tea" });
  const page = await enter(open, stack.url, acme, `/sales/orders/${id}`);
  await button(page, "Duplicate").click();
  const dialog = page.getByRole("dialog");
  const stored = async () => (await acme.list("/sales/orders")).map(({ name }) => name);
  return { acme, id, page, dialog, stored, submit: () => button(dialog, "Duplicate").dispatchEvent("click") };
}

test.each([
  ["answer", loseAnswers],
  ["request", failRequests],
])("a command whose %s is lost says so, takes no second try, and runs once", async (_lost, spoil) => {
  const { page, dialog, stored, submit } = await duplicating();
  const mend = await spoil(page, "POST", "/duplicate");
  await submit();
  await sees(dialog, FINDING_OUT);
  await field(dialog, "Name").fill("Other tea");
  await submit();
  mend();
  await sees(page, "done");
  expect(await stored()).toEqual(["Tea", "Tea"]);
  await expectUsable(page);
});

test("a slow write can't be cancelled, and its refusal is told after its dialog was closed", async () => {
  const { acme, id, page, dialog, stored, submit } = await duplicating();
  const mend = await delay(page, "POST", "/duplicate");
  await submit();
  await sees(dialog, "Working…");
  expect(await button(dialog, "Cancel").count()).toBe(0);
  await page.keyboard.press("Escape");
  await sees(page.locator(".toast"), "Working…");
  await acme.patch(`/sales/orders/${id}`, { name: "Coffee" });
  mend();
  await sees(page.locator(".toast"), "Someone else has changed this order");
  expect(await stored()).toEqual(["Coffee"]);
});

test("if the API stops admitting the key after a lost answer, the outcome is called unknown, and a second try adds nothing", async () => {
  const { acme, page, dialog, stored, submit } = await duplicating();
  const mend = await loseAnswers(page, "POST", "/duplicate");
  await submit();
  await sees(dialog, FINDING_OUT);
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { suspended: true });
  mend();
  await sees(page, "It is not known whether this was saved.");
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { suspended: false });
  await submit();
  await sees(page, "done");
  expect(await stored()).toEqual(["Tea", "Tea"]);
});

test("an import whose answer is lost is stored once, and reports its counts", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await enter(open, stack.url, acme, "/go/clubs/import");
  await field(page, "CSV file").setInputFiles({
    name: "clubs.csv",
    mimeType: "text/csv",
    buffer: Buffer.from("name\nOslo\nLyon\n"),
  });
  await expect.poll(() => button(page, "Import").isEnabled()).toBe(true);
  const mend = await loseAnswers(page, "POST", "/import");
  await button(page, "Import").click();
  await sees(page, FINDING_OUT);
  mend();
  await sees(page, "Imported: 2 created");
  expect(await acme.list("/go/clubs")).toHaveLength(2);
});
