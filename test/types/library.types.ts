import { and, gt, sql } from "drizzle-orm";
import type { Id, Page, Row, Where } from "kindred-api";
import { expectTypeOf } from "vitest";
import {
  type author,
  book,
  branch,
  type branchReview,
  category,
  copy,
  type credit,
  review,
} from "../support/models/library/schema.ts";
import library from "../support/models/library/worker.ts";

const { repo } = library.store({}, "");
const books = repo(book);
const id = book.id("");
type Book = Row<typeof book>;
type Author = Row<typeof author>;

// Conditions through relations.
books.count({
  where: { editor: { name: "a" }, credits: { author: { bornOn: { null: true } } }, not: { reviews: {} } },
});
books.count({ where: { category: { broader: { broader: { name: { startsWith: "a" } } } } } });
repo(copy).count({ where: { parent: { parent: { parent: { reviews: { verdict: "a" } } } } } });
const edited: Where<typeof book, typeof library> = { editor: { featured: true } };
books.count({
  where: { or: [edited, (table) => sql`${table.title} = ${"a"}`, { reviews: (table) => and(gt(table.stars, 1)) }] },
});
// @ts-expect-error: no such relation
books.count({ where: { publisher: {} } });
// @ts-expect-error: a field of the other kind of review
books.count({ where: { reviews: { verdict: "a" } } });
// @ts-expect-error: an operand of another type, two relations away
books.count({ where: { credits: { author: { featured: "yes" } } } });
// @ts-expect-error: a root has no parent
books.count({ where: { parent: {} } });
// @ts-expect-error: a fragment's table is that of its relation
books.count({ where: { reviews: (table) => sql`${table.title}` } });

// Sorts.
books.findMany({ sort: ["-editor.name", "category.broader.name"] });
repo(copy).findMany({ sort: "parent.parent.parent.name" });
// @ts-expect-error: children have no one value
books.findMany({ sort: "reviews.stars" });
// @ts-expect-error: no such field there
books.findMany({ sort: "editor.title" });

// Includes and projections.
const whole = await books.findById(id, { include: ["editor", "credits.author"] });
if (whole) {
  expectTypeOf(whole.title).toEqualTypeOf<string>();
  expectTypeOf(whole.editor).toEqualTypeOf<Author | null>();
  expectTypeOf<(typeof whole.credits)[number]["author"]>().toEqualTypeOf<Author>();
  expectTypeOf<(typeof whole.credits)[number]>().toExtend<Row<typeof credit>>();
  expectTypeOf(whole.truncated).toEqualTypeOf<string[] | undefined>();
  expectTypeOf(whole).not.toHaveProperty("translator");
}
const narrow = await books.findMany({
  include: ["editor", "credits.author"],
  fields: ["title", "credits.author.name"],
});
expectTypeOf(narrow.data).toEqualTypeOf<
  {
    id: Id<"bok">;
    title: string;
    editor: Author | null;
    credits: { id: Id<"crd">; author: { id: Id<"aut">; name: string } }[];
    truncated?: string[];
  }[]
>();
const deep = await repo(branch).findOne({ include: ["rooms.shelves.copies"] });
expectTypeOf(deep?.rooms[0]?.shelves[0]?.copies).toEqualTypeOf<Row<typeof copy>[] | undefined>();
const gothic = await repo(category).findByExample({ name: "" }, { include: ["broader"], match: "contains" });
expectTypeOf(gothic.data[0]?.broader).toEqualTypeOf<Row<typeof category> | null | undefined>();
// @ts-expect-error: no such relation
books.findMany({ include: ["publisher"] });
// @ts-expect-error: four levels
books.findMany({ include: ["category.broader.broader.broader"] });
// @ts-expect-error: not included
books.findMany({ fields: ["editor.name"] });

// Examples.
if (whole) books.findByExample(whole, { exclude: ["title"], any: true, where: edited });
repo(copy).findByExample({ price: 2.5, barcode: 1n, shelvedAt: new Date(), kilos: "", bookId: null });
// @ts-expect-error: no such field
books.findByExample({ name: "a" });
// @ts-expect-error: no such match
books.findByExample({}, { match: "fuzzy" });

// Aggregates.
expectTypeOf((await books.aggregate()).data[0]?.count).toEqualTypeOf<number | undefined>();
const { data: groups } = await repo(copy).aggregate({
  groupBy: ["book.binding", "shelvedAt.month", "parentId"],
  sum: ["price"],
  avg: ["kilos"],
  min: ["kilos", "book.title"],
  countDistinct: ["bookId"],
  having: { or: [{ count: { gt: 1 } }, { "sum.price": { gte: "10" } }] },
  sort: ["-sum.price", "shelvedAt.month"],
});
expectTypeOf(groups).toEqualTypeOf<
  {
    group: {
      "book.binding": "paperback" | "hardback" | "deluxe" | null;
      "shelvedAt.month": string | null;
      parentId: Id<"shf">;
    };
    count: number;
    sum: { price: string };
    avg: { kilos: string | null };
    min: { kilos: number | null; "book.title": string | null };
    countDistinct: { bookId: number };
  }[]
>();
const live = await books.aggregate({ groupBy: ["deletedAt", "featured"], having: { featured: true } });
expectTypeOf(live.data[0]?.group).toEqualTypeOf<{ deletedAt: string | null; featured: boolean } | undefined>();
books.aggregate({ groupBy: ["title"], having: { title: { contains: "a" } } });
repo(branch).aggregate({ groupBy: ["count"], sort: ["group.count", "-count"] });
// @ts-expect-error: text has no sum
books.aggregate({ sum: ["title"] });
// @ts-expect-error: text has no buckets
books.aggregate({ groupBy: ["title.year"] });
// @ts-expect-error: not asked for
repo(copy).aggregate({ sum: ["price"], sort: "sum.kilos" });
// @ts-expect-error: not asked for
repo(copy).aggregate({ having: { "sum.price": { gt: 1 } } });

// Two kinds of one name.
expectTypeOf(await repo("catalog.review").findMany()).toEqualTypeOf<Page<Row<typeof review>>>();
expectTypeOf(await repo("estate.review").findMany()).toEqualTypeOf<Page<Row<typeof branchReview>>>();
repo(review).under(id);
// @ts-expect-error: it is in another domain
repo("estate.book");

expectTypeOf(await books.query(sql`select * from books`)).toEqualTypeOf<Book[]>();
// @ts-expect-error: plain text could be built from input
books.query("select * from books");
