import { once } from "node:events";
import { extname, join } from "node:path";
import { Worker } from "node:worker_threads";
import type { GivenAnswers } from "./difference/answers.ts";
import type { Plan } from "./difference/plan-change.ts";
import { lastSnapshot, migrationsFrom, withdrawMigrations, writeMigration } from "./folder.ts";
import { loadSchema } from "./load-schema.ts";

export interface GenerateOptions extends GivenAnswers {
  /** A module that exports the entities, and any enums and tables of the application's own. */
  readonly schema: string;
  readonly folder: string;
  readonly name?: string | undefined;
  /** Writes an empty migration to fill in by hand. */
  readonly custom?: boolean | undefined;
  /** A migration that no database has applied. What is written takes its place, and that of all after it. */
  readonly replace?: string | undefined;
  readonly dryRun?: boolean | undefined;
}

export interface Generated {
  /** What will change, and what would lose data or lock a table. */
  readonly notes: string;
  readonly isNeeded: boolean;
  readonly files: readonly string[];
  /** Where the SQL of the replaced migrations now is. */
  readonly setAside: readonly string[];
}

/** Writes the migrations that take a database from the last one to the declarations. */
export async function generate(options: GenerateOptions): Promise<Generated> {
  const { name, folder, custom, replace, dryRun } = options;
  if (name !== undefined && !/^[\w-]+$/.test(name)) throw new Error("--name takes letters, digits, _ and - only.");
  const withdrawn = replace === undefined ? [] : migrationsFrom(folder, replace);
  const { migrations, notes } = await plan(options, withdrawn).catch((cause: Error) => {
    throw new Error(`No migration was written. ${cause.message}`, { cause });
  });
  const stem = name ?? (custom ? "custom" : nameFrom(notes));
  const setAside = dryRun ? [] : withdrawMigrations(folder, withdrawn);
  const files = (dryRun ? [] : migrations).map((migration, at) =>
    writeMigration(folder, at === 0 ? stem : `${stem}_filled`, migration),
  );
  return { notes, isNeeded: migrations.length > 0, files, setAside };
}

async function plan(options: GenerateOptions, withdrawn: readonly string[]): Promise<Plan> {
  // These load Drizzle, which takes a second that `dev` and `migrate` need not spend.
  const [{ emptySnapshot, snapshotOf }, { planChange }] = await Promise.all([
    import("./difference/snapshot.ts"),
    import("./difference/plan-change.ts"),
  ]);
  const schema = await loadSchema(options.schema);
  const last = lastSnapshot(options.folder, withdrawn) ?? emptySnapshot();
  if (options.custom)
    return { migrations: [{ statements: ["-- Write the migration's SQL here."], snapshot: last }], notes: "" };
  return planChange(last, snapshotOf(schema), schema.entities, options);
}

/** The first few words of the first note. */
function nameFrom(notes: string): string {
  const words = /- ([^,\n]*)/.exec(notes)?.[1]?.toLowerCase().match(/\w+/g) ?? ["changes"];
  return words
    .filter((word) => word !== "the")
    .slice(0, 4)
    .join("_");
}

/** Whether `generate` has something to write, or to ask. A thread finds out, so that no schema can harm this process. */
export async function needsMigration({ schema, folder }: GenerateOptions): Promise<boolean> {
  const module = join(import.meta.dirname, `needs-migration${extname(import.meta.filename)}`);
  const worker = new Worker(module, { workerData: { schema, folder }, stdout: true, stderr: true });
  const ended = once(worker, "exit").then(() => Promise.reject(new Error(`${schema} ended before it had loaded.`)));
  try {
    const [isNeeded] = await Promise.race([once(worker, "message", { signal: AbortSignal.timeout(120_000) }), ended]);
    return isNeeded;
  } finally {
    await worker.terminate();
  }
}
