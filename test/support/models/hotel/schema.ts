import { sql } from "drizzle-orm";
import { date, integer, text, timestamp } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

export const room = entity("room", { prefix: "rom", columns: { name: text().notNull() } });

export const setting = entity("setting", {
  prefix: "set",
  single: true,
  columns: {
    currency: text().notNull().default("EUR"),
    nights: integer().notNull().default(1),
    lobbyId: ref(room),
    holidayCount: integer().notNull().default(0),
    season: text({ enum: ["open", "closed"] })
      .notNull()
      .default("open"),
  },
  checks: ({ nights }) => ({ nights: sql`${nights} > 0` }),
  rollups: { holidayCount: { count: "holidays" } },
  lifecycle: { field: "season", actions: { close: { from: "open", to: "closed" } } },
});

export const holiday = entity("holiday", { prefix: "hol", parent: setting, columns: { name: text().notNull() } });

export const notice = entity("notice", { prefix: "not", columns: { name: text().notNull(), settingId: ref(setting) } });

/** Numbered by an action, in the year of a date. */
export const invoice = entity("invoice", {
  prefix: "inv",
  columns: {
    number: integer(),
    numberYear: integer(),
    issuedOn: date(),
    status: text({ enum: ["draft", "issued"] })
      .notNull()
      .default("draft"),
  },
  lifecycle: { field: "status", actions: { issue: { from: "draft", to: "issued", optionalInput: ["issuedOn"] } } },
  sequences: { number: { on: "issue", year: "numberYear", yearFrom: "issuedOn" } },
});

/** Numbered when it is created, in the year of an instant. */
export const receipt = entity("receipt", {
  prefix: "rec",
  columns: { number: integer().notNull(), year: integer().notNull(), paidAt: timestamp({ withTimezone: true }) },
  sequences: { number: { year: "year", yearFrom: "paidAt" } },
});

/** Its date is hidden, and is an instant that is stored in UTC. */
export const ticket = entity("ticket", {
  prefix: "tik",
  columns: { number: integer().notNull(), year: integer().notNull(), soldAt: timestamp() },
  hidden: ["soldAt"],
  sequences: { number: { year: "year", yearFrom: "soldAt", timeZone: "Asia/Tokyo" } },
});
