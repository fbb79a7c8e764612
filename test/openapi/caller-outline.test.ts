import { expect, test } from "vitest";
import { createClient } from "../../src/client/index.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();
const kindIn = ({ kinds }, id) => kinds.find((kind) => kind.id === id);

test("an owner's outline has the caller, what it manages, and each field with its operators", async () => {
  const acme = await newTenant(stack, "acme");
  const outline = await createClient({ url: stack.url, token: acme.key }).me.outline();
  expect(outline).toMatchObject({
    title: (await acme.read("/openapi.json")).info.title,
    version: "v1",
    base: "/api/v1",
    me: await acme.read("/me"),
    routes: expect.arrayContaining(["GET /keys", "POST /webhooks", "GET /changes/live"]),
  });
  const createdAt = kindIn(outline, "sales.order").fields.find(({ name }) => name === "createdAt");
  expect(createdAt.operators).toContain("gte");
});

test.each([
  ["a reader", ["sales.orders:read"], {}],
  ["a clerk", undefined, { role: "clerk" }],
])("%s is given what its document has, in each version, and manages nothing", async (_, scopes, more) => {
  const { key } = await newKey(stack, await newTenant(stack, "acme"), scopes, more);
  for (const version of ["v1", "v2"]) {
    const caller = clientOf(`${stack.url}/api/${version}`, key);
    const outline = await caller.read("/me/outline");
    const { kinds, stamps } = (await caller.read("/openapi.json"))["x-kindred"];
    expect([outline.version, outline.routes.filter((one) => /keys|webhooks/.test(one))]).toEqual([version, []]);
    expect(outline.kinds).toMatchObject(kinds.map((kind) => ({ ...kind, fields: [...kind.fields, ...stamps] })));
    expect(kindIn(outline, "go.club")).toBeUndefined();
  }
});

test("a revoked key and a suspended tenant are given no outline", async () => {
  const acme = await newTenant(stack, "acme");
  const reader = await newKey(stack, acme, ["sales:read"]);
  await reader.read("/me/outline");
  await operatorOf(stack).delete(`/tenants/${acme.id}/keys/${reader.actor}`);
  expect((await reader.get("/me/outline")).status).toBe(401);
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { suspended: true });
  expect((await acme.get("/me/outline")).status).toBe(403);
});
