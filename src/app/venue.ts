import { sql } from "drizzle-orm";
import { integer, text, timestamp } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

const INSTANT = { withTimezone: true };
const CONFIRMED = { status: "confirmed" } as const;

export const area = entity("area", {
  prefix: "are",
  columns: { name: text().notNull(), partOfId: ref((): { prefix: "are" } => area, { tree: true }) },
});

export const room = entity("room", {
  prefix: "rom",
  columns: {
    name: text().notNull(),
    areaId: ref(area),
    maxMinutes: integer(),
    bookingCount: integer().notNull().default(0),
    bookedMinutes: integer().notNull().default(0),
  },
  unique: ["name"],
  rollups: {
    bookingCount: { count: "bookings", where: CONFIRMED },
    bookedMinutes: { sum: "bookings.minutes", where: CONFIRMED },
  },
  checks: ({ bookedMinutes, maxMinutes }) => ({
    maxMinutes: {
      condition: sql`${bookedMinutes} <= ${maxMinutes}`,
      message: "The room would be booked for longer than it may be.",
    },
  }),
});

export const booking = entity("booking", {
  prefix: "bkg",
  columns: {
    title: text().notNull(),
    roomId: ref(room).notNull(),
    startsAt: timestamp(INSTANT).notNull(),
    endsAt: timestamp(INSTANT).notNull(),
    minutes: integer().notNull().generatedAlwaysAs(sql`ceil(extract(epoch from ends_at - starts_at) / 60)`),
    status: text({ enum: ["requested", "confirmed", "cancelled"] })
      .notNull()
      .default("requested"),
    doorCode: text(),
    cancelReason: text(),
    remindedAt: timestamp(INSTANT),
    topicCount: integer().notNull().default(0),
  },
  readOnly: ["remindedAt"],
  unique: [{ fields: ["doorCode"], where: CONFIRMED }],
  noOverlap: [{ per: "roomId", from: "startsAt", to: "endsAt", where: CONFIRMED, message: "The room is taken." }],
  rollups: { topicCount: { count: "topics" } },
  reveal: ["topicCount"],
  checks: ({ startsAt, endsAt }) => ({
    endsAt: { condition: sql`${endsAt} > ${startsAt}`, message: "Must be later than startsAt." },
  }),
  lifecycle: {
    field: "status",
    actions: {
      confirm: { from: "requested", to: "confirmed", when: { topicCount: { gte: 1 } }, message: "Add a topic first." },
      cancel: { from: ["requested", "confirmed"], to: "cancelled", input: ["cancelReason"] },
    },
  },
});

export const topic = entity("topic", {
  prefix: "top",
  parent: booking,
  columns: { title: text().notNull() },
  ordered: true,
});

export const setting = entity("setting", {
  prefix: "set",
  single: true,
  columns: { currency: text().notNull().default("EUR") },
});

export const enquiry = entity("enquiry", {
  prefix: "enq",
  columns: { email: text().notNull(), message: text().notNull() },
});
