import { text } from "drizzle-orm/pg-core";
import { createApi, entity } from "kindred-api";
import * as v from "valibot";
import { expect, test } from "vitest";
import { RUNTIMES } from "../../src/api/runtimes.ts";
import api from "../../src/app/worker.ts";
import { newTenant } from "../support/client.ts";
import library from "../support/models/library/worker.ts";
import { api as specimens } from "../support/models/specimens/api.ts";
import { useStack } from "../support/stack.ts";
import { documentOf, flattened, operationAt, operationsOf } from "./documents.ts";

const stack = useStack();
const [reference, ofLibrary, ofSpecimens] = await Promise.all([api, library, specimens].map((one) => documentOf(one)));
const routesIn = (document) => operationsOf(document).map(({ method, path }) => `${method} ${path}`);
const kindIn = (document, id) => document["x-kindred"].kinds.find((kind) => kind.id === id);
const fieldsOf = (kind) => Object.fromEntries(kind.fields.map((field) => [field.name, field]));

test("every route is described once, at its flat path", () => {
  const { routes, model } = RUNTIMES.get(api);
  const served = [
    ...routes
      .of(model.kindOf("order"))
      .map(
        ({ method, on, path }) =>
          `${method} /api/v1/sales/orders${on === "entity" ? "/{id}" : ""}${path ? `/${path}` : ""}`,
      ),
    ...routes.on("api").map(({ method, path }) => `${method} /api/v1/${path}`),
    ...routes.on("admin").map(({ method, path }) => `${method} /admin/${path}`),
  ];
  expect(served.filter((route) => !routesIn(reference).includes(route))).toEqual([]);
  expect(routesIn(reference).filter((route) => /^PATCH .*packages?\/\{id\}$/.test(route))).toEqual([
    "PATCH /api/v1/sales/packages/{id}",
  ]);
});

test("what an entity doesn't offer is not described", () => {
  const entries = routesIn(ofLibrary).filter((route) => route.includes("/desk/entries"));
  expect(entries).toContain("POST /api/v1/desk/entries");
  expect(entries.filter((route) => /^(PUT|PATCH|DELETE)|restore|increment/.test(route))).toEqual([]);
  expect(JSON.stringify(ofLibrary.paths["/api/v1/desk/vouchers/{id}"])).not.toMatch(/purge|asOf/);
  expect(kindIn(ofLibrary, "desk.entry").methods).not.toContain("update");
});

test("no hidden field is named, and a read-only one is in no body", () => {
  expect(JSON.stringify(ofSpecimens)).not.toMatch(/passcode|patron|combination|ledger|ceiling|sesame/);
  const { schemas } = ofSpecimens.components;
  expect(
    ["", ".create", ".replace", ".patch"].filter(
      (role) => flattened(ofSpecimens, schemas[`lab.cabinet${role}`]).properties.grade,
    ),
  ).toEqual([""]);
});

test("a body shows what is required, defaults, validation and inline children", () => {
  expect(reference.components.schemas["sales.item.create"]).toMatchObject({
    required: ["name"],
    properties: {
      quantity: { type: "integer", minimum: 1, description: "The default is `1`." },
      unitPrice: { type: ["string", "number"], description: expect.stringContaining('The default is `"0.00"`.') },
      packages: { items: { $ref: "#/components/schemas/sales.package.create" } },
    },
  });
});

test("validation that JSON Schema can't say is left out, and the rest kept", async () => {
  const tree = v.lazy(() => v.array(tree));
  const validate = { code: (base) => v.pipe(base, v.regex(/^[a-z]+$/i), v.minValue("b"), v.maxLength(9)) };
  const tag = entity("tag", { prefix: "tag", columns: { code: text().notNull() }, validate });
  const finders = { searchByTree: { params: { tree }, where: () => ({}) } };
  const document = await documentOf(createApi({ domains: { notes: [tag] } }).extend(tag, { finders }));
  expect(document.components.schemas["notes.tag.create"].properties.code).toEqual({ type: "string", maxLength: 9 });
  expect(JSON.stringify(document)).not.toContain("$defs");
});

test("each field has the operators of its type, custom ones too, and a finder its parameters", () => {
  const { operators } = ofLibrary["x-kindred"];
  expect(operators.text).toEqual(expect.arrayContaining(["longerThan", "contains"]));
  expect(operators.integer.filter((name) => ["longerThan", "contains"].includes(name))).toEqual([]);
  expect(ofLibrary.components.parameters.conditions.description).toContain("longerThan");
  expect(operationAt(ofLibrary, "catalog.books.searchByStars").parameters.slice(0, 2)).toMatchObject([
    { name: "among", required: true, explode: false, schema: { type: "array", items: { type: "number" } } },
    { name: "featured", required: false, schema: { type: "boolean", default: false } },
  ]);
});

test("a date and time without a zone is not given a format that needs one", async () => {
  const validate = { at: (base) => v.pipe(base, v.isoDateTime()) };
  const slot = entity("slot", { prefix: "slo", columns: { at: text().notNull() }, validate });
  const document = await documentOf(createApi({ domains: { plan: [slot] } }));
  const { at } = document.components.schemas["plan.slot.create"].properties;
  expect(at).toEqual({ type: "string", pattern: v.ISO_DATE_TIME_REGEX.source });
});

test("x-kindred outlines a kind", async () => {
  const [order, item] = ["sales.order", "sales.item"].map((id) => kindIn(reference, id));
  expect(reference["x-kindred"]).toMatchObject({ version: "v1", versions: ["v1", "v2"], base: "/api/v1" });
  expect(item).toMatchObject({
    prefix: "itm",
    path: "/sales/items",
    parent: "sales.order",
    children: ["sales.package"],
    lifecycle: null,
  });
  expect(order.finders).toMatchObject([
    { name: "searchByItems", params: [{ name: "name", type: "text", required: true }] },
  ]);
  expect(order.lifecycle).toMatchObject({
    field: "status",
    actions: { ship: { from: ["placed"], to: "shipped" } },
    states: {
      draft: { editable: null, freezesDescendants: false },
      shipped: { editable: ["notes"], freezesDescendants: true },
    },
  });
  expect(fieldsOf(order)).toMatchObject({
    number: { type: "integer", nullable: true, unique: true },
    name: { required: true, searchable: true },
    customerId: { type: "id", target: "sales.customer" },
    status: { options: ["draft", "placed", "shipped", "delivered", "cancelled"], default: "draft" },
    freight: { type: "decimal", precision: 12, scale: 2, default: "0.00" },
  });
  expect(reference["x-kindred"].stamps).toContainEqual(expect.objectContaining({ name: "createdAt", type: "instant" }));
  expect(fieldsOf(item).total).toMatchObject({ origin: "generated", readOnly: true });
  expect(fieldsOf(kindIn(await documentOf(api, "v2"), "go.player")).rank).toMatchObject({
    type: "mapped",
    schema: { required: ["level", "class"] },
  });
});

test.each([
  ["POST", "/api/v1/openapi.json", 405],
  ["GET", "/api/v1/openapi.json?format=yaml", 400],
  ["GET", "/api/v9/openapi.json", 404],
])("%s %s is %d", async (method, path, status) => {
  const headers = { authorization: `Bearer ${(await newTenant(stack, "acme")).key}` };
  expect((await fetch(`${stack.url}${path}`, { method, headers })).status).toBe(status);
});
