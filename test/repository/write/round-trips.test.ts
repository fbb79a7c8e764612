import { beforeEach, expect, test } from "vitest";
import { newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { createFamily } from "../../tenancy/probes.ts";
import { succeeding } from "./outcomes.ts";

const stack = useStack();
let acme, ids;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  ids = await createFamily(acme, "Acme");
  await succeeding(acme.delete(`/go/clubs/${ids.club}`));
});

const withIds = (text) => text?.replace(/@(\w+)/g, (_, kind) => ids[kind]);
const operations = [
  { method: "POST", path: "/sales/orders", body: { name: "Tea" }, ref: "new" },
  { method: "POST", path: "/sales/orders/$new/items", body: { name: "Chai", productId: "@product" } },
  { method: "POST", path: "/sales/products/@product/increment", body: { stock: 1 } },
  { method: "POST", path: "/sales/orders/$new/place" },
  { method: "DELETE", path: "/sales/orders/@order", ifMatch: '"1"' },
];

const WRITES = [
  [
    "a create of a tree",
    "POST",
    "/sales/orders",
    { name: "Tea", items: [{ name: "Chai", packages: [{ label: "Tin" }] }] },
  ],
  ["a patch of a derived field's source", "PATCH", "/sales/customers/@customer", { name: "Émile" }],
  ["a patch beneath a lifecycle", "PATCH", "/sales/packages/@package", { label: "Box" }],
  ["an increment", "POST", "/sales/products/@product/increment", { stock: 1 }],
  ["an action", "POST", "/sales/orders/@order/place"],
  ["a cascade", "DELETE", "/sales/orders/@order"],
  ["a restore", "POST", "/go/clubs/@club/restore"],
  ["a purge", "DELETE", "/sales/orders/@order?purge=true"],
  ["a patch by filter", "PATCH", "/sales/items?name=Acme", { quantity: 2 }],
  ["a delete by filter", "DELETE", "/sales/orders?name=Acme"],
  ["an upsert of one", "POST", "/sales/products?upsert=sku", { sku: "T1", name: "Chai", price: 1 }],
  ["a batch of plain writes", "POST", "/batch", { operations }],
];

test.each(
  WRITES.flatMap(([name, ...request]) => [
    [name, {}, ...request],
    [`${name} with an idempotency key`, { "idempotency-key": "7f3a" }, ...request],
  ]),
)("%s takes one round trip", async (_case, headers, method, path, body) => {
  const before = stack.gateway.roundTrips;
  await succeeding(acme.send(method, withIds(path), withIds(JSON.stringify(body)), headers));
  expect(stack.gateway.roundTrips - before).toBe(1);
});
