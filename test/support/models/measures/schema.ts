import { sql } from "drizzle-orm";
import { numeric } from "drizzle-orm/pg-core";
import { entity } from "kindred-api";

/** `plain` holds what `indexed` does, so the two must always give the same answers. */
export const reading = entity("reading", {
  prefix: "rdg",
  columns: {
    plain: numeric(),
    indexed: numeric(),
    third: numeric({ precision: 500, scale: 2 }).generatedAlwaysAs(sql`plain / 3`),
  },
  indexes: ["indexed", "third"],
});
