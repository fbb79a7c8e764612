import { text } from "drizzle-orm/pg-core";
import { createApi, entity } from "kindred-api";
import * as v from "valibot";
import { expect, test } from "vitest";
import reference from "../../src/app/worker.ts";
import { documentOf, flattened, operationAt, resolve } from "./documents.ts";
import { lintErrors } from "./lint.ts";

const shelf = entity("shelf", { prefix: "shf", plural: "shelves", columns: { title: text().notNull() } });
const api = createApi({ domains: { store: [shelf] } })
  .extend(shelf, {
    commands: {
      merge: {
        description: "Moves everything to another shelf.",
        input: { intoId: shelf.schemas.id, besideId: v.nullish(shelf.schemas.id), copies: v.optional(v.number(), 1) },
        returns: { kept: shelf, others: v.array(shelf.schemas.row) },
        run: () => {},
      },
    },
    queries: {
      emptiest: {
        on: "collection",
        input: { near: shelf.schemas.id, top: v.optional(v.number(), 10) },
        returns: { free: v.pipe(v.string(), v.transform(Number), v.number()) },
        run: () => {},
      },
    },
  })
  .extendDomain("store", { commands: { closeDay: { run: () => {} } } })
  .version("v2", shelf, { rename: { title: "label" } });

const document = await documentOf(api, "v2");
const SHELF = { $ref: "#/components/schemas/store.shelf" };
const schemaIn = (part, within = document) => resolve(within, part).content["application/json"].schema;

test("a command has its input as the body, and entities in its output are those of the version", () => {
  const merge = operationAt(document, "store.shelves.merge");
  expect(merge).toMatchObject({ method: "POST", path: "/api/v2/store/shelves/{id}/merge" });
  expect(merge.parameters.map(({ name }) => name)).toEqual(expect.arrayContaining(["If-Match", "Idempotency-Key"]));
  const { properties, required } = schemaIn(merge.requestBody);
  expect([merge.requestBody.required, required]).toEqual([true, ["intoId"]]);
  expect(properties.copies).toEqual({ type: "number", description: "The default is `1`." });
  expect(schemaIn(merge.responses[200]).properties).toEqual({ kept: SHELF, others: { type: "array", items: SHELF } });
  expect(flattened(document, resolve(document, SHELF)).required).toContain("label");
});

test("a query has its input as parameters, and its output as it is sent", () => {
  const emptiest = operationAt(document, "store.shelves.emptiest");
  expect(emptiest.parameters).toMatchObject([
    { name: "near", in: "query", required: true, schema: { type: "string" } },
    { name: "top", in: "query", required: false, schema: { type: "number" } },
  ]);
  expect(schemaIn(emptiest.responses[200]).properties).toEqual({ free: { type: "number" } });
});

test("a domain's command with no output is described, and the document is valid", () => {
  const closeDay = operationAt(document, "store.closeDay");
  expect([closeDay.path, Object.keys(closeDay.responses)]).toEqual(["/api/v2/store/closeDay", ["204", "default"]]);
  expect(lintErrors([document])).toEqual([]);
});

test("the outline has each operation with its input, where an id names its kind", () => {
  const { kinds, domains } = document["x-kindred"];
  expect(domains).toMatchObject([{ name: "store", operations: [{ name: "closeDay", on: "domain", writes: true }] }]);
  const properties = {
    intoId: { type: "string", "x-kind": "store.shelf" },
    besideId: { type: ["string", "null"], "x-kind": "store.shelf" },
    copies: { type: "number", default: 1 },
  };
  expect(kinds[0].operations).toMatchObject([
    {
      name: "merge",
      on: "entity",
      writes: true,
      description: "Moves everything to another shelf.",
      input: { properties },
    },
    { name: "emptiest", on: "collection", writes: false, input: { required: ["near"] } },
  ]);
});

test("an action's input and a create's own id are described", async () => {
  const described = await documentOf(reference);
  const { requestBody } = operationAt(described, "venue.bookings.act.cancel");
  expect(schemaIn(requestBody, described).required).toEqual(["cancelReason"]);
  const { lifecycle } = described["x-kindred"].kinds.find(({ id }) => id === "venue.booking");
  expect(lifecycle.actions.cancel).toMatchObject({ input: ["cancelReason"], requiredInput: ["cancelReason"] });
  expect(described.components.schemas["venue.booking.create"].properties.id).toEqual({ type: "string" });
});
