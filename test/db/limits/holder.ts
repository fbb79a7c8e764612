import pg from "pg";
import { expect, onTestFinished } from "vitest";
import { queryOnce } from "../../../src/local/postgres/query.ts";

/** Runs the SQL as the owner, in a transaction that keeps its locks until `commit`. */
export async function holding(stack, text) {
  const client = await new pg.Client(stack.ownerUrl).connect();
  onTestFinished(() => client.end());
  await client.query(`begin; ${text}`);
  const waiting = async () => {
    const blocked = "select from pg_stat_activity where datname = current_database() and pg_blocking_pids(pid) <> '{}'";
    return (await queryOnce(stack.ownerUrl, blocked)).length;
  };
  return {
    waiting,
    untilWaiting: (count) => expect.poll(waiting, { timeout: 10_000 }).toBeGreaterThanOrEqual(count),
    commit: () => client.query("commit"),
  };
}
