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
