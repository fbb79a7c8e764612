import { type SQL, sql } from "drizzle-orm";
import { textOf } from "./sql-text.ts";

/** A row as Postgres wrote it: each value in its text form, by column name. */
export type Cells = Readonly<Record<string, string | null>>;

export interface Statement {
  readonly text: string;
  readonly params: readonly unknown[];
  /** How rows come back: as `Cells` unless Drizzle asks for values, by name or by position. */
  readonly rows?: "objects" | "arrays";
  /** Set for one that reads a row or two, and so needs no time limit of its own. */
  readonly isBrief?: boolean;
  /** What it was compiled from, if it gives a write's answer. The driver has Postgres bound the size of that. */
  readonly modification?: Modification;
}

/** A query that must find nothing. If it finds a row, the transaction rolls back and `refuse` says why. */
export interface Assertion {
  readonly offenders: SQL;
  refuse(offender: Cells): Error;
}

/**
 * A statement that changes rows, and gives the write's answer. Its WITH clause is kept apart so that more can be added:
 * Postgres allows a modifying one at the top level only.
 */
export interface Modification {
  readonly with: readonly SQL[];
  readonly answer: SQL;
  /** Set for one that only reads a further part of the answer. */
  readonly isRead?: boolean;
}

export type Step = SQL | Statement | Assertion | Modification;

export const isModification = (step: Step): step is Modification => "answer" in step;
export const isAssertion = (step: Step): step is Assertion => "offenders" in step;

/**
 * A step for a write that checks many foreign keys. A pooled connection keeps the plans of those checks, and one that was made
 * while a table was nearly empty may read the whole table for each row.
 */
export const REPLAN = sql`discard plans`;

export function compile(step: Step, position = 0): Statement {
  if ("text" in step) return step;
  if (isAssertion(step)) {
    const { text, params } = compile(step.offenders);
    return { text: `select kindred.refuse(${position}, hstore(offender)) from (${text}) offender`, params };
  }
  if (isModification(step)) {
    const { text, params } = textOf(
      step.with.length > 0 ? sql`with ${sql.join([...step.with], sql.raw(", "))} ${step.answer}` : step.answer,
    );
    return { text, params, modification: step };
  }
  return textOf(step);
}
