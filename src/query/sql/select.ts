import { type SQL, sql } from "drizzle-orm";
import { decodeId } from "../../model/id.ts";
import { quoteName } from "../../model/names.ts";
import type { ListPlan, Match, Selection } from "../plan.ts";
import { matching } from "./condition.ts";
import { positionColumns } from "./keyset.ts";
import { isFrozen } from "./lifecycle.ts";
import { tableWithJoins } from "./relation.ts";
import { commaList, type Source, sourceFor, table, type View } from "./source.ts";
import { stretchesOf } from "./stretches.ts";

/** The column that tells whether an ancestor keeps the row from taking any action. */
export const FROZEN = "~frozen";

/** The columns that `decodeRow` reads, that includes are joined by, and that `actions` depend on. */
export function selectList(source: Source, { fields, includes, shown }: Selection): SQL {
  const columns = [...fields.map((field) => field.column), ...(includes.length > 0 ? ["live"] : [])];
  const list = sql.raw(columns.map((name) => `${source.alias}.${quoteName(name)}`).join(", "));
  const frozen = source.kind.lifecycle && (shown?.includes("actions") ?? true) && isFrozen(source);
  return frozen ? sql`${list}, ${frozen} as ${sql.identifier(FROZEN)}` : list;
}

export function selectAll(view: View, match: Match, selection: Selection): SQL {
  const source = sourceFor(match, view);
  return sql`select ${selectList(source, selection)} from ${table(source)} where ${matching(source, match)}`;
}

/** One row more than the page holds, which tells whether another page follows. */
export function selectPage(view: View, plan: ListPlan): SQL {
  const { sort, offset, limit } = plan;
  const source = sourceFor(plan.match, view);
  const reach = offset + limit + 1;
  const rows = sql`
    select ${commaList([selectList(source, plan.selection), ...positionColumns(source, sort)])}
    from ${tableWithJoins(source, sort)} where ${matching(source, windowed(source, plan, reach))}`;
  const stretches = stretchesOf(source, sort, plan.after).map(
    ({ within, order }) => sql`${rows} ${within && sql`and ${within}`} order by ${order}`,
  );
  // Postgres reads the members in turn, and stops when it has enough. One with a limit is never run in parallel.
  const members = stretches.map((stretch) => sql`(${stretch} limit ${reach})`);
  const all = members.length > 1 ? sql.join(members, sql.raw(" union all ")) : stretches[0];
  return sql`${all} limit ${limit + 1} offset ${offset}`;
}

/** A search that alone decides the page need not find the matches beyond it. */
function windowed(source: Source, { match, sort: [key], after }: ListPlan, rows: number): Match {
  const { kind, condition, ancestors, deleted } = match;
  if (condition.type !== "search" || key?.name !== "id" || key.descending) return match;
  if (ancestors.length > 0 || deleted || source.view.confinement(source)) return match;
  return { ...match, condition: { ...condition, window: { rows, after: decodeId(kind.prefix, after?.[0]) } } };
}

export function selectCount(view: View, match: Match): SQL {
  const source = sourceFor(match, view);
  return sql`select count(*) as total from ${table(source)} where ${matching(source, match)}`;
}

/** A row with no columns for each match. */
export function selectMatches(view: View, match: Match): SQL {
  const source = sourceFor(match, view);
  return sql`select from ${table(source)} where ${matching(source, match)}`;
}
