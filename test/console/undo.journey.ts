import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, sees, useBrowser, visit } from "./browser.ts";
import { FINDING_OUT, loseAnswers } from "./network.ts";
import { pick } from "./picking.ts";

const billing = useStack("billing");
const specimens = useStack("specimens");
const open = useBrowser();

const dialog = (page) => page.getByRole("dialog");
const says = (page, text) => sees(page.locator(".toast"), text);

async function undo(page, outcome) {
  await button(page, "Undo").click();
  await says(page, outcome);
}

/** An invoice with one line, whose price of 7 is neither article's. */
async function withInvoice() {
  const acme = await newTenant(billing, "acme");
  const { kinds } = await acme.read("/me/outline");
  const paths = Object.fromEntries(kinds.map(({ name, path }) => [name, path]));
  const [first, second] = await acme.create(paths.article, [
    { sku: "A1", price: "5" },
    { sku: "A2", price: "9" },
  ]);
  const lines = [{ name: "Bolts", articleId: first.id, price: "7", parts: [{ grams: 1 }] }];
  const invoice = await acme.create(paths.invoice, { name: "March", lines });
  const [line] = invoice.lines;
  const places = { invoice: `${paths.invoice}/${invoice.id}`, line: `${paths.line}/${line.id}` };
  return { acme, paths, places, first, second, part: line.parts[0], storedLine: () => acme.read(places.line) };
}

test.each(["invoice", "line"])(
  "a new article with the old price is saved and undone on the %s's page",
  async (kind) => {
    const { acme, places, first, second, storedLine } = await withInvoice();
    const page = await enter(open, billing.url, acme, places[kind]);
    if (kind === "invoice") await page.getByRole("button", { name: /^Edit Bolts/ }).click();
    await pick(field(page, "Article"), "A2");
    await expect.poll(() => field(page, "Price").inputValue()).toBe("9.00");
    await field(page, "Price").fill("7");
    const mend = await loseAnswers(page, "POST");
    await button(page, "Save").click();
    await sees(page, FINDING_OUT);
    mend();
    await says(page, "Saved.");
    expect(await storedLine()).toMatchObject({ articleId: second.id, sku: "A2", price: "7.00" });
    await undo(page, "Undone.");
    expect(await storedLine()).toMatchObject({ articleId: first.id, sku: "A1", price: "7.00" });
  },
);

test("the copied price on screen is stored, though the article's has changed since", async () => {
  const { acme, paths, places, second, storedLine } = await withInvoice();
  const page = await enter(open, billing.url, acme, places.line);
  await pick(field(page, "Article"), "A2");
  await expect.poll(() => field(page, "Price").inputValue()).toBe("9.00");
  await acme.patch(`${paths.article}/${second.id}`, { price: "11" });
  await button(page, "Save").click();
  await says(page, "Saved.");
  expect(await storedLine()).toMatchObject({ articleId: second.id, price: "9.00" });
});

test("undoing a bulk edit of the article puts the price back too", async () => {
  const { acme, paths, first, storedLine } = await withInvoice();
  const page = await enter(open, billing.url, acme, paths.line);
  await page.getByLabel(/^Select Bolts/).check();
  await button(page, "Edit").click();
  await field(page, "Field").selectOption("articleId");
  await pick(field(page, "New value"), "A2");
  await button(page, "Save 1 line").click();
  await says(page, "Saved the article");
  expect(await storedLine()).toMatchObject({ price: "9.00" });
  await undo(page, "Put back the article of 1 line.");
  expect(await storedLine()).toMatchObject({ articleId: first.id, price: "7.00" });
});

test("a bulk action is undone by the action that reverses it, and one with no way back says so first", async () => {
  const { acme, paths } = await withInvoice();
  await acme.create(paths.invoice, { name: "April" });
  const states = async () => (await acme.list(paths.invoice)).map(({ status }) => status);
  const page = await enter(open, billing.url, acme, paths.invoice);
  const tick = async () => {
    for (const name of [/^Select March/, /^Select April/]) await page.getByLabel(name).check();
  };
  await tick();
  await button(page, "Cancel 2").click();
  await sees(dialog(page), "This can't be undone.");
  await button(page, "Go back").click();
  await button(page, "Issue 2").click();
  await button(page, "Issue 2 invoices").click();
  await says(page, "2 invoices are now issued.");
  expect(await states()).toEqual(["issued", "issued"]);
  await undo(page, "Undone for 2 invoices.");
  expect(await states()).toEqual(["draft", "draft"]);
});

test("a create, a restore and a bulk restore are undone", async () => {
  const { acme, paths } = await withInvoice();
  const live = async () => (await acme.list(paths.invoice)).map(({ name }) => name);
  const page = await enter(open, billing.url, acme, `${paths.invoice}/new`);
  await field(page, "Name").fill("April");
  await button(page, "Create invoice").click();
  await says(page, "Created");
  const [, { id }] = await acme.list(paths.invoice);
  await undo(page, "is in the recycle bin.");
  expect(await live()).toEqual(["March"]);

  await visit(page, `${paths.invoice}/${id}`);
  await button(page, "Restore").click();
  await says(page, "Restored");
  expect(await live()).toEqual(["March", "April"]);
  await undo(page, "is in the recycle bin.");
  expect(await live()).toEqual(["March"]);

  await page.getByRole("link", { name: "Recycle bin" }).click();
  await page.getByLabel(/^Select April/).check();
  await button(page, "Restore 1").click();
  await button(page, "Restore 1 invoice").click();
  await says(page, "Restored 1 invoice.");
  expect(await live()).toEqual(["March", "April"]);
  await undo(page, "1 invoice is now deleted");
  expect(await live()).toEqual(["March"]);
});

test("creating a kind that has no recycle bin is undone", async () => {
  const { acme, paths, part } = await withInvoice();
  const page = await enter(open, billing.url, acme, `${paths.bolt}/new?parentId=${part.id}`);
  await button(page, "Create bolt").click();
  await says(page, "Created");
  expect(await acme.list(paths.bolt)).toHaveLength(1);
  await undo(page, "is deleted.");
  expect(await acme.list(paths.bolt)).toEqual([]);
});

test("a create that the caller can't take back asks first", async () => {
  const { acme, paths } = await withInvoice();
  // The outline is what tells the console that a caller may not delete.
  const page = await enter(open, billing.url, acme, `${paths.invoice}/new`);
  await page.route("**/me/outline", async (route) => {
    const outline = await (await route.fetch()).json();
    for (const kind of outline.kinds) kind.deletesNew = false;
    await route.fulfill({ json: outline });
  });
  await page.reload();
  await field(page, "Name").fill("April");
  await button(page, "Create invoice").click();
  await sees(dialog(page), "There is no Undo");
  await expectUsable(page);
  expect(await acme.list(paths.invoice)).toHaveLength(1);
  await button(dialog(page), "Create").click();
  await says(page, "Created");
  expect(await button(page, "Undo").count()).toBe(0);
  expect(await acme.list(paths.invoice)).toHaveLength(2);
});

test("an undo puts back a JSON member that was null", async () => {
  const acme = await newTenant(specimens, "acme");
  const json = { size: null, deep: { colour: null } };
  const path = `/lab/specimens/${(await acme.create("/lab/specimens", { json })).id}`;
  const page = await enter(open, `${specimens.url}/museum`, acme, path);
  await field(page, "Json").fill('{"size": 2, "more": 1}');
  await button(page, "Save").click();
  await says(page, "Saved.");
  await undo(page, /^Undone\.$/);
  expect((await acme.read(path)).json).toEqual(json);
});
