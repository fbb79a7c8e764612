import { type SQL, sql } from "drizzle-orm";
import type { Field } from "../../model/graph/field.ts";
import type { Relation } from "../../model/graph/kind.ts";
import { memoize } from "../../model/memoize.ts";
import { decodeId } from "../../model/storage/id.ts";
import { quoteName } from "../../model/storage/sql-names.ts";
import { lackingColumn } from "../masks.ts";
import { ALWAYS, type ListPlan, type Match, type Position, type Selection, type SortKey } from "../plan.ts";
import { compileOnce } from "./compile-once.ts";
import { matchSql } from "./condition.ts";
import { indexRangesOf } from "./index-ranges.ts";
import { positionColumns } from "./keyset.ts";
import { actionColumns } from "./lifecycle.ts";
import { matchWithHoles, pageWithHoles, selectionWithHoles } from "./plan-shape.ts";
import { selectRelatedCount, tableWithJoins } from "./relation.ts";
import { column, commaList, maskOf, sourceFor, type TableSource, table, type View } from "./table-source.ts";

/** The column that holds the number of a relation's members. */
export const countColumn = ({ name }: Relation): string => `~count ${name}`;

/** Most selections are of whole entities, and share one list of fields. */
const columnsOf = memoize((fields: readonly Field[]) => {
  const names = fields.map((field) => quoteName(field.column));
  const byAlias: Record<string, string> = {};
  return (alias: string): string => (byAlias[alias] ??= names.map((name) => `${alias}.${name}`).join(", "));
});

/** The columns that `decodeRow` reads, that includes are joined by, and that `actions` and `counts` come from. */
export function selectList(source: TableSource, selection: Selection): SQL {
  const { fields, includes, counts, shown } = selection;
  // A hook gets whole entities, and `entityReader` takes the values out after it. An include must not follow a masked reference.
  const masked = source.view.alternatives
    ? fields.filter((field) => (!selection.isForHooks || field.target) && maskOf(source, field.column))
    : [];
  const own = columnsOf(masked.length > 0 ? fields.filter((field) => !masked.includes(field)) : fields)(source.alias);
  const lacking = lackingColumn(source, fields);
  const list = sql.raw(includes.length > 0 ? `${own}, ${source.alias}.live, ${source.alias}.deleted_with` : own);
  const computed = [
    ...masked.map((field) => sql`${column(source, field.column)} as ${sql.identifier(field.column)}`),
    ...(lacking ? [lacking] : []),
    ...((shown?.includes("actions") ?? true) ? actionColumns(source) : []),
    ...counts.map((one) => sql`(${selectRelatedCount(source, one)}) as ${sql.identifier(countColumn(one))}`),
  ];
  return computed.length > 0 ? commaList([list, ...computed]) : list;
}

export const selectAll = compileOnce<[Match, Selection]>(
  (shape, match, selection) => [matchWithHoles(shape, match), selectionWithHoles(shape, selection)],
  (view, match, selection) => {
    const source = sourceFor(match, view);
    return sql`select ${selectList(source, selection)} from ${table(source)} where ${matchSql(source, match)}`;
  },
);

/** One row more than the page holds, which tells whether another page follows. */
export const selectPage = compileOnce<[ListPlan]>((shape, plan) => [pageWithHoles(shape, plan)], buildPage);

function buildPage(view: View, plan: ListPlan): SQL {
  const { sort, offset, limit } = plan;
  const unfiltered = sourceFor(plan.match, view);
  const source = { ...unfiltered, followsIndex: isInIndexOrder(unfiltered, plan) };
  const reach = offset + limit + 1;
  const rows = sql`
    select ${commaList([selectList(source, plan.selection), ...positionColumns(source, sort)])}
    from ${tableWithJoins(source, sort)} where ${matchSql(source, limitSearch(source, plan, reach))}`;
  return sql`${inOrder(source, rows, sort, plan.after, reach)} limit ${limit + 1} offset ${offset}`;
}

/** Whether the page is the next few entries of an index, all of which match. */
export function isInIndexOrder(source: TableSource, { match, sort }: ListPlan): boolean {
  const { condition, ancestors, deleted } = match;
  const isEvery = condition === ALWAYS && ancestors.length === 0 && !deleted;
  const isIndexed =
    sort.length <= 2 &&
    sort.every(
      ({ name, via, field }) => name === "id" || (via.length === 0 && field.index && !maskOf(source, field.column)),
    );
  return isEvery && isIndexed && !source.view.rowCondition(source);
}

/** Sorts what `rows` gives after a position, for a limit of at most `reach`. `rows` must end in its WHERE clause. */
export function inOrder(
  source: TableSource,
  rows: SQL,
  sort: readonly SortKey[],
  after: Position | undefined,
  reach: number,
): SQL {
  const ranges = indexRangesOf(source, sort, after).map(
    ({ within, order }) => sql`${rows} ${within && sql`and ${within}`} order by ${order}`,
  );
  // Postgres reads the members in turn, and stops when it has enough. One with a limit is never run in parallel.
  const members = ranges.map((range) => sql`(${range} limit ${reach})`);
  return members.length > 1 ? sql.join(members, sql.raw(" union all ")) : (ranges[0] as SQL);
}

/** A search that alone decides the page need not find the matches beyond it. */
function limitSearch(source: TableSource, { match, sort: [key], after }: ListPlan, rows: number): Match {
  const { kind, condition, ancestors, deleted } = match;
  if (condition.type !== "search" || key?.name !== "id" || key.descending) return match;
  if (ancestors.length > 0 || deleted || source.view.rowCondition(source)) return match;
  return { ...match, condition: { ...condition, window: { rows, after: decodeId(kind.prefix, after?.[0]) } } };
}

export const selectCount = compileOnce<[Match]>(
  (shape, match) => [matchWithHoles(shape, match)],
  (view, match) => {
    const source = sourceFor(match, view);
    return sql`select count(*) as total from ${table(source)} where ${matchSql(source, match)}`;
  },
);

/** A row with no columns for each match. */
export function selectMatches(view: View, match: Match): SQL {
  const source = sourceFor(match, view);
  return sql`select from ${table(source)} where ${matchSql(source, match)}`;
}
