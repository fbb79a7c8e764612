import { sql } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";
import * as v from "valibot";

const MONEY = { precision: 10, scale: 2 };

export const archival = { archived: pg.boolean().notNull().default(false) };
export const condition = pg.pgEnum("condition", ["new", "used", "worn"]);

export const member = entity("member", {
  prefix: "mem",
  columns: {
    email: pg.text().notNull(),
    name: pg.text().notNull(),
    slug: pg.text().notNull(),
    pin: pg.text().default("pin-0000"),
    credit: pg.numeric(MONEY).notNull().default("0"),
    profile: pg.jsonb().$type<{ phone?: string; address?: { city?: string; street?: string } }>(),
    sponsorId: ref((): { prefix: "mem" } => member),
  },
  unique: ["email"],
  validate: { email: (base) => v.pipe(base, v.toLowerCase(), v.email()) },
  derive: { slug: { from: ["name"], on: "both", value: ({ name }) => name.toLowerCase().replaceAll(" ", "-") } },
  hidden: ["pin"],
  readOnly: ["credit"],
  search: ["name"],
  defaultOperators: { name: "startsWith" },
});

export const tool = entity("tool", {
  prefix: "tol",
  columns: {
    sku: pg.varchar({ length: 12 }).notNull(),
    title: pg.text().notNull(),
    cents: pg.integer().notNull(),
    stock: pg.smallint().notNull().default(0),
    condition: condition().notNull().default("new"),
    serial: pg.bigint({ mode: "bigint" }),
    kilograms: pg.doublePrecision(),
    tag: pg.uuid(),
    labels: pg.text().array(),
    ...archival,
  },
  unique: ["sku"],
  checks: ({ stock }) => ({ stock: sql`${stock} >= 0` }),
  cache: true,
});

export const booking = entity("booking", {
  prefix: "bkg",
  columns: {
    number: pg.integer().notNull(),
    memberId: ref(member),
    status: pg
      .text({ enum: ["draft", "out", "returned"] })
      .notNull()
      .default("draft"),
    deposit: pg.numeric(MONEY).notNull().default("0"),
    startsOn: pg.date(),
    pickup: pg.time(),
    dueAt: pg.timestamp({ withTimezone: true }),
    notes: pg.text(),
  },
  unique: ["number"],
  indexes: ["deposit", ["status", "startsOn"]],
  lifecycle: {
    field: "status",
    actions: { lend: { from: "draft", to: "out" }, takeBack: { from: ["out"], to: "returned" } },
    states: { out: { editable: ["notes"], freezesDescendants: true, deletable: false } },
  },
});

export const line = entity("line", {
  prefix: "lin",
  parent: booking,
  columns: {
    toolId: ref(tool).notNull(),
    days: pg.integer().notNull().default(1),
    rate: pg.numeric(MONEY).notNull().default("0"),
    total: pg.numeric({ precision: 20, scale: 2 }).notNull().generatedAlwaysAs(sql`days * rate`),
  },
  unique: [["parentId", "toolId"]],
});

export const scratch = entity("scratch", {
  prefix: "scr",
  plural: "scratches",
  table: "damage",
  parent: line,
  columns: { place: pg.text().notNull() },
  deletion: "hard",
});

export const review = entity("review", {
  prefix: "rev",
  columns: { memberId: ref(member).notNull(), text: pg.text().notNull() },
  operations: { except: ["bulk", "purge"] },
});

export const label = entity("label", {
  prefix: "lbl",
  columns: { name: pg.text().notNull() },
  unique: ["name"],
  ignoreCase: ["name"],
});

export const invoice = entity("invoice", {
  prefix: "inv",
  columns: {
    number: pg.integer().notNull(),
    payerId: ref(member, { inverse: "bills" }),
    total: pg.numeric(MONEY).notNull().default("0"),
    chargeCount: pg.integer().notNull().default(0),
    creditLimit: pg.numeric(MONEY),
    dueAt: pg.timestamp({ withTimezone: true }),
    notes: pg.text(),
  },
  sequences: { number: { start: 1000 } },
  rollups: { total: { sum: "charges.cents" }, chargeCount: { count: "charges" } },
  checks: ({ total, creditLimit }) => ({
    credit: { condition: sql`${total} <= ${creditLimit}`, message: "The invoice would be over its credit limit." },
  }),
  search: ["notes"],
});

export const charge = entity("charge", {
  prefix: "chg",
  parent: invoice,
  columns: {
    place: pg.integer().notNull(),
    toolId: ref(tool, { inverse: false }),
    sku: pg.varchar({ length: 12 }),
    cents: pg.integer().notNull(),
  },
  sequences: { place: { per: "parent" } },
  copies: { sku: "tool.sku", cents: { default: "tool.cents" } },
});

export const invoiceLabel = entity("invoiceLabel", {
  prefix: "ivl",
  parent: invoice,
  columns: { labelId: ref(label, { inverse: false }).notNull() },
  manyToMany: { labels: "labelId", invoices: "parentId" },
});

/** A subscriber writes one for each invoice, so that a missed or repeated event shows. */
export const notice = entity("notice", { prefix: "ntc", columns: { text: pg.text().notNull() } });
