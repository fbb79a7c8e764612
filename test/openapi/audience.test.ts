import { integer, text } from "drizzle-orm/pg-core";
import { createApi, entity } from "kindred-api";
import * as v from "valibot";
import { beforeAll, describe, expect, test } from "vitest";
import { clientOf, newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { flattened, operationAt, operationsOf } from "./documents.ts";
import { lintErrors } from "./lint.ts";

const stack = useStack();
let acme;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
});

const documentFor = async (scopes, more) => (await newKey(stack, acme, scopes, more)).read("/openapi.json");
const idsIn = (document, group = "") =>
  operationsOf(document).flatMap(({ operationId: id }) => (id.startsWith(group) ? id.slice(group.length) : []));
const kindsIn = (document) => document["x-kindred"].kinds.map(({ id }) => id);
const kindIn = (document, id) => document["x-kindred"].kinds.find((kind) => kind.id === id);
const adminPathsIn = ({ paths }) => Object.keys(paths).filter((path) => path.startsWith("/admin"));

test("the document needs a credential that is still good", async () => {
  const revoked = await newKey(stack, acme, ["*"]);
  await revoked.read("/openapi.json");
  await clientOf(stack.url, stack.adminToken).delete(`/admin/tenants/${acme.id}/keys/${revoked.actor}`);
  for (const token of [undefined, "kin_wrong", revoked.key])
    expect((await clientOf(stack.url, token).get("/api/v1/openapi.json")).status).toBe(401);
});

test("only the operator is shown the admin routes", async () => {
  expect(adminPathsIn(await acme.read("/openapi.json"))).toEqual([]);
  const ofOperator = await clientOf(stack.url, stack.adminToken).read("/api/v1/openapi.json");
  expect(adminPathsIn(ofOperator)).toContain("/admin/tenants");
});

test("only an owner is shown the routes of keys and webhooks", async () => {
  const { id: group } = await acme.create("/sales/orders", { name: "Tea" });
  const managed = ({ paths }) => ["/api/v1/keys", "/api/v1/webhooks"].filter((path) => path in paths);
  expect(managed(await documentFor(["*"]))).toHaveLength(2);
  expect(managed(await documentFor(["*"], { group }))).toEqual([]);
  expect(managed(await documentFor(["sales:admin"]))).toEqual([]);
});

test("a role is shown only its kinds, operations, actions and fields", async () => {
  await acme.read("/openapi.json");
  const document = await documentFor(undefined, { role: "clerk" });
  // Signing up and signing in take a person's own address.
  const paths = Object.entries(document.paths).filter(([path]) => !/^\/(auth\/|api\/v1\/tenants$)/.test(path));
  expect(JSON.stringify({ ...document, paths })).not.toMatch(/email|go\.club|venue|ranking|act\.ship|"ship"/);
  expect(idsIn(document, "sales.orders.")).toEqual(expect.arrayContaining(["create", "act.place", "duplicate"]));
  expect(idsIn(document, "sales.orders.")).not.toContain("delete");
  expect(idsIn(document, "sales.customers.")).not.toContain("create");
  const { schemas } = document.components;
  expect(schemas["sales.customer.create"]).toBeUndefined();
  const hasPrice = (name) => "price" in flattened(document, schemas[name]).properties;
  expect(["sales.product", "sales.product.patch"].map(hasPrice)).toEqual([true, false]);
  expect(kindIn(document, "sales.product").fields).toContainEqual(
    expect.objectContaining({ name: "price", readOnly: true }),
  );
  expect(Object.keys(kindIn(document, "sales.order").lifecycle.actions)).toEqual(["place", "cancel"]);
});

test("a scope is shown its kind, and no relation to another", async () => {
  const document = await documentFor(["sales.items:read"]);
  expect(kindsIn(document)).toEqual(["sales.item"]);
  expect(JSON.stringify(document)).not.toMatch(/sales\.(order|product|package)/);
  expect(kindIn(document, "sales.item")).toMatchObject({ parent: null, children: [], relations: [] });
  expect(idsIn(document, "sales.items.").sort()).toEqual(
    ["aggregate", "export", "findByExample", "findById", "findMany", "history", "search"].sort(),
  );
});

test("the scope of a command is shown that command", async () => {
  const document = await documentFor(["sales.orders:duplicate"]);
  expect(idsIn(document, "sales.")).toEqual(["orders.duplicate"]);
  expect(kindIn(document, "sales.order")).toMatchObject({ methods: [], operations: [{ name: "duplicate" }] });
});

test("a many-to-many list is described without a scope for its links", async () => {
  const document = await documentFor(["sales.products:write", "sales.tags:read"]);
  expect(document.components.schemas["sales.product.patch"].properties).toHaveProperty("tags");
  expect(kindIn(document, "sales.product").relations).toMatchObject([
    { name: "tags", changes: expect.arrayContaining(["create", "delete"]) },
  ]);
  expect(idsIn(document, "sales.productTags.")).toEqual([]);
});

test("narrow documents are valid", async () => {
  const callers = [[undefined, { role: "clerk" }], [["sales.items:write"]], [["sales.orders:duplicate"]]];
  expect(lintErrors(await Promise.all(callers.map((caller) => documentFor(...caller))))).toEqual([]);
});

describe("a published document", () => {
  const person = entity("person", {
    prefix: "per",
    plural: "people",
    columns: { name: text().notNull(), salary: integer() },
  });
  const finders = {
    searchByName: { params: { name: v.string() }, where: ({ name }) => ({ name }) },
    searchByPay: { params: { salary: v.number() }, where: ({ salary }) => ({ salary }) },
  };
  const api = createApi({ domains: { hr: [person] }, openapi: { public: true } })
    .extend(person, { finders })
    .roles({ clerk: { "hr.people": { can: ["write"], readable: { except: ["salary"] } } } });
  const ask = (token) =>
    api.request("/api/v1/openapi.json", { headers: token && { authorization: `Bearer ${token}` } }, stack.env);

  test("shows anyone all that a tenant can do, and no admin route", async () => {
    const document = await (await ask()).json();
    expect(operationAt(document, "hr.people.searchByPay")).toBeDefined();
    expect(adminPathsIn(document)).toEqual([]);
  });

  test("is still the caller's own with a credential, without the finders that read a withheld field", async () => {
    const { key } = await newKey(stack, acme, undefined, { role: "clerk" });
    const document = await (await ask(key)).json();
    expect(JSON.stringify(document)).not.toMatch(/salary|searchByPay/);
    expect(operationAt(document, "hr.people.searchByName")).toBeDefined();
    expect((await ask("kin_wrong")).status).toBe(401);
  });
});
