import { expect, test } from "vitest";
import { newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, link, sees, settled, useBrowser, visit } from "./browser.ts";
import { pick } from "./picking.ts";

const stack = useStack();
const billing = useStack("billing");
const specimens = useStack("specimens");
const staff = useStack("staff");
const open = useBrowser();

const group = (page, name) => page.getByRole("group", { name });
const texts = (within, selector) => expect.poll(() => within.locator(selector).allTextContents());
const marked = (within) => texts(within, ".labelled:has([aria-invalid]) label");
const expectFocus = (control) => expect.poll(() => control.evaluate((one) => one.matches(":focus"))).toBe(true);

async function save(page) {
  await page.locator('.form-foot [type="submit"]').click();
  await button(page, "Discard my changes").waitFor({ state: "detached" });
}

async function openEntity(caller, place) {
  const page = await enter(open, stack.url, caller, place);
  await sees(page, "Details");
  await settled(page);
  return page;
}

async function withOrder() {
  const acme = await newTenant(stack, "acme");
  const items = [
    { name: "Sencha", unitPrice: "10" },
    { name: "Matcha", unitPrice: "5" },
  ];
  const order = await acme.create("/sales/orders", { name: "Tea", items });
  const path = `/sales/orders/${order.id}`;
  return { acme, order, path, page: await openEntity(acme, path) };
}

test("a customer lists its orders with their count, and a new order from there refers to it", async () => {
  const acme = await newTenant(stack, "acme");
  const customer = await acme.create("/sales/customers", { code: "C1", name: "Lyon Bistro" });
  const orders = Array.from({ length: 7 }, (_, at) => ({ name: `Week ${at + 1}`, customerId: customer.id }));
  await acme.create("/sales/orders", [...orders, { name: "Another's" }]);
  const page = await openEntity(acme, `/sales/customers/${customer.id}`);
  await texts(page, ".members h2").toEqual(["Orders 7"]);
  await button(page.locator(".members"), "Next").click();
  await texts(page, "tbody th").toEqual(["Week 2", "Week 1"]);

  await link(page, "New order").click();
  await expectFocus(page.locator("form :is(input, textarea)").first());
  await field(page, "Name").fill("Extra");
  await button(page, "Add item").click();
  await field(group(page, "New item 1"), "Name").fill("Sencha");
  await button(page, "Create order").click();
  await sees(page, "Created “Extra”");
  expect(await acme.list("/sales/orders", { name: "Extra", include: "items" })).toMatchObject([
    { customerId: customer.id, items: [{ name: "Sencha" }] },
  ]);
  await page
    .locator("form")
    .getByRole("link", { name: /Lyon Bistro/ })
    .click();
  await texts(page, ".members h2").toEqual(["Orders 8"]);
});

test("children are added, edited and removed in one save, which first marks every invalid field", async () => {
  const { acme, path, page } = await withOrder();
  await texts(page, ".entity-figures dd").toEqual(["15.00", "2", "—"]);
  await field(page, "Name").fill("");
  await field(page, "Freight").fill("much");
  await button(page, "Edit Sencha").click();
  const [sencha, added] = [group(page, "Sencha"), group(page, "New item 1")];
  await expect.poll(() => sencha.locator(":focus").count()).toBe(1);
  await field(sencha, "Quantity").fill("0");
  await button(page, "Remove Matcha").click();
  await button(page, "Add item").click();
  await field(added, "Unit price").fill("1.234");
  await button(page, "Save").click();
  await marked(page).toEqual(["Name", "Freight", "Quantity", "Name", "Unit price"]);
  await sees(page, "Mend the marked fields");
  await expectFocus(field(page, "Name").first());
  expect(await acme.read(path)).toMatchObject({ version: 1, total: "15.00" });

  await field(page, "Name").first().fill("Teas");
  await field(page, "Freight").fill("2");
  await field(sencha, "Quantity").fill("3");
  await field(added, "Name").fill("Hojicha");
  await field(added, "Unit price").fill("1.25");
  await page.keyboard.press("Enter");
  await texts(page, "tbody th").toEqual(["Sencha", "Hojicha"]);
  await texts(page, ".entity-figures dd").toEqual(["31.25", "2", "—"]);
  await expectFocus(button(page, "Save"));
  expect(await acme.read(path)).toMatchObject({ name: "Teas", freight: "2.00", version: 2 });
});

test("a field that the browser refuses keeps the valid ones from being saved", async () => {
  const { acme, path, page } = await withOrder();
  await field(page, "Notes").fill("Valid");
  await field(page, "Name").fill("");
  await button(page, "Save").click();
  await marked(page).toEqual(["Name"]);
  expect(await acme.read(path)).toMatchObject({ notes: null, version: 1 });
});

test("someone else's change to a child is shown before it is overwritten or deleted", async () => {
  const { acme, order, path, page } = await withOrder();
  await button(page, "Edit Sencha").click();
  await field(group(page, "Sencha"), "Quantity").fill("3");
  await button(page, "Remove Matcha").click();
  for (const { id } of order.items) await acme.patch(`/sales/items/${id}`, { quantity: 7 });
  await texts(page, ".entity-figures dd").toContain("105.00");
  await button(page, "Save").click();
  await texts(group(page, "Sencha"), ".conflict tbody tr:first-child > *").toEqual(["Quantity", "1", "7", "3"]);
  await sees(group(page, "Matcha"), "Someone else changed this item");
  expect(await acme.list(`${path}/items`)).toMatchObject([{ quantity: 7 }, { quantity: 7 }]);
  await save(page);
  expect(await acme.list(`${path}/items`)).toMatchObject([{ name: "Sencha", quantity: 3 }]);
});

test("tags are added and removed with the product's save", async () => {
  const acme = await newTenant(stack, "acme");
  const [green, loose] = await acme.create("/sales/tags", [{ name: "Green" }, { name: "Loose" }]);
  const { id } = await acme.create("/sales/products", { sku: "T1", name: "Sencha", price: "7", tags: [green.id] });
  const page = await openEntity(acme, `/sales/products/${id}`);
  await texts(page, ".members h2").toEqual(["Tags 1", "Items 0"]);
  await button(page, "Remove Green").click();
  await pick(field(page, "Add to tags"), loose);
  await texts(page, ".linked a").toEqual(["Green", "Loose"]);
  await expectUsable(page);
  await save(page);
  await texts(page, ".linked a").toEqual(["Loose"]);
  expect(await acme.list(`/sales/products/${id}/tags`)).toMatchObject([{ id: loose.id }]);
  for (const change of ["Removed tag Green", "Added tag Loose"]) await sees(page.locator(".history"), change);
  await link(page.locator(".linked"), "Loose").click();
  await sees(page.locator(".linked"), "Sencha");
});

test("only an action that no other action undoes asks first", async () => {
  const acme = await newTenant(billing, "acme");
  const { kinds } = (await acme.read("/openapi.json"))["x-kindred"];
  const invoices = kinds.find(({ name }) => name === "invoice").path;
  const path = `${invoices}/${(await acme.create(invoices, { name: "March" })).id}`;
  const page = await enter(open, billing.url, acme, path);
  await button(page, "Issue invoice").click();
  await sees(page, "is now issued");
  await expectFocus(page.locator("h1"));
  await texts(page, ".entity-figures > div").toContain("Number1");
  await button(page, "Reopen invoice").click();
  await button(page, "Cancel invoice").click();
  await sees(page.getByRole("dialog"), "goes from draft to void. This can't be undone.");
  await page.keyboard.press("Escape");
  await expectFocus(button(page, "Cancel invoice"));
  expect(await acme.read(path)).toMatchObject({ status: "draft" });
  await button(page, "Cancel invoice").click();
  await button(page.getByRole("dialog"), "Cancel invoice").click();
  await sees(page, "is now void");
  await expectFocus(page.locator("h1"));
});

test("history names its authors, holds the descendants' changes, and reverts to a past version", async () => {
  const acme = await newTenant(stack, "acme");
  const desk = await newKey(stack, acme, ["*"], { name: "Help desk" });
  const { id, items } = await acme.create("/sales/orders", { name: "Tea", freight: "4", items: [{ name: "Sencha" }] });
  const path = `/sales/orders/${id}`;
  await desk.patch(path, { freight: "9", notes: "Rush" });
  await desk.create(`/sales/items/${items[0].id}/packages`, { label: "Tin" });
  await acme.delete(`/sales/items/${items[0].id}`);
  await acme.post(`${path}/place`);
  const page = await openEntity(acme, path);
  await texts(page, ".history > li > p:first-child").toEqual([
    "Updated",
    ...["Deleted item “Sencha”", "Deleted package “Tin”", "Created package “Tin”"],
    ...["Updated", "Created item “Sencha”", "Created"],
  ]);
  await texts(page, ".byline bdi").toEqual(["You", "You", "You", "Help desk", "Help desk", "You", "You"]);

  await button(page, "View version 1").click();
  await texts(page, "dialog .edited > *").toEqual([
    ...["Status", "draft", "placed"],
    ...["Freight", "4.00", "9.00"],
    ...["Notes", "—", "Rush"],
  ]);
  await sees(page, "Reverting sets only: freight, notes.");
  await button(page, "Revert to this version").click();
  await sees(page, "Reverted to version 1.");
  await expectFocus(page.locator("h1"));
  expect(await acme.read(path)).toMatchObject({ freight: "4.00", notes: null, status: "placed", version: 4 });
});

test("a long history starts at its latest change", async () => {
  const acme = await newTenant(stack, "acme");
  const path = `/sales/orders/${(await acme.create("/sales/orders", { name: "Tea" })).id}`;
  for (let number = 1; number <= 55; number++) await acme.patch(path, { number });
  const page = await openEntity(acme, path);
  for (const last of [55, 45, 35, 25, 15]) {
    await sees(page.locator(".history > li").first(), `${last - 1} → ${last}`);
    await button(page, "Older").click();
  }
  await texts(page, ".history b").toEqual([...Array(5).fill("Updated"), "Created"]);
});

test("the page follows others' changes, but keeps the version under an edit until that ends", async () => {
  const { acme, path, page } = await withOrder();
  await acme.patch(path, { shipCountry: "Peru" });
  await expect.poll(() => field(page, "Ship country").inputValue()).toBe("Peru");

  await field(page, "Notes").fill("Mine");
  await acme.create(`${path}/items`, { name: "Hojicha", unitPrice: "1" });
  await texts(page, "tbody th").toEqual(["Sencha", "Matcha", "Hojicha"]);
  await texts(page, ".entity-figures dd").toContain("16.00");
  await acme.patch(path, { shipCountry: "Chile" });
  await sees(page, "It has been changed since you began");
  expect([await field(page, "Ship country").inputValue(), await field(page, "Notes").inputValue()]).toEqual([
    "Peru",
    "Mine",
  ]);
  await expectFocus(field(page, "Notes"));

  await button(page, "Discard my changes").click();
  await expect.poll(() => field(page, "Ship country").inputValue()).toBe("Chile");
  await expectFocus(button(page, "Save"));
  await acme.delete(`${path}?purge=true`);
  await sees(page, "has been erased");
  expect(await button(page, "Delete").count()).toBe(0);
});

test("an open item is frozen as soon as its order ships", async () => {
  const acme = await newTenant(stack, "acme");
  const { id, items } = await acme.create("/sales/orders", { name: "Tea", items: [{ name: "Sencha" }] });
  const page = await openEntity(acme, `/sales/items/${items[0].id}`);
  for (const action of ["place", "ship"]) await acme.post(`/sales/orders/${id}/${action}`);
  await sees(page, "keeps this item from changing");
  expect(await page.locator("form :is(input, button)").count()).toBe(0);
});

test("a reader is offered no write, and a role only its own actions and fields", async () => {
  const { acme, path } = await withOrder();
  const reader = await openEntity(await newKey(stack, acme, ["sales:read"]), path);
  await texts(reader, ":is(.heading, .entity) button").toEqual(["Copy as curl"]);
  expect(await reader.locator("form :is(input, select, textarea)").count()).toBe(0);

  const clerk = await newKey(stack, acme, undefined, { role: "clerk" });
  const customer = await acme.create("/sales/customers", { code: "C1", name: "Lyon Bistro", email: "a@example.com" });
  const own = await clerk.create("/sales/orders", { name: "Rice" });
  await clerk.post(`/sales/orders/${own.id}/place`);
  const page = await openEntity(clerk, `/sales/orders/${own.id}`);
  await texts(page, ".heading button").toEqual(["Copy as curl", "Duplicate", "Cancel order"]);
  await visit(page, `/sales/customers/${customer.id}`);
  await texts(page, "form dt").toEqual(["Code", "Name", "Country", "Search name"]);
});

test("a field that a role can read and not write has no editor, in a form, a cell or a selection", async () => {
  const acme = await newTenant(stack, "acme");
  const { id } = await acme.create("/sales/products", { sku: "T1", name: "Sencha", price: "4.50" });
  const page = await openEntity(await newKey(stack, acme, undefined, { role: "clerk" }), `/sales/products/${id}`);
  await texts(page, "form dt").toContain("Price");
  expect([await field(page, "Name").count(), await field(page, "Price").count()]).toEqual([1, 0]);

  await visit(page, "/sales/products");
  await field(page, "Select Sencha (T1)").check();
  expect(await page.getByRole("button", { name: /^Edit the price/ }).count()).toBe(0);
  await page.getByRole("button", { name: /^Edit the sku/ }).waitFor({ state: "attached" });
  await button(page, "Edit").click();
  await texts(field(page, "Field"), "option").toContain("Name");
  await texts(field(page, "Field"), "option").not.toContain("Price");
});

test("a new entity's form leaves out what the role withholds or locks", async () => {
  const acme = await newTenant(staff, "acme");
  const team = await acme.create("/hr/teams", { name: "Desk" });
  const support = await newKey(staff, acme, undefined, { role: "support" });
  const page = await enter(open, staff.url, support, `/hr/employees/new?parentId=${team.id}`);
  await texts(page, "form label").toEqual(["Name", "Seen by hook"]);
});

test("instants are typed and shown in the tenant's zone, in summer and in winter", async () => {
  const acme = await newTenant(specimens, "acme");
  await operatorOf(specimens).patch(`/tenants/${acme.id}`, { timeZone: "Europe/Oslo" });
  const { id } = await acme.create("/lab/specimens", { instant: "2026-01-31T23:30:00.250Z" });
  const page = await enter(open, `${specimens.url}/museum`, acme, `/lab/specimens/${id}`);
  const instant = field(page, "Instant");
  expect(await instant.inputValue()).toBe("2026-02-01 00:30:00.25");
  await sees(page.locator("form"), "Europe/Oslo");
  for (const [typed, stored, shown] of [
    ["2026-07-01 12:00", "2026-07-01T10:00:00.000Z", "2026-07-01 12:00"],
    ["2026-10-25 02:30", "2026-10-25T00:30:00.000Z", "2026-10-25 02:30"],
    ["2026-03-01T08:00:00-05:00", "2026-03-01T13:00:00.000Z", "2026-03-01 14:00"],
  ]) {
    await instant.fill(typed);
    await save(page);
    expect([(await acme.read(`/lab/specimens/${id}`)).instant, await instant.inputValue()]).toEqual([stored, shown]);
  }
  await instant.fill("2026-02-30 10:00");
  await button(page, "Save").click();
  await sees(page, "Must be a real date and time");
});

test.each([
  ["light", { viewport: { width: 1280, height: 900 } }],
  ["dark", { colorScheme: "dark" }],
  ["phone", { viewport: { width: 390, height: 800 } }],
])("an entity's screens pass axe and fit: %s", async (look, options) => {
  const acme = await newTenant(stack, "acme");
  const customer = await acme.create("/sales/customers", { code: "C1", name: "Lyon Bistro" });
  const tag = await acme.create("/sales/tags", { name: "Green" });
  const product = await acme.create("/sales/products", { sku: "T1", name: "Loose sencha", price: "7", tags: [tag.id] });
  const items = ["Sencha", "Matcha"].map((name) => ({ name, productId: product.id, unitPrice: "1204.50" }));
  const { id } = await acme.create("/sales/orders", { name: "Tea", customerId: customer.id, items });
  await acme.patch(`/sales/orders/${id}`, { freight: "12.50" });
  const page = await open(`${stack.url}/console#key=${acme.key}`, options);
  await page.getByRole("heading", { name: "Overview" }).waitFor();
  const check = async (screen, text) => {
    await sees(page, text);
    await expectUsable(page);
    const folder = process.env.KINDRED_SCREENSHOTS;
    if (folder) await page.screenshot({ path: `${folder}/${look}-${screen}.png`, fullPage: true });
  };
  await visit(page, `/sales/products/${product.id}`);
  await check("links-and-referrers", "Green");
  await texts(page, "tbody td:first-of-type").toEqual(["Tea", "Tea"]);
  await visit(page, `/sales/orders/${id}`);
  await button(page, "View version 1").click();
  await check("past-version", "Reverting sets only");
  await button(page, "Close").click();
  await button(page, "Cancel order").click();
  await check("question", "can't be undone");
  await page.keyboard.press("Escape");
  await button(page, "Edit Sencha").click();
  await field(group(page, "Sencha"), "Quantity").fill("0");
  await button(page, "Remove Matcha").click();
  await button(page, "Add package").click();
  await button(page, "Save").click();
  await check("children", "Must be at least 1.");
});
