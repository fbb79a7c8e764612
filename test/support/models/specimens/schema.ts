import { sql } from "drizzle-orm";
import {
  bigint,
  boolean,
  char,
  date,
  doublePrecision,
  integer,
  jsonb,
  numeric,
  pgEnum,
  real,
  smallint,
  text,
  time,
  timestamp,
  uuid,
  varchar,
} from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";
import * as v from "valibot";

/** Not in alphabetical order, so that a test can tell which order a sort follows. */
export const size = pgEnum("size", ["small", "medium", "large"]);
export const habitat = pgEnum("habitat", { Sea: "sea", Land: "land" });

/** Every supported column type, in each of its Drizzle modes. */
const TYPES = {
  text: () => text(),
  varchar: () => varchar({ length: 5 }),
  char: () => char({ length: 3 }),
  pgEnum: () => size(),
  objectEnum: () => habitat(),
  textEnum: () => text({ enum: ["it's", "red", "rose, pale"] }),
  uuid: () => uuid(),
  boolean: () => boolean(),
  smallint: () => smallint(),
  integer: () => integer(),
  bigint: () => bigint({ mode: "bigint" }),
  bigintAsNumber: () => bigint({ mode: "number" }),
  decimal: () => numeric({ precision: 12, scale: 2 }),
  decimalAsNumber: () => numeric({ precision: 30, scale: 10, mode: "number" }),
  decimalAsBigint: () => numeric({ precision: 30, mode: "bigint" }),
  numeric: () => numeric(),
  real: () => real(),
  double: () => doublePrecision(),
  date: () => date(),
  dateAsDate: () => date({ mode: "date" }),
  time: () => time(),
  instant: () => timestamp({ withTimezone: true }),
  instantAsString: () => timestamp({ withTimezone: true, mode: "string", precision: 3 }),
  zoneless: () => timestamp(),
  zonelessAsString: () => timestamp({ mode: "string", precision: 0 }),
  json: () => jsonb(),
};

/** Has each type twice: `date`, and the array `dateList`. */
export const specimen = entity("specimen", {
  prefix: "spc",
  columns: Object.fromEntries(
    Object.entries(TYPES).flatMap(([name, column]) => [
      [name, column()],
      [`${name}List`, column().array()],
    ]),
  ),
});

/** Every way to give a default. */
export const culture = entity("culture", {
  prefix: "cul",
  columns: {
    name: text(),
    size: size().notNull().default("medium"),
    cells: bigint({ mode: "bigint" }).notNull().default(9007199254740993n),
    cost: numeric({ precision: 6, scale: 2 }).notNull().default("1.5"),
    tags: text().array().notNull().default(["new"]),
    settings: jsonb()
      .$type<{ heat?: number; light?: { hours?: number; lux?: number } }>()
      .notNull()
      .default({ heat: 20 }),
    since: timestamp({ withTimezone: true }).notNull().default(new Date("2020-01-01T00:00:00Z")),
    answer: integer().notNull().default(sql`6 * 7`),
    barcode: uuid().notNull().defaultRandom(),
    seededAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
    batch: uuid()
      .notNull()
      .$defaultFn(() => crypto.randomUUID()),
    revision: uuid()
      .notNull()
      .$onUpdate(() => crypto.randomUUID()),
    touchedAt: timestamp({ withTimezone: true }).$onUpdate(() => sql`clock_timestamp()`),
    shout: text().generatedAlwaysAs(sql`upper(name)`),
  },
  validate: {
    name: (base) => v.pipe(base, v.trim(), v.nonEmpty("Must not be blank.")),
    settings: (base) =>
      v.pipe(
        base,
        v.check(({ heat = 0 }) => heat <= 100, "Must not boil."),
      ),
  },
});

export const genus = entity("genus", {
  prefix: "gen",
  plural: "genera",
  columns: { name: text().notNull(), broaderId: ref((): { prefix: "gen" } => genus) },
});

export const cabinet = entity("cabinet", {
  prefix: "cab",
  columns: {
    name: text().notNull(),
    passcode: text().default("sesame"),
    patronId: ref(genus),
    grade: integer().notNull().default(1),
  },
  hidden: ["passcode", "patronId"],
  readOnly: ["grade"],
});

export const drawer = entity("drawer", {
  prefix: "drw",
  parent: cabinet,
  columns: {
    label: text().notNull(),
    slots: integer().notNull().default(10),
    filled: integer().notNull().default(0),
    combination: text().default("sesame"),
    inspected: boolean().notNull().default(false),
  },
  unique: [["parentId", "label"]],
  checks: ({ slots, filled }) => ({ slots: sql`${slots} > ${0}`, notOverfull: sql`${filled} <= ${slots}` }),
  hidden: ["combination"],
  readOnly: ["inspected"],
});

/** Its constraints involve hidden fields. */
export const loan = entity("loan", {
  prefix: "lon",
  columns: {
    borrower: text().notNull(),
    days: integer().notNull().default(7),
    ledger: text().notNull().default("main"),
    ceiling: integer().notNull().default(30),
  },
  unique: [["borrower", "ledger"]],
  checks: ({ days, ceiling }) => ({ ceiling: sql`${days} <= ${ceiling}` }),
  hidden: ["ledger", "ceiling"],
});
