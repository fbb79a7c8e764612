import { hash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { Client, type DatabaseError } from "pg";
import { backfillsIn } from "./backfill/backfill.ts";
import { BackfillRun } from "./backfill/backfill-run.ts";
import {
  type AppMigration,
  applyAppMigration,
  applyLibraryMigrations,
  describeFailure,
  pendingAppMigrations,
  pendingLibraryMigrations,
  wantedAppMigrations,
} from "./journal.ts";
import { findSchema } from "./load-schema.ts";
import { freeTenantColumn, secureOwnTables } from "./own-tables.ts";
import { readSteps, runSteps, type StepContext } from "./release/postponed.ts";
import { BreaksWorker, type LiveOptions, WorkerGuard } from "./release/worker-guard.ts";
import { installRules } from "./rules/install-rules.ts";

export interface WorkerRole {
  readonly name: string;
  readonly password: string;
}

export interface MigrateOptions {
  /** A connection string of the database's owner. */
  readonly ownerUrl: string;
  /** Where `generate` wrote the migrations. */
  readonly folder: string;
  /** The last of them to apply, where that is not the newest. */
  readonly until?: string | undefined;
  /** Created if it is missing. The password of an existing role is never changed. */
  readonly role: WorkerRole;
  /** The module that exports the entities, if it is not in a usual place. Only a backfill may need it. */
  readonly schema?: string | undefined;
  /** Given if a Worker may be running on the database. Without it, everything is applied at once. */
  readonly live?: LiveOptions | undefined;
  /** Is told after each step of a backfill. */
  onProgress?(line: string): void;
}

export interface Migrated {
  readonly applied: string[];
  /** What the steps do that had waited and have now run, and those that still wait: "drops memos.body". */
  readonly finished: string[];
  readonly postponed: string[];
  readonly roleCreated: boolean;
  /** The role's connection string, if its password is the one given. */
  readonly workerUrl: string;
}

const SQL_FOLDER = new URL("../db/sql/", import.meta.url);
/** Any constant will do, as long as every release uses the same, and so does `kindred.install_plans`. */
const MIGRATION_LOCK = 4_611_686_018;

type Done = Pick<Migrated, "applied" | "finished">;

/** A migration that waits for more rows to be filled than one step takes. */
interface Waiting {
  readonly tag: string;
  readonly runs: readonly BackfillRun[];
}

/**
 * Brings a database up to date in one transaction, under a lock: all or nothing, and safe to run twice or at once. Only
 * a long backfill commits what came before it, and each of its steps.
 */
export async function migrate(options: MigrateOptions): Promise<Migrated> {
  const { ownerUrl, role, folder } = options;
  const client = new Client(ownerUrl);
  // A lost connection also rejects the call that is waiting.
  client.on("error", () => {});
  await client.connect();
  const done: Done = { applied: [], finished: [] };
  let [roleCreated, waiting] = [false, undefined as Waiting | undefined];
  try {
    do {
      await begin(client);
      waiting = await applyPending(client, options, done, waiting).catch((error: unknown) => {
        throw error instanceof BreaksWorker
          ? new Error(describeRefusal(error, options, waiting), { cause: error })
          : error;
      });
      // Its password is shown when all is done, so it must not be made by a run that may yet be interrupted.
      if (!waiting) roleCreated = await ensureWorkerRole(client, role);
      await client.query(read("grant.sql"));
      await client.query("commit");
      if (waiting) await fillInSteps(client, folder, waiting);
    } while (waiting);
    const workerUrl = Object.assign(new URL(ownerUrl), { username: role.name, password: role.password }).href;
    const postponed = (await readSteps(client, folder)).map(({ description }) => description);
    return { ...done, postponed, roleCreated, workerUrl };
  } finally {
    // Closing rolls back whatever was not committed.
    await client.end();
  }
}

/** Casts between dates and instants, and the text of values, are then the same on every server. */
async function begin(client: Client): Promise<void> {
  await client.query(`
    begin; set local search_path = public; set local client_min_messages = warning;
    set local timezone = 'UTC'; set local datestyle = iso`);
  await client.query("select pg_advisory_xact_lock($1)", [MIGRATION_LOCK]);
}

/** Adds to what is done. `filled` is the migration that an earlier transaction left waiting. */
async function applyPending(
  client: Client,
  options: MigrateOptions,
  { applied, finished }: Done,
  filled: Waiting | undefined,
): Promise<Waiting | undefined> {
  applied.push(...(await applyLibraryMigrations(client, readFolder("migrations/"))));
  for (const [, functions] of readFolder("functions/")) await client.query(functions);
  await client.query(`comment on schema kindred is '${functionsMark()}'`);
  await client.query(read("adopt-history.sql"));
  const { rows: before } = await client.query("select prefix from kindred.entity_tables");
  const pending = await wantedAppMigrations(client, options.folder, options.until);
  const upkeepSql = `${read("attach-triggers.sql")}${read("follow-columns.sql")}`;
  const upkeep = (): Promise<unknown> => client.query(upkeepSql);
  await upkeep();
  const context: StepContext = { ...options, client, upkeep, schema: findSchema(options.schema) };
  const { live } = options;
  await installRules(client);
  const steps = await readSteps(client, options.folder);
  const due = !live || live.phase === "after" ? steps.splice(0) : [];
  await runSteps(context, due);
  finished.push(...due.map(({ description }) => description));
  const guard = live && pending.length > 0 ? await WorkerGuard.start(context, live, pending, steps) : undefined;
  let waiting: Waiting | undefined;
  for (const migration of pending) {
    const { tag, sql } = migration;
    try {
      const isFilled = tag === filled?.tag;
      const runs = isFilled ? filled.runs : backfillsIn(sql).map((one) => new BackfillRun(client, one, context));
      for (const run of runs) {
        if (isFilled) await run.catchUp();
        else if (!waiting && (await run.step())) waiting = { tag, runs };
      }
      if (waiting) break;
      await applyAppMigration(client, migration, async (statement) => {
        await freeTenantColumn(client, statement);
        await (guard ? guard.run(migration, statement) : client.query(statement));
        await upkeep();
      });
    } catch (cause) {
      if (cause instanceof BreaksWorker) throw cause;
      const remedy = `If no database has applied it, \`kindred generate --replace ${firstOfChange(pending, tag)}\` writes it anew.`;
      throw new Error(
        `Migration ${tag} failed, and ${describeOutcome(filled)}: ${describeFailure(cause as DatabaseError)} ${remedy}`,
        {
          cause,
        },
      );
    }
    applied.push(tag);
  }
  await guard?.finish();
  if (guard || due.length > 0) await installRules(client);
  for (const table of await secureOwnTables(client)) applied.push(`row security for your table ${table}`);
  // They would still be right, but most are for statements that no Worker will send again.
  if (pending.length + due.length > 0)
    await client.query("drop schema kindred_plans cascade; create schema kindred_plans");
  await forgetDropped(
    client,
    before.map(({ prefix }) => prefix),
  );
  // A migration can change rows and leave no history, and a restore can take history back. This tells every cache.
  await client.query("update kindred.tenants set name = name");
  await client.query(read("defer-references.sql"));
  await client.query(read("tune-statistics.sql"));
  return waiting;
}

function describeOutcome(filled: Waiting | undefined): string {
  return filled ? `the database stays as it was before ${filled.tag}` : "nothing was changed";
}

function describeRefusal(
  { message, canWait }: BreaksWorker,
  options: MigrateOptions,
  filled: Waiting | undefined,
): string {
  const refusal = `${message}. A Worker that is running on this database would fail, so ${describeOutcome(filled)}.`;
  if (options.live?.phase === "before")
    return `${refusal} To accept failing requests until the new Worker is live, add --allow-downtime.`;
  const command = canWait
    ? "`kindred deploy`, which does that once the new Worker is live"
    : "`kindred deploy --allow-downtime`";
  return `${refusal} DATABASE_URL names ${new URL(options.ownerUrl).host}. If you meant the local database, unset it. To release the change, run ${command}. To apply it at once, run \`kindred migrate --allow-downtime\`.`;
}

/** The second half of a change is best replaced with its first, unless that has been applied. */
function firstOfChange(pending: readonly AppMigration[], tag: string): string {
  const before = pending[pending.findIndex((one) => one.tag === tag) - 1]?.tag;
  return before && tag.endsWith("_filled") ? before : tag;
}

async function fillInSteps(client: Client, folder: string, { tag, runs }: Waiting): Promise<void> {
  for (const run of runs) {
    for (let hasMore = true; hasMore; ) {
      try {
        await begin(client);
        // Another run may have finished it meanwhile.
        hasMore =
          (await pendingAppMigrations(client, folder)).some((pending) => pending.tag === tag) && (await run.step());
        await client.query("commit");
      } catch (cause) {
        const reason = describeFailure(cause as DatabaseError);
        throw new Error(`Filling rows for ${tag} stopped: ${reason} What is filled stays. Migrate again to go on.`, {
          cause,
        });
      }
    }
  }
}

/** Nothing could read or purge the history of an entity whose table is gone. */
async function forgetDropped(client: Client, prefixes: readonly string[]): Promise<void> {
  const { rows } = await client.query("select prefix from kindred.entity_tables");
  const dropped = prefixes.filter((prefix) => !rows.some((row) => row.prefix === prefix));
  if (dropped.length === 0) return;
  for (const table of ["history", "counters"])
    await client.query(`delete from kindred.${table} where prefix = any($1)`, [dropped]);
}

/** The names of what `migrate` would apply to a database that has been migrated before. */
export async function pendingMigrations(client: Client, folder: string): Promise<string[]> {
  const { rows } = await client.query("select obj_description('kindred'::regnamespace, 'pg_namespace') as mark");
  return [
    ...(await pendingLibraryMigrations(client, readFolder("migrations/"))).map(([name]) => `kindred/${name}`),
    ...(rows[0]?.mark === functionsMark() ? [] : ["kindred/functions"]),
    ...(await pendingAppMigrations(client, folder)).map(({ tag }) => tag),
  ];
}

/** Every run replaces the functions, so they have no journal. This tells which release's they are. */
function functionsMark(): string {
  return `Functions ${hash("sha256", readFolder("functions/").join().replaceAll("\r", ""))}`;
}

/** Neon's console makes roles that bypass row security. One made in SQL is plain. */
async function ensureWorkerRole(client: Client, { name, password }: WorkerRole): Promise<boolean> {
  const role = client.escapeIdentifier(name);
  const { rowCount } = await client.query("select from pg_roles where rolname = $1", [name]);
  if (rowCount === 0) await client.query(`create role ${role} login password ${client.escapeLiteral(password)}`);
  await client.query(`grant usage on schema kindred to ${role}`);
  return rowCount === 0;
}

function read(file: string): string {
  return readFileSync(new URL(file, SQL_FOLDER), "utf8");
}

function readFolder(folder: string): [name: string, sql: string][] {
  const files = readdirSync(new URL(folder, SQL_FOLDER), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".sql"))
    .map((file) => file.replaceAll("\\", "/"))
    .sort();
  return files.map((file) => [file.replace(/\.sql$/, ""), read(`${folder}${file}`)]);
}
