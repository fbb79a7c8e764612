import { date, integer, numeric, text, timestamp } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

export const customer = entity("customer", {
  prefix: "cus",
  columns: { firstName: text().notNull(), lastName: text().notNull(), email: text().notNull(), labels: text().array() },
  unique: ["email"],
  search: ["lastName", "firstName", "email"],
});

export const bike = entity("bike", {
  prefix: "bik",
  columns: { make: text().notNull(), model: text().notNull(), ownerId: ref(customer) },
});

export const part = entity("part", { prefix: "prt", columns: { name: text().notNull() } });

export const job = entity("job", {
  prefix: "job",
  columns: {
    number: integer(),
    year: integer(),
    problem: text().notNull(),
    dueOn: date(),
    status: text({ enum: ["open", "inProgress", "onHold", "writtenOff"] })
      .notNull()
      .default("open"),
    payment: text({ enum: ["bank_transfer", "giftCard", "SEPA"] }),
    droppedAt: timestamp({ withTimezone: true }),
    budget: numeric({ precision: 10, scale: 2 }),
  },
  sequences: { number: { start: 100, year: "year" } },
  lifecycle: {
    field: "status",
    actions: {
      start: { from: "open", to: "inProgress" },
      hold: { from: "inProgress", to: "onHold" },
      reopen: { from: "onHold", to: "open" },
      writeOff: { from: ["open", "inProgress"], to: "writtenOff" },
    },
  },
});

/** It has no text of its own to be known by. */
export const line = entity("line", {
  prefix: "lin",
  parent: job,
  columns: { partId: ref(part).notNull(), quantity: integer().notNull().default(1) },
});
