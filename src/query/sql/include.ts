import { type SQL, sql } from "drizzle-orm";
import { LIMITS } from "../../model/limits.ts";
import type { Include, Selection } from "../plan.ts";
import { joinCondition } from "./relation.ts";
import { selectList } from "./select.ts";
import { column, commaList, lookedUpByKey, subsource, type TableSource, table } from "./table-source.ts";

/** The SQL limit of one level of includes. Reaching it means that `includedTotal` is exceeded, look-ahead row or not. */
export const INCLUDED_ROWS = LIMITS.includedTotal + LIMITS.includedList + 2;

/** Every include, each before those that it holds. */
export function allIncludes({ includes }: Selection): Include[] {
  return includes.flatMap((include) => [include, ...allIncludes(include.selection)]);
}

/**
 * Extends `rows` by what they include, in one statement. The result is one row of JSON arrays: column 0 has the rows
 * themselves, and the others follow `allIncludes`. Levels stay flat, so a row that many refer to is sent once, and each
 * has a bound.
 */
export function withIncludes(source: TableSource, selection: Selection, rows: SQL): SQL {
  const levels = [rows];
  const descend = (outer: TableSource, { includes }: Selection, holders: SQL): void => {
    for (const include of includes) {
      const inner = subsource(outer, include.relation.target);
      levels.push(selectIncluded(outer, include, inner, holders));
      descend(inner, include.selection, levelName(levels.length - 1));
    }
  };
  descend(lookedUpByKey(source), selection, levelName(0));
  const arrays = levels.map(
    (_, at) =>
      sql`(select json_agg(hstore_to_json(hstore("~row"))) from ${levelName(at)} as "~row") as ${sql.identifier(String(at))}`,
  );
  return sql`with ${commaList(levels.map((level, at) => sql`${levelName(at)} as (${level})`))} select ${commaList(arrays)}`;
}

/** One row past the limit of a list tells that it was cut. */
function selectIncluded(outer: TableSource, { relation, selection }: Include, inner: TableSource, holders: SQL): SQL {
  const key = sql.identifier(relation.type === "children" ? "id" : relation.field.column);
  return sql`
    select included.*
    from (select ${key}, bool_and(live) as live from ${holders} group by 1) as ${sql.raw(outer.alias)},
    lateral (
      select ${selectList(inner, selection)} from ${table(inner)}
      where ${joinCondition(outer, relation, inner)}
      order by ${column(inner, "id")} limit ${LIMITS.includedList + 1}
    ) as included
    limit ${INCLUDED_ROWS}`;
}

function levelName(at: number): SQL {
  return sql.raw(`"~level${at}"`);
}
