import type { Client } from "pg";
import { quoteName } from "../../model/storage/sql-names.ts";
import { type BackfillOptions, BackfillRun } from "../backfill/backfill-run.ts";
import { readJournal } from "../journal.ts";
import { hasRows, LARGE_ROWS } from "../online/large-tables.ts";
import type { Migrator } from "../online/migrator.ts";
import type { OnlineChanges } from "../online/online-changes.ts";
import { dueRowsOf, type LateFill } from "./late-fills.ts";

/** A part of an applied migration that waits until the old Worker is gone. */
export interface Step {
  readonly kind: (typeof ORDER)[number];
  /** As in "drops memos.body". */
  readonly description: string;
  /** SQL, or for a fill its `LateFill` as JSON. */
  readonly work: string;
}

export interface StoredStep extends Step {
  readonly id: number;
  readonly createdAt: Date;
}

/** A fill may read a column that is to be dropped. */
const ORDER = ["fill", "requirement", "drop"] as const;

/**
 * The steps that wait, in the order in which they must run. Those of a migration that the folder lacks are left out:
 * a Worker from an older commit still needs what they would drop.
 */
export async function readSteps(client: Client, folder: string): Promise<StoredStep[]> {
  const { rows: tables } = await client.query("select where to_regclass('kindred.postponed') is not null");
  if (tables.length === 0) return [];
  const { rows } = await client.query<StoredStep>(
    `select id, kind, description, work, created_at as "createdAt" from kindred.postponed
     where migration = any($1) order by array_position($2, kind), id`,
    [readJournal(folder).map(({ folderMillis }) => folderMillis), ORDER],
  );
  return rows;
}

export async function saveStep(client: Client, migration: number, step: Step): Promise<StoredStep> {
  const { rows } = await client.query(
    `insert into kindred.postponed (migration, kind, description, work) values ($1, $2, $3, $4)
     returning id, created_at as "createdAt"`,
    [migration, step.kind, step.description, step.work],
  );
  return { ...step, ...rows[0] };
}

export interface StepContext extends BackfillOptions {
  readonly client: Client;
  readonly online: OnlineChanges;
  /** By their steps' ids, the fills that have been through a large table already. */
  readonly lateFills: ReadonlyMap<number, BackfillRun>;
  /** What a failure of this transaction leaves, as in "nothing was changed". */
  readonly outcome: string;
  /** Brings triggers and history in line with the tables. */
  upkeep(): Promise<unknown>;
}

/** The waiting fills of large tables. They must `sweep` before the transaction that runs their steps. */
export async function startLateFills(
  migrator: Migrator,
  folder: string,
  options: BackfillOptions,
): Promise<Map<number, BackfillRun>> {
  const { client } = migrator;
  const runs = new Map<number, BackfillRun>();
  for (const { id, kind, work, createdAt } of await readSteps(client, folder)) {
    const fill: LateFill | undefined = kind === "fill" ? JSON.parse(work) : undefined;
    if (fill && (await migrator.transact(() => hasRows(client, quoteName(fill.table), LARGE_ROWS))))
      runs.set(id, new BackfillRun(client, fill, options, dueRowsOf(fill, createdAt)));
  }
  return runs;
}

export async function runSteps(context: StepContext, steps: readonly StoredStep[]): Promise<void> {
  const { client } = context;
  for (const { id, kind, description, work, createdAt } of steps) {
    try {
      const fill: LateFill | undefined = kind === "fill" ? JSON.parse(work) : undefined;
      if (fill)
        await (
          context.lateFills.get(id) ?? new BackfillRun(client, fill, context, dueRowsOf(fill, createdAt))
        ).catchUp();
      else await context.online.run(`set constraints all immediate; ${work}`);
    } catch (cause) {
      const outcome = context.outcome.replace(/^./, (letter) => letter.toUpperCase());
      const remedy = `${outcome}. Correct the rows or objects that it names, and run this again.`;
      throw new Error(`The waiting step that ${description} failed: ${(cause as Error).message}. ${remedy}`, { cause });
    }
    await context.upkeep();
    await client.query("delete from kindred.postponed where id = $1", [id]);
  }
}
