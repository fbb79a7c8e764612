import pg from "pg";
import { expect, onTestFinished } from "vitest";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { keyOf, refusal, writingNothing } from "../../http/outcomes.ts";

export const conflict = (code, ...paths) => ({ status: 409, code, paths });
export const PRECONDITION_FAILED = { status: 412, code: "precondition_failed", paths: [] };

/** How a request was refused, having checked that it changed no row, history entry or idempotency key. */
export const refused = async (stack, tenant, send) => refusal(await writingNothing(stack, tenant, send));

export async function succeeding(request) {
  const { status, text, body } = await request;
  expect(status, text).toBeLessThan(300);
  return body;
}

export const atOnce = (count, send) => Promise.all(Array.from({ length: count }, (_, at) => send(at)));

/** How many of the responses had each status. */
export function tally(responses) {
  return Object.fromEntries(
    [...Map.groupBy(responses, ({ status }) => status)].map(([status, { length }]) => [status, length]),
  );
}

/** A transaction of hand-written SQL in a tenant's session, which stays open until `commit`. */
export async function beginSql(stack, tenant, actor = "script") {
  const client = new pg.Client(stack.workerUrl);
  await client.connect();
  onTestFinished(() => client.end());
  const query = async (text, ...values) => (await client.query(text, values)).rows;
  await query("begin");
  const [{ pid }] = await query(
    "select kindred.enter($1, $2, null, null, 0), pg_backend_pid() as pid",
    keyOf(tenant.id),
    actor,
  );
  const waiting = () =>
    queryOnce(stack.workerUrl, "select from pg_stat_activity where $1 = any(pg_blocking_pids(pid))", [pid]);
  return {
    query,
    commit: () => query("commit"),
    /** Resolves once another transaction waits for this one. */
    holdsUpAnother: () => expect.poll(waiting).not.toHaveLength(0),
  };
}
