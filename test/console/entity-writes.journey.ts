import { expect, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, field, sees, settled, useBrowser, visit } from "./browser.ts";
import { delay, FINDING_OUT, failReads, loseAnswers } from "./network.ts";
import { pick } from "./picking.ts";

const stack = useStack();
const billing = useStack("billing");
const specimens = useStack("specimens");
const open = useBrowser();

const group = (within, name) => within.getByRole("group", { name, exact: true });
const texts = (within, selector) => expect.poll(() => within.locator(selector).allTextContents());
const dialog = (page) => page.getByRole("dialog");

async function withOrder() {
  const acme = await newTenant(stack, "acme");
  const items = [
    { name: "Sencha", unitPrice: "10" },
    { name: "Matcha", unitPrice: "5", packages: [{ label: "Tin" }] },
  ];
  const order = await acme.create("/sales/orders", { name: "Tea", items });
  const path = `/sales/orders/${order.id}`;
  const page = await enter(open, stack.url, acme, path);
  await button(page, "Edit Sencha").waitFor();
  return { acme, order, path, page };
}

/** Presses the button, loses the answer until the page says so, and waits for the outcome. */
async function withLostAnswer(page, method, pressed, outcome) {
  const mend = await loseAnswers(page, method);
  await pressed.click();
  await sees(page, FINDING_OUT);
  mend();
  await sees(page.locator(".toast"), outcome);
}

test("a save at every depth whose answer is lost is stored once, and so is its undo", async () => {
  const { acme, path, page } = await withOrder();
  const stored = () => acme.read(path, { include: "items.packages" });
  await field(page, "Notes").fill("Rush");
  await button(page, "Edit Sencha").click();
  await field(group(page, "Sencha"), "Quantity").fill("3");
  await button(group(page, "Sencha"), "Add package").click();
  await field(group(page, "Sencha"), "Label").fill("Bag");
  await button(page, "Remove Matcha").click();
  await button(page, "Add item").click();
  const added = group(page, "New item 1");
  await field(added, "Name").fill("Hojicha");
  await button(added, "Add package").click();
  await button(page, "Save").click();
  await sees(group(added, "New package 1"), "Is required.");
  await field(added, "Label").fill("Box");
  await withLostAnswer(page, "PATCH", button(page, "Save"), "Saved.");
  await texts(page, "tbody th").toEqual(["Sencha", "Hojicha"]);
  expect(await stored()).toMatchObject({
    notes: "Rush",
    version: 2,
    items: [
      { name: "Sencha", quantity: 3, packages: [{ label: "Bag" }] },
      { name: "Hojicha", packages: [{ label: "Box" }] },
    ],
  });

  await withLostAnswer(page, "POST", button(page, "Undo"), "Undone.");
  await texts(page, ".entity-figures dd").toContain("15.00");
  expect(await stored()).toMatchObject({
    notes: null,
    version: 3,
    items: [
      { name: "Sencha", quantity: 1, packages: [] },
      { name: "Matcha", packages: [{ label: "Tin" }] },
    ],
  });
});

test("a create, a delete, a restore and an action each happen once when the answer is lost", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await enter(open, stack.url, acme, "/sales/orders/new");
  await field(page, "Name").fill("Tea");
  await withLostAnswer(page, "POST", button(page, "Create order"), "Created “Tea”");
  const [{ id }] = await acme.list("/sales/orders");
  await button(page, "Delete").click();
  await withLostAnswer(page, "DELETE", button(dialog(page), "Delete"), "Deleted “Tea”");
  await visit(page, `/sales/orders/${id}`);
  await withLostAnswer(page, "POST", button(page, "Restore"), "Restored “Tea”");
  await button(page, "Place order").click();
  await withLostAnswer(page, "POST", button(dialog(page), "Place order"), "is now placed");
  expect(await acme.list("/sales/orders")).toMatchObject([{ id, status: "placed", version: 4 }]);
});

test("after another tab saves an item, the total follows, and saving mine on top saves", async () => {
  const { acme, order, path, page } = await withOrder();
  const theirs = (quantity, more) =>
    acme.patch(path, { ...more, items: { update: [{ id: order.items[0].id, quantity }] } });
  await button(page, "Edit Sencha").click();
  await field(group(page, "Sencha"), "Quantity").fill("3");
  await theirs(7);
  await texts(page, ".entity-figures dd").toContain("75.00");
  await theirs(8, { notes: "Theirs" });
  await texts(page, ".entity-figures dd").toContain("85.00");
  await button(page, "Save").click();
  await texts(page, ".conflict h2").toEqual(["Someone else changed this order", "Someone else changed this item"]);
  await button(page, "Save mine on top").click();
  await sees(page.locator(".toast"), "Saved.");
  expect(await acme.read(path)).toMatchObject({ notes: "Theirs", total: "35.00" });
});

test("an undo leaves everything alone once someone has changed an item that it would delete", async () => {
  const { acme, path, page } = await withOrder();
  await button(page, "Add item").click();
  await field(group(page, "New item 1"), "Name").fill("Hojicha");
  await button(page, "Save").click();
  await sees(page.locator(".toast"), "Saved.");
  await acme.patch(`/sales/items/${(await acme.list(`${path}/items`))[2].id}`, { quantity: 4 });
  await button(page, "Undo").click();
  await sees(page, "Nothing was undone");
  expect(await acme.list(`${path}/items`)).toHaveLength(3);
});

test("an item that is removed and then kept still has what was typed, through a slow and a failed refresh", async () => {
  const { acme, path, page } = await withOrder();
  await button(page, "Edit Sencha").click();
  await field(group(page, "Sencha"), "Quantity").fill("3");
  for (const keep of [button(page, "Keep Sencha"), button(page, "Keep")]) {
    await button(page, "Remove Sencha").click();
    await keep.click();
    expect(await field(group(page, "Sencha"), "Quantity").inputValue()).toBe("3");
  }
  const mend = await failReads(page, "/sales/");
  await acme.create(`${path}/items`, { name: "Hojicha" });
  await sees(page, "could not be refreshed");
  await texts(page, "tbody th").toEqual(["Sencha", "Matcha"]);
  const release = await delay(page, "GET", "/sales/");
  mend();
  expect(await field(group(page, "Sencha"), "Quantity").inputValue()).toBe("3");
  release();
  await texts(page, "tbody th").toEqual(["Sencha", "Matcha", "Hojicha"]);
  await button(page, "Save").click();
  await sees(page.locator(".toast"), "Saved.");
  expect((await acme.read(path)).total).toBe("35.00");
});

test("a second click after deleting an item only asks about the order", async () => {
  const { acme, order, path, page } = await withOrder();
  await visit(page, `/sales/items/${order.items[0].id}`);
  await button(page, "Delete").click();
  await button(dialog(page), "Delete").click();
  await button(page, "Place order").waitFor();
  await button(page, "Delete").click();
  await sees(dialog(page), "The order goes to the recycle bin, with any items that it has.");
  expect(await acme.list(`${path}/items`)).toMatchObject([{ name: "Matcha" }]);
});

test("a problem with a removed item is shown at that item", async () => {
  const { acme, order, page } = await withOrder();
  await button(page, "Remove Matcha").click();
  await acme.delete(`/sales/items/${order.items[1].id}?purge=true`);
  await button(page, "Save").click();
  await group(page, "Matcha").locator(".notice.bad:focus").waitFor();
  expect(await page.locator("form").textContent()).not.toMatch(/items\.delete|itm_/);
});

test("a revert leaves a deleted customer out and says so, and can be undone", async () => {
  const acme = await newTenant(stack, "acme");
  const customer = await acme.create("/sales/customers", { code: "C1", name: "Lyon Bistro" });
  const path = `/sales/orders/${(await acme.create("/sales/orders", { name: "Tea", customerId: customer.id })).id}`;
  await acme.patch(path, { name: "Rice", customerId: null });
  await acme.delete(`/sales/customers/${customer.id}`);
  const page = await enter(open, stack.url, acme, path);
  await button(page, "View version 1").click();
  await withLostAnswer(page, "POST", button(page, "Revert to this version"), "Customer stays as it is");
  expect(await acme.read(path)).toMatchObject({ name: "Tea", customerId: null, version: 3 });
  await button(page, "Undo").click();
  await sees(page, "Undone.");
  expect(await acme.read(path)).toMatchObject({ name: "Rice", version: 4 });
});

test("a revert puts back JSON that had a null", async () => {
  const acme = await newTenant(specimens, "acme");
  const { id } = await acme.create("/lab/specimens", { json: { size: null }, integer: 1 });
  const path = `/lab/specimens/${id}`;
  await acme.patch(path, { json: { size: 2 }, integer: 2 });
  const page = await enter(open, `${specimens.url}/museum`, acme, path);
  await button(page, "View version 1").click();
  await button(page, "Revert to this version").click();
  await sees(page, "Reverted to version 1.");
  const { json, integer } = await acme.read(path);
  expect([json, integer]).toEqual([{ size: null }, 1]);
});

test("a tag's history has its links, by a revoked key's name, and a link is undone", async () => {
  const acme = await newTenant(stack, "acme");
  const desk = await newKey(stack, acme, ["*"], { name: "Help desk" });
  const tag = await acme.create("/sales/tags", { name: "Green" });
  const path = `/sales/tags/${tag.id}`;
  await desk.create("/sales/products", { sku: "T1", name: "Sencha", price: "7", tags: [tag.id] });
  const matcha = await acme.create("/sales/products", { sku: "T2", name: "Matcha", price: "9" });
  await acme.delete(`/keys/${(await desk.read("/me")).actor}`);
  expect(await acme.list("/keys", { revoked: true })).toMatchObject([{ name: "Help desk" }]);
  const reader = await newKey(stack, acme, ["sales:read"]);
  expect((await reader.get("/keys?revoked=true")).status).toBe(403);

  const page = await enter(open, stack.url, acme, path);
  await sees(page.locator(".history"), "Added product Sencha");
  await sees(page.locator(".history"), "Help desk");
  await button(page, "Delete").click();
  await sees(page.locator(".members"), "Remove these products and save");
  await pick(field(page, "Add to products"), matcha);
  await withLostAnswer(page, "PATCH", button(page, "Save"), "Saved.");
  await sees(page.locator(".history"), "Added product Matcha");
  await button(page, "Undo").click();
  await sees(page.locator(".history"), "Removed product Matcha");
  expect(await acme.list(`${path}/products`)).toMatchObject([{ name: "Sencha" }]);
});

test("a line shows what it copies from its article, an action is undone, and a hard delete asks first", async () => {
  const acme = await newTenant(billing, "acme");
  const { kinds } = (await acme.read("/openapi.json"))["x-kindred"];
  const pathOf = (name) => kinds.find((kind) => kind.name === name).path;
  await acme.create(pathOf("article"), { sku: "A1", price: "9" });
  const path = `${pathOf("invoice")}/${(await acme.create(pathOf("invoice"), { name: "March" })).id}`;
  const page = await enter(open, billing.url, acme, path);
  await button(page, "Add line").click();
  await field(group(page, "New line 1"), "Name").fill("Bolts");
  await pick(field(page, "Article"), "A1");
  await expect.poll(() => field(page, "Price").inputValue()).toBe("9.00");
  await texts(page, ".child dd").toEqual(["A1"]);
  for (const name of ["Add part", "Add bolt"]) await button(page, name).click();
  await button(page, "Save").click();
  await sees(page.locator(".toast"), "Saved.");
  expect(await acme.list(`${path}/lines`)).toMatchObject([{ price: "9.00", sku: "A1", boltCount: 1 }]);

  await button(page, "Issue invoice").click();
  await sees(page, "is now issued");
  await button(page, "Undo").click();
  await sees(page, "is now draft");
  await settled(page);
  for (const name of [/^Edit Bolts/, /^Edit Part/, /^Remove Bolt /]) await page.getByRole("button", { name }).click();
  await button(page, "Save").click();
  await sees(dialog(page), "This can't be undone.");
  await button(dialog(page), "Save").click();
  await sees(page.locator(".toast"), "Saved.");
  expect(await button(page, "Undo").count()).toBe(0);
  expect(await acme.list(`${path}/lines`)).toMatchObject([{ boltCount: 0 }]);
});
