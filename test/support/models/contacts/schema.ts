import { boolean, date, integer, jsonb, numeric, text, timestamp } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";
import * as v from "valibot";

export const firm = entity("firm", {
  prefix: "frm",
  columns: { code: text(), taxNumber: text(), facts: jsonb(), firstName: text() },
  unique: ["code", "taxNumber"],
  rollups: { firstName: { min: "desks.name" } },
});

export const desk = entity("desk", {
  prefix: "dsk",
  parent: firm,
  columns: { name: text(), number: integer(), year: integer() },
  sequences: { number: { year: "year" } },
});

export const contact = entity("contact", {
  prefix: "con",
  columns: {
    firstName: text(),
    lastName: text(),
    notes: text(),
    email: text(),
    country: text(),
    firmId: ref(firm),
    profile: jsonb(),
    isActive: boolean(),
    bornOn: date(),
    fee: numeric({ precision: 24, scale: 2 }),
    seenAt: timestamp({ withTimezone: true }),
    calledAt: timestamp(),
  },
  validate: { email: (base) => v.pipe(base, v.trim(), v.toLowerCase()) },
  unique: ["email"],
  indexes: ["seenAt", "lastName", ["country", "lastName"]],
  search: ["firstName", "lastName", "notes"],
  cache: true,
});

/** Its fields have the names of parameters. */
export const preference = entity("preference", {
  prefix: "prf",
  columns: { search: text(), timeZone: text(), weight: integer(), having: text(), conditions: jsonb() },
  search: ["search"],
});
