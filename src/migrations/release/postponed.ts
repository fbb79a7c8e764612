import type { Client } from "pg";
import { type BackfillOptions, BackfillRun } from "../backfill/backfill-run.ts";
import { readJournal } from "../journal.ts";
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
  /** Brings triggers and history in line with the tables. */
  upkeep(): Promise<unknown>;
}

export async function runSteps(context: StepContext, steps: readonly StoredStep[]): Promise<void> {
  const { client } = context;
  for (const { id, kind, description, work, createdAt } of steps) {
    try {
      const fill: LateFill | undefined = kind === "fill" ? JSON.parse(work) : undefined;
      if (fill) await new BackfillRun(client, fill, context).catchUp(dueRowsOf(fill, createdAt));
      else await client.query(`set constraints all immediate; ${work}`);
    } catch (cause) {
      const remedy = "Nothing was changed. Correct the rows or objects that it names, and run this again.";
      throw new Error(`The waiting step that ${description} failed: ${(cause as Error).message}. ${remedy}`, { cause });
    }
    await context.upkeep();
    await client.query("delete from kindred.postponed where id = $1", [id]);
  }
}
