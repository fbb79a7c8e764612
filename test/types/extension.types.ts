import { integer, pgEnum, text } from "drizzle-orm/pg-core";
import { createApi, entity, type Id, type Page, type Row } from "kindred-api";
import * as v from "valibot";
import { expectTypeOf } from "vitest";
import {
  author,
  book,
  category,
  entry,
  featurable,
  loan,
  member,
  notice,
  review,
  tariff,
  voucher,
} from "../support/models/library/schema.ts";
import library from "../support/models/library/worker.ts";

const { repo } = library.store({}, "");
const [books, authors] = [repo(book), repo(author)];
const [bookId, authorId, memberId] = [book.id(""), author.id(""), member.id("")];
type Book = Row<typeof book>;
type Author = Row<typeof author>;
type Loan = Row<typeof loan>;

// An override's bypasses and isolation.
library.extend(book, {
  methods: (base) => ({ delete: (id, options) => base.delete(id, options) }),
  allowBypass: { delete: ["purge", "cascadeDelete"] },
  isolation: { delete: "serializable" },
});
// @ts-expect-error: no such way
library.extend(book, { methods: () => ({}), allowBypass: { delete: ["cascade"] } });
// @ts-expect-error: the extension has no such method
library.extend(book, { methods: () => ({ shelve: async () => {} }), isolation: { shelf: "serializable" } });

// Finders.
expectTypeOf(await books.searchByAuthor({ name: "a" })).toEqualTypeOf<Page<Book>>();
expectTypeOf((await books.searchByStars({ among: [1] }, { fields: ["title"] })).data).toEqualTypeOf<
  { id: Id<"bok">; title: string }[]
>();
expectTypeOf(await authors.searchByFeatured({}, { where: { name: "a" } })).toEqualTypeOf<Page<Author>>();
expectTypeOf(authors).not.toHaveProperty("searchByAuthor");
// @ts-expect-error: a parameter is missing
books.searchByAuthor({});
// @ts-expect-error: a parameter of another type
books.searchByStars({ among: ["1"] });
library.extend(book, {
  finders: {
    searchByYear: {
      params: { year: v.optional(v.number(), 2000) },
      where: (params) => {
        expectTypeOf(params).toEqualTypeOf<{ year: number }>();
        return {};
      },
    },
  },
});
// @ts-expect-error: no such field
library.extend(book, { finders: { searchByYear: { params: {}, where: () => ({ year: 1 }) } } });

// Added methods.
expectTypeOf((await books.rate(bookId, 5))?.reviews).toEqualTypeOf<Row<typeof review>[] | undefined>();
expectTypeOf(authors).not.toHaveProperty("rate");
expectTypeOf(await repo(review).under(bookId).newest()).toEqualTypeOf<Row<typeof review> | null>();
library.get("/", library.authenticate, async (c) => c.json(await c.var.repo(book).rate(bookId, 5)));

// Methods for a column set take and give the real entity's ids and rows.
expectTypeOf(await books.feature(bookId)).toEqualTypeOf<Book>();
expectTypeOf(await authors.feature(authorId)).toEqualTypeOf<Author>();
expectTypeOf((await authors.featured()).data).toEqualTypeOf<Author[]>();
expectTypeOf(repo(category)).not.toHaveProperty("feature");
// @ts-expect-error: an id of another kind
books.feature(authorId);
// @ts-expect-error: not in the set
library.extend(featurable, { methods: (base) => ({ named: () => base.count({ where: { name: "a" } }) }) });

// An override keeps the built-in's signature.
expectTypeOf((await repo(notice).findMany({ fields: ["text"] })).data).toEqualTypeOf<
  { id: Id<"ntc">; text: string }[]
>();
library.extend(book, {
  methods: (base) => ({
    update(id, changes) {
      expectTypeOf(id).toEqualTypeOf<Id<"bok">>();
      expectTypeOf(changes.title).toEqualTypeOf<string | undefined>();
      expectTypeOf(base.rate).toBeFunction();
      return base.update(id, changes);
    },
  }),
});
// @ts-expect-error: an override of another type
library.extend(book, { methods: () => ({ count: async () => "many" }) });

// Withheld methods.
expectTypeOf(repo(entry).create).toBeFunction();
expectTypeOf(repo(entry)).not.toHaveProperty("update");
expectTypeOf(repo(entry)).not.toHaveProperty("upsert");
expectTypeOf(repo(entry)).not.toHaveProperty("purge");
expectTypeOf(repo(tariff)).not.toHaveProperty("create");
expectTypeOf(repo(tariff)).not.toHaveProperty("act");
expectTypeOf(repo(tariff).under(memberId)).not.toHaveProperty("create");
expectTypeOf(repo(tariff).grant).toBeFunction();
expectTypeOf(repo(voucher)).not.toHaveProperty("findMany");
expectTypeOf(repo(voucher)).not.toHaveProperty("deleteMany");
expectTypeOf(repo(voucher).delete).toBeFunction();
// @ts-expect-error: nor inline
repo(member).create({ card: "1", tariffs: [{ name: "Free" }] });
// @ts-expect-error: nor in a batch
library.store({}, "").batch((noting) => [noting(entry).delete(entry.id(""))]);

// Hooks.
library.extend(loan, {
  hooks: {
    beforeCreate: (values, { caller, store }) => {
      expectTypeOf(values.days).toEqualTypeOf<number>();
      expectTypeOf(values).not.toHaveProperty("summary");
      expectTypeOf(caller.actor).toEqualTypeOf<string>();
      expectTypeOf(store.repo(book).rate).toBeFunction();
    },
    beforeUpdate: (changes, { current }) => {
      expectTypeOf(changes.days).toEqualTypeOf<number | undefined>();
      expectTypeOf(current).toEqualTypeOf<Loan>();
    },
    afterDelete: (row) => expectTypeOf(row).toEqualTypeOf<Loan>(),
  },
});
// @ts-expect-error: a value of another type
library.extend(loan, { hooks: { beforeCreate: () => ({ days: "many" }) } });
// @ts-expect-error: no such hook
library.extend(loan, { hooks: { beforeSave: () => {} } });
// @ts-expect-error: afterLoad can't wait
library.extend(loan, { hooks: { afterLoad: async () => ({ days: 1 }) } });

// Derived fields are read, and not written.
expectTypeOf((await repo(member).create({ card: "1" })).initials).toEqualTypeOf<string>();
// @ts-expect-error: derived
repo(member).update(memberId, { initials: "A" });
const columns = { title: text().notNull(), note: text(), size: integer() };
entity("memo", {
  prefix: "mmo",
  columns,
  derive: {
    size: {
      from: ["title", "note"],
      value: (sources) => {
        expectTypeOf(sources).toEqualTypeOf<{ title: string; note: string | null }>();
        return sources.title.length;
      },
    },
  },
});
// @ts-expect-error: a value of another type
entity("memo", { prefix: "mmo", columns, derive: { size: { from: ["title"], value: ({ title }) => title } } });
// @ts-expect-error: no such source
entity("memo", { prefix: "mmo", columns, derive: { size: { from: ["body"], value: () => 1 } } });
// @ts-expect-error: no such column
entity("memo", { prefix: "mmo", columns, derive: { length: { from: ["title"], value: () => 1 } } });

// Custom operators.
books.count({ where: { title: { longerThan: 3, contains: "a" }, editor: { name: { like: "^A" } } } });
// @ts-expect-error: an operand of another type
books.count({ where: { title: { longerThan: "3" } } });
// @ts-expect-error: a field of another type
books.count({ where: { featured: { longerThan: 3 } } });
// @ts-expect-error: an enum is not text
books.count({ where: { tone: { longerThan: 3 } } });

// What is always erased can't be restored. A child can, with its parent.
const upload = entity("upload", { prefix: "upl", columns: { name: text() }, deletion: "hard" });
const chunk = entity("chunk", { prefix: "chk", parent: upload, columns: { name: text() }, deletion: "hard" });
const files = createApi({ domains: { files: [upload, chunk] } }).store({}, "");
expectTypeOf(files.repo(upload)).not.toHaveProperty("restore");
expectTypeOf(files.repo(upload)).toHaveProperty("delete");
expectTypeOf(files.repo(chunk)).toHaveProperty("restore");

// A function with no parameter is checked before the entity is known. Its literals must still be literals.
const level = pgEnum("level", ["low", "high"]);
const ticket = entity("ticket", {
  prefix: "tkt",
  columns: { status: text({ enum: ["open", "closed"] }).notNull(), level: level() },
});
const desk = createApi({ domains: { desk: [ticket, upload] } });
desk.extend(ticket, {
  access: () => ({ status: "open" }),
  finders: {
    searchByOpen: { params: {}, where: () => ({ or: [{ status: { in: ["open"] } }, { not: { level: "low" } }] }) },
  },
  hooks: {
    beforeCreate: () => ({ level: "high" }),
    beforeUpdate: async () => ({ status: "closed" }),
    afterLoad: () => ({ level: "low" }),
  },
});
desk.extend({ level: level() }, { access: () => ({ level: "low" }) });
// A mistake is reported where it is, and not at the entity.
desk.extend(ticket, {
  // @ts-expect-error: no such state
  access: () => ({ status: "ajar" }),
});
desk.extend(ticket, {
  // @ts-expect-error: no such hook
  hooks: { beforeCreat() {} },
});
