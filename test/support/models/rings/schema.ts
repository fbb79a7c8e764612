import { sql } from "drizzle-orm";
import { integer, text } from "drizzle-orm/pg-core";
import { entity, ref } from "kindred-api";

// References in circles of every sort, which erasing a tenant has to take apart.

/** A club must keep a member, and names one of its own as captain. */
export const club = entity("club", {
  prefix: "clb",
  columns: { captainId: ref((): { prefix: "mbr" } => member), size: integer().notNull().default(0) },
  rollups: { size: { count: "members" } },
  checks: ({ size }) => ({ size: { condition: sql`${size} >= 1`, message: "A club needs a member." } }),
});

export const member = entity("member", {
  prefix: "mbr",
  parent: club,
  columns: { name: text(), number: integer() },
  sequences: { number: { per: "parent" } },
});

/** Its link can't be null. */
export const bead = entity("bead", {
  prefix: "bed",
  columns: { nextId: ref((): { prefix: "bed" } => bead).notNull(), clubId: ref(club) },
});

/** Its link could be null, but for a check. */
export const knot = entity("knot", {
  prefix: "knt",
  columns: { tiedToId: ref((): { prefix: "knt" } => knot) },
  checks: ({ tiedToId }) => ({ tiedToId: sql`${tiedToId} is not null` }),
});
