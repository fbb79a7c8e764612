import { sql } from "drizzle-orm";
import { integer, text, timestamp } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

const INSTANT = { withTimezone: true };

export const room = entity("room", {
  prefix: "rom",
  columns: { name: text().notNull(), maxMinutes: integer() },
  unique: ["name"],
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
});
