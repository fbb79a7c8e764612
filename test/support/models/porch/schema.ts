import { text } from "drizzle-orm/pg-core";
import { entity } from "kindred-api";

export * from "kindred-api/sign-in/tables";

export const note = entity("note", { prefix: "nte", columns: { body: text().notNull() } });
