import { beforeAll, describe, expect, test } from "vitest";
import { refusal } from "../http/outcomes.ts";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();
const CUSTOMERS = "/sales/customers";
let acme, ann, bob, cy;

// Ann has five orders and a deleted one, Bob has one, and Cy none.
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  [ann, bob, cy] = await acme.create(
    CUSTOMERS,
    ["Ann", "Bob", "Cy"].map((name) => ({ code: name, name })),
  );
  const orderOf = (customer, number, orderedOn, freight, items = []) => ({
    customerId: customer.id,
    name: `Order ${number}`,
    number,
    orderedOn,
    freight,
    items,
  });
  const orders = await acme.create("/sales/orders", [
    orderOf(ann, 1, "2026-01-01", "600", [
      { name: "Chai", quantity: 1 },
      { name: "Tofu", quantity: 9 },
    ]),
    orderOf(ann, 2, null, "1"),
    orderOf(ann, 3, "2026-03-01", "700", [{ name: "Miso" }]),
    orderOf(ann, 4, "2026-02-01", "2"),
    orderOf(ann, 5, "2026-03-01", "3"),
    orderOf(bob, 6, "2025-01-01", "4"),
    orderOf(ann, 7, "2027-01-01", "900"),
    orderOf(cy, 8, "2027-01-01", "900"),
  ]);
  for (const { id } of orders.slice(6)) await acme.delete(`/sales/orders/${id}`);
  const globex = await newTenant(stack, "globex");
  await globex.create(CUSTOMERS, { code: "Ann", name: "Ann" });
});

const codes = async (query) => (await acme.list(CUSTOMERS, query)).map(({ code }) => code);
const numbers = (orders) => orders.map(({ number }) => number);
const filter = (where) => ({ filter: JSON.stringify(where) });

describe("filters and sorts", () => {
  test.each([
    [{ "orders.freight.gte": 500 }, ["Ann"]],
    [{ "orders.items.name": "Tofu" }, ["Ann"]],
    [{ "orders.freight.gte": 650, "orders.number": 1 }, []],
    [filter({ not: { orders: {} } }), ["Cy"]],
    [{ "orders.count": 0 }, ["Cy"]],
    [{ "orders.count.lt": 2 }, ["Bob", "Cy"]],
    [
      [
        ["orders.count", 0],
        ["orders.count", 5],
      ],
      ["Ann", "Cy"],
    ],
    [{ "orders.count": 2, "orders.freight.gte": 500 }, ["Ann"]],
    [{ "orders.items.count.gte": 2 }, ["Ann"]],
    [filter({ not: { orders: { count: { in: [1, 5] } } } }), ["Cy"]],
    [{ sort: "orders.count" }, ["Cy", "Bob", "Ann"]],
    [{ sort: "-orders.count", "orders.count.gt": 0 }, ["Ann", "Bob"]],
  ])("%j chooses by live orders alone", async (query, expected) => expect(await codes(query)).toEqual(expected));

  test("a sort by a count pages by cursor, also through a reference", async () => {
    const seen = [];
    for (let cursor = ""; cursor !== null; ) {
      const page = await acme.read("/sales/orders", {
        sort: "customer.orders.count,-items.count",
        limit: 1,
        ...(cursor && { cursor }),
      });
      seen.push(...numbers(page.data));
      cursor = page.next;
    }
    expect(seen).toEqual([6, 1, 3, 2, 4, 5]);
  });

  test("a count can be grouped by, and averaged", async () => {
    const groups = await acme.list(`${CUSTOMERS}/aggregate`, { groupBy: "orders.count" });
    expect(groups.map(({ group }) => group["orders.count"])).toEqual([0, 1, 5]);
    expect((await acme.list(`${CUSTOMERS}/aggregate`, { avg: "orders.count" }))[0].avg).toEqual({
      "orders.count": "2",
    });
  });
});

describe("includes and counts", () => {
  test("each entity's list has its own filter, sort and limit, and says if it may be partial", async () => {
    const page = await acme.list(CUSTOMERS, {
      include: "orders.items",
      "include.orders.sort": "-orderedOn,number",
      "include.orders.limit": 3,
      "include.orders.items.filter": JSON.stringify({ quantity: { lt: 5 } }),
      "include.orders.items.limit": 1,
    });
    expect(page.map(({ orders, truncated }) => [numbers(orders), truncated])).toEqual([
      [[3, 5, 4], ["orders"]],
      [[6], undefined],
      [[], undefined],
    ]);
    expect(page[0].orders.map(({ items, truncated }) => [items.map(({ name }) => name), truncated])).toEqual([
      [["Miso"], ["items"]],
      [[], ["items"]],
      [[], ["items"]],
    ]);
  });

  test.each([
    ["-orderedOn", [3, 5, 4, 1, 2]],
    ["orderedOn", [1, 4, 3, 5, 2]],
    ["-freight", [3, 1, 5, 4, 2]],
    ["-items.count,customer.name", [1, 3, 2, 4, 5]],
  ])("a list sorted by %s has nulls last and ties in creation order", async (sort, expected) => {
    const { orders, truncated } = await acme.read(`${CUSTOMERS}/${ann.id}`, {
      include: "orders",
      "include.orders.sort": sort,
      "include.orders.limit": 5,
    });
    expect([numbers(orders), truncated]).toEqual([expected, undefined]);
  });

  test("counts are of whole relations, at any included level, whatever the fields", async () => {
    const query = {
      fields: "code,orders.number",
      include: "orders",
      "include.orders.limit": 1,
      counts: "orders,orders.items",
    };
    const [first, , last] = await acme.list(CUSTOMERS, query);
    expect(first).toEqual({
      id: ann.id,
      code: "Ann",
      counts: { orders: 5 },
      truncated: ["orders"],
      orders: [{ id: expect.any(String), number: 1, counts: { items: 2 } }],
    });
    expect(last.counts).toEqual({ orders: 0 });
  });

  test("search and finders take them too", async () => {
    const body = {
      example: { code: "Ann" },
      include: ["orders"],
      lists: { orders: { where: { number: 2 } } },
      counts: ["orders"],
    };
    const [found] = (await acme.post(`${CUSTOMERS}/search`, body)).body.data;
    expect([numbers(found.orders), found.counts]).toEqual([[2], { orders: 5 }]);
    const [order] = await acme.list("/sales/orders/searchByItems", { name: "Chai", counts: "items" });
    expect(order.counts).toEqual({ items: 2 });
  });

  test("the ETag and the cache follow a count", async () => {
    const { id } = await acme.create("/sales/products", { sku: "C", name: "Chai", price: "1" });
    const read = (headers) => acme.get(`/sales/products/${id}`, { counts: "items" }, headers);
    const known = { "If-None-Match": (await read()).headers.get("ETag") };
    expect((await read(known)).status).toBe(304);
    await acme
      .create("/sales/orders", { name: "Tea", items: [{ name: "Chai", productId: id }] })
      .then(async (order) => {
        expect((await read(known)).body.counts).toEqual({ items: 1 });
        await acme.delete(`/sales/orders/${order.id}`);
      });
    expect((await read()).body.counts).toEqual({ items: 0 });
  });

  test("a customer in the recycle bin has none of the orders that once referred to it", async () => {
    const gone = await acme.create(CUSTOMERS, { code: "Gone", name: "Gone" });
    const order = await acme.create("/sales/orders", { name: "Last", customerId: gone.id });
    for (const path of [`/sales/orders/${order.id}`, `${CUSTOMERS}/${gone.id}`]) await acme.delete(path);
    expect(await acme.list(CUSTOMERS, { deleted: "only", include: "orders", counts: "orders" })).toMatchObject([
      { orders: [], counts: { orders: 0 } },
    ]);
  });
});

describe("one customer's orders", () => {
  const ordersOf = ({ id }) => `${CUSTOMERS}/${id}/orders`;

  test("are a list like any other", async () => {
    const page = await acme.read(ordersOf(ann), { "freight.lt": 100, sort: "-number", limit: 2, count: true });
    expect([numbers(page.data), page.total]).toEqual([[5, 4], 3]);
    expect(numbers(await acme.list(ordersOf(ann), { deleted: "only" }))).toEqual([7]);
    expect(
      numbers(await acme.list(`${ordersOf(bob)}/search`, { name: "order", match: "contains", ignoreCase: true })),
    ).toEqual([6]);
    expect(numbers(await acme.list(ordersOf(bob), { q: "order" }))).toEqual([6]);
    expect(await acme.list(`${ordersOf(bob)}/searchByItems`, { name: "Chai" })).toEqual([]);
    expect((await acme.list(`${ordersOf(ann)}/aggregate`, { sum: "freight" }))[0].sum.freight).toBe("1306.00");
    const { text } = await acme.get(`${ordersOf(bob)}/export`, { format: "ndjson", fields: "number" });
    expect(JSON.parse(text).number).toBe(6);
  });

  test("are 404 for a customer that is missing, and can't be written", async () => {
    const globex = await newTenant(stack, "globex");
    for (const below of ["", "/aggregate", "/export"])
      expect((await globex.get(ordersOf(ann) + below)).status).toBe(404);
    for (const method of ["POST", "PATCH", "DELETE"]) {
      const { status, headers } = await acme.send(method, `${ordersOf(ann)}?number=1`, {});
      expect([status, headers.get("Allow")]).toEqual([405, "GET, HEAD"]);
    }
    expect((await acme.post(`${ordersOf(ann)}/import`, {})).status).toBe(404);
  });
});

test.each([
  { "orders.number": 1 },
  { "orders.count": 1 },
  { sort: "orders.count" },
  { counts: "orders" },
  { include: "orders" },
])("%j needs the scope of orders", async (query) => {
  const clerk = await newKey(stack, acme, ["sales.customers:read"]);
  expect((await clerk.get(CUSTOMERS, query)).body).toMatchObject({ status: 403, scope: "sales.orders:read" });
});

test.each([
  [{ "include.orders.limit": 3 }, "include.orders", /not included/],
  [{ include: "orders", "include.orders.limit": 501 }, "include.orders.limit", /from 1 to 500/],
  [{ include: "orders", "include.orders.sort": "nmae" }, "include.orders.sort", /Did you mean "name"/],
  [{ include: "orders", "include.orders.offset": 1 }, "include.orders.offset", /include\.orders\.limit/],
  [{ include: "orders", "include.orders.filter": "{" }, "include.orders.filter", /not valid JSON/],
  [{ include: "orders", "include.orders.filter": '{"freight": "x"}' }, "include.orders.freight", /Must be/],
  [{ include: "orders.customer", "include.orders.customer.limit": 1 }, "include.orders.customer", /one entity/],
  [{ include: "orders.customer.orders.items" }, "include", /at most 3 levels/],
  [{ counts: "order" }, "counts", /Did you mean "orders"/],
  [{ counts: "orders.items" }, "counts", /include=orders/],
  [{ counts: Array(17).fill("orders").join() }, "counts", /at most 16/],
  [{ "orders.count": "many" }, "orders.count", /whole number/],
  [filter({ orders: { or: [{ count: 1 }, { number: 1 }] } }), "orders", /can't share an "or"/],
  [{ sort: "orders.number" }, "sort", /orders\.count/],
])("%j is refused with its cause", async (query, path, message) => {
  const response = await acme.get(CUSTOMERS, query);
  expect(refusal(response)).toEqual({ status: 400, code: "invalid_query", paths: [path] });
  expect(response.body.detail).toMatch(message);
});

test("the filters of all included lists share one limit, and no count goes with asOf", async () => {
  const sixty = JSON.stringify({ or: Array(60).fill({ version: 1 }) });
  const { body } = await acme.get(CUSTOMERS, {
    include: "orders.items",
    "include.orders.filter": sixty,
    "include.orders.items.filter": sixty,
  });
  expect(body.detail).toMatch(/at most 100 conditions/);
  expect(refusal(await acme.get(`${CUSTOMERS}/${ann.id}`, { counts: "orders", asOf: "2030-01-01" })).paths).toEqual([
    "counts",
  ]);
});

test("an answer that goes back and forth is refused past its limit, and not before", async () => {
  const shop = await newTenant(stack, "shop");
  const { id } = await shop.create(CUSTOMERS, { code: "A", name: "A" });
  await shop.create("/sales/orders", Array(150).fill({ name: "Tea", customerId: id }));
  const query = { include: "orders.customer.orders", fields: "orders.id,orders.customer.orders.id" };
  expect((await shop.get(CUSTOMERS, query)).body.detail).toMatch(/more than 20000 entities/);
  expect((await shop.get(CUSTOMERS, { ...query, "include.orders.customer.orders.limit": 1 })).status).toBe(200);
});

test.each([
  () => `${CUSTOMERS}?orders.count.gte=1&sort=-orders.count&counts=orders&count=true`,
  () => `${CUSTOMERS}?include=orders.items.product&include.orders.limit=3`,
  () => `${CUSTOMERS}/${ann.id}/orders?include=items&count=true`,
])("request %# takes one round trip", async (pathOf) => {
  const before = stack.gateway.roundTrips;
  await acme.read(pathOf());
  expect(stack.gateway.roundTrips - before).toBe(1);
});
