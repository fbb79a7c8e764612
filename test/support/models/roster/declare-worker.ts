import { text } from "drizzle-orm/pg-core";
import { entity } from "kindred-api";

/** The same table and prefix under any name. */
export const declareWorker = (name) => entity(name, { prefix: "wrk", table: "workers", columns: { name: text() } });
