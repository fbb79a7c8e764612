import { sql } from "drizzle-orm";
import { integer, numeric, text } from "drizzle-orm/pg-core";
import { createApi, entity, ref } from "kindred-api";
import { expect, test } from "vitest";

const money = (scale = 2) => numeric({ precision: 10, scale });
const LIFECYCLE = {
  field: "status",
  actions: {
    pay: { from: "open", to: "paid" },
    waive: { from: "open", to: "paid" },
    end: { from: "paid", to: "ended" },
  },
};

function start({ columns, ...ofBill } = {}, ofLine = {}) {
  const article = entity("article", { prefix: "art", columns: { sku: text().notNull(), note: text() } });
  const bill = entity("bill", {
    prefix: "bil",
    columns: {
      total: money().notNull().default("0"),
      number: integer(),
      year: integer(),
      status: text({ enum: ["open", "paid", "ended"] })
        .notNull()
        .default("open"),
      ...columns,
    },
    lifecycle: LIFECYCLE,
    ...ofBill,
  });
  const line = entity("line", {
    prefix: "lin",
    parent: bill,
    columns: { amount: money(), name: text(), label: text().notNull(), articleId: ref(article) },
    ...ofLine,
  });
  return createApi({ domains: { books: [article, bill, line] } });
}
const total = (rollup, more) => ({ rollups: { total: rollup }, ...more });
const SUM = { sum: "lines.amount" };

test("the declarations that the other cases spoil are accepted", () => {
  const sequences = { number: { on: "end", year: "year", timeZone: "Europe/Oslo" } };
  expect(
    start(total({ ...SUM, where: { name: "Tea" } }, { sequences }), { copies: { name: "article.sku" } }).fetch,
  ).toBeTypeOf("function");
});

test.each([
  [{ rollups: { totl: SUM } }, /"rollups": Unknown column "totl". Did you mean "total"/],
  [total({ sum: "line.amount" }), /Unknown relation "line". Did you mean "lines"/],
  [total({ sum: "lines.amont" }), /Unknown field "amont". Did you mean "amount"/],
  [total({ sum: "lines" }), /must lead through a relation to a field/],
  [total({ sum: "lines.article.sku" }), /A rollup is over children, or over the entities whose ref/],
  [total({ avg: "lines.amount" }), /Unknown option "avg"/],
  [total({ ...SUM, count: "lines" }), /give one of count, sum, min and max/],
  [total({ sum: "lines.name" }), /there is no sum of "name", whose type is text/],
  [total({ count: "lines" }), /must be an integer or a bigint/],
  [total({ min: "lines.amount" }), /be nullable with no default/],
  [total(SUM, { columns: { total: money() } }), /needs .notNull\(\) and 0 as its .default\(\)/],
  [total(SUM, { columns: { total: money(1).notNull().default("0") } }), /all the decimal places of "amount"/],
  [total({ ...SUM, where: { nam: "Tea" } }), /mend the where of the rollup "total".*"nam"/s],
  [total({ ...SUM, where: { article: { sku: "A" } } }), /only the line's own fields/],
  [total(SUM, { unique: ["total"] }), /is rolled up, so it can't be unique/],
  [total(SUM, { derive: { total: { from: ["number"], value: () => "1" } } }), /gets its value in two ways/],
  [
    total(SUM, { checks: ({ total }) => ({ most: sql`${total} < 9` }) }),
    /"most" is on a rollup, so it needs a message/,
  ],
  [{ sequences: { total: {} } }, /needs "total" to be an integer or a bigint with no default/],
  [{ sequences: { number: { on: "end" } }, columns: { number: integer().notNull() } }, /and nullable/],
  [{ sequences: { number: { on: "ende" } } }, /Unknown action "ende". Did you mean "end"/],
  [{ sequences: { number: { on: "pay" } } }, /can't tell its action from another write that moves open to paid/],
  [{ sequences: { number: { per: "parent" } } }, /for a child per "parent"/],
  [{ sequences: { number: { start: 1.5 } } }, /whole number as its start/],
  [{ sequences: { number: { year: "year", timeZone: "Mars" } } }, /timeZone such as "Europe\/Berlin"/],
  [{ sequences: { number: { from: 1 } } }, /Unknown option "from"/],
])("a bill's %o is refused", (options, message) => {
  expect(() => start(options)).toThrow(/^Entity "bill": /);
  expect(() => start(options)).toThrow(message);
});

test.each([
  [{ name: "sku" }, /give a reference and its field/],
  [{ name: "articel.sku" }, /Unknown reference "articel". Did you mean "article"/],
  [{ name: "article.skew" }, /Unknown field "skew"/],
  [{ amount: "article.sku" }, /must have the type of "sku"/],
  [{ label: "article.sku" }, /"articleId" may be null, so its column must be nullable too/],
  [{ label: { default: "article.note" } }, /"note" may be null/],
  [{ articleId: "article.id" }, /a reference can't be a copy/],
])("a line's copy %o is refused", (copies, message) => {
  expect(() => start({}, { copies })).toThrow(message);
});

test("a circle is refused, with its members", () => {
  expect(() => start(total(SUM), { copies: { amount: "parent.total" } })).toThrow(
    "its rules form a circle: bill.total comes from line.amount comes from bill.total. Remove one of them.",
  );
});
