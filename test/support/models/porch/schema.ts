import { text } from "drizzle-orm/pg-core";
import { entity, members } from "kindred-api";

export * from "kindred-api/sign-in/tables";

export const member = members("member", { prefix: "mem" });

export const note = entity("note", { prefix: "nte", columns: { body: text().notNull() } });
