import { randomUUID } from "node:crypto";
import pg from "pg";
import { inject } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";

const pools = new Map<string, pg.Pool>();

export function newDatabaseName(): string {
  return `scratch_${randomUUID().replaceAll("-", "")}`;
}

/** Makes a database on the tests' Postgres, empty or as a copy of another, and gives its owner's URL. */
export async function createDatabase(name = newDatabaseName(), template = "template1"): Promise<string> {
  const url = inject("postgresUrl");
  await queryOnce(url, `create database ${name} template "${template}"`);
  return new URL(name, url).href;
}

/** As `queryOnce`, on a connection that stays open for a moment. A new one costs many times what a small query does. */
export async function queryPooled(url: string, text: string, values: unknown[] = []): Promise<pg.QueryResultRow[]> {
  let pool = pools.get(url);
  if (pool === undefined) {
    pool = new pg.Pool({ connectionString: url, idleTimeoutMillis: 3_000, allowExitOnIdle: true });
    // An idle connection that is lost leaves the pool; unheard, its event would end the process.
    pool.on("error", () => {});
    pools.set(url, pool);
  }
  return (await pool.query(text, values)).rows;
}
