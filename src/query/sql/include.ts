import { type SQL, sql } from "drizzle-orm";
import { parseRecords } from "../../db/records.ts";
import type { Cells } from "../../db/statement.ts";
import { isToMany } from "../../model/graph/kind.ts";
import { LIMITS } from "../../model/limits.ts";
import { ALWAYS, type Include, type Match, type Selection } from "../plan.ts";
import { compileOnce } from "./compile-once.ts";
import { conditionSql } from "./condition.ts";
import { selectionWithHoles } from "./plan-shape.ts";
import { fromRelated, relatedSource } from "./relation.ts";
import { inOrder, selectList } from "./select.ts";
import { column, commaList, lookedUpByKey, sourceFor, type TableSource, type View } from "./table-source.ts";

/** The column by which an included row belongs to those that hold it. It equals their `joinColumn`. */
export const HOLDER = "~holder";

export function joinColumn({ relation }: Pick<Include, "relation">): string {
  return isToMany(relation) ? "id" : relation.field.column;
}

/** The SQL limit of one level. Reaching it means that `includedTotal` is exceeded, whatever the look-ahead rows. */
export function mostRowsOf({ limit }: Include): number {
  return Math.ceil(LIMITS.includedTotal * (1 + 1 / limit)) + limit + 2;
}

/** Every include, each before those that it holds. */
export function allIncludes({ includes }: Selection): Include[] {
  return includes.flatMap((include) => [include, ...allIncludes(include.selection)]);
}

/**
 * Extends `rows` by what they include, in one statement. The result is one row of levels: the first has the rows
 * themselves, and the others follow `allIncludes`. Levels stay flat, so a row that many refer to is sent once, and each
 * has a bound.
 */
export const withIncludes = compileOnce<[Match, Selection, rows: SQL]>((shape, match, selection, rows) => {
  shape.note(match.kind, match.deleted);
  return [match, selectionWithHoles(shape, selection), sql`${shape.hole(rows)}`];
}, buildLevels);

function buildLevels(view: View, match: Match, selection: Selection, rows: SQL): SQL {
  const levels = [rows];
  const descend = (outer: TableSource, { includes }: Selection, holders: SQL): void => {
    for (const include of includes) {
      const key = sql.identifier(joinColumn(include));
      const distinct = sql`(
        select ${key}, bool_and(live) as live, min(deleted_with) as deleted_with from ${holders} group by 1)`;
      levels.push(selectIncluded(outer, include, distinct));
      const level = levelName(levels.length - 1);
      const kept = isToMany(include.relation) ? sql`${level} where "~place" <= ${include.limit}` : level;
      descend(relatedSource(outer, include.relation), include.selection, kept);
    }
  };
  descend(lookedUpByKey(sourceFor(match, view)), selection, levelName(0));
  const columns = levels.map((_, at) =>
    sql.raw(`
      to_json(array(select json_object_keys((select to_json("~row") from "~level${at}" as "~row" limit 1)))) as "columns ${at}",
      (select string_agg("~row"::text, '') from "~level${at}" as "~row") as "rows ${at}"`),
  );
  return sql`with ${commaList(levels.map((level, at) => sql`${levelName(at)} as (${level})`))} select ${commaList(columns)}`;
}

/** The rows of one level of what `withIncludes` gave. */
export function rowsOfLevel(levels: Cells, at: number): Cells[] {
  return parseRecords(levels[`rows ${at}`] ?? "", [JSON.parse(levels[`columns ${at}`] ?? "[]")])[0] ?? [];
}

/** What each row of `holders`, a table, includes. One row past the limit of a list tells that it was cut. */
export function selectIncluded(holding: TableSource, include: Include, holders: SQL): SQL {
  const outer = { ...holding, maskedAlias: holding.alias };
  const { relation, selection, condition, sort, limit } = include;
  const inner = relatedSource(outer, relation);
  const rows = sql`
    select ${selectList(inner, selection)} ${fromRelated(outer, relation, inner, sort)}
    ${condition === ALWAYS ? undefined : sql`and ${conditionSql(inner, condition)}`}`;
  const first = sql`${inOrder(inner, rows, sort, undefined, limit + 1)} limit ${limit + 1}`;
  const isNumbered = isToMany(relation) && selection.includes.length > 0;
  return sql`
    select included.*, ${column(outer, joinColumn(include))} as ${sql.identifier(HOLDER)}
    from ${holders} as ${sql.raw(outer.alias)},
    lateral (${isNumbered ? sql`select *, row_number() over () as "~place" from (${first}) as listed` : first}) as included
    limit ${mostRowsOf(include)}`;
}

function levelName(at: number): SQL {
  return sql.raw(`"~level${at}"`);
}
