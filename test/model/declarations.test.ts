import { getTableName } from "drizzle-orm";
import { getTableConfig, integer, text } from "drizzle-orm/pg-core";
import { entity, Problem } from "kindred-api";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { item, itemPackage, order } from "../../src/app/schema.ts";
import { cabinet, drawer } from "../support/models/specimens/schema.ts";

test("a table has its columns as they were declared, whatever becomes of their builders", () => {
  const code = integer();
  const memo = entity("memo", { prefix: "mem", columns: { code } });
  code.notNull().references(() => order.table.id);
  expect([memo.table.code.notNull, getTableConfig(memo.table).foreignKeys]).toEqual([false, []]);
});

describe("names", () => {
  test.each([
    ["order", {}, "orders", "orders"],
    ["lineItem", {}, "lineItems", "line_items"],
    ["category", {}, "categories", "categories"],
    ["day", {}, "days", "days"],
    ["address", {}, "addresses", "addresses"],
    ["box", {}, "boxes", "boxes"],
    ["match", {}, "matches", "matches"],
    ["dish", {}, "dishes", "dishes"],
    ["person", { plural: "people" }, "people", "people"],
    ["person", { plural: "people", table: "staff" }, "people", "staff"],
  ])("%s with %o has the plural %s and the table %s", (name, options, plural, table) => {
    const declared = entity(name, { prefix: "abc", columns: {}, ...options });
    expect([declared.plural, getTableName(declared.table)]).toEqual([plural, table]);
  });

  test("a column is named in snake_case, unless it names itself", () => {
    const { table } = entity("parcel", { prefix: "par", columns: { weightGrams: integer(), label: text("caption") } });
    expect([table.weightGrams.name, table.label.name]).toEqual(["weight_grams", "caption"]);
  });

  test("long constraint names fit Postgres and stay distinct", () => {
    const [one, other] = ["X", "Y"].map((last) => `${"aLong".repeat(9)}${last}`);
    const columns = { [one]: text(), [other]: text(), name: text() };
    const { table } = entity("parcel", {
      prefix: "par",
      columns,
      unique: [
        ["name", one],
        ["name", other],
      ],
    });
    const names = getTableConfig(table).indexes.map(({ config }) => config.name);
    expect(new Set(names).size).toBe(names.length);
    expect(Math.max(...names.map((name) => name.length))).toBeLessThanOrEqual(63);
  });
});

test.each([order, item, itemPackage, drawer])("every key of the table of $name starts with the tenant", ({ table }) => {
  const { primaryKeys, uniqueConstraints, foreignKeys, indexes, policies } = getTableConfig(table);
  const keys = [
    ...[...primaryKeys, ...uniqueConstraints].map((key) => key.columns),
    ...foreignKeys.flatMap((key) => [key.reference().columns, key.reference().foreignColumns]),
    ...indexes
      .map(({ config }) => config)
      .filter(({ unique }) => unique)
      .map(({ columns }) => columns),
  ];
  expect(new Set(keys.map(([first]) => first.name))).toEqual(new Set(["tenant_id"]));
  expect(policies).not.toEqual([]);
});

describe("entity.schemas", () => {
  const refusedAt = (schema, input) => v.safeParse(schema, input).issues?.map(v.getDotPath);

  test("create gives values in their one form", () => {
    const input = { name: "Chai", unitPrice: 18, productId: "prd_3rkxrv2b0t1yr" };
    expect(v.parse(item.schemas.create, input)).toEqual({
      name: "Chai",
      unitPrice: "18.00",
      productId: "prd_3RKXRV2B0T1YR",
    });
  });

  test("create needs the required fields, and update needs none", () => {
    expect(refusedAt(item.schemas.create, {})).toEqual(["name"]);
    expect(v.parse(item.schemas.update, {})).toEqual({});
  });

  test("null is taken only where the column takes it", () => {
    expect(refusedAt(item.schemas.update, { productId: null, name: null })).toEqual(["name"]);
  });

  test.each([
    ["the declaration's own validation", item, "quantity", 0],
    ["an id of another kind", item, "productId", "ord_3RKXRV2B0T1YR"],
    ["an unknown field", item, "colour", "red"],
    ["a generated field", item, "total", "1.00"],
    ["a hidden field", cabinet, "passcode", "1234"],
    ["a read-only field", cabinet, "grade", 2],
  ])("both refuse at the field: %s", (_case, { schemas }, field, value) => {
    expect(refusedAt(schemas.create, { name: "Chai", [field]: value })).toEqual([field]);
    expect(refusedAt(schemas.update, { [field]: value })).toEqual([field]);
  });
});

describe("entity.id()", () => {
  test("gives an id in its one spelling", () => {
    expect(order.id("ORD_3rkxrv2b0t1yr")).toBe("ord_3RKXRV2B0T1YR");
  });

  test.each(["itm_3RKXRV2B0T1YR", "ord_1", "42", ""])("answers %j with a 404 problem", (text) => {
    expect(() => order.id(text)).toThrow(Problem);
    expect(() => order.id(text)).toThrow(expect.objectContaining({ status: 404, code: "not_found" }));
  });
});
