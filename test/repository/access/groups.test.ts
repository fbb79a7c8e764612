import { beforeEach, expect, test } from "vitest";
import {
  invalidBody,
  NOT_FOUND,
  namesOf,
  refusal,
  type Tenant,
  unusedId,
  writingNothing,
} from "../../http/outcomes.ts";
import { newKey, newTenant, operatorOf } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { ask, createSale } from "./sales.ts";

const stack = useStack();
let acme: Tenant;
let courier;
let own;
let other;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  [own, other] = [await createSale(acme, "Tea"), await createSale(acme, "Coffee")];
  courier = await newKey(stack, acme, ["*"], { group: own.order.toLowerCase() });
});

test("a group's key sees its root and the descendants, and nothing else", async () => {
  for (const plural of ["orders", "items", "packages"]) {
    const { data, total } = await courier.read(`/sales/${plural}`, { count: true });
    expect([namesOf(data), total]).toEqual([["Tea"], 1]);
  }
  expect(await courier.list("/sales/customers")).toEqual([]);
  expect(await courier.list("/sales/orders", { "customer.name": "Tea" })).toEqual([]);
  expect(await courier.list("/sales/orders", { q: "Coffee" })).toEqual([]);
  expect(await courier.list("/sales/items/aggregate")).toMatchObject([{ count: 1 }]);
  expect(await courier.read(`/sales/orders/${own.order}`, { include: "customer,items.product" })).toMatchObject({
    customer: null,
    items: [{ id: own.item, product: null }],
  });
  expect((await courier.list("/changes")).map(({ id }) => id).sort()).toEqual([own.item, own.order, own.package]);
});

test("it changes its own group, and keeps the references that are there", async () => {
  await courier.create(`/sales/orders/${own.order}/items`, { name: "Sencha", packages: [{ label: "Tin" }] });
  const path = `/sales/items/${own.item}`;
  const { body } = await courier.put(path, { ...(await courier.read(path)), quantity: 2 });
  expect(body).toMatchObject({ quantity: 2, productId: own.product });
  expect((await courier.patch("/sales/items?quantity.gte=1", { quantity: 9 })).body).toEqual({ count: 2 });
  expect((await courier.delete("/sales/orders?status=draft")).body).toEqual({ count: 1 });
  expect(await acme.list("/sales/items")).toMatchObject([{ id: other.item, version: 1 }]);
  expect((await courier.post(`/sales/orders/${own.order}/restore`)).status).toBe(200);
});

test.each([
  ["POST /sales/orders", { name: "Rice" }, { status: 403 }],
  ["POST /sales/orders?upsert=number", { number: 7, name: "Rice" }, { status: 403 }],
  ["POST /sales/customers", { code: "R", name: "Rice" }, { status: 403 }],
  ["POST /sales/orders/{order}/items", { name: "Rice" }, NOT_FOUND],
  ["POST /sales/items", { parentId: "{order}", name: "Rice" }, invalidBody("parentId")],
  ["POST /sales/packages", [{ parentId: "{item}", label: "Rice" }], invalidBody("0.parentId")],
  ["POST /sales/items?upsert=id", { id: "{item}", name: "Rice" }, invalidBody("id")],
  ["PATCH /sales/orders/{own}", { customerId: "{customer}" }, invalidBody("customerId")],
  ["POST /sales/orders/{own}/items", { name: "Rice", productId: "{product}" }, invalidBody("productId")],
])("%s reaches nothing outside the group", async (request, body, expected) => {
  const send = () => ask(courier, { ...other, own: own.order }, request, body);
  expect(refusal(await writingNothing(stack, acme, send))).toMatchObject(expected);
});

test("its scopes hold as well", async () => {
  const reader = await newKey(stack, acme, ["sales.items:read"], { group: own.order });
  expect(namesOf(await reader.list("/sales/items"))).toEqual(["Tea"]);
  expect((await reader.get("/sales/orders")).status).toBe(403);
  expect((await reader.delete(`/sales/items/${own.item}`)).status).toBe(403);
});

test("a group must be a root entity of the key's own tenant", async () => {
  const foreign = await createSale(await newTenant(stack, "globex"), "Rice");
  for (const group of [own.item, foreign.order, unusedId("ord"), "nonsense", ""]) {
    const response = await operatorOf(stack).post(`/tenants/${acme.id}/keys`, { name: "CI", scopes: ["*"], group });
    expect(refusal(response), group).toEqual(invalidBody("group"));
  }
});
