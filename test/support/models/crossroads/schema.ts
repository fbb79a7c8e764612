import { sql } from "drizzle-orm";
import { integer, jsonb, text, timestamp } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";
import * as v from "valibot";

// Versions.
export const shop = entity("shop", {
  prefix: "shp",
  columns: { title: text().notNull(), motto: text(), hours: jsonb(), secret: text(), licence: integer() },
  unique: ["title", "licence"],
  search: ["title", "motto"],
  hidden: ["secret"],
});
export const ware = entity("ware", {
  prefix: "war",
  parent: shop,
  columns: { title: text(), cents: integer(), grams: integer() },
  checks: ({ cents }) => ({ cents: sql`${cents} >= 0` }),
});

// Access rules.
export const file = entity("file", { prefix: "fil", columns: { name: text() } });
export const block = entity("block", { prefix: "blk", parent: file, columns: { who: text() } });
export const page = entity("page", { prefix: "pag", parent: file, columns: { text: text() } });
export const team = entity("team", { prefix: "tea", columns: { name: text() } });
export const member = entity("member", { prefix: "mem", parent: team, columns: { who: text() } });

// Hooks.
export const course = entity("course", { prefix: "crs", columns: { name: text(), owner: text() } });
export const seat = entity("seat", {
  prefix: "sea",
  parent: course,
  columns: {
    name: text(),
    tutorId: ref((): { prefix: "per" } => person),
    deskId: ref((): { prefix: "per" } => person),
  },
  hidden: ["tutorId"],
});
export const person = entity("person", {
  prefix: "per",
  columns: { email: text(), tag: text(), labels: text().array() },
  unique: ["email"],
  validate: {
    tag: (base) =>
      v.pipe(
        base,
        v.transform((tag) => `#${tag}`),
      ),
  },
});
export const invoice = entity("invoice", {
  prefix: "inv",
  columns: {
    name: text(),
    number: integer(),
    total: integer().notNull().default(0),
    paidBy: text(),
    personId: ref(person),
    status: text({ enum: ["open", "paid"] })
      .notNull()
      .default("open"),
  },
  readOnly: ["number", "total", "paidBy"],
  lifecycle: {
    field: "status",
    actions: { pay: { from: "open", to: "paid" } },
    states: { open: { editable: ["name", "total"] } },
  },
});
export const line = entity("line", { prefix: "lin", parent: invoice, columns: { amount: integer().notNull() } });

/** Every hook does nothing. */
export const crate = entity("crate", { prefix: "crt", columns: { code: text(), size: integer() }, unique: ["code"] });
export const bottle = entity("bottle", { prefix: "btl", parent: crate, columns: { size: integer() } });

// Overrides.
export const account = entity("account", { prefix: "acc", columns: { code: text(), note: text() }, unique: ["code"] });

// Derived fields, the cache and lifecycles.
export const draft = entity("draft", {
  prefix: "drf",
  columns: {
    text: text(),
    editedAt: timestamp({ withTimezone: true, precision: 3 }).$onUpdate(() => new Date()),
    editLabel: text(),
  },
  derive: { editLabel: { from: ["editedAt"], value: ({ editedAt }) => `at ${editedAt}` } },
});
export const sketch = entity("sketch", {
  prefix: "skt",
  columns: { text: text(), token: text().$onUpdate(() => sql`gen_random_uuid()`), link: text() },
  derive: { link: { from: ["token"], value: ({ token }) => `/s/${token}` } },
});
export const country = entity("country", { prefix: "cty", columns: { name: text() }, cache: { maxAge: 600 } });
export const visit = entity("visit", { prefix: "vis", parent: country, columns: { name: text() }, cache: false });

const stateOf = <const State extends string>(first: State, last: State) =>
  text({ enum: [first, last] })
    .notNull()
    .default(first);
export const shipment = entity("shipment", {
  prefix: "shm",
  columns: { status: stateOf("open", "shipped") },
  lifecycle: {
    field: "status",
    actions: { ship: { from: "open", to: "shipped" }, recall: { from: "shipped", to: "open" } },
    states: { shipped: { freezesDescendants: true } },
  },
});
export const pallet = entity("pallet", { prefix: "pal", parent: shipment, columns: {} });
export const box = entity("box", {
  prefix: "box",
  parent: pallet,
  columns: { status: stateOf("open", "sealed") },
  lifecycle: { field: "status", actions: { seal: { from: "open", to: "sealed" } } },
});
