import type { Client } from "pg";
import { quoteName } from "../../model/storage/sql-names.ts";
import { readSql } from "../library.ts";
import { requireNoBreach } from "../online/breaches/search.ts";
import type { Migrator } from "../online/migrator.ts";
import { deleteTasks, type StoredTask } from "../online/tasks.ts";
import { checksOf } from "./breaches.ts";
import { installRules, readRules, revealRollups, writeQuietly } from "./install-rules.ts";
import { isWrong, lockAndRecompute, type RollupInProgress, rollupSets } from "./rollup-sql.ts";
import { rulesOfType, type StoredRollup } from "./stored-rules.ts";
import { readRollupTasks, rulesMeanwhile } from "./unfinished-rollups.ts";

const [FIRST_BATCH_ROWS, MOST_BATCH_ROWS] = [50, 2_000];
/** A holder may have any number of descendants, so batches are sized by how long they take. */
const BATCH_MS = 150;

/** Computes the rollups that wait, and then shows them all at once. */
export async function computeRollups(migrator: Migrator, tasks: readonly StoredTask[]): Promise<void> {
  const { client } = migrator;
  const rules = await migrator.transact(async () =>
    rulesMeanwhile(await readRules(client), await readRollupTasks(client), true),
  );
  const rollups = rulesOfType(rules, "rollup").filter((rollup: RollupInProgress) => rollup.isUnfinished);
  await correctRollups(migrator, rollups);
  await migrator.transact(async () => {
    await renewCaches(client);
    await revealRollups(client);
    await deleteTasks(client, tasks);
    await client.query(readSql("attach-triggers.sql"));
    await installRules(client);
  });
}

/** Goes through the holders in batches. Writes go on, since the triggers keep a right value right. */
export async function correctRollups(migrator: Migrator, rollups: readonly StoredRollup[]): Promise<void> {
  const { client } = migrator;
  for (const [table, own] of Map.groupBy(rollups, (rollup) => rollup.table)) {
    const name = quoteName(table);
    const total = await migrator.transact(async () =>
      Number((await client.query(`select count(*) from ${name}`)).rows[0].count),
    );
    for (let [after, size, done] = ["-1, -1", FIRST_BATCH_ROWS, 0]; ; ) {
      const start = Date.now();
      const keys = await migrator.transact(() => correctBatch(client, own, after, size));
      if (keys.length === 0) break;
      after = keys.at(-1) as string;
      size = Math.ceil(Math.min(MOST_BATCH_ROWS, 2 * size, (size * BATCH_MS) / Math.max(1, Date.now() - start)));
      size = Math.max(size, FIRST_BATCH_ROWS);
      done += keys.length;
      const [shown, of] = [done, Math.max(done, total)].map((count) => count.toLocaleString("en"));
      migrator.report(`Computed the rollups of ${shown} of ${of} rows of ${table}.`);
    }
  }
}

/** Gives the keys of the holders that it has looked at, each with its tenant's before it. */
async function correctBatch(
  client: Client,
  rollups: readonly StoredRollup[],
  after: string,
  size: number,
): Promise<string[]> {
  const table = quoteName(rollups[0]?.table ?? "");
  await client.query(
    "set local enable_seqscan = off; set local enable_hashjoin = off; set local enable_mergejoin = off",
  );
  const { rows } = await client.query<{ key: string; isWrong: boolean }>(`
    select tenant_id || ', ' || id as key, ${rollups.map(isWrong).join(" or ")} as "isWrong"
    from (select * from ${table} where (tenant_id, id) > (${after}) order by tenant_id, id limit ${size}) holder
    order by tenant_id, id`);
  const wrong = rows.filter((row) => row.isWrong).map(({ key }) => `(${key})`);
  if (wrong.length > 0) {
    const blocks = rollupSets(rollups).map((set) => lockAndRecompute(set, "id", `values ${wrong.join()}`));
    await writeQuietly(client, [`do ${client.escapeLiteral(`begin ${blocks.join("")} end`)};`]);
  }
  return rows.map(({ key }) => key);
}

export async function validateCheck(client: Client, task: StoredTask): Promise<void> {
  for (const search of checksOf(task, await readRules(client))) await requireNoBreach(client, search);
}

/** A migration can change rows and leave no history, and a restore can take history back. This tells every cache. */
export async function renewCaches(client: Client): Promise<void> {
  await client.query("update kindred.tenants set name = name where xmin <> pg_current_xact_id()::xid");
}
