import type { Client } from "pg";
import { quoteName } from "../../../model/storage/sql-names.ts";
import { hasWord } from "../read-statement.ts";
import type { Search } from "./search.ts";

/** A table as a transaction sees it. A rename changes neither its `oid` nor a column's `number`. */
export interface TableShape {
  readonly oid: number;
  readonly name: string;
  readonly file: number;
  /** Grows with each row that this connection writes. */
  readonly writes: number;
  readonly columns: readonly ColumnShape[];
}

interface ColumnShape {
  readonly number: number;
  readonly name: string;
  readonly type: string;
  readonly isGenerated: boolean;
  /** Its formula, or else its default. */
  readonly expression: string;
}

export async function readShapes(client: Client): Promise<TableShape[]> {
  const { rows } = await client.query<TableShape>(`
    select t.oid, relname as name, relfilenode as file,
           (pg_stat_get_xact_tuples_inserted(t.oid) + pg_stat_get_xact_tuples_updated(t.oid)
             + pg_stat_get_xact_tuples_deleted(t.oid))::float as writes,
           json_agg(json_build_object(
             'number', attnum, 'name', attname, 'type', format_type(atttypid, atttypmod), 'isGenerated', attgenerated <> '',
             'expression', coalesce(pg_get_expr(adbin, adrelid), 'null')) order by attnum) as columns
    from pg_class t join pg_attribute on attrelid = t.oid and attnum > 0 and not attisdropped
    left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
    where relkind = 'r' and relnamespace = 'public'::regnamespace group by t.oid`);
  return rows;
}

/** Whether the rows of `table` follow from those of `former`, by renames, defaults and formulas alone. */
export function followsFrom(table: TableShape, former: TableShape | undefined): boolean {
  if (table.writes !== (former?.writes ?? 0)) return false;
  if (!former || table.file === former.file) return true;
  // A new formula explains why Postgres wrote the table anew. Anything else may have converted values.
  const pairs = table.columns.map((column) => ({ column, old: formerColumn(column, former) }));
  return (
    pairs.some(({ column, old }) => column.isGenerated && !old) &&
    pairs.every(({ column, old }) => !old || old.type === column.type)
  );
}

const formerColumn = ({ number }: ColumnShape, former: TableShape | undefined): ColumnShape | undefined =>
  former?.columns.find((one) => one.number === number);

/**
 * Rewords a search that was written for the `wanted` tables, so that it runs on the `stored` ones. Each table's name is
 * shadowed by a query that gives its rows as they will be. Also gives the wanted tables that it reads.
 */
export function reword(
  { table, sql, computed = [] }: Search,
  wanted: readonly TableShape[],
  stored: readonly TableShape[],
): { sql: string; tables: TableShape[] } {
  const read = new Set<TableShape>();
  // `trail` has the columns that are being computed. None comes from itself, though its name may be a word of its SQL.
  const shadow = (names: readonly string[], query: string, trail: readonly ColumnShape[]): string => {
    const shadows = wanted
      .filter(({ name }) => names.includes(name))
      .map((one) => {
        read.add(one);
        const former = stored.find(({ oid }) => oid === one.oid);
        const rows = former ? `public.${quoteName(former.name)} holder` : NO_ROWS;
        return `${quoteName(one.name)} as not materialized (select ${listFor(query, one, former, trail)} from ${rows})`;
      });
    return `with ${shadows.join(", ")} ${query}`;
  };
  const listFor = (
    query: string,
    one: TableShape,
    former: TableShape | undefined,
    trail: readonly ColumnShape[],
  ): string =>
    namedIn(query, one)
      .filter((column) => !trail.includes(column))
      .map((column) => `${valueFor(column, one, former, [...trail, column])} as ${quoteName(column.name)}`)
      .join(", ");
  const valueFor = (
    column: ColumnShape,
    one: TableShape,
    former: TableShape | undefined,
    trail: ColumnShape[],
  ): string => {
    const { type, expression, isGenerated } = column;
    const computing = ({ name }: ColumnShape) =>
      computed.find((rule) => rule.table === one.name && rule.column === name);
    const [rule, old] = [computing(column), formerColumn(column, former)];
    if (rule) return `(${shadow(rule.sources, rule.sql, trail)})::${type}`;
    if (isGenerated && (old?.expression !== expression || namedIn(expression, one).some(computing)))
      return `(select ${expression} from (select ${listFor(expression, one, former, trail)}) as operands)::${type}`;
    return old ? `holder.${quoteName(old.name)}` : `(${expression})::${type}`;
  };
  return { sql: shadow([table], sql, []), tables: [...read] };
}

const NO_ROWS = "(select 0::bigint as tenant_id, 0::bigint as id, 0::bigint as deleted_with where false) holder";

const namedIn = (sql: string, { columns }: TableShape): ColumnShape[] =>
  columns.filter(({ name }) => hasWord(sql, name));
