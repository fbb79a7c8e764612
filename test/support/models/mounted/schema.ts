import { integer, pgTable, text } from "drizzle-orm/pg-core";
import { entity } from "kindred-api";

export const note = entity("note", { prefix: "not", columns: { text: text().notNull() } });

/** A plain table of the application's own. */
export const subscribers = pgTable("subscribers", {
  id: integer().primaryKey().generatedAlwaysAsIdentity(),
  email: text().notNull(),
});
