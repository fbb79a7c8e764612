import { randomUUID } from "node:crypto";
import pg from "pg";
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

/**
 * Rehearses each batch of a request as the Worker's role, and asks Postgres what it read: the tables and indexes, and
 * how many of their rows. Unlike EXPLAIN, this sees into functions, triggers and the checks of foreign keys.
 */
export async function rowsRead(stack, { workerUrl }, request, { warmUps = 0 } = {}) {
  const found = [];
  const stop = stack.gateway.intercept(async ({ queries }, proceed) => {
    found.push(...(await rehearse(workerUrl, queries, warmUps)));
    return proceed();
  });
  await request().finally(stop);
  return { from: found.map(({ relname }) => relname), rows: found.reduce((sum, { read }) => sum + read, 0) };
}

async function rehearse(url, queries, warmUps) {
  const client = new pg.Client(url);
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
             pg_stat_get_xact_tuples_returned(oid)::integer as read
      from pg_class where relnamespace = 'public'::regnamespace order by oid`);
  await client.connect();
  try {
    await client.query("begin; set max_parallel_workers_per_gather = 0; savepoint start");
    for (let run = 0; run < warmUps; run++) await runAndUndo();
    const { rows: before } = await counters();
    await runAndUndo();
    const { rows: after } = await counters();
    return after.flatMap(({ relname, scans, read }, at) =>
      scans > before[at].scans ? { relname, read: read - before[at].read } : [],
    );
  } finally {
    await client.end();
  }
}
