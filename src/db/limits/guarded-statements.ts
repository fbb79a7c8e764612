import type { Statement } from "../statement.ts";

/** Postgres times each statement by itself, so this gives the next one only what the others have left. */
export const REMAINING_TIME: Statement = { text: "select kindred.limit_time()", params: [] };

/** Starts the time of an open transaction anew. */
export const timeLimit = (milliseconds: number): Statement => ({
  text: "select kindred.limit_time($1)",
  params: [milliseconds],
});

const SNAPSHOT_CHECK: Statement = { text: "select kindred.require_sound_snapshot()", params: [] };

export interface Guards {
  /** Whether the statements share one time limit, which is set ahead of them. */
  readonly isTimed: boolean;
  /** Whether they read from a snapshot that may be older than their tables' locks. */
  readonly sharesSnapshot: boolean;
}

/** Statements as they are sent. */
export interface GuardedStatements {
  readonly all: readonly Statement[];
  /** Takes results that end with those of `all`, and leaves those of the statements that were given. */
  ownResults<Result>(results: readonly Result[]): Result[];
}

export function withGuards(statements: readonly Statement[], { isTimed, sharesSnapshot }: Guards): GuardedStatements {
  const all = statements.flatMap((statement, at) =>
    isTimed && at > 0 && !statement.isBrief ? [REMAINING_TIME, statement] : [statement],
  );
  if (sharesSnapshot && statements.length > 0) all.push(SNAPSHOT_CHECK);
  return {
    all,
    ownResults: (results) =>
      results
        .slice(results.length - all.length)
        .filter((_, at) => ![REMAINING_TIME, SNAPSHOT_CHECK].includes(all[at] as Statement)),
  };
}
