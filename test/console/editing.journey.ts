import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, field, link, menuLink, names, sees, settled, useBrowser, visit } from "./browser.ts";
import { pick } from "./picking.ts";

const stack = useStack();
const open = useBrowser();

/** Presses a button that asks first, and says yes. */
async function confirm(page, name) {
  await button(page, name).click();
  await button(page.getByRole("dialog"), name).click();
}

async function withOrder(body = {}) {
  const acme = await newTenant(stack, "acme");
  const { id } = await acme.create("/sales/orders", { name: "Tea", ...body });
  const path = `/sales/orders/${id}`;
  const page = await enter(open, stack.url, acme, path);
  await field(page, "Notes").waitFor();
  return { acme, path, page };
}

test("an order is created with its errors at their fields, gets an item, and ships", async () => {
  const acme = await newTenant(stack, "acme");
  const customer = await acme.create("/sales/customers", { code: "C1", name: "Lyon Bistro" });
  const page = await enter(open, stack.url, acme, "/sales/orders");
  await link(page, "New order").click();
  await field(page, "Freight").fill("1.234");
  await pick(field(page, "Customer"), customer);
  await button(page, "Create order").click();
  await sees(page, "Mend the marked fields");
  const marked = await page.locator(".labelled:has([aria-invalid]):has(.note.bad) label").allTextContents();
  expect(marked).toEqual(["Name", "Freight"]);
  await field(page, "Freight").fill("1.23");
  await field(page, "Name").fill("Tea");
  await page.keyboard.press("Enter");

  await button(page, "Place order").waitFor();
  await button(page, "Add item").click();
  await field(page.getByRole("group", { name: "New item 1" }), "Name").fill("Sencha");
  await button(page, "Save").click();
  await sees(page, "Saved.");
  expect(await button(page, "Ship order").count()).toBe(0);
  await confirm(page, "Place order");
  await confirm(page, "Ship order");
  await sees(page.locator(".history"), "placed → shipped");
  expect(await page.locator("form label").allTextContents()).toEqual(["Notes"]);
  expect(await button(page, "Add item").count()).toBe(0);
  expect(await acme.list("/sales/orders", { include: "items" })).toMatchObject([
    { name: "Tea", freight: "1.23", customerId: customer.id, status: "shipped", items: [{ name: "Sencha" }] },
  ]);

  await link(page, "Sencha").click();
  await sees(page, "keeps this item from changing");
  expect([await button(page, "Save").count(), await button(page, "Delete").count()]).toEqual([0, 0]);
});

test("the keyboard alone opens, edits and saves an order", async () => {
  const { acme, path, page } = await withOrder();
  const tabTo = async (control) => {
    await control.waitFor();
    const hasFocus = () => control.evaluate((element) => element.matches(":focus-visible"));
    for (let presses = 0; presses < 60 && !(await hasFocus()); presses++) await page.keyboard.press("Tab");
    expect(await hasFocus()).toBe(true);
  };
  await visit(page, "/sales/orders");
  await tabTo(link(page, "Tea"));
  await page.keyboard.press("Enter");
  await tabTo(field(page, "Notes"));
  for (const key of ["a", "Shift+Enter", "b"]) await page.keyboard.press(key);
  await tabTo(button(page, "Save"));
  await page.keyboard.press("Enter");
  await sees(page, "Saved.");
  expect(await acme.read(path)).toMatchObject({ notes: "a\nb" });
});

test("a conflicting edit is shown and not overwritten, and the typed text is kept", async () => {
  const { acme, path, page } = await withOrder({ notes: "Old" });
  await field(page, "Notes").fill("Mine");
  await acme.patch(path, { notes: "Theirs", shipCountry: "Peru" });
  await button(page, "Save").click();
  await sees(page, "Someone else changed this order");
  expect(await page.locator(".conflict tbody :is(th, td)").allTextContents()).toEqual([
    ...["Ship country", "—", "Peru", "Not changed"],
    ...["Notes", "Old", "Theirs", "Mine"],
  ]);
  expect(await field(page, "Notes").inputValue()).toBe("Mine");
  expect(await acme.read(path)).toMatchObject({ notes: "Theirs", version: 2 });

  await button(page, "Save mine on top").click();
  await sees(page.locator(".history"), "Theirs → Mine");
  expect(await acme.read(path)).toMatchObject({ notes: "Mine", shipCountry: "Peru", version: 3 });
});

test("typed text outlives someone else's delete, and a declined move to another page", async () => {
  const { acme, path, page } = await withOrder();
  await field(page, "Notes").fill("Mine");
  const asked = page.waitForEvent("dialog").then((question) => question.dismiss());
  await menuLink(page, "Products").click();
  await asked;
  await expect.poll(() => new URL(page.url()).hash).toBe(`#${path}`);
  await acme.delete(path);
  await button(page, "Save").click();
  await sees(page, "Someone else deleted this order");
  await button(page, "Restore").click();
  await sees(page, "Restored");
  await button(page, "Save").click();
  await sees(page, "Saved.");
  expect(await acme.read(path)).toMatchObject({ notes: "Mine" });
});

test("an action does nothing to a version that came while it was asking", async () => {
  const { acme, path, page } = await withOrder();
  await button(page, "Place order").click();
  await acme.patch(path, { freight: "900" });
  await expect.poll(() => field(page, "Freight").inputValue()).toBe("900.00");
  await button(page.getByRole("dialog"), "Place order").click();
  await sees(page, "Someone else changed this order");
  await expect.poll(() => page.locator(".conflict:focus").count()).toBe(1);
  expect(await acme.read(path)).toMatchObject({ status: "draft", version: 2 });
});

test("a delete does nothing to a version that hasn't been seen", async () => {
  const { acme, path, page } = await withOrder();
  await page.route("**/api/v1/changes?*", () => {});
  await acme.patch(path, { freight: "900" });
  await confirm(page, "Delete");
  await sees(page, "Someone else changed this order");
  expect(await acme.read(path)).toMatchObject({ status: "draft", version: 2 });
});

test("a delete is undone, restored from the bin, and purged only once confirmed", async () => {
  const { acme, path, page } = await withOrder({ items: [{ name: "Sencha" }] });
  await confirm(page, "Delete");
  await sees(page, "No orders yet");
  await button(page, "Undo").click();
  await names(page).toEqual(["Sencha"]);

  await confirm(page, "Delete");
  await link(page, "Recycle bin").click();
  await button(page, "Restore").click();
  await sees(page, "The recycle bin is empty");
  expect(await acme.list(`${path}/items`)).toHaveLength(1);

  await acme.delete(path);
  await page.reload();
  await button(page, "Purge").click();
  await page.keyboard.press("Escape");
  await page.locator("dialog").waitFor({ state: "detached" });
  expect(await acme.list("/sales/orders", { deleted: "only" })).toHaveLength(1);
  await button(page, "Purge").click();
  await button(page.getByRole("dialog"), "Purge").click();
  await sees(page, "The recycle bin is empty");
  expect(await acme.list("/sales/orders", { deleted: "include" })).toEqual([]);
});

test("history shows the latest changes first, and pages back to the creation", async () => {
  const { acme, path, page } = await withOrder();
  for (let number = 1; number <= 11; number++) await acme.patch(path, { number });
  await page.reload();
  await sees(page.locator(".history > li").first(), "10 → 11");
  await button(page, "Older").click();
  await expect.poll(() => page.locator(".history b").allTextContents()).toEqual(["Updated", "Created"]);
});

test("a name that holds HTML shows as typed, wherever it appears", async () => {
  const name = `<img src=x onerror="alert(1)"><b>&amp;</b>`;
  const acme = await newTenant(stack, "acme");
  const page = await enter(open, stack.url, acme, "/sales/orders/new");
  const expectAsTyped = async (selector) => {
    await sees(page.locator(selector), name);
    await settled(page);
    expect(await page.locator("main img").count()).toBe(0);
  };
  await field(page, "Name").fill(name);
  await button(page, "Create order").click();
  for (const selector of [".toast", "h1", ".history"]) await expectAsTyped(selector);
  const [order] = await acme.list("/sales/orders");
  expect(order.name).toBe(name);
  const item = await acme.create(`/sales/orders/${order.id}/items`, { name: "Sencha" });
  for (const [place, selector] of [
    ["/sales/orders", "tbody"],
    [`/sales/items/${item.id}`, ".heading nav"],
    [`/sales/items?parentId.eq=${order.id}`, ".chip"],
    ["/sales/items/chart?by=parentId", ".bars"],
  ]) {
    await visit(page, place);
    await expectAsTyped(selector);
  }
});

test("the second half of a double click doesn't press the action that has come under the pointer", async () => {
  const { acme, path, page } = await withOrder();
  await confirm(page, "Place order");
  await button(page, "Ship order").hover();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  expect(await page.getByRole("dialog").count()).toBe(0);
  await confirm(page, "Cancel order");
  await sees(page, "is now cancelled");
  expect(await acme.read(path)).toMatchObject({ status: "cancelled", version: 3 });
});

test("another version of the API shows, and edits, the same entity in its own shape", async () => {
  const acme = await newTenant(stack, "acme");
  const club = await acme.create("/go/clubs", { name: "Leeds", players: [{ name: "Ann", rank: "5k" }] });
  const path = `/go/players/${club.players[0].id}`;
  const page = await enter(open, stack.url, acme, path);
  await field(page, "API version").selectOption("v2");
  await expect.poll(() => field(page, "Rank").inputValue()).toContain('"class": "kyu"');
  await field(page, "Rank").fill('{"level": 2, "class": "dan"}');
  await button(page, "Save").click();
  await sees(page, "Saved.");
  expect(await acme.read(path)).toMatchObject({ rank: "2d" });
});

test("a required text can't be emptied", async () => {
  const { acme, path, page } = await withOrder();
  await field(page, "Name").fill("");
  await page.keyboard.press("Enter");
  await sees(page, "Is required.");
  expect(await acme.read(path)).toMatchObject({ name: "Tea", version: 1 });
});
