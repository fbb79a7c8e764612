import { once } from "node:events";
import { request } from "node:http";
import { beforeEach, describe, expect, test } from "vitest";
import { capped } from "../../memory/capped-stack.ts";
import { useStack } from "../../support/stack.ts";
import { invalidBody, invalidQuery, refusal, type Tenant, writingNothing } from "../outcomes.ts";

const stack = useStack();
const front = capped(stack);
let acme: Tenant;
beforeEach(async () => {
  acme = await front.newTenant();
});

const MiB = 1024 * 1024;
const TOO_LARGE = { status: 413, code: "too_large" };
const times = (length, make) => Array.from({ length }, (_, at) => make(at));
const named = (count) => times(count, (at) => ({ name: `No. ${at}` }));
const nested = (depth, wrap, core) => (depth === 0 ? core : wrap(nested(depth - 1, wrap, core)));
const list = (query) => acme.get("/sales/orders", query);
const post = (body) => acme.post("/sales/orders", body);
const orderOfBytes = (bytes) => {
  const room = bytes - '{"name":"Big","notes":""}'.length;
  return `{"name":"Big","notes":"${"x".repeat(room)}"}`;
};

async function postInChunks(text) {
  const response = await fetch(`${front.url}/api/v1/sales/orders`, {
    method: "POST",
    headers: { authorization: `Bearer ${acme.key}`, "content-type": "application/json" },
    body: new Blob([text]).stream(),
    duplex: "half",
  });
  const answer = await response.text();
  return { status: response.status, headers: response.headers, text: answer, body: JSON.parse(answer) };
}

const SORTABLE = ["name", "number", "status", "orderedOn", "shipCountry", "freight", "notes", "version", "createdAt"];

const GROUPABLE = [
  ...SORTABLE,
  ...["id", "customerId", "total", "itemCount", "invoiceNumber", "updatedAt", "createdBy", "updatedBy"],
];
const INCLUDABLE = [
  ...["customer", "customer.orders", "customer.orders.customer", "customer.orders.items", "items", "items.parent"],
  ...["items.parent.customer", "items.parent.items", "items.product", "items.product.items", "items.product.tags"],
  ...["items.product.productTags", "items.packages", "items.packages.parent", "customer", "items", "items.product"],
];
/** From an order to its customer, on to that one's orders, and so on. */
const throughRelations = (left, isOrder = true) => {
  if (left === 0) return { name: "Tea" };
  const rest = throughRelations(left - 1, !isOrder);
  return isOrder ? { customer: rest } : { orders: rest };
};

/** Each row: what is bounded, the bound, a request of a given size, and the answer one past the bound. */
const BOUNDS = [
  ["bytes in a body", 5 * MiB, (size) => post(orderOfBytes(size)), TOO_LARGE],
  ["bytes in a body of undeclared length", 5 * MiB, (size) => postInChunks(orderOfBytes(size)), TOO_LARGE],
  ["entities in an array", 1_000, (size) => post(named(size)), TOO_LARGE],
  ["inline children", 1_000, (size) => post({ name: "Tea", items: named(size) }), { ...TOO_LARGE, paths: ["items"] }],
  [
    "entities with their children",
    5_000,
    (size) => post([...times(5, () => ({ name: "Tea", items: named(999) })), ...named(size - 5_000)]),
    TOO_LARGE,
  ],
  [
    "levels in a body",
    32,
    (size) => {
      const profile = nested(size - 3, (inner) => [inner], "[{");
      return acme.post("/go/clubs", { name: "Kiin", players: [{ name: "Shusaku", rank: "4d", profile }] });
    },
    { status: 400, code: "malformed_request" },
  ],
  [
    "levels in a filter",
    32,
    (size) => list({ filter: JSON.stringify(nested(size - 1, (not) => ({ not }), { name: "Tea" })) }),
    invalidQuery("filter"),
  ],
  ["conditions as parameters", 100, (size) => list(times(size, (at) => ["number.ne", at])), { status: 400 }],
  [
    "conditions in a filter",
    100,
    (size) => list({ filter: JSON.stringify({ or: times(size, (number) => ({ number })) }) }),
    { status: 400 },
  ],
  [
    "conditions in a filter and parameters together",
    100,
    (size) => list({ name: "Tea", filter: JSON.stringify({ or: times(size - 1, (number) => ({ number })) }) }),
    { status: 400 },
  ],
  ["values in a list", 1_000, (size) => list({ "number.in": times(size, String).join() }), invalidQuery("number.in")],
  ["fields in a sort", 8, (size) => list({ sort: SORTABLE.slice(0, size).join() }), invalidQuery("sort")],
  ["rows in a page", 500, (limit) => list({ limit }), invalidQuery("limit")],
  ["rows to skip", 10_000, (offset) => list({ offset }), invalidQuery("offset")],
  [
    "bytes in an indexed text",
    2_000,
    // Varied characters of three bytes each, which Postgres can't compress to fit.
    (size) => {
      const characters = times(666, (at) => String.fromCharCode(0x4e00 + ((at * at * 7919) % 20_000)));
      return post({ name: "Tea", shipCountry: characters.join("") + "x".repeat(size - 1_998) });
    },
    invalidBody("shipCountry"),
  ],
  [
    "operations in a batch",
    100,
    (size) =>
      acme.post("/batch", { operations: named(size).map((body) => ({ method: "POST", path: "/sales/orders", body })) }),
    TOO_LARGE,
  ],
  [
    "characters in an idempotency key",
    255,
    (size) => acme.post("/sales/orders", { name: "Tea" }, { "idempotency-key": "k".repeat(size) }),
    { status: 400, code: "malformed_request" },
  ],
  [
    "words in a search",
    16,
    (size) => list({ search: times(size, (at) => `word${at}`).join(" ") }),
    invalidQuery("search"),
  ],
  ["relations in a filter", 8, (size) => list({ filter: JSON.stringify(throughRelations(size)) }), { status: 400 }],
  ["paths in an include", 16, (size) => list({ include: INCLUDABLE.slice(0, size).join() }), invalidQuery("include")],
  [
    "levels in an include",
    3,
    (size) => list({ include: ["customer", "orders", "items", "packages"].slice(0, size).join(".") }),
    invalidQuery("include"),
  ],
  [
    "members of an included list",
    500,
    (size) => list({ include: "items", "include.items.limit": size }),
    { status: 400 },
  ],
  [
    "fields to group by",
    16,
    (size) => acme.get("/sales/orders/aggregate", { groupBy: GROUPABLE.slice(0, size).join() }),
    invalidQuery("groupBy"),
  ],
  ["digits in a decimal", 1_000, (size) => list({ "freight.lt": "9".repeat(size) }), invalidQuery("freight.lt")],
];

describe.each(BOUNDS)("%s", (_what, bound, send, expected) => {
  test(`may number ${bound}`, async () => {
    const { status, text } = await send(bound);
    expect([200, 201], text.slice(0, 300)).toContain(status);
  });

  test("are refused one past that, in words that give the limit", async () => {
    const response = await writingNothing(stack, acme, () => send(bound + 1));
    expect(refusal(response)).toMatchObject(expected);
    expect(response.body.detail).toContain(bound === 5 * MiB ? "5 MiB" : String(bound));
  });
});

test("a decimal's sign and point don't count as digits", async () => {
  expect((await list({ "freight.lt": `-0.${"9".repeat(999)}` })).status).toBe(200);
});

test("a page holds 50 rows unless told, and up to 500", async () => {
  await acme.create("/sales/orders", named(501));
  expect(await acme.list("/sales/orders")).toHaveLength(50);
  const { data, next } = await acme.read("/sales/orders", { limit: 500 });
  expect(data).toHaveLength(500);
  expect(await acme.list("/sales/orders", { cursor: next })).toMatchObject([{ name: "No. 500" }]);
});

test.each([100, 101])("of %i faults, the first 100 are reported", async (count) => {
  expect(refusal(await post(times(count, () => ({}))))).toEqual(invalidBody(...times(100, (at) => `${at}.name`)));
});

test("a create with more values than one statement can bind is stored whole", async () => {
  const item = { name: "Chai", productId: null, quantity: 2, unitPrice: "1.50", discount: "0.10" };
  const orders = named(50).map((order) => ({ ...order, items: times(99, () => item) }));
  await acme.create("/sales/orders", orders);
  expect((await acme.read("/sales/items", { total: "2.70", count: true })).total).toBe(4_950);
});

test("a body within the limit is stored, however much of it needs escaping", async () => {
  const profile = times(MiB, () => "a");
  const { status, text } = await acme.post("/go/clubs", {
    name: "Kiin",
    players: [{ name: "Shusaku", rank: "4d", profile }],
  });
  expect(status, text.slice(0, 300)).toBe(201);
});

test("a page too large to fetch is refused, and can be had with fewer fields", async () => {
  for (const body of times(5, () => orderOfBytes(4 * MiB))) await acme.create("/sales/orders", body);
  expect(refusal(await list())).toMatchObject(TOO_LARGE);
  expect(await acme.list("/sales/orders", { fields: "name" })).toHaveLength(5);
});

test("a body that is a little too large is heard out, so that its sender gets the answer", async () => {
  const { port } = new URL(front.url);
  const headers = {
    authorization: `Bearer ${acme.key}`,
    "content-type": "application/json",
    "content-length": 6 * MiB,
  };
  const sending = request({ host: "127.0.0.1", port, method: "POST", path: "/api/v1/sales/orders", headers });
  let isAnswered = false;
  const answered = once(sending, "response").finally(() => {
    isAnswered = true;
  });
  sending.write(" ".repeat(5.5 * MiB));
  await acme.read("/sales/orders");
  await acme.read("/sales/orders");
  expect(isAnswered).toBe(false);
  sending.end(" ".repeat(0.5 * MiB));
  const [response] = await answered;
  expect(response.resume().statusCode).toBe(413);
});
