import { sql } from "drizzle-orm";
import { boolean, date, integer, text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

// test/rules/stock.ts computes these rollups again.

const counter = () => integer().notNull().default(0);

export const region = entity("region", {
  prefix: "reg",
  columns: { owed: counter() },
  rollups: { owed: { sum: "clients.balance" } },
  cache: true,
});

export const client = entity("client", {
  prefix: "cli",
  columns: {
    name: text(),
    regionId: ref(region),
    sponsorId: ref((): { prefix: "cli" } => client, { inverse: "sponsored" }),
    credit: integer(),
    balance: counter(),
    jobCount: counter(),
    lastDue: date(),
    sponsoredCount: counter(),
  },
  rollups: {
    balance: { sum: "jobs.units", where: { isPaid: false } },
    jobCount: { count: "jobs" },
    lastDue: { max: "jobs.dueOn" },
    sponsoredCount: { count: "sponsored" },
  },
  checks: ({ balance, credit }) => ({
    credit: { condition: sql`${balance} <= ${credit}`, message: "Over the credit." },
  }),
});

export const good = entity("good", {
  prefix: "goo",
  columns: { received: counter(), used: counter(), stock: integer().generatedAlwaysAs(sql`received - used`) },
  rollups: { received: { sum: "receipts.units" }, used: { sum: "uses.units" } },
  checks: ({ stock }) => ({ stock: { condition: sql`${stock} >= 0`, message: "Not enough in stock." } }),
});

export const receipt = entity("receipt", {
  prefix: "rec",
  columns: { goodId: ref(good).notNull(), units: integer().notNull() },
  deletion: "hard",
});

export const job = entity("job", {
  prefix: "job",
  columns: { clientId: ref(client), isPaid: boolean().notNull().default(false), dueOn: date(), units: counter() },
  rollups: { units: { sum: "uses.units" } },
});

export const use = entity("use", {
  prefix: "use",
  parent: job,
  columns: { goodId: ref(good), units: integer().notNull() },
});
