import { text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

/** It refers to its own kind, which has a unique field that is visible and one that is hidden. */
export const part = entity("part", {
  prefix: "prt",
  columns: {
    code: text().notNull(),
    serial: text(),
    maker: text(),
    owner: text(),
    assemblyId: ref((): { prefix: "prt" } => part),
  },
  unique: ["code", "serial"],
  hidden: ["serial"],
});

export const receipt = entity("receipt", {
  prefix: "rcp",
  columns: { code: text().notNull() },
  unique: ["code"],
  operations: "appendOnly",
});
