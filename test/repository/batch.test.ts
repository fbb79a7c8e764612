import { beforeEach, describe, expect, test } from "vitest";
import { invalidBody, namesOf, refusal, unusedId, writingNothing } from "../http/outcomes.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { succeeding } from "./write/outcomes.ts";

const stack = useStack();
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

const batch = (...operations) => acme.post("/batch", { operations });
const post = (path, body, ref) => ({ method: "POST", path: `/sales/${path}`, body, ref });

const OPENING = [
  post("customers", { code: "A", name: "Alfreds" }, "who"),
  post("products", { sku: "T1", name: "Chai", price: 18, stock: 1 }, "what"),
  post("orders", { name: "$who", customerId: "$who", items: [{ name: "Chai", productId: "$what" }] }, "order"),
];

describe.each([
  ["of plain writes", []],
  ["that also reads", [{ method: "GET", path: "/sales/orders/$order" }]],
])("a batch %s", (_kind, reads) => {
  test("resolves refs in paths, filters and id fields, and leaves other text alone", async () => {
    const { results } = await succeeding(
      batch(
        ...OPENING,
        post("orders/$order/items", { name: "Sencha" }, "item"),
        post("packages", { parentId: "$item", label: "Tin" }),
        { method: "PATCH", path: "/sales/items?parentId=$order", body: { quantity: 2 } },
        { ...post("orders/$order/place"), ifMatch: '"1"' },
        { method: "DELETE", path: "/sales/orders/$order/items/$item" },
        post("items/$item/restore"),
        ...reads,
      ),
    );
    expect(results.map(({ status }) => status)).toEqual([
      201,
      201,
      201,
      201,
      201,
      200,
      200,
      204,
      200,
      ...reads.map(() => 200),
    ]);
    const [who, what, order, item, tin, patched, placed, deleted, restored, ...read] = results.map(({ body }) => body);
    expect(order).toMatchObject({ name: "$who", customerId: who.id, items: [{ productId: what.id }] });
    expect([item.parentId, tin.parentId, patched, deleted]).toEqual([order.id, item.id, { count: 2 }, null]);
    expect(read).toEqual(reads.map(() => placed));
    expect(await acme.read(`/sales/orders/${order.id}`)).toEqual(placed);
    expect(await acme.read(`/sales/items/${item.id}`)).toEqual(restored);
  });

  test.each([
    ["an invalid body", post("orders", {}), 422, "invalid_body", "name"],
    ["a taken unique value", post("customers", { code: "A", name: "Again" }), 409, "duplicate", "code"],
    [
      "a missing reference",
      post("orders", { name: "Tea", customerId: unusedId("cus") }),
      422,
      "invalid_body",
      "customerId",
    ],
    ["a row that is referred to", { method: "DELETE", path: "/sales/products/$what" }, 409, "still_referenced"],
    ["too little stock", post("products/$what/increment", { stock: -2 }), 409, "out_of_bounds", "stock"],
    ["an overflow", post("products/$what/increment", { stock: 2 ** 31 - 1 }), 409, "out_of_bounds", "stock"],
    ["an action out of turn", post("orders/$order/ship"), 409, "invalid_state"],
    ["a stale tag", { ...post("orders/$order/place"), ifMatch: 'W/"2"' }, 412, "precondition_failed"],
    ["a missing entity", post(`orders/${unusedId("ord")}/place`), 404, "not_found"],
    ["a read of one", { method: "GET", path: `/sales/orders/${unusedId("ord")}` }, 404, "not_found"],
    ["no such route", post("invoices", {}), 404, "unknown_route"],
    ["a batch inside it", { method: "POST", path: "/batch", body: { operations: [] } }, 404, "unknown_route"],
    ["the wrong method", { method: "PUT", path: "/sales/orders", body: {} }, 405, "method_not_allowed"],
    ["a delete with no condition", { method: "DELETE", path: "/sales/orders" }, 400, "invalid_query", "filter"],
    ["a body that the route doesn't take", post("orders/$order/place", { notes: "Now" }), 422, "invalid_body", "notes"],
    ["no body", post("orders"), 422, "invalid_body", ""],
    ["an unknown ref", post("orders/$other/place"), 422, "invalid_body", "path"],
    ["a ref of another kind", post("orders", { name: "Tea", customerId: "$what" }), 422, "invalid_body", "customerId"],
    ["a ref that is taken", post("orders", { name: "Tea" }, "who"), 422, "invalid_body", "ref"],
    ["a ref to an array", post("orders", [{ name: "Tea" }], "all"), 422, "invalid_body", "ref"],
    ["an unknown member", { ...post("orders/$order/place"), headers: {} }, 422, "invalid_body", "headers"],
    ["no operation at all", null, 422, "invalid_body", ""],
  ])("that ends in %s leaves no row, history or feed entry", async (_case, last, status, code, ...paths) => {
    const response = await writingNothing(stack, acme, () => batch(...OPENING, ...reads, last));
    expect({ ...refusal(response), index: response.body.index }).toEqual({
      status,
      code,
      paths,
      index: 3 + reads.length,
    });
    expect(await acme.list("/changes")).toEqual([]);
  });
});

test("a batch holds up to 100 operations, made in order", async () => {
  const operations = Array.from({ length: 101 }, (_, at) => post("orders", { name: String(at) }));
  expect(refusal(await batch(...operations))).toMatchObject({ status: 413 });
  expect((await batch()).body).toEqual({ results: [] });
  await succeeding(batch(...operations.slice(1)));
  expect(namesOf(await acme.list("/sales/orders", { limit: 200 }))).toEqual(
    operations.slice(1).map(({ body }) => body.name),
  );
});

test.each([
  [{}, "operations"],
  [{ operations: {} }, "operations"],
  [{ operations: [], atomic: false }, "atomic"],
  [[], ""],
])("the body %j is 422", async (body, path) => {
  expect(refusal(await acme.post("/batch", body))).toEqual(invalidBody(path));
});

test("a duplicate beside an upsert by the same key is told from a race, and named", async () => {
  const product = (sku) => ({ sku, name: "Chai", price: 1 });
  await acme.create("/sales/products", product("T1"));
  const response = await batch(post("products?upsert=sku", product("T2")), post("products", product("T1")));
  expect([refusal(response).paths, response.body.index]).toEqual([["sku"], 1]);
});

test("entities list in the order of the operations that created them, inline and in arrays too", async () => {
  await succeeding(
    batch(
      post("orders", { name: "Tea", items: [{ name: "Inline" }] }, "a"),
      post("orders/$a/items", { name: "Single" }),
      post("orders/$a/items", [{ name: "In an array" }]),
      post("orders/$a/items", { name: "Last" }),
    ),
  );
  expect(namesOf(await acme.list("/sales/items"))).toEqual(["Inline", "Single", "In an array", "Last"]);
});
