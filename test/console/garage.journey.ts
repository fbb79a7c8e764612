import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, link, names, sees, useBrowser, visit } from "./browser.ts";
import { pick } from "./picking.ts";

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
  const reason = "2026-03-29 02:30 doesn't exist in Europe/Berlin: the clocks go forward past it.";
  await field(page, "Dropped at").fill("2026-03-29 02:30");
  await button(page, "Save").click();
  await sees(page, reason);
  await field(page, "Dropped at").fill("2026-03-29 03:00");
  await button(page, "Save").click();
  await sees(page, "Saved.");
  expect(await acme.read(path)).toMatchObject({ droppedAt: "2026-03-29T01:00:00.000Z", version: 2 });

  await visit(page, "/shop/jobs");
  await button(page, "Filter").click();
  await field(page, "Field").selectOption("droppedAt");
  await field(page, "Value").fill("2026-03-29 02:30");
  await button(page, "Apply").click();
  await sees(page.getByRole("dialog"), reason);
});

test("a label joins the parts of a name, or else the leading texts, whatever a role withholds", async () => {
  const acme = await newTenant(garage, "acme");
  const annas = ["Weber", "Adler"].map((lastName) => ({ firstName: "Anna", lastName, email: `${lastName}@x.de` }));
  const [weber] = await acme.create("/shop/customers", annas);
  await acme.create("/shop/bikes", { make: "Trek", model: "FX 2", ownerId: weber.id });
  const page = await enter(open, garage.url, acme, "/shop/bikes");
  await names(page).toEqual(["Trek · FX 2"]);
  await sees(page.locator("tbody"), "Anna Weber (Weber@x.de)");
  await link(page, "Trek · FX 2").click();
  await field(page, "Owner").click();
  await texts(page.getByRole("listbox"), '[role="option"]').toEqual([
    "Anna Adler (Adler@x.de)",
    "Anna Weber (Weber@x.de)",
  ]);

  const mechanic = await newKey(garage, acme, ["*"], { role: "mechanic" });
  const narrow = await enter(open, garage.url, mechanic, "/shop/customers");
  await names(narrow).toEqual(["Anna Weber", "Anna Adler"]);
  await button(narrow, "Customer").click();
  await names(narrow).toEqual(["Anna Adler", "Anna Weber"]);
  await button(narrow, "Export").click();
  const saving = narrow.waitForEvent("download");
  await narrow.getByRole("dialog").locator("button.primary").click();
  expect(readFileSync(await (await saving).path(), "utf8")).toContain("Anna,Adler");
  await narrow.keyboard.press("Control+k");
  await field(narrow, "Words, a number, a code or an id").fill("weber");
  await narrow.getByRole("option", { name: "Anna Weber", exact: true }).click();
  await texts(narrow, "h1").toEqual(["Anna Weber"]);
});

test("a child with no text is labelled by what it refers to, or else by its kind", async () => {
  const acme = await newTenant(garage, "acme");
  const [pad, chain] = await acme.create("/shop/parts", [{ name: "Brake pad" }, { name: "Chain" }]);
  const job = await acme.create("/shop/jobs", { problem: "Squeaks", lines: [{ partId: pad.id }] });
  const page = await enter(open, garage.url, acme, `/shop/jobs/${job.id}`);
  await names(page).toEqual(["Brake pad"]);
  await sees(page.locator(".history"), "Created line “Brake pad”");
  await visit(page, "/shop/lines");
  await link(page, "Brake pad").click();
  await texts(page, "h1").toEqual(["Brake pad"]);
  await pick(field(page, "Part"), chain);
  await button(page, "Save").click();
  await texts(page, "h1").toEqual(["Chain"]);

  const mechanic = await newKey(garage, acme, ["*"], { role: "mechanic" });
  const narrow = await enter(open, garage.url, mechanic, "/shop/lines");
  await names(narrow).toEqual([`Line …${job.lines[0].id.slice(-6)}`]);
  await sees(narrow.locator("tbody"), chain.id);
});

test("an enum's values are read as words, and sent as they are declared", async () => {
  const acme = await newTenant(garage, "acme");
  const path = `/shop/jobs/${(await acme.create("/shop/jobs", { problem: "Flat tyre" })).id}`;
  const page = await enter(open, garage.url, acme, path);
  await texts(field(page, "Payment"), "option").toEqual(["—", "bank transfer", "gift card", "SEPA"]);
  await field(page, "Payment").selectOption({ label: "gift card" });
  await button(page, "Save").click();
  await sees(page, "Saved.");
  await button(page, "Start job").click();
  await button(page.getByRole("dialog"), "Start job").click();
  await sees(page, "is now in progress.");
  await sees(page.locator(".history"), "open → in progress");
  await button(page, "Write off").click();
  await sees(page, "goes from in progress to written off.");
  expect(await acme.read(path)).toMatchObject({ status: "inProgress", payment: "giftCard" });

  await visit(page, "/shop/jobs/chart?payment.in=giftCard,SEPA");
  await sees(page, "Payment is one of gift card, SEPA");
  await texts(page, ".bars .group").toEqual(["in progress"]);
  await visit(page, "/shop/jobs");
  await page.locator("tbody").getByRole("checkbox").check();
  await page.getByRole("button", { name: /^Hold/ }).click();
  await sees(page, "It will be on hold.");
});

test("a list is edited value by value, and keeps its commas and empty texts", async () => {
  const acme = await newTenant(garage, "acme");
  const anna = { firstName: "Anna", lastName: "Weber", email: "anna@x.de" };
  const path = `/shop/customers/${(await acme.create("/shop/customers", anna)).id}`;
  const page = await enter(open, garage.url, acme, path);
  const labels = () => expect.poll(async () => (await acme.read(path)).labels);
  await field(page, "Labels").fill("late payer");
  await page.keyboard.press("Enter");
  await labels().toEqual(["late payer"]);
  await sees(page, "Saved.");
  await button(page, "Remove labels 1").click();
  await button(page, "Save").click();
  await labels().toBeNull();

  expect((await acme.patch(path, { labels: ["cash, always", "", "old"] })).status).toBe(200);
  await page.reload();
  await button(page, "Remove labels 3").click();
  await button(page, "Add a value to labels").click();
  await field(page, "Labels 3").fill('says "soon", often');
  await button(page, "Add a value to labels").click();
  await sees(page, "Empty text");
  await expectUsable(page);
  await button(page, "Save").click();
  await labels().toEqual(["cash, always", "", 'says "soon", often']);
});
