import type { Client, DatabaseError } from "pg";
import { type Applied, applyPending, type Run, type Waiting } from "./apply-pending.ts";
import type { BackfillRun } from "./backfill/backfill-run.ts";
import { describeFailure, pendingAppMigrations, pendingLibraryMigrations } from "./journal.ts";
import { functionsMark, readSql, readSqlFolder } from "./library.ts";
import { findSchema } from "./load-schema.ts";
import { LookAhead } from "./online/breaches/look-ahead.ts";
import { Migrator } from "./online/migrator.ts";
import { BlocksRequests } from "./online/rewrites.ts";
import { runTasks } from "./online/run-tasks.ts";
import { describeTask, readTasks } from "./online/tasks.ts";
import { readSteps, startLateFills } from "./release/postponed.ts";
import { BreaksWorker, type LiveOptions } from "./release/worker-guard.ts";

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
  /** Allows a change that keeps a large table locked while it goes through all the rows. */
  readonly allowRewrite?: boolean | undefined;
  /** Is told of slow work, and of waits for a lock. */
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

/**
 * Brings a database up to date, and is safe to run twice or at once. Where the tables are small, that is one transaction.
 * Slow work on a large table comes after the commit of its migration, and is resumed if it was interrupted.
 */
export async function migrate(options: MigrateOptions): Promise<Migrated> {
  const { ownerUrl, role, folder } = options;
  const migrator = new Migrator(ownerUrl, options.onProgress);
  const { client } = migrator;
  const [applied, finished]: [string[], string[]] = [[], []];
  try {
    await migrator.connect();
    const resumed = await resumeTasks(migrator, folder);
    applied.push(...resumed.finished);
    const context = { ...options, migrator, schema: findSchema(options.schema) };
    for (let filled: Waiting | undefined; ; ) {
      const { live } = options;
      // The waiting fills run when their turn has come, and also before any further migration.
      const runsSteps = !live || live.phase === "after" || (await hasPending(client, folder));
      const lateFills = runsSteps ? await startLateFills(migrator, folder, context) : new Map<number, BackfillRun>();
      const outcome = describeOutcome([...applied, ...finished], filled, lateFills.size > 0);
      const done = await applyOnce({ ...context, filled, lateFills, outcome }, options);
      applied.push(...done.applied);
      finished.push(...done.finished);
      if (done.roleCreated !== undefined) {
        const workerUrl = Object.assign(new URL(ownerUrl), { username: role.name, password: role.password }).href;
        const postponed = (await readSteps(client, folder)).map(({ description }) => description);
        return { applied, finished, postponed, roleCreated: done.roleCreated, workerUrl };
      }
      await runTasks(migrator).catch((error: unknown) => {
        if (!(resumed.hasFailed && done.hasMore)) throw error;
      });
      filled = done.waiting;
      if (filled) await fillInSteps(migrator, filled);
    }
  } finally {
    await migrator.close();
  }
}

/** One transaction. `roleCreated` is given only if nothing is left to do. */
async function applyOnce(run: Run, options: MigrateOptions): Promise<Applied & { roleCreated: boolean | undefined }> {
  const { migrator, filled, lateFills, outcome } = run;
  const { client } = migrator;
  const lookAhead = new LookAhead();
  const work = async (): Promise<Applied & { roleCreated: boolean | undefined }> => {
    const done = await migrator.announce("Migrating", () => applyPending(run, lookAhead));
    const isLast = !done.hasMore && (await readTasks(client)).length === 0;
    // Its password is shown when all is done, so it must not be made by a run that may yet be interrupted.
    const roleCreated = isLast ? await ensureWorkerRole(client, options.role) : undefined;
    await client.query(readSql("grant.sql"));
    return { ...done, roleCreated };
  };
  const prepare = async (): Promise<void> => {
    for (const fill of [...(filled?.runs ?? []), ...lateFills.values()]) await explainFill(fill.sweep(migrator));
    await lookAhead.answerAll(migrator);
  };
  return migrator.transact(work, prepare).catch((cause: unknown) => {
    if (cause instanceof BreaksWorker) throw new Error(describeRefusal(cause, options, outcome), { cause });
    if (!(cause instanceof BlocksRequests)) throw cause;
    const remedy = "To accept that, add --allow-rewrite, and choose a quiet hour.";
    const subject = cause.message.startsWith("Migration ") ? "" : "This run ";
    throw new Error(`${subject}${cause.message}. Requests would wait until that is done, so ${outcome}. ${remedy}`, {
      cause,
    });
  });
}

/** Does what an earlier run has left, and names it. If that fails again, a pending migration may be the remedy. */
async function resumeTasks(migrator: Migrator, folder: string): Promise<{ finished: string[]; hasFailed: boolean }> {
  const { client } = migrator;
  const tasks = await readTasks(client);
  if (tasks.length === 0) return { finished: [], hasFailed: false };
  await runTasks(migrator).catch(async (error: unknown) => {
    if (!(await hasPending(client, folder).catch(() => false))) throw error;
  });
  const left = (await readTasks(client)).map(({ id }) => id);
  const finished = tasks
    .filter(({ id }) => !left.includes(id))
    .map((task) => `the rest of an earlier run (${describeTask(task)})`);
  return { finished, hasFailed: left.length > 0 };
}

async function hasPending(client: Client, folder: string): Promise<boolean> {
  const { rows } = await client.query("select where to_regclass('drizzle.__drizzle_migrations') is not null");
  return rows.length === 0 || (await pendingAppMigrations(client, folder)).length > 0;
}

/** What the database is left with if the next transaction fails. */
function describeOutcome(committed: readonly string[], filled: Waiting | undefined, hasLateFills: boolean): string {
  if (filled) return `the database stays as it was before ${filled.tag}`;
  if (committed.length > 0) return `nothing was changed after ${committed.at(-1)}`;
  return hasLateFills ? "nothing was changed but for the rows that were filled" : "nothing was changed";
}

function describeRefusal({ message, canWait }: BreaksWorker, options: MigrateOptions, outcome: string): string {
  const refusal = `${message}. A Worker that is running on this database would fail, so ${outcome}.`;
  if (options.live?.phase === "before")
    return `${refusal} To accept failing requests until the new Worker is live, add --allow-downtime.`;
  const command = canWait
    ? "`kindred deploy`, which does that once the new Worker is live"
    : "`kindred deploy --allow-downtime`";
  return `${refusal} DATABASE_URL names ${new URL(options.ownerUrl).host}. If you meant the local database, unset it. To release the change, run ${command}. To apply it at once, run \`kindred migrate --allow-downtime\`.`;
}

async function fillInSteps(migrator: Migrator, { tag, runs }: Waiting): Promise<void> {
  for (const run of runs) await explainFill(run.finish(migrator), ` for ${tag}`);
}

function explainFill(filling: Promise<void>, purpose = ""): Promise<void> {
  return filling.catch((cause: DatabaseError) => {
    const remains = "What is filled stays. Migrate again to go on.";
    throw new Error(`Filling rows${purpose} stopped: ${describeFailure(cause)} ${remains}`, { cause });
  });
}

/** The names of what `migrate` would apply to a database that has been migrated before. */
export async function pendingMigrations(client: Client, folder: string): Promise<string[]> {
  const { rows } = await client.query("select obj_description('kindred'::regnamespace, 'pg_namespace') as mark");
  return [
    ...(await pendingLibraryMigrations(client, readSqlFolder("migrations/"))).map(([name]) => `kindred/${name}`),
    ...(rows[0]?.mark === functionsMark() ? [] : ["kindred/functions"]),
    ...(await pendingAppMigrations(client, folder)).map(({ tag }) => tag),
  ];
}

/** Neon's console makes roles that bypass row security. One made in SQL is plain. */
async function ensureWorkerRole(client: Client, { name, password }: WorkerRole): Promise<boolean> {
  const role = client.escapeIdentifier(name);
  const { rowCount } = await client.query("select from pg_roles where rolname = $1", [name]);
  if (rowCount === 0) await client.query(`create role ${role} login password ${client.escapeLiteral(password)}`);
  await client.query(`grant usage on schema kindred to ${role}`);
  return rowCount === 0;
}
