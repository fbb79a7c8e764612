import { expect, test } from "vitest";
import { fill } from "../../src/app/demo.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, link, names, sees, settled, useBrowser, visit } from "./browser.ts";

const stack = useStack();
const open = useBrowser();
const LAPTOP = { viewport: { width: 1280, height: 720 } };

async function withOrders(bodies) {
  const acme = await newTenant(stack, "acme");
  const orders = await acme.create("/sales/orders", bodies);
  const page = await enter((url) => open(url, LAPTOP), stack.url, acme, "/sales/orders");
  await sees(page, bodies[0].name);
  return { acme, page, paths: orders.map(({ id }) => `/sales/orders/${id}`) };
}

const named = (...all) => all.map((name) => ({ name }));
const focused = (page) => expect.poll(() => page.evaluate("document.activeElement.ariaLabel"));
const focusIsInList = (page) => expect.poll(() => page.locator(".listing:focus-within").count()).toBe(1);
const editCell = (page, name) => button(page, `Edit the ${name}`).locator("..").dblclick();

test("columns are chosen, and kept", async () => {
  const { page } = await withOrders([{ name: "Tea", number: 7 }]);
  const heads = () => expect.poll(() => page.locator("thead th").allTextContents());
  await button(page, "Columns").click();
  await field(page, "Number").uncheck();
  await field(page, "Created at").check();
  await button(page, "Done").click();
  await page.reload();
  await heads().toContain("Created at");
  await heads().not.toContain("Number");
  await names(page).toEqual(["Tea (7)"]);
  await button(page, "Columns").click();
  await button(page, "Reset").click();
  await heads().toContain("Number");
});

test("the head stays in view, a new page starts at its top, and Back returns to the row", async () => {
  const { page } = await withOrders(Array.from({ length: 120 }, (_, at) => ({ name: `Order ${at}` })));
  const topOf = async (locator) => Math.round((await locator.boundingBox()).y);
  await field(page, "Rows per page").selectOption("50");
  await sees(page, "1–50 of 120");
  await button(page, "Next").click();
  await sees(page, "51–100 of 120");
  expect(await topOf(link(page, "Order 50"))).toBeGreaterThan(0);

  const row = link(page, "Order 90");
  await row.scrollIntoViewIfNeeded();
  const top = await topOf(row);
  expect(await topOf(page.locator("thead"))).toBe(0);
  await row.click();
  await sees(page.locator("h1"), "Order 90");
  await page.goBack();
  await expect.poll(() => topOf(row)).toBe(top);

  await page.setViewportSize({ width: 390, height: 720 });
  await row.scrollIntoViewIfNeeded();
  const menu = await page.locator(".sidebar").boundingBox();
  const gap = async () => Math.abs((await topOf(page.locator("thead"))) - Math.max(0, menu.y + menu.height));
  await expect.poll(gap).toBeLessThan(2);
});

test("a cell is edited by the keyboard, refused with a reason, and undone", async () => {
  const { acme, page, paths } = await withOrders(named("Tea", "Rice"));
  await button(page, "Edit the freight of Tea").focus();
  for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
  await field(page, "Freight").fill("much");
  await page.keyboard.press("Enter");
  await page.locator(".cell-editor [aria-invalid]").waitFor();
  await field(page, "Freight").fill("12.50");
  await page.keyboard.press("Enter");
  await focused(page).toBe("Edit the freight of Rice");
  await sees(page.locator("tbody"), "12.50");
  expect(await acme.read(paths[1])).toMatchObject({ freight: "12.50" });
  await button(page, "Undo").click();
  await sees(page, "Put back the freight");
  expect(await acme.read(paths[1])).toMatchObject({ freight: "0.00" });
});

test("a list follows others' writes, but not over an edit, which is not saved over theirs unseen", async () => {
  const { acme, page, paths } = await withOrders(named("Tea"));
  await acme.create("/sales/orders", { name: "Rice" });
  await names(page).toEqual(["Tea", "Rice"]);
  await editCell(page, "freight of Tea");
  await field(page, "Freight").fill("5");
  await acme.patch(paths[0], { name: "Sencha", freight: "77" });
  await button(page, "Save").click();
  await sees(page, "It now has 77.00 here");
  expect(await acme.read(paths[0])).toMatchObject({ freight: "77.00" });
  await button(page, "Save").click();
  await names(page).toEqual(["Sencha", "Rice"]);
  expect(await acme.read(paths[0])).toMatchObject({ freight: "5.00" });
});

test("what a state locks has no editor, in the entity or below it", async () => {
  const { acme, page, paths } = await withOrders(["Tea", "Rice"].map((name) => ({ name, items: [{ name }] })));
  for (const action of ["place", "ship"]) await acme.post(`${paths[0]}/${action}`);
  await sees(page, "shipped");
  expect(await button(page, "Edit the freight of Tea").count()).toBe(0);
  await visit(page, "/sales/items");
  await button(page, "Edit the quantity of Rice").waitFor();
  expect(await button(page, "Edit the quantity of Tea").count()).toBe(0);
});

test("selected rows are edited, moved on and deleted, each after its count is shown", async () => {
  const { acme, page, paths } = await withOrders(named("Tea", "Rice", "Miso", "Salt"));
  const stored = async (name) => (await acme.list("/sales/orders")).map((order) => order[name]);
  await field(page, "Select Tea").check();
  await field(page, "Select Miso").click({ modifiers: ["Shift"] });
  await button(page, "Edit").click();
  await field(page, "Field").selectOption("shipCountry");
  await field(page, "New value").fill("Peru");
  await button(page, "Save 3 orders").click();
  await sees(page.locator("tbody"), "Peru");
  await focusIsInList(page);
  expect(await stored("shipCountry")).toEqual(["Peru", "Peru", "Peru", null]);

  await acme.post(`${paths[0]}/place`);
  await sees(page.locator("tbody"), "placed");
  await field(page, "Select all on this page").check();
  await button(page, "Place 3").click();
  await sees(page, "This leaves out 1 of the 4 selected");
  await acme.patch(paths[3], { notes: "Wait" });
  await button(page, "Place 3 orders").click();
  await sees(page, "Nothing was changed: someone else has written to “Salt”.");
  expect(await stored("status")).toEqual(["placed", "draft", "draft", "draft"]);
  await Promise.all([page.waitForResponse(/orders\?/), button(page.getByRole("dialog"), "Cancel").click()]);
  await field(page, "Select Salt").uncheck();
  await button(page, "Place 2").click();
  await button(page, "Place 2 orders").click();
  await expect
    .poll(() => page.locator("tbody .badge").allTextContents())
    .toEqual(["placed", "placed", "placed", "draft"]);

  await field(page, "Select all on this page").check();
  await button(page, "Delete 4").click();
  await button(page, "Delete 4 orders").click();
  await sees(page, "No orders yet");
  await focusIsInList(page);
  await button(page, "Undo").click();
  await names(page).toEqual(["Tea", "Rice", "Miso", "Salt"]);
});

test("the bin restores one row or several, and keeps the focus", async () => {
  const { acme, page, paths } = await withOrders(named("Tea", "Rice", "Miso"));
  for (const path of paths) await acme.delete(path);
  await link(page, "Recycle bin").click();
  await button(page.getByRole("row", { name: "Rice" }), "Restore").click();
  await names(page).toEqual(["Miso", "Tea"]);
  await focusIsInList(page);
  await field(page, "Select all on this page").check();
  await button(page, "Restore 2").click();
  await button(page, "Restore 2 orders").click();
  await sees(page, "The recycle bin is empty");
  expect(await acme.list("/sales/orders")).toHaveLength(3);
});

test.each([
  ["light", "light", 1280],
  ["dark", "dark", 1280],
  ["phone", "light", 390],
])("tables pass axe, and cut no value on a laptop: %s", { timeout: 300_000 }, async (look, colorScheme, width) => {
  const acme = await newTenant(stack, "acme");
  await fill(async (path, rows) => (await acme.create(path.replace("/api/v1", ""), rows)).map(({ id }) => id));
  const page = await enter(open, stack.url, acme, "/go/clubs");
  await page.emulateMedia({ colorScheme });
  await page.setViewportSize({ width, height: 800 });
  const check = async (screen) => {
    await expectUsable(page);
    const folder = process.env.KINDRED_SCREENSHOTS;
    if (folder) await page.screenshot({ path: `${folder}/${look}-${screen}.png` });
  };
  const isCut = (boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.textContent);
  for (const list of look === "light" ? ["go/players", "sales/customers", "sales/items", "sales/orders"] : []) {
    await visit(page, `/${list}`);
    await sees(page, "1–25 of");
    await settled(page);
    expect(await page.locator(".scroller, :is(th, td):not(:has(.edit))").evaluateAll(isCut), list).toEqual([]);
  }
  await visit(page, "/sales/orders?limit=10");
  await sees(page, "1–10 of");
  await page.getByRole("checkbox").nth(2).check();
  await page.locator("td:has(> .edit).number").nth(1).dblclick();
  await check("cell");
  await page.keyboard.press("Escape");
  await button(page, "Edit").click();
  await check("bulk-edit");
  await page.keyboard.press("Escape");
  await button(page, "Columns").click();
  await check("columns");
});
