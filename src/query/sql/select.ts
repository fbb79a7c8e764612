import { type SQL, sql } from "drizzle-orm";
import { decodeId } from "../../model/storage/id.ts";
import { quoteName } from "../../model/storage/sql-names.ts";
import type { ListPlan, Match, Selection } from "../plan.ts";
import { matchSql } from "./condition.ts";
import { indexRangesOf } from "./index-ranges.ts";
import { positionColumns } from "./keyset.ts";
import { isFrozen } from "./lifecycle.ts";
import { tableWithJoins } from "./relation.ts";
import { commaList, sourceFor, type TableSource, table, type View } from "./table-source.ts";

/** The column that tells whether an ancestor keeps the row from taking any action. */
export const FROZEN = "~frozen";

/** The columns that `decodeRow` reads, that includes are joined by, and that `actions` depend on. */
export function selectList(source: TableSource, { fields, includes, shown }: Selection): SQL {
  const columns = [...fields.map((field) => field.column), ...(includes.length > 0 ? ["live"] : [])];
  const list = sql.raw(columns.map((name) => `${source.alias}.${quoteName(name)}`).join(", "));
  const frozen = source.kind.lifecycle && (shown?.includes("actions") ?? true) && isFrozen(source);
  return frozen ? sql`${list}, ${frozen} as ${sql.identifier(FROZEN)}` : list;
}

export function selectAll(view: View, match: Match, selection: Selection): SQL {
  const source = sourceFor(match, view);
  return sql`select ${selectList(source, selection)} from ${table(source)} where ${matchSql(source, match)}`;
}

/** One row more than the page holds, which tells whether another page follows. */
export function selectPage(view: View, plan: ListPlan): SQL {
  const { sort, offset, limit } = plan;
  const source = sourceFor(plan.match, view);
  const reach = offset + limit + 1;
  const rows = sql`
    select ${commaList([selectList(source, plan.selection), ...positionColumns(source, sort)])}
    from ${tableWithJoins(source, sort)} where ${matchSql(source, limitSearch(source, plan, reach))}`;
  const ranges = indexRangesOf(source, sort, plan.after).map(
    ({ within, order }) => sql`${rows} ${within && sql`and ${within}`} order by ${order}`,
  );
  // Postgres reads the members in turn, and stops when it has enough. One with a limit is never run in parallel.
  const members = ranges.map((range) => sql`(${range} limit ${reach})`);
  const all = members.length > 1 ? sql.join(members, sql.raw(" union all ")) : ranges[0];
  return sql`${all} limit ${limit + 1} offset ${offset}`;
}

/** A search that alone decides the page need not find the matches beyond it. */
function limitSearch(source: TableSource, { match, sort: [key], after }: ListPlan, rows: number): Match {
  const { kind, condition, ancestors, deleted } = match;
  if (condition.type !== "search" || key?.name !== "id" || key.descending) return match;
  if (ancestors.length > 0 || deleted || source.view.rowCondition(source)) return match;
  return { ...match, condition: { ...condition, window: { rows, after: decodeId(kind.prefix, after?.[0]) } } };
}

export function selectCount(view: View, match: Match): SQL {
  const source = sourceFor(match, view);
  return sql`select count(*) as total from ${table(source)} where ${matchSql(source, match)}`;
}

/** A row with no columns for each match. */
export function selectMatches(view: View, match: Match): SQL {
  const source = sourceFor(match, view);
  return sql`select from ${table(source)} where ${matchSql(source, match)}`;
}
