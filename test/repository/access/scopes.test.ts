import { beforeEach, expect, test } from "vitest";
import { refusal, type Tenant, writingNothing } from "../../http/outcomes.ts";
import { newKey, newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { ask, createSale } from "./sales.ts";

const stack = useStack();
let acme: Tenant;
let ids;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  ids = await createSale(acme, "Tea");
});

const holding = (scopes) => newKey(stack, acme, scopes.split(" "));
const FORBIDDEN = { status: 403, code: "forbidden" };
const tree = { name: "Coffee", items: [{ name: "Mocha", packages: [{ label: "Box" }] }] };
const rename = (path) => ({ method: "PATCH", path, body: { name: "Coffee" } });
const batch = (...operations) => ({ operations: [rename("/sales/orders/{order}"), ...operations] });

test.each([
  // Levels, domains and entities.
  ["GET /sales/orders", "go:admin sales.items:admin", "sales.orders:read"],
  ["GET /sales/orders", "go:admin", "sales:write"],
  ["GET /sales/orders/new", "go:admin", "sales:read"],
  ["POST /sales/orders/search", "go:admin", "sales:read", { example: {} }],
  ["POST /sales/orders", "sales:read", "sales.orders:write", { name: "Coffee" }],
  ["POST /sales/orders", "sales:write", "sales.orders:admin", { name: "Coffee", status: "shipped" }],
  ["POST /sales/orders/{order}/place", "sales:read", "sales.orders:write"],
  ["DELETE /sales/packages/{package}?purge=true", "sales:write", "sales.packages:admin"],
  ["GET /sales/orders/{order}/packages", "sales.orders:read sales.items:read", "sales.packages:read"],
  // Through relations.
  ["GET /sales/orders?include=customer", "sales.orders:read", "sales.customers:read"],
  ["GET /sales/orders/{order}?include=items.product", "sales.orders:read sales.items:read", "sales.products:read"],
  ["GET /sales/orders?customer.country=Tea", "sales.orders:read", "sales.customers:read"],
  ["GET /sales/orders?items.quantity.gte=1", "sales.orders:read", "sales.items:read"],
  ["GET /sales/items?parent.status=draft", "sales.items:read", "sales.orders:read"],
  ['GET /sales/orders?filter={"not":{"or":[{"customer":{"name":"A"}}]}}', "sales.orders:read", "sales.customers:read"],
  ["GET /sales/orders/search?customer.country=Tea", "sales.orders:read", "sales.customers:read"],
  ["GET /sales/orders?sort=customer.name", "sales.orders:read", "sales.customers:read"],
  ["GET /sales/orders/aggregate?groupBy=customer.country", "sales.orders:read", "sales.customers:read"],
  ["GET /sales/orders/aggregate?items.name=Tea", "sales.orders:read", "sales.items:read"],
  ["GET /sales/orders/searchByItems?name=Tea", "sales.orders:read", "sales.items:read"],
  ["PATCH /sales/orders?customer.country=Tea", "sales.orders:write", "sales.customers:read", { notes: "Seen" }],
  ["DELETE /sales/packages?parent.name=Tea", "sales.packages:write", "sales.items:read"],
  // Children.
  ["POST /sales/orders", "sales.orders:write sales.items:write sales:read", "sales.packages:write", tree],
  ["POST /sales/orders", "sales.orders:write sales.packages:write", "sales.items:write", [{ name: "Rice" }, tree]],
  ["POST /sales/orders?upsert=number", "sales.orders:write", "sales:write", { ...tree, number: 7 }],
  ["DELETE /sales/orders/{order}", "sales.orders:write sales.items:write", "sales.packages:write"],
  ["DELETE /sales/orders?name=Tea", "sales.orders:write sales:read", "sales:write"],
  ["DELETE /sales/orders/{order}?purge=true", "sales.orders:admin sales:write", "sales:admin"],
  // Other ways in.
  ["POST /sales/customers?upsert=code", "sales:read", "sales.customers:write", { code: "Tea", name: "Teas" }],
  ["POST /sales/orders?upsert=number", "sales:write", "sales:admin", { number: 7, name: "A", status: "shipped" }],
  ["GET /sales/items/{item}/history", "sales.orders:read", "sales.items:read"],
  ["GET /sales/items/{item}?asOf=2100-01-01T00:00:00Z", "sales.orders:read", "sales.items:read"],
  ["GET /entities/{item}", "sales.orders:read", "sales.items:read"],
  ["POST /batch", "sales.orders:write", "sales.items:write", batch(rename("/sales/items/{item}"))],
  ["POST /batch", "sales.orders:write", "sales.items:read", batch({ method: "GET", path: "/sales/items" })],
])("%s is refused with %s, and allowed once %s is added", async (request, held, added, body) => {
  const [narrow, wide] = await Promise.all([holding(held), holding(`${held} ${added}`)]);
  expect(refusal(await writingNothing(stack, acme, () => ask(narrow, ids, request, body)))).toMatchObject(FORBIDDEN);
  const { status, text } = await ask(wide, ids, request, body);
  expect(status, text).toBeLessThan(300);
});

test("a refusal names the scope, and in a batch the operation", async () => {
  const clerk = await holding("sales.orders:write");
  const { body } = await ask(clerk, ids, "POST /batch", batch(rename("/sales/items/{item}")));
  expect(body).toMatchObject({ scope: "sales.items:write", index: 1 });
});

test("a cascade is refused only if there are rows for it to reach", async () => {
  const clerk = await holding("sales.orders:write");
  const empty = await clerk.create("/sales/orders", { name: "Coffee" });
  expect((await clerk.delete(`/sales/orders/${empty.id}`)).status).toBe(204);
  expect((await clerk.post(`/sales/orders/${empty.id}/restore`)).status).toBe(200);

  await acme.delete(`/sales/orders/${ids.order}`);
  const restore = () => clerk.post(`/sales/orders/${ids.order}/restore`);
  expect(refusal(await writingNothing(stack, acme, restore))).toMatchObject(FORBIDDEN);
});

test("the feed holds only the kinds that may be read", async () => {
  const kindsFor = async (scopes) => (await (await holding(scopes)).list("/changes")).map(({ kind }) => kind);
  expect(await kindsFor("sales.customers:read sales.items:write")).toEqual(["customer", "item"]);
  expect(await kindsFor("go:read")).toEqual([]);
});

test("an idempotency key doesn't replay one key's answer to another", async () => {
  const send = (client) => client.post("/sales/orders", tree, { "idempotency-key": "once" });
  expect((await send(acme)).status).toBe(201);
  expect(refusal(await send(await holding("sales:read")))).toMatchObject(FORBIDDEN);
  expect((await send(await holding("sales:write"))).headers.get("idempotent-replayed")).toBeNull();
});
