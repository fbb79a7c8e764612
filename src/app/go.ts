import { sql } from "drizzle-orm";
import { integer, jsonb, text } from "drizzle-orm/pg-core";
import { entity } from "kindred-api";
import { RANKS } from "./rank.ts";

export const club = entity("club", {
  prefix: "clb",
  columns: { name: text().notNull(), capacity: integer(), playerCount: integer().notNull().default(0) },
  rollups: { playerCount: { count: "players" } },
  reveal: ["playerCount"],
  checks: ({ playerCount, capacity }) => ({
    capacity: {
      condition: sql`${playerCount} <= ${capacity}`,
      message: "The club would have more players than its capacity.",
    },
  }),
});

export const player = entity("player", {
  prefix: "ply",
  parent: club,
  columns: {
    name: text().notNull(),
    rank: text({ enum: RANKS }).notNull(),
    rating: integer().notNull().default(0),
    profile: jsonb(),
  },
});
