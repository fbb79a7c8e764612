import { sql } from "drizzle-orm";
import { integer, jsonb, text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

const total = () => integer().notNull().default(0);

/** Its rules read the hidden fields of a worker, but for `size` and `holidays`. */
export const crew = entity("crew", {
  prefix: "crw",
  columns: {
    name: text(),
    vault: text(),
    wages: total(),
    yearlyWages: total(),
    taxes: integer().generatedAlwaysAs(sql`wages / 2`),
    withPins: total(),
    budget: total(),
    size: total(),
    holidays: total(),
    twiceHolidays: integer().generatedAlwaysAs(sql`holidays * 2`),
  },
  hidden: ["vault"],
  rollups: {
    wages: { sum: "workers.wage" },
    yearlyWages: { sum: "workers.yearly" },
    withPins: { count: "workers", where: { not: { pin: null } } },
    budget: { sum: "workers.wage" },
    size: { count: "workers" },
    holidays: { sum: "workers.holidays" },
  },
  reveal: ["budget"],
});

export const worker = entity("worker", {
  prefix: "wrk",
  parent: crew,
  columns: {
    name: text().notNull(),
    holidays: total(),
    wage: total(),
    pin: text().default("secret default"),
    answers: jsonb(),
    yearly: integer().generatedAlwaysAs(sql`wage * 12`),
    shoutedPin: text(),
    pinLength: integer(),
    crewName: text(),
  },
  hidden: ["wage", "pin", "answers"],
  derive: {
    shoutedPin: { from: ["pin"], value: ({ pin }) => pin?.toUpperCase() ?? null },
    pinLength: { from: ["pin"], value: ({ pin }) => pin?.length ?? null },
  },
  copies: { crewName: "parent.name" },
  reveal: ["pinLength"],
  cache: true,
});

export const pass = entity("pass", {
  prefix: "pas",
  columns: { workerId: ref(worker), holder: text(), nickname: text(), pin: text(), crewName: text() },
  copies: {
    holder: "worker.name",
    nickname: { default: "worker.name" },
    pin: "worker.pin",
    crewName: "worker.crewName",
  },
});
