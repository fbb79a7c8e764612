import { sql } from "drizzle-orm";
import { isAnswerTooLarge } from "../../db/answer-size.ts";
import { type Cells, isAssertion, type Step } from "../../db/statement.ts";
import type { Values } from "../../model/graph/field.ts";
import { isComputed } from "../../model/graph/field.ts";
import { conceal } from "../../model/graph/hidden-values.ts";
import { idOf } from "../../model/graph/kind.ts";
import { fillDefaults } from "../../model/input/field-values.ts";
import { LIMITS } from "../../model/limits.ts";
import { invalidQuery, Problem } from "../../model/problem.ts";
import { decodeId, encodeId } from "../../model/storage/id.ts";
import { matchIds, matchOne } from "../../query/conditions/match-by-key.ts";
import { encodeCursor } from "../../query/cursor.ts";
import { type Options, planDeleted, planList, planMatch, planShownFields } from "../../query/options.ts";
import type { Condition, Deleted, Match } from "../../query/plan.ts";
import { assertPosition, positionOf } from "../../query/sql/keyset.ts";
import { selectAll, selectCount, selectMatches, selectPage } from "../../query/sql/select.ts";
import { sourceFor } from "../../query/sql/table-source.ts";
import { kindForCode } from "../access/shown-names.ts";
import { assertAncestors, namedParent } from "../ancestors.ts";
import { type RepositoryContext, subjectOf } from "../context.ts";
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

async function findAll(context: RepositoryContext, chosen: Match, options: Options): Promise<Values[]> {
  const match = { ...chosen, deleted: planDeleted(options) };
  const query = queryRows(context, match, planShownFields(subjectOf(context), options), (selection) =>
    selectAll(context.view, match, selection),
  );
  const [answer = []] = await context.session.read([query.sql]);
  const { cells, entityOf } = query.read(answer);
  return cells.map(entityOf);
}

export async function findById(context: RepositoryContext, id: unknown, options: Options): Promise<Values | null> {
  const { kind, ancestors } = context;
  const key = decodeId(kind.prefix, id);
  if (key === undefined) return null;
  return (await findAll(context, matchOne({ kind, key }, ancestors), options))[0] ?? null;
}

export async function findManyById(context: RepositoryContext, ids: unknown, options: Options): Promise<Values[]> {
  const { kind, ancestors } = context;
  if (!Array.isArray(ids) || ids.length > LIMITS.listValues) {
    throw invalidQuery("ids", `Must be an array of at most ${LIMITS.listValues} ids.`);
  }
  const keys = ids.flatMap((id) => decodeId(kind.prefix, id) ?? []);
  const wanted = [...new Set(keys)].map((key) => encodeId(kind.prefix, key));
  const found = await findAll(context, matchIds(kind, wanted, ancestors), options);
  const byId = new Map(found.map((row) => [row.id, row]));
  return wanted.map((id) => byId.get(id)).filter((row) => row !== undefined);
}

export async function findMany(context: RepositoryContext, options: Options, also?: Condition): Promise<Page<Values>> {
  const { kind, view } = context;
  const plan = planList(subjectOf(context), options, also);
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
  const { cells, entityOf } = query.read(answer, plan.limit);
  return pageOf(
    following.length > 0 ? [...cells, ...following] : cells,
    plan.limit,
    entityOf,
    (last) => encodeCursor(kind, plan.sort, positionOf(plan.sort, last)),
    counted,
  );
}

export async function count(context: RepositoryContext, options: Options): Promise<number> {
  const match = planMatch(subjectOf(context), options);
  const [[counted] = []] = await readUnderAncestors(context, match.deleted, [selectCount(context.view, match)]);
  return Number(counted?.total);
}

export async function exists(context: RepositoryContext, options: Options): Promise<boolean> {
  const match = planMatch(subjectOf(context), options);
  const [found = []] = await readUnderAncestors(context, match.deleted, [
    sql`${selectMatches(context.view, match)} limit 1`,
  ]);
  return found.length > 0;
}

/** An unsaved entity. A field with no default is null. One whose default Postgres computes is left out. */
export async function blank(context: RepositoryContext): Promise<Values> {
  if (context.ancestors.length > 0) await readUnderAncestors(context, undefined, []);
  const fields = [...kindForCode(context.view, context.kind).fields.values()].filter(
    (field) => field.origin === "input",
  );
  const defaults = fillDefaults(fields, {});
  const parent = namedParent(context);
  const values = {
    ...(context.kind.parent && { parentId: parent ? idOf(parent) : null }),
    ...Object.fromEntries(
      fields.flatMap(({ name }) => (isComputed(defaults[name]) ? [] : [[name, defaults[name] ?? null]])),
    ),
  };
  return conceal(values, context.kind.hidden);
}
