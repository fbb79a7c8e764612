import { integer, numeric, text } from "drizzle-orm/pg-core";
import { entity, members } from "kindred-api";

export * from "kindred-api/sign-in/tables";

export const member = members("member", { prefix: "mem" });

export const order = entity("order", {
  prefix: "ord",
  columns: { name: text().notNull(), freight: numeric({ precision: 12, scale: 2 }).notNull().default("0") },
});

export const item = entity("item", {
  prefix: "itm",
  parent: order,
  columns: { name: text().notNull(), quantity: integer().notNull().default(1) },
});
