import { LIMITS } from "../../../model/limits.ts";
import { type Options, option, planList, wholeNumber } from "../../../query/options.ts";
import type { Condition, ListPlan, Selection } from "../../../query/plan.ts";
import { selectByKeys } from "../../../query/sql/listed-keys.ts";
import { isInIndexOrder } from "../../../query/sql/select.ts";
import { sourceFor } from "../../../query/sql/table-source.ts";
import { type ExportProgress, type RepositoryContext, subjectOf } from "../../context.ts";
import { readPage, readUnderAncestors, type UndecodedPage } from "../list-page.ts";
import { queryRows } from "../rows.ts";
import { readOrderedKeys } from "./ordered-keys.ts";

// A list's cursor has Postgres filter and sort anew for each page, and loses track of a row whose sorted field changes.
// So an export reads the keys of all its rows once, and then each page by its keys. It holds no lock, connection or
// snapshot while its client reads, and every page checks the caller and the filter again.

/** The most rows that an export may ask for at once. The keys of more would be too long for a kept plan. */
export const EXPORT_PAGE_SIZE = 2_000;

const PAGE_SIZE = wholeNumber(1, EXPORT_PAGE_SIZE);
/** Names one of the `keyLists` and a place in it. No list's cursor holds a colon. */
const PLACE = /^(\d+):(\d+)$/;

export async function readExportPage(
  context: RepositoryContext,
  { isStarting, keyLists }: ExportProgress,
  options: Options,
  also?: Condition,
): Promise<UndecodedPage> {
  const [, list, start] = PLACE.exec(String(options.cursor)) ?? [];
  const planned = planList(subjectOf(context), { ...options, limit: undefined, ...(list && { cursor: null }) }, also);
  const limit = option(options, "limit", PAGE_SIZE) ?? planned.limit;
  const plan = { ...planned, limit, selection: withWholeLists(planned.selection) };
  if (list) return readByKeys(context, plan, keyLists, Number(list), Number(start));

  const first = await readPage(context, plan);
  if (first.page.next === null || !isStarting || plan.after || plan.offset > 0 || followsIds(context, plan))
    return first;
  keyLists.push(await readOrderedKeys(context, plan));
  return readByKeys(context, plan, keyLists, keyLists.length - 1, 0);
}

/** Ids never change, so a list's own cursor serves an export that only walks through their index. */
function followsIds({ view }: RepositoryContext, plan: ListPlan): boolean {
  return plan.sort.length === 1 && isInIndexOrder(sourceFor(plan.match, view), plan);
}

async function readByKeys(
  context: RepositoryContext,
  { match, selection, limit, count }: ListPlan,
  keyLists: readonly BigInt64Array[],
  list: number,
  start: number,
): Promise<UndecodedPage> {
  const keys = keyLists[list] as BigInt64Array;
  const end = start + limit;
  const query = queryRows(context, match, selection, (fetched) =>
    selectByKeys(context.view, match, fetched, keys.subarray(start, end)),
  );
  const [answer = []] = await readUnderAncestors(context, match.deleted, [query.sql]);
  const { cells, size, entityOf } = query.read(answer);
  const next = end < keys.length ? `${list}:${end}` : null;
  return { page: { data: [...cells], next, ...(count && { total: keys.length }) }, size, entityOf };
}

/** A file can't say that a list was cut. With this limit, a list is whole or else its page is refused. */
function withWholeLists(selection: Selection): Selection {
  if (selection.includes.length === 0) return selection;
  const includes = selection.includes.map((include) => ({
    ...include,
    limit: include.relation.link && include.limit === LIMITS.includedList ? LIMITS.includedTotal + 1 : include.limit,
    selection: withWholeLists(include.selection),
  }));
  return { ...selection, includes };
}
