import { integer, text } from "drizzle-orm/pg-core";
import { entity } from "kindred-api";

export const crate = entity("crate", {
  prefix: "crt",
  columns: { name: text().notNull(), weight: integer().notNull().default(0) },
});
