import { DrizzleQueryError, sql } from "drizzle-orm";
import { drizzle, type PgRemoteDatabase } from "drizzle-orm/pg-proxy";
import type { Databases } from "../db/driver/databases.ts";
import type { Driver } from "../db/driver/neon-driver.ts";
import { adminSession } from "../db/open-session.ts";
import type { Session } from "../db/session.ts";
import { Problem } from "../model/problem.ts";

/** A person may belong to tenants in any database, so all sign-ins are kept in the first. */
export function signInSession(databases: Databases): Session {
  return adminSession(databases.all()[0] as Driver);
}

export function signInDatabase(databases: Databases): PgRemoteDatabase {
  const session = signInSession(databases);
  return drizzle(async (query, params, method) => {
    // Better Auth counts the rows that a write changed, and this driver can only give it rows to count.
    const text = method === "execute" && /^(update|delete) /.test(query) ? `${query} returning 1` : query;
    const step = { text, params, rows: method === "all" ? "arrays" : "objects" } as const;
    const [rows = []] = await session[text.startsWith("select ") ? "read" : "write"]([step]);
    return { rows };
  });
}

/** Drizzle's error quotes the query's parameters, which must reach no log. */
export function withoutParameters(error: unknown): unknown {
  return error instanceof DrizzleQueryError ? error.cause : error;
}

export async function requireTables(databases: Databases): Promise<void> {
  const [rows = []] = await signInSession(databases).read([sql`select 1 where to_regclass('sign_in_people') is null`]);
  if (rows.length === 0) return;
  throw new Problem(
    "misconfigured",
    'The tables of sign-in are missing. Add `export * from "kindred-api/sign-in/tables"` to the schema, then run `kindred generate` and `kindred migrate`.',
  );
}

export async function deleteExpired(databases: Databases): Promise<void> {
  await signInSession(databases).write([
    sql`delete from sign_in_sessions where expires_at < now()`,
    sql`delete from sign_in_verifications where expires_at < now()`,
    sql`delete from sign_in_attempts where last_request < extract(epoch from now() - interval '1 hour') * 1000`,
  ]);
}
