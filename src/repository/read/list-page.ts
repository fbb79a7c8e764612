import { sql } from "drizzle-orm";
import { isAnswerTooLarge } from "../../db/answer-size.ts";
import { type Cells, isAssertion, type Step } from "../../db/statement.ts";
import type { Values } from "../../model/graph/field.ts";
import { Problem } from "../../model/problem.ts";
import { encodeCursor } from "../../query/cursor.ts";
import type { Deleted, ListPlan } from "../../query/plan.ts";
import { assertPosition, positionOf } from "../../query/sql/keyset.ts";
import { selectCount, selectPage } from "../../query/sql/select.ts";
import { sourceFor } from "../../query/sql/table-source.ts";
import { assertAncestors } from "../ancestors.ts";
import type { RepositoryContext } from "../context.ts";
import { type Page, pageOf } from "./page.ts";
import { queryRows, type RowQuery } from "./rows.ts";

/** Runs queries in one round trip, after checking the ancestor path. Assertions have no place in the result. */
export async function readUnderAncestors(
  context: RepositoryContext,
  deleted: Deleted,
  queries: readonly Step[],
): Promise<Cells[][]> {
  const steps = [...assertAncestors(context, deleted), ...queries];
  const results = await context.session.read(steps).catch(asInvalidQuery);
  return results.filter((_, at) => !isAssertion(steps[at] as Step));
}

/** A read has no body. A value that Postgres refuses came by a custom operator, a finder or a SQL fragment. */
function asInvalidQuery(error: unknown): never {
  if (!(error instanceof Problem) || error.code !== "invalid_body") throw error;
  throw new Problem("invalid_query", "A value in the query is not valid for its condition.", { cause: error.cause });
}

/** A page whose rows have been read and measured, and are still as Postgres wrote them. */
export interface UndecodedPage {
  readonly page: Page<Cells>;
  readonly size: number;
  entityOf(cells: Cells): Values;
}

export const decodePage = ({ page, entityOf }: UndecodedPage): Page<Values> => ({
  ...page,
  data: page.data.map(entityOf),
});

export async function readPage(context: RepositoryContext, plan: ListPlan): Promise<UndecodedPage> {
  const { kind, view } = context;
  const queryPage = (limit: number): RowQuery =>
    queryRows(context, plan.match, plan.selection, (selection) => selectPage(view, { ...plan, selection, limit }));
  const query = queryPage(plan.limit);
  const position = assertPosition(sourceFor(plan.match, view), plan.sort, plan.after);
  const total = plan.count ? [selectCount(view, plan.match)] : [];
  const read = (queries: readonly Step[]): Promise<Cells[][]> =>
    readUnderAncestors(context, plan.match.deleted, [...position, ...queries, ...total]);
  let following: Cells[] = [];
  const [answer = [], [counted] = []] = await read([query.sql]).catch(async (error: unknown) => {
    if (plan.limit > 1 || !isAnswerTooLarge(error)) throw error;
    // A page comes with the row that follows it. The smallest page must not fail for the size of that one.
    const [next = [], ...rest] = await read([
      sql`select from (${selectPage(view, plan)}) as page offset 1`,
      queryPage(0).sql,
    ]);
    following = next;
    return rest;
  });
  const { cells, size, entityOf } = query.read(answer, plan.limit);
  const page = pageOf(
    following.length > 0 ? [...cells, ...following] : cells,
    plan.limit,
    (row) => row,
    (last) => encodeCursor(kind, plan.sort, positionOf(plan.sort, last)),
    counted,
  );
  return { page, size, entityOf };
}
