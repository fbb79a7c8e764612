import { sql } from "drizzle-orm";
import { boolean, date, integer, pgEnum, text, timestamp } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

// Values that are unique under a condition, intervals that may not overlap, and messages for constraints added by hand.

const instant = () => timestamp({ withTimezone: true });

export const stayStatus = pgEnum("stay_status", ["requested", "confirmed", "cancelled"]);

export const cabin = entity("cabin", {
  prefix: "cab",
  columns: { name: text(), phone: text(), beds: integer(), isOpen: boolean().notNull().default(true) },
  unique: [
    { fields: ["name"], where: { isOpen: true } },
    { fields: ["phone"], message: "Another cabin has this phone." },
  ],
  ignoreCase: ["name"],
  constraints: {
    cabins_beds_unique: { message: "No two cabins may be of one size.", field: "beds" },
    cabins_beds_check: { message: "A cabin needs a bed.", field: "beds" },
    cabins_beds_apart: { message: "The sizes are too close." },
    cabins_beds_known: { message: "There is no such size.", field: "beds" },
    plaques_cabin: { message: "Take its plaque down first." },
  },
});

export const rate = entity("rate", {
  prefix: "rat",
  parent: cabin,
  columns: { season: text().notNull().default("all"), firstOn: date(), untilOn: date(), isMain: boolean() },
  unique: [{ fields: ["parentId"], where: { isMain: true }, message: "A cabin has one main rate." }],
  noOverlap: [{ per: ["parentId", "season"], from: "firstOn", to: "untilOn" }],
});

export const stay = entity("stay", {
  prefix: "sty",
  columns: {
    cabinId: ref(cabin),
    reference: text(),
    startsAt: instant().notNull(),
    endsAt: instant().notNull(),
    status: stayStatus().notNull().default("confirmed"),
    doorCode: text(),
    guestCount: integer().notNull().default(0),
  },
  unique: ["reference", { fields: ["doorCode"], where: { status: "confirmed" }, message: "The code is in use." }],
  noOverlap: [
    {
      per: "cabinId",
      from: "startsAt",
      to: "endsAt",
      where: { status: { in: ["confirmed"] } },
      message: "The cabin is taken.",
    },
  ],
  rollups: { guestCount: { count: "guests" } },
  indexes: ["guestCount"],
});

export const guest = entity("guest", { prefix: "gst", parent: stay, columns: { name: text() } });

/** The whole lodge closes, and clients don't see until when. */
export const closure = entity("closure", {
  prefix: "clo",
  columns: { startsAt: timestamp().notNull(), secretEnd: timestamp() },
  hidden: ["secretEnd"],
  noOverlap: [{ from: "startsAt", to: "secretEnd" }],
});

export const repair = entity("repair", {
  prefix: "rep",
  columns: {
    firstOn: date().notNull(),
    days: integer().notNull(),
    untilOn: date().generatedAlwaysAs(sql`first_on + days`),
  },
  noOverlap: [{ from: "firstOn", to: "untilOn" }],
});
