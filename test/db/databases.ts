import { randomUUID } from "node:crypto";
import pg from "pg";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { migrate } from "../../src/migrations/migrate.ts";

/** A further database, which no other file shares. */
export async function migratedDatabase(stack, folder = "drizzle") {
  const ownerUrl = await stack.createDatabase();
  const role = { name: `worker_${randomUUID().replaceAll("-", "")}`, password: randomUUID() };
  const { workerUrl } = await migrate({ ownerUrl, folder, role });
  return { ownerUrl, workerUrl, DATABASE_URL: stack.gateway.urlFor(workerUrl) };
}

/** The statements that reach the database while `work` runs. */
export async function statementsOf(stack, work) {
  const statements = [];
  const stop = stack.gateway.intercept(({ queries }, proceed) => {
    statements.push(...queries);
    return proceed();
  });
  await work().finally(stop);
  return statements;
}

/** Whether a statement only passes on the time that is left, or checks that no table was rewritten. */
export const isGuard = ({ query }) => /^select kindred\.(limit_time|require_sound_snapshot)\(/.test(query);

/** The name of the function with kept plans that a round trip calls, if it does. */
export const keptFunctionOf = (queries) => /kindred_plans\.(\w+)/.exec(queries[0].query)?.[1];

/** The SQL that a round trip runs, whether it is sent or kept. */
export async function sqlOf({ ownerUrl }, queries) {
  const name = keptFunctionOf(queries);
  if (!name) return queries.map(({ query }) => query).join(";");
  return (await queryOnce(ownerUrl, "select prosrc from pg_proc where proname = $1", [name]))[0]?.prosrc ?? "";
}

/**
 * Rehearses each batch of a request as the Worker's role, and asks Postgres what it read: the tables and indexes, and
 * how many of their rows. Unlike EXPLAIN, this sees into functions, triggers and the checks of foreign keys. With a
 * `connection`, the plans are those that it has kept.
 */
export async function rowsRead(stack, { workerUrl }, request, { connection } = {}) {
  const [found, kept] = [[], []];
  const client = connection ?? (await new pg.Client(workerUrl).connect());
  const stop = stack.gateway.intercept(async ({ queries }, proceed) => {
    kept.push(keptFunctionOf(queries) !== undefined);
    found.push(...(await rehearse(client, queries)));
    return proceed();
  });
  await request().finally(() => Promise.all([stop(), connection || client.end()]));
  const total = (name) => found.reduce((sum, counted) => sum + counted[name], 0);
  return { from: found.map(({ relname }) => relname), rows: total("read"), blocks: total("blocks"), kept };
}

async function rehearse(client, queries) {
  const runAndUndo = async () => {
    try {
      for (const { query, params } of queries) await client.query(query, params);
    } catch {
      // What a refused statement read still counts.
    }
    await client.query("rollback to start");
  };
  const counters = () =>
    client.query(`
      select relname, pg_stat_get_xact_numscans(oid)::integer as scans,
             pg_stat_get_xact_tuples_returned(oid)::integer as read,
             pg_stat_get_xact_blocks_fetched(oid)::integer as blocks
      from pg_class where relnamespace = 'public'::regnamespace order by oid`);
  try {
    await client.query("begin; set max_parallel_workers_per_gather = 0; savepoint start");
    const { rows: before } = await counters();
    await runAndUndo();
    const { rows: after } = await counters();
    return after.flatMap(({ relname, scans, read, blocks }, at) =>
      scans > before[at].scans ? { relname, read: read - before[at].read, blocks: blocks - before[at].blocks } : [],
    );
  } finally {
    await client.query("rollback");
  }
}
