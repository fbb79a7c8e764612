import { createClient } from "kindred-api/client";
import { expect, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();
const rightsOf = async (caller, ...rows) =>
  (await caller.read("/me/rights", { id: rows.map(({ id }) => id).join() })).data;
const ORDER_FIELDS = ["number", "name", "customerId", "orderedOn", "shipCountry", "freight", "notes"];
const NOTHING = { updatable: false, editable: [], deletable: false };

test("a state locks an entity's fields and freezes its descendants, as writes find", async () => {
  const acme = await newTenant(stack, "acme");
  const order = await acme.create("/sales/orders", {
    name: "Tea",
    items: [{ name: "Sencha", packages: [{ label: "A" }] }],
  });
  const [item] = order.items;
  const open = { version: 1, updatable: true, deletable: true, frozenBy: null, freezesDescendants: false };
  expect(await rightsOf(acme, item, order)).toEqual([
    { ...open, id: item.id, editable: ["productId", "name", "quantity", "unitPrice", "discount"] },
    { ...open, id: order.id, editable: ORDER_FIELDS },
  ]);
  for (const action of ["place", "ship"]) await acme.post(`/sales/orders/${order.id}/${action}`);
  const frozen = { ...NOTHING, frozenBy: "sales.order", freezesDescendants: true };
  expect(await rightsOf(acme, order, item, item.packages[0])).toMatchObject([
    { version: 3, editable: ["notes"], frozenBy: null, freezesDescendants: true },
    frozen,
    frozen,
  ]);
  expect((await acme.patch(`/sales/orders/${order.id}`, { notes: "Rush" })).status).toBe(200);
  expect((await acme.patch(`/sales/orders/${order.id}`, { name: "Coal" })).status).toBe(409);
  expect((await acme.delete(`/sales/items/${item.id}`)).status).toBe(409);
});

test("each of a caller's roles gives its rights on its own rows only", async () => {
  const acme = await newTenant(stack, "acme");
  const desk = await newKey(stack, acme, ["*"], { roles: ["clerk", "auditor"] });
  const [own, theirs] = await Promise.all([desk, acme].map((by) => by.create("/sales/orders", { name: "Tea" })));
  const product = await acme.create("/sales/products", { sku: "P1", name: "Chai", price: "18" });
  expect(await rightsOf(desk, own, theirs, product)).toMatchObject([
    { updatable: true, editable: ORDER_FIELDS, deletable: false },
    NOTHING,
    { editable: ["sku", "name", "stock"] },
  ]);
  expect((await desk.patch(`/sales/orders/${theirs.id}`, { name: "Coal" })).status).toBe(403);
});

test("what the caller can't read is left out, and a reader or a deleted entity has no editable field", async () => {
  const [acme, globex] = await Promise.all([newTenant(stack, "acme"), newTenant(stack, "globex")]);
  const order = await acme.create("/sales/orders", { name: "Tea" });
  const strangers = [
    globex,
    await newKey(stack, acme, ["*"], { role: "clerk" }),
    await newKey(stack, acme, ["go:read"]),
  ];
  for (const caller of strangers) expect(await rightsOf(caller, order, { id: "nonsense" })).toEqual([]);
  expect(await rightsOf(await newKey(stack, acme, ["sales:read"]), order)).toMatchObject([NOTHING]);
  await acme.delete(`/sales/orders/${order.id}`);
  const { data } = await createClient({ url: stack.url, token: acme.key }).me.rights([order.id]);
  expect(data).toMatchObject([{ ...NOTHING, deletable: true }]);
});

test("it takes at most 500 ids", async () => {
  const acme = await newTenant(stack, "acme");
  expect((await acme.get(`/me/rights?id=${Array(501).fill("x")}`)).status).toBe(400);
});

test("the outline says who may delete a new entity", async () => {
  const acme = await newTenant(stack, "acme");
  const outlines = [acme, await newKey(stack, acme, ["*"], { role: "clerk" })].map((one) => one.read("/me/outline"));
  const orders = (await Promise.all(outlines)).map(({ kinds }) => kinds.find(({ id }) => id === "sales.order"));
  expect(orders.map(({ deletesNew }) => deletesNew)).toEqual([true, false]);
});
