import { queryOnce } from "../../src/local/postgres/query.ts";

/** Postgres reports a connection's counts when it ends, so this ends the Worker's. */
export async function deadlocksOf({ ownerUrl, workerUrl }) {
  const others =
    "pg_stat_activity where datname = current_database() and pid <> pg_backend_pid() and usename = current_user";
  await queryOnce(workerUrl, `select pg_terminate_backend(pid, 10000) from ${others}`);
  const [{ deadlocks }] = await queryOnce(
    ownerUrl,
    "select deadlocks from pg_stat_database where datname = current_database()",
  );
  return Number(deadlocks);
}

/** Makes each row take a moment, so that the writers are sure to overlap. */
export async function slowDown({ ownerUrl }, ...tables) {
  await queryOnce(
    ownerUrl,
    `create or replace function dawdle() returns trigger language plpgsql as 'begin perform pg_sleep(0.0005); return new; end'`,
  );
  for (const table of tables)
    await queryOnce(
      ownerUrl,
      `create or replace trigger dawdle before insert or update on ${table} for each row execute function dawdle()`,
    );
}
