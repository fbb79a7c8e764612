import { integer, numeric, text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

export const customer = entity("customer", {
  prefix: "cus",
  columns: { name: text().notNull(), email: text() },
});

export const order = entity("order", {
  prefix: "ord",
  columns: {
    name: text().notNull(),
    customerId: ref(customer),
    assignee: text(),
    freight: numeric({ precision: 10, scale: 2 }).notNull().default("0"),
    note: text(),
    code: text(),
    serial: integer(),
    status: text({ enum: ["draft", "placed"] })
      .notNull()
      .default("draft"),
  },
  sequences: { serial: {} },
  unique: ["code"],
  indexes: ["freight"],
  search: ["name", "note"],
  lifecycle: { field: "status", actions: { place: { from: "draft", to: "placed" } } },
});

export const item = entity("item", {
  prefix: "itm",
  parent: order,
  columns: { name: text().notNull(), quantity: integer().notNull().default(1) },
});

export const task = entity("task", {
  prefix: "tsk",
  columns: { name: text().notNull(), region: text(), assignee: text(), code: text() },
  unique: ["code"],
});

export const step = entity("step", { prefix: "stp", parent: task, columns: { name: text().notNull() } });

export const memo = entity("memo", { prefix: "mmo", columns: { name: text().notNull(), draft: text() } });
