import type { Client, DatabaseError } from "pg";
import { quoteName } from "../model/storage/sql-names.ts";
import { backfillsIn } from "./backfill/backfill.ts";
import { BackfillRun } from "./backfill/backfill-run.ts";
import {
  type AppMigration,
  applyAppMigration,
  applyLibraryMigrations,
  describeFailure,
  wantedAppMigrations,
} from "./journal.ts";
import { functionsMark, readSql, readSqlFolder } from "./library.ts";
import type { LookAhead } from "./online/breaches/look-ahead.ts";
import type { Migrator } from "./online/migrator.ts";
import { OnlineChanges } from "./online/online-changes.ts";
import { BlocksRequests } from "./online/rewrites.ts";
import { readTasks, type StoredTask, saveTask } from "./online/tasks.ts";
import { freeTenantColumn, secureOwnTables } from "./own-tables.ts";
import { readSteps, runSteps, type StepContext } from "./release/postponed.ts";
import { BreaksWorker, type LiveOptions, WorkerGuard } from "./release/worker-guard.ts";
import { searchesForTasks } from "./rules/breaches.ts";
import { renewCaches } from "./rules/finish-rules.ts";
import { hideRollups, installRules, readColumnKeys, readRules, revealRollups } from "./rules/install-rules.ts";

/** A migration that waits for more rows to be filled than one step takes. */
export interface Waiting {
  readonly tag: string;
  readonly runs: readonly BackfillRun[];
}

/** What a transaction needs to know of the run that it belongs to. */
export interface Run extends Pick<StepContext, "schema" | "onProgress" | "lateFills" | "outcome"> {
  readonly migrator: Migrator;
  readonly folder: string;
  readonly until?: string | undefined;
  readonly live?: LiveOptions | undefined;
  readonly allowRewrite?: boolean | undefined;
  /** The migration that an earlier transaction left waiting, and whose rows have been filled since. */
  readonly filled: Waiting | undefined;
}

export interface Applied {
  readonly applied: string[];
  readonly finished: string[];
  readonly waiting: Waiting | undefined;
  /** Whether migrations are still pending, which must wait for rows to be filled or for tasks. */
  readonly hasMore: boolean;
}

/** Applies as much as one transaction can. What is slow and holds up no request comes before the locks that do. */
export async function applyPending(run: Run, lookAhead: LookAhead): Promise<Applied> {
  const { migrator, folder, live } = run;
  const { client } = migrator;
  const online = await OnlineChanges.start(migrator, lookAhead, run.allowRewrite);
  const { rows: installed } = await client.query("select where to_regclass('kindred.history') is not null");
  if (installed.length > 0) {
    await client.query(readSql("adopt-history.sql"));
    await renewCaches(client);
  }
  const applied = await installLibrary(online);
  const pending = await wantedAppMigrations(client, folder, run.until);
  const steps = await readSteps(client, folder);
  const due = !live || live.phase === "after" ? steps.splice(0) : [];
  // Most kept plans are for statements that no Worker will send again.
  if (pending.length + due.length > 0) await client.query("select kindred.forget_plans()");
  const prefixes = await readPrefixes(client);
  await revealRollups(client);
  const isHistoryLong = (await online.findLarge("kindred.history")) !== undefined;
  await client.query("select set_config('kindred.long_history', $1, true)", [String(isHistoryLong)]);
  const upkeepSql = `${readSql("attach-triggers.sql")}${readSql("follow-columns.sql")}`;
  const upkeep = (): Promise<void> => online.judge(() => client.query(upkeepSql));
  await upkeep();
  const context: StepContext = { ...run, client, online, upkeep };
  const rules = { online, oldColumns: await readColumnKeys(client) };
  await installRules(client, rules);
  await runSteps(context, due);
  const guard = live && pending.length > 0 ? await WorkerGuard.start(context, live, pending, steps) : undefined;
  const earlierTasks = (await readTasks(client)).map(({ id }) => id);
  let [waiting, count] = [undefined as Waiting | undefined, 0];
  for (const migration of pending) {
    let left: StoredTask[];
    try {
      waiting = await fillFor(migration, run, context);
      if (waiting) break;
      await applyAppMigration(client, migration, rules, async (statement, following) => {
        await freeTenantColumn(client, statement);
        guard?.advance(migration, statement);
        await online.run(statement, following, guard && ((sql, later) => guard.run(sql, later)));
        await upkeep();
      });
      left = (await readTasks(client)).filter(({ id }) => !earlierTasks.includes(id));
      if (left.length > 0)
        await online.requireNoBreaches(await searchesForTasks(client, await readRules(client), left));
    } catch (cause) {
      throw explainFailure(cause, migration.tag, pending, run.outcome);
    }
    applied.push(migration.tag);
    count++;
    // The next migration may rely on what this one has left to do.
    if (left.length > 0) break;
  }
  await guard?.finish();
  if (guard || due.length > 0) await installRules(client, rules);
  for (const table of await secureOwnTables(client)) applied.push(`row security for your table ${table}`);
  await forgetDropped(client, prefixes, isHistoryLong);
  await renewCaches(client);
  await client.query(readSql("defer-references.sql"));
  await client.query(readSql("tune-statistics.sql"));
  if (await hideRollups(client)) await client.query(readSql("attach-triggers.sql"));
  return { applied, finished: due.map(({ description }) => description), waiting, hasMore: count < pending.length };
}

async function installLibrary(online: OnlineChanges): Promise<string[]> {
  const { client } = online.migrator;
  const applied = await applyLibraryMigrations(client, readSqlFolder("migrations/"), (sql) => online.run(sql));
  const functions = readSqlFolder("functions/").map(([, sql]) => sql);
  await client.query([...functions, `comment on schema kindred is '${functionsMark()}'`].join("\n;"));
  return applied;
}

/** Fills the rows that a migration waits for, unless there are too many for this transaction. */
async function fillFor(
  { tag, sql }: AppMigration,
  { filled }: Run,
  context: StepContext,
): Promise<Waiting | undefined> {
  if (tag === filled?.tag) {
    for (const run of filled.runs) await run.catchUp();
    await context.online.overlookWrites();
    return undefined;
  }
  const backfills = backfillsIn(sql);
  const runs = backfills.map((backfill) => new BackfillRun(context.client, backfill, context));
  for (const { table } of backfills) if (await context.online.findLarge(quoteName(table))) return { tag, runs };
  for (const run of runs) if (await run.step()) return { tag, runs };
  return undefined;
}

function explainFailure(cause: unknown, tag: string, pending: readonly AppMigration[], outcome: string): unknown {
  if (cause instanceof BreaksWorker) return cause;
  if (cause instanceof BlocksRequests) return new BlocksRequests(`Migration ${tag} ${cause.message}`);
  // The second half of a change is best replaced with its first, unless that has been applied.
  const before = pending[pending.findIndex((one) => one.tag === tag) - 1]?.tag;
  const first = before && tag.endsWith("_filled") ? before : tag;
  const remedy = `If no database has applied it, \`kindred generate --replace ${first}\` writes it anew.`;
  return new Error(`Migration ${tag} failed, and ${outcome}: ${describeFailure(cause as DatabaseError)} ${remedy}`, {
    cause,
  });
}

async function readPrefixes(client: Client): Promise<string[]> {
  return (await client.query("select prefix from kindred.entity_tables")).rows.map(({ prefix }) => prefix);
}

/** Nothing could read or purge the history of an entity whose table is gone. */
async function forgetDropped(client: Client, prefixes: readonly string[], isHistoryLong: boolean): Promise<void> {
  await client.query("delete from kindred.unfinished where not exists (select from pg_class where oid = relation)");
  const kept = await readPrefixes(client);
  const dropped = prefixes.filter((prefix) => !kept.includes(prefix));
  if (dropped.length === 0) return;
  await client.query("delete from kindred.counters where prefix = any($1)", [dropped]);
  if (isHistoryLong) for (const name of dropped) await saveTask(client, "kindred.history", { kind: "entity", name });
  else await client.query("delete from kindred.history where prefix = any($1)", [dropped]);
}
