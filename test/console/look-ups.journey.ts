import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, field, link, names, sees, useBrowser, visit } from "./browser.ts";
import { delay, failReads } from "./network.ts";
import { pick } from "./picking.ts";

const stack = useStack();
const open = useBrowser();
const NO_ANSWER = "The API gave no answer";

async function shop() {
  const acme = await newTenant(stack, "acme");
  const customer = await acme.create("/sales/customers", { code: "C1", name: "Lyon Bistro" });
  const product = await acme.create("/sales/products", { sku: "P1", name: "Chai", price: "18" });
  await acme.create("/sales/tags", { name: "Organic" });
  const [order] = await acme.create("/sales/orders", [
    { name: "Tea", number: 7, customerId: customer.id, items: [{ name: "Sencha", unitPrice: "3" }] },
    { name: "Room 7" },
  ]);
  const items = () => acme.list("/sales/items", { sort: "name" });
  return { acme, product, order, items, place: `/sales/orders/${order.id}` };
}

const holds = (label, value) => (page) => expect.poll(() => field(page, label).inputValue()).toBe(value);

async function addLine(page) {
  await button(page, "Add item").click();
  const line = page.getByRole("group", { name: "New item 1" });
  await field(line, "Name").fill("Boxes");
  await pick(field(line, "Product"), "Chai (P1)");
}

// `from` is where the page is before the network is spoiled, `start` causes the read, and `arrives` waits for its result.
const LOOK_UPS = [
  {
    name: "the name in a picker",
    request: "/sales/customers?id.in",
    start: (page, { place }) => visit(page, place),
    arrives: holds("Customer", "Lyon Bistro (C1)"),
  },
  {
    name: "a picked product's price",
    from: ({ place }) => place,
    request: "/sales/products?id.in",
    start: addLine,
    arrives: holds("Unit price", "18.00"),
  },
  {
    name: "a search's exact match",
    request: "/me/search",
    start: (page) => visit(page, "/sales/orders?q=7"),
    arrives: (page) => link(page.locator(".exact-match"), "Tea (7)").waitFor(),
  },
  {
    name: "a hit's parent",
    request: "/sales/orders?id.in",
    start: async (page) => {
      await page.keyboard.press("Control+k");
      await page.getByRole("dialog").getByRole("combobox").fill("sencha");
    },
    arrives: (page) => sees(page.getByRole("dialog"), "in Tea"),
  },
  {
    name: "a new child's ancestors",
    request: "/sales/orders?id.in",
    start: (page, { order }) => visit(page, `/sales/items/new?parentId=${order.id}`),
    arrives: (page) => expect.poll(() => link(page, "Tea (7)").count()).toBe(2),
  },
  {
    name: "an added link",
    from: ({ product }) => `/sales/products/${product.id}`,
    request: "/sales/tags?id.in",
    start: (page) => pick(field(page, "Add to tags"), "Organic"),
    arrives: (page) => link(page.locator(".linked"), "Organic").waitFor(),
  },
  {
    name: "a filter's meaning",
    request: "/me/filters",
    start: (page) => visit(page, "/sales/orders?freight.gte=0"),
    arrives: (page) => sees(page.locator(".chip"), "Freight is at least 0"),
  },
  {
    name: "a list's rights",
    request: "/me/rights",
    start: (page) => visit(page, "/sales/orders?columns=freight"),
    arrives: (page) => button(page, "Edit the freight of Tea (7)").waitFor({ state: "attached" }),
  },
  {
    name: "an entity's rights",
    request: "/me/rights",
    start: (page, { place }) => visit(page, place),
    arrives: holds("Freight", "0.00"),
  },
  {
    name: "an entity's shares",
    request: "/shares",
    start: (page, { place }) => visit(page, place),
    arrives: (page) => sees(page, "No links"),
  },
  {
    name: "the members",
    request: "/team/members",
    start: (page) => visit(page, "/team/members"),
    arrives: (page) => sees(page, "No members"),
  },
];

test.each(LOOK_UPS)(
  "the read of $name waits, says that it failed, comes by itself and stores nothing",
  async (read) => {
    const { from = () => "/keys", request, start, arrives } = read;
    const made = await shop();
    const before = await made.acme.list("/changes");
    const page = await enter(open, stack.url, made.acme, from(made));
    const mend = await failReads(page, request);
    const release = await delay(page, "GET", request);
    await Promise.all([page.waitForRequest((sent) => sent.url().includes(request)), start(page, made)]);
    expect(await page.getByText(NO_ANSWER).count()).toBe(0);
    release();
    await sees(page, NO_ANSWER);
    mend();
    await arrives(page);
    await page.getByText(NO_ANSWER).first().waitFor({ state: "detached" });
    expect(await made.acme.list("/changes")).toEqual(before);
  },
);

test("a filter whose meaning can't be read is shown as it is written, and can be removed", async () => {
  const { acme } = await shop();
  const page = await enter(open, stack.url, acme, "/keys");
  await failReads(page, "/me/filters");
  await visit(page, "/sales/orders?number.eq=7");
  await sees(page.locator(".chip"), "number.eq=7");
  await button(page, "Remove the filter number.eq").click();
  await names(page).toHaveLength(2);
});

test("selecting all that match says that it failed, keeps the ticks, and works on the next try", async () => {
  const { acme } = await shop();
  const page = await enter(open, stack.url, acme, "/sales/orders");
  await page.getByLabel(/^Select Tea/).check();
  const mend = await failReads(page, "limit=500");
  const release = await delay(page, "GET", "limit=500");
  await button(page, "Select all 2 that match").click();
  await page.locator('.selection-bar[aria-busy="true"]').waitFor();
  release();
  await sees(page.locator(".selection-bar"), NO_ANSWER);
  await sees(page, "1 order selected");
  mend();
  await button(page, "Select all 2 that match").click();
  await sees(page, "2 orders selected");
});

test("picking a product fills in a line's price, which can be typed over, and which the API doesn't fill in", async () => {
  const { acme, product, items, place } = await shop();
  const page = await enter(open, stack.url, acme, place);
  await addLine(page);
  await holds("Unit price", "18.00")(page);
  await button(page, "Edit Sencha").click();
  const stored = page.getByRole("group", { name: "Sencha" });
  await pick(field(stored, "Product"), "Chai (P1)");
  await holds("Unit price", "18.00")(stored);
  await field(stored, "Unit price").fill("3.00");
  await button(page, "Save").click();
  await sees(page, "Saved.");
  await acme.create(`${place}/items`, { name: "Tins", productId: product.id });
  expect(await items()).toMatchObject(["18.00", "3.00", "0.00"].map((unitPrice) => ({ unitPrice, productSku: "P1" })));
});

test("a save waits for a price that is on its way, and stores nothing if it can't be read", async () => {
  const { acme, items, place } = await shop();
  const page = await enter(open, stack.url, acme, place);
  const mend = await failReads(page, "/sales/products?id.in");
  await addLine(page);
  await button(page, "Save").click();
  await sees(page.locator(".form-foot"), NO_ANSWER);
  expect(await items()).toHaveLength(1);
  const release = await delay(page, "GET", "/sales/products?id.in");
  mend();
  await button(page, "Save").click();
  await sees(page, "Working…");
  release();
  await sees(page, "Saved.");
  expect(await items()).toMatchObject([{ name: "Boxes", unitPrice: "18.00" }, { name: "Sencha" }]);
});

test.each([
  ["a changed child", "/sales/items/itm_", ({ place }) => place, (page) => button(page, "Remove Sencha").click()],
  [
    "an added link",
    "id.eq=",
    ({ product }) => `/sales/products/${product.id}`,
    (page) => pick(field(page, "Add to tags"), "Organic"),
  ],
])("a save that can't check %s first stores nothing, and works on the next try", async (_name, request, from, edit) => {
  const made = await shop();
  const before = await made.acme.list("/changes");
  const page = await enter(open, stack.url, made.acme, from(made));
  await edit(page);
  const mend = await failReads(page, request);
  const release = await delay(page, "GET", request);
  await button(page, "Save").click();
  await sees(page, "Working…");
  release();
  await sees(page.locator(".form-foot"), NO_ANSWER);
  expect(await made.acme.list("/changes")).toEqual(before);
  mend();
  await button(page, "Save").click();
  await sees(page, "Saved.");
});

test("live changes start by themselves after their first read has failed", async () => {
  const { acme } = await shop();
  const page = await enter(open, stack.url, acme, "/sales/orders");
  const mend = await failReads(page, "cursor=now");
  await Promise.all([page.waitForEvent("requestfailed", (sent) => sent.url().includes("cursor=now")), page.reload()]);
  await names(page).toHaveLength(2);
  const started = page.waitForResponse(/cursor=now/);
  mend();
  await started;
  await acme.create("/sales/orders", { name: "Coal" });
  await names(page).toContain("Coal");
});
