import { type SQL, sql } from "drizzle-orm";
import type { Assertion } from "../../../db/statement.ts";
import type { EntityKey, Kind } from "../../../model/graph/kind.ts";
import { collectionName } from "../../../model/graph/scopes.ts";
import { Problem, quote } from "../../../model/problem.ts";
import { reading } from "../../../model/roles/alternatives.ts";
import { nameOfPermission, type Permission } from "../../../model/roles/permissions.ts";
import type { Match } from "../../../query/plan.ts";
import { matchSql } from "../../../query/sql/condition.ts";
import { conjunction, sourceFor, table, type View } from "../../../query/sql/table-source.ts";

// A write, a command or a query is made in the view of one alternative.

/** Whether another alternative might not have been refused. */
export const isRefusal = (error: unknown): error is Problem => error instanceof Problem && error.status < 500;

/** The refusal by the alternative that got furthest: one that found the rows, and better still had the right to them. */
export function mostTelling(refusals: readonly Problem[]): Problem {
  const rank = ({ status, errors }: Problem): number =>
    status === 404 ? 0 : status === 403 ? 1 + Math.sign(errors.length) : 3;
  return refusals.reduce((best, one) => (rank(one) > rank(best) ? one : best));
}

/** The result of the first attempt that is not refused, or until `isFinal`. A refused attempt must leave nothing behind. */
export async function firstAllowed<Choice, Result>(
  choices: readonly Choice[],
  attempt: (choice: Choice) => Promise<Result>,
  isFinal: () => boolean = () => false,
): Promise<Result> {
  const refusals: Problem[] = [];
  for (const choice of choices) {
    try {
      return await attempt(choice);
    } catch (error) {
      if (!isRefusal(error) || isFinal()) throw error;
      refusals.push(error);
    }
  }
  throw mostTelling(refusals);
}

/** In the view of one alternative: whether any of the caller's alternatives reads a row of the match that meets `also`. */
export function isSeenOtherwise({ combined }: View, match: Match, also?: SQL): SQL | undefined {
  if (!combined) return undefined;
  const source = { ...sourceFor(match, combined), reach: reading(match.kind) };
  return sql`exists (select from ${table(source)} where ${conjunction([matchSql(source, match), also])})`;
}

/** In the view of one alternative: refuses a row of the match that it doesn't reach, but that the caller may read. */
export function assertWithinReach(view: View, match: Match): Assertion[] {
  const isReached = view.combined && view.rowCondition(sourceFor(match, view));
  const isSeen = isReached && isSeenOtherwise(view, match, sql`${isReached} is not true`);
  return isSeen ? [{ offenders: sql`select where ${isSeen}`, refuse: () => outOfReach(match) }] : [];
}

export function noSingleGrant(kind: Kind, permissions: readonly Permission[]): Problem {
  const needed = permissions.map((one) => quote(nameOfPermission(one))).join(" and ");
  return new Problem("forbidden", `This needs one grant on ${collectionName(kind)} that has ${needed}.`);
}

export function outOfReach({ kind }: Pick<EntityKey, "kind">): Problem {
  return new Problem("forbidden", `The caller may read this ${kind.name}, but none of its roles allows this for it.`);
}

/** What `plan` gives for each choice that it doesn't refuse. It throws if it refuses them all. */
export function planEach<Choice, Plan>(
  choices: readonly Choice[],
  plan: (choice: Choice, at: number) => Plan,
  noChoice: () => Problem,
): [Plan, ...Plan[]] {
  const refusals: Problem[] = [];
  const [first, ...others] = choices.flatMap((choice, at) => {
    try {
      return [plan(choice, at)];
    } catch (error) {
      if (!isRefusal(error)) throw error;
      refusals.push(error);
      return [];
    }
  });
  if (first === undefined) throw refusals.length > 0 ? mostTelling(refusals) : noChoice();
  return [first, ...others];
}
