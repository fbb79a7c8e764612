import { sql } from "drizzle-orm";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import * as schema from "../../src/app/schema.ts";
import { textOf } from "../../src/db/sql-text.ts";
import { buildModel } from "../../src/model/graph/model.ts";
import { encodeId } from "../../src/model/storage/id.ts";
import { membersOf } from "../../src/query/conditions/match-by-key.ts";
import { buildOperatorSet } from "../../src/query/conditions/operator-set.ts";
import { planList } from "../../src/query/options.ts";
import { ALWAYS } from "../../src/query/plan.ts";
import { compileOnce, Shape } from "../../src/query/sql/compile-once.ts";
import { withIncludes } from "../../src/query/sql/include.ts";
import { matchWithHoles } from "../../src/query/sql/plan-shape.ts";
import { selectAll, selectCount, selectPage } from "../../src/query/sql/select.ts";
import { sourceOf } from "../../src/query/sql/table-source.ts";
import { trustedView } from "../../src/repository/access/view.ts";

const { customer, product, order, item, itemPackage, tag, productTag } = schema;
const model = buildModel({ sales: [customer, product, order, item, itemPackage, tag, productTag] });
const [orders, items] = [order, item].map((entity) => model.kindOf(entity));
const operatorSet = buildOperatorSet(model.kinds);

/** Narrows no rows, but by a condition, so its statements are built anew each time. */
const narrowedView = (tenant) => ({ ...trustedView(tenant), rowCondition: () => sql`narrowed` });

const some = (record) => fc.record(record, { requiredKeys: [] });
const keys = fc.nat(3).map(String);
const idsOf = (prefix) => keys.map((key) => encodeId(prefix, key));
const words = fc.constantFrom("Tea", "$1", "'");
const comparing = (values) =>
  fc.oneof(
    values,
    fc.dictionary(fc.constantFrom("ne", "gt", "lte"), values, { minKeys: 1, maxKeys: 1 }),
    fc.dictionary(fc.constantFrom("in", "nin"), fc.array(values, { maxLength: 2 }), { minKeys: 1, maxKeys: 1 }),
    fc.record({ between: fc.tuple(values, values) }),
  );
const ofItems = fc.oneof(fc.record({ name: comparing(words) }), fc.record({ quantity: comparing(fc.nat(3)) }));
const ofOrders = fc.oneof(
  fc.record({ id: fc.oneof(idsOf("ord"), fc.record({ in: fc.array(idsOf("ord"), { maxLength: 2 }) })) }),
  fc.record({ name: fc.oneof(comparing(words), fc.record({ contains: words })) }),
  fc.record({ freight: comparing(fc.constantFrom("1.50", "2")) }),
  fc.record({ notes: fc.record({ null: fc.boolean() }) }),
  fc.record({ items: ofItems }),
  fc.record({ customer: fc.record({ name: words }) }),
);
const common = { limit: fc.constantFrom(1, 50), offset: fc.nat(1), deleted: fc.constantFrom("only", "include") };
/** Few options at a time, so that many queries differ in one thing only. */
const twoOf = (options) =>
  fc
    .subarray(Object.keys(options), { maxLength: 2 })
    .chain((names) => fc.record(Object.fromEntries(names.map((name) => [name, options[name]]))));
const queries = fc.oneof(
  fc.record({
    kind: fc.constant(orders),
    options: twoOf({
      ...common,
      where: fc.oneof(ofOrders, fc.record({ not: ofOrders }), fc.record({ or: fc.tuple(ofOrders, ofOrders) })),
      sort: fc.constantFrom("name", "-name", "-orderedOn", "freight", "customer.name"),
      fields: fc.constantFrom(["name"], ["notes"], ["name", "actions"]),
      include: fc.constantFrom("customer", "items", "items.packages", "items.product.tags"),
      counts: fc.constant("items"),
      q: words,
    }),
  }),
  fc.record({
    kind: fc.constant(orders),
    options: fc.record({
      include: fc.constant("items"),
      lists: fc.record({ items: some({ where: ofItems, limit: fc.constantFrom(1, 2), sort: fc.constant("-name") }) }),
    }),
  }),
  fc.record({
    kind: fc.constant(items),
    ancestors: fc.array(fc.record({ kind: fc.constant(orders), key: keys }), { maxLength: 1 }),
    options: twoOf({ ...common, where: ofItems }),
  }),
);

test("a statement that was compiled for other values, and another tenant, is the one that would be built", () => {
  const property = fc.property(queries, keys, ({ kind, ancestors = [], options }, tenant) => {
    const searched = kind.search.map((name) => kind.fields.get(name));
    const plan = planList({ kind, ancestors, searched, operatorSet, within: ALWAYS }, options);
    const { match, selection } = plan;
    const statementsFor = (view) =>
      [
        selectPage(view, plan),
        selectCount(view, match),
        selectAll(view, match, selection),
        withIncludes(view, match, selection, sql`select ${tenant}`),
      ].map(textOf);
    // A row condition also keeps a plain page from following an index, and a search from stopping early.
    const plain = ({ text, params }) => ({ params, text: text.replaceAll(" and narrowed", "") });
    const withoutMarks = ({ text, params }) => ({ params, text: text.replace(/seeks|scans/g, "") });
    const [page, ...others] = statementsFor(trustedView(tenant));
    const [builtPage, ...built] = statementsFor(narrowedView(tenant)).map(plain);
    expect(others).toEqual(built);
    if (!options.q) expect(withoutMarks(page)).toEqual(withoutMarks(builtPage));
  });
  fc.assert(property, { seed: 7, numRuns: 2_000 });
});

test("the lists of a many-to-many relation have one shape, whoever holds them", () => {
  const products = model.kindOf(product);
  const tags = products.relations.get("tags");
  const shapes = ["1", "2"].map((key) => {
    const shape = new Shape();
    matchWithHoles(shape, { kind: tags.target, ancestors: [], condition: membersOf({ kind: products, key }, tags) });
    return shape.key;
  });
  expect(shapes[0]).toBe(shapes[1]);
});

function counted() {
  const built = [];
  const statement = compileOnce(
    (shape, kind, value) => {
      shape.note(kind);
      return [kind, shape.hole(value)];
    },
    (view, kind, value) => {
      built.push(kind.name);
      view.require(kind, "list");
      return sql`${view.tenant} ${value} ${view.rowCondition(sourceOf(kind, view))}`;
    },
  );
  return { built, textFor: (...given) => textOf(statement(...given)) };
}

test("a shape is built once", () => {
  const { built, textFor } = counted();
  const asked = [
    ["1", orders, "a"],
    ["2", orders, "b"],
    ["1", items, "c"],
    ["3", orders, "d"],
  ];
  for (const [tenant, kind, value] of asked)
    expect(textFor(trustedView(tenant), kind, value).params).toEqual([tenant, value]);
  expect(built).toEqual(["order", "item"]);
});

test("a caller gets its own refusals and row conditions, whoever came first", () => {
  const refusing = {
    ...trustedView("1"),
    require: () => {
      throw new Error("Not allowed.");
    },
  };
  const { textFor } = counted();
  for (let time = 0; time < 2; time++) {
    expect(() => textFor(refusing, orders, "a")).toThrow("Not allowed.");
    expect(textFor(narrowedView("1"), orders, "a").text).toBe("$1 $2 narrowed");
    expect(textFor(trustedView("1"), orders, "a").text).toBe("$1 $2 ");
  }
});

test.each([
  ["in the text", (value) => sql.raw(value), "statement's text"],
  ["in another value", (value) => sql`${`{${value}}`}`, "another value"],
])("a stand-in that ends up %s is a fault of the code, and is never sent", (_case, build, message) => {
  const statement = compileOnce(
    (shape, value) => [shape.hole(value)],
    (_view, value) => build(value),
  );
  expect(() => statement(trustedView("1"), "a")).toThrow(message);
});
