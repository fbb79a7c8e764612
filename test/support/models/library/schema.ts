import { bigint, boolean, date, doublePrecision, integer, numeric, pgEnum, text, timestamp } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

/** Shared by authors and books. */
export const featurable = { featured: boolean().notNull().default(false) };

export const binding = pgEnum("binding", ["paperback", "hardback", "deluxe"]);

export const category = entity("category", {
  prefix: "cat",
  columns: { name: text().notNull(), broaderId: ref((): { prefix: "cat" } => category) },
});

export const author = entity("author", {
  prefix: "aut",
  columns: { name: text().notNull(), bornOn: date(), ...featurable },
  defaultOperators: { name: "startsWith" },
});

export const book = entity("book", {
  prefix: "bok",
  columns: {
    title: text().notNull(),
    categoryId: ref(category),
    editorId: ref(author, { inverse: false }),
    translatorId: ref(author, { inverse: false }),
    binding: binding(),
    tone: text({ enum: ["light", "grave", "dark"] }),
    ...featurable,
  },
  search: ["title"],
});

/** Links books and authors, many to many. */
export const credit = entity("credit", {
  prefix: "crd",
  parent: book,
  columns: { authorId: ref(author).notNull(), share: numeric({ precision: 3, scale: 2 }).notNull().default("1") },
  unique: [["parentId", "authorId"]],
});

export const review = entity("review", { prefix: "rev", parent: book, columns: { stars: integer().notNull() } });

export const branch = entity("branch", { prefix: "brn", columns: { name: text().notNull(), count: integer() } });
export const room = entity("room", { prefix: "rom", parent: branch, columns: { name: text().notNull() } });
export const shelf = entity("shelf", {
  prefix: "shf",
  plural: "shelves",
  parent: room,
  columns: { name: text().notNull() },
});

export const copy = entity("copy", {
  prefix: "cpy",
  parent: shelf,
  columns: {
    bookId: ref(book),
    barcode: bigint({ mode: "bigint" }),
    price: numeric({ precision: 20, scale: 2 }),
    kilos: doublePrecision(),
    shelvedAt: timestamp({ withTimezone: true }),
  },
});

/** Has the name of a kind in another domain. */
export const branchReview = entity("review", {
  prefix: "brv",
  table: "branch_reviews",
  parent: branch,
  columns: { verdict: text().notNull() },
});

const initialsOf = (...names: string[]): string => names.map((name) => name.charAt(0)).join("");

export const member = entity("member", {
  prefix: "mem",
  columns: {
    card: text().notNull(),
    first: text().notNull().default(""),
    last: text().notNull().default(""),
    initials: text().notNull(),
    joinedAs: text().notNull(),
    renamedTo: text(),
    pin: integer().default(4711),
    sponsorId: ref((): { prefix: "mem" } => member),
    guardianId: ref((): { prefix: "mem" } => member),
  },
  unique: ["card", ["first", "last", "pin", "card"]],
  hidden: ["pin", "guardianId"],
  derive: {
    initials: { from: ["first", "last"], value: ({ first, last }) => initialsOf(first, last) },
    joinedAs: { from: ["last"], on: "insert", value: ({ last }) => last },
    renamedTo: { from: ["last"], on: "update", value: ({ last }) => last },
  },
});

/** Has every write hook. */
export const loan = entity("loan", {
  prefix: "lon",
  parent: member,
  columns: {
    code: text().notNull(),
    days: integer().notNull().default(7),
    status: text({ enum: ["open", "closed"] })
      .notNull()
      .default("open"),
    clerk: text().notNull(),
    summary: text().notNull(),
  },
  unique: ["code"],
  readOnly: ["clerk"],
  lifecycle: { field: "status", actions: { close: { from: "open", to: "closed" } } },
  derive: {
    summary: { from: ["code", "days", "status"], value: ({ code, days, status }) => `${code} ${days} ${status}` },
  },
});

export const entry = entity("entry", { prefix: "ent", columns: { text: text().notNull() }, operations: "appendOnly" });

export const tariff = entity("tariff", {
  prefix: "trf",
  parent: member,
  columns: {
    name: text().notNull(),
    status: text({ enum: ["valid", "void"] })
      .notNull()
      .default("valid"),
  },
  lifecycle: { field: "status", actions: { revoke: { from: "valid", to: "void" } } },
  operations: "readOnly",
});

export const voucher = entity("voucher", {
  prefix: "vch",
  columns: { code: text().notNull() },
  operations: { except: ["list", "aggregate", "history", "bulk", "purge"] },
});

/** Has overrides, and an `afterLoad` hook. */
export const notice = entity("notice", {
  prefix: "ntc",
  parent: branch,
  columns: { text: text().notNull(), phone: text(), draft: boolean().notNull().default(false) },
});
