import { drizzle, type PgRemoteDatabase } from "drizzle-orm/pg-proxy";
import type { Session } from "./session.ts";

/** A Drizzle client whose every query runs inside the session, under its row security. */
export function drizzleOver(session: Session): PgRemoteDatabase {
  return drizzle(async (text, params, method) => {
    const [rows = []] = await session[session.isReadOnly ? "read" : "write"]([
      { text, params, rows: method === "all" ? "arrays" : "objects" },
    ]);
    return { rows };
  });
}
