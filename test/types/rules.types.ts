import { integer, numeric, text } from "drizzle-orm/pg-core";
import { createApi, entity, ref } from "kindred-api";
import { createClient } from "kindred-api/client";
import { expectTypeOf } from "vitest";
import type api from "../../src/app/worker.ts";

const { sales } = createClient<typeof api>({ url: "", token: "" });
const placed = await sales.orders.create({ name: "Tea", items: [{ name: "Chai" }] });
expectTypeOf(placed.total).toEqualTypeOf<string>();
expectTypeOf(placed.invoiceNumber).toEqualTypeOf<number | null>();
sales.orders.findMany({ where: { total: { gt: "5" } }, sort: "-itemCount" });
// @ts-expect-error: a rollup is computed
sales.orders.update(placed.id, { total: "1" });
sales.orders.create({ name: "Tea", invoiceNumber: 501 });
// @ts-expect-error: so is a number, which only a new entity can bring
sales.orders.update(placed.id, { invoiceNumber: 1 });
// @ts-expect-error: and a copy
sales.items.create({ parentId: placed.id, name: "Chai", productSku: "A" });

const article = entity("article", { prefix: "art", columns: { price: numeric().notNull() } });
const columns = { total: numeric().notNull().default("0"), number: integer().notNull(), name: text() };
const bill = entity("bill", {
  prefix: "bil",
  columns,
  rollups: { total: { sum: "lines.price" } },
  sequences: { number: {} },
});
const lineColumns = { articleId: ref(article), price: numeric().notNull() };
const line = entity("line", {
  prefix: "lin",
  parent: bill,
  columns: lineColumns,
  copies: { price: { default: "article.price" } },
});
const bills = createApi({ domains: { books: [article, bill, line] } })
  .store({}, "")
  .repo(bill);

// A number and a copied default are not required, and the default can be given.
expectTypeOf((await bills.create({ lines: [{}, { price: "1" }] })).number).toEqualTypeOf<number>();

// @ts-expect-error: no such column
entity("bill", { prefix: "bil", columns, rollups: { totl: { count: "lines" } } });
// @ts-expect-error: no such column
entity("bill", { prefix: "bil", columns, sequences: { nummer: {} } });
// @ts-expect-error: no such action
entity("bill", { prefix: "bil", columns, sequences: { number: { on: "pay" } } });

const misspelt = entity("bill", { prefix: "bil", columns, rollups: { total: { sum: "lines.prize" } } });
createApi({
  // @ts-expect-error: no such field of a line
  domains: { books: [article, misspelt, entity("line", { prefix: "lin", parent: misspelt, columns: lineColumns })] },
});
const stray = entity("line", { prefix: "lin", parent: bill, columns: lineColumns, copies: { price: "article.prize" } });
// @ts-expect-error: no such field of an article
createApi({ domains: { books: [article, bill, stray] } });
