import { globSync } from "node:fs";
import { resolve as absolute } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { documentOf, operationsOf } from "./documents.ts";
import { lintErrors } from "./lint.ts";

const documents = [];
for (const entry of ["src/app/worker.ts", ...globSync("test/support/models/*/worker.ts")]) {
  const { default: api } = await import(absolute(entry));
  for (const version of (await documentOf(api))["x-kindred"].versions) {
    documents.push([entry, version, await documentOf(api, version)]);
  }
}

/** Every value under a member of this name, at any depth. */
function valuesAt(name, part) {
  if (typeof part !== "object" || part === null) return [];
  return Object.entries(part).flatMap(([key, value]) => (key === name ? [value] : valuesAt(name, value)));
}

const repeated = (names) => names.filter((name, at) => names.indexOf(name) !== at);

test("Redocly finds no error in any document", () => {
  expect(lintErrors(documents.map(([, , document]) => document))).toEqual([]);
});

describe.each(documents)("the document of %s, %s", (_entry, _version, document) => {
  // OpenAPI's own schema doesn't look inside these.
  test("holds only valid JSON Schemas", () => {
    const ajv = new Ajv2020();
    const schemas = [...Object.values(document.components.schemas), ...valuesAt("schema", document)];
    expect(schemas.filter((schema) => !ajv.validateSchema(schema))).toEqual([]);
  });

  test("names each operation once, each of its parameters once, and each id in its path", () => {
    const operations = operationsOf(document);
    expect(repeated(operations.map(({ operationId }) => operationId))).toEqual([]);
    for (const { path, parameters } of operations) {
      expect(repeated(parameters.map((one) => `${one.in} ${one.name}`)), path).toEqual([]);
      const inPath = parameters.filter((one) => one.in === "path").map(({ name }) => `{${name}}`);
      expect(inPath, path).toEqual(path.match(/\{\w+\}/g) ?? []);
    }
  });
});

test("Redocly finds the errors of a document that is not valid", () => {
  const [[, , document]] = documents;
  const broken = { ...document, paths: { "/x": { get: { responses: { 200: { $ref: "#/nowhere" } } } } } };
  expect(lintErrors([broken]).join()).toContain("no-unresolved-refs");
});
