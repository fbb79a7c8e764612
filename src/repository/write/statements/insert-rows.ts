import { type SQL, sql } from "drizzle-orm";
import type { Modification } from "../../../db/statement.ts";
import { encodeValue, type Field, isComputed, type Values } from "../../../model/graph/field.ts";
import { type Kind, rootColumnOf } from "../../../model/graph/kind.ts";
import { LAST_POSITION, POSITION } from "../../../model/rules/order/position.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import { guardsHoldOwnSql } from "../../../query/conditions/guards.ts";
import { wholeSelection } from "../../../query/selection.ts";
import { compileOnce } from "../../../query/sql/compile-once.ts";
import { selectList } from "../../../query/sql/select.ts";
import {
  column,
  commaList,
  keyParameter,
  lookedUpByKey,
  ofTenant,
  sourceOf,
  subsource,
  table,
  type View,
} from "../../../query/sql/table-source.ts";
import type { ChangedEntity } from "../write-types.ts";
import { pack, storedFields, unpack } from "./packed-rows.ts";

/** The key of the row at hand, for `provided`. */
export const NEW_KEY = sql`("~given" ->> -1)::bigint`;

const NOW = sql`(select kindred.now())`;

interface InsertOptions {
  /** It inserts only the rows for which this holds. */
  readonly provided?: SQL | undefined;
  /** It gives back only the keys. They are no part of an answer, so Postgres need not measure them. */
  readonly keysOnly?: boolean | undefined;
}

/** Without it, the table's trigger drops the numbers that new rows bring. */
export const KEEP_NUMBERS = sql`select set_config('kindred.numbered', 'on', true)`;

/** The fields of the kind's sequences, if a row gives any of them. */
export function broughtNumbers({ fields, sequences }: Kind, rows: readonly ChangedEntity[]): Field[] {
  const isBrought = Object.keys(sequences).some((name) => rows.some(({ values }) => name in values));
  return isBrought ? [...fields.values()].filter(({ rule }) => rule === "sequence") : [];
}

/** One statement for any number of rows of a kind. */
export function insertRows(
  view: View,
  kind: Kind,
  rows: readonly ChangedEntity[],
  options: InsertOptions,
): Modification | SQL {
  const numbers = broughtNumbers(kind, rows);
  const fields = [...storedFields(kind), ...numbers];
  const placed = appendingLast(kind, rows);
  const packed = rows.map(({ key, parent, values }, at) => [
    ...pack(storedFields(kind), placed?.[at] ?? values),
    ...numbers.map((field) => encodeValue(field, values[field.name] ?? null)),
    parent?.key ?? null,
    key,
  ]);
  const insert = insertPacked(view, kind, fields, rows, JSON.stringify(packed), options);
  return options.keysOnly ? insert : { with: [], answer: insert };
}

/** Beside a row that gives a position, Postgres can't tell which rows were appended. So those ask for the last positions. */
function appendingLast({ ordered }: Kind, rows: readonly ChangedEntity[]): Values[] | undefined {
  if (!ordered || rows.every(({ values }) => values[POSITION] == null)) return undefined;
  return rows.map(({ values }, at) => ({ ...values, position: values[POSITION] ?? LAST_POSITION - rows.length + at }));
}

const insertPacked = compileOnce<[Kind, readonly Field[], readonly ChangedEntity[], packed: string, InsertOptions]>(
  (shape, kind, fields, rows, packed, options) => {
    shape.note(kind, fields.length, options.keysOnly);
    if (options.provided || rows.some(({ values }) => Object.values(values).some(isComputed))) shape.isRegular = false;
    if (guardsHoldOwnSql(kind)) shape.isRegular = false;
    return [kind, fields, rows, shape.hole(packed), options];
  },
  buildInsert,
);

function buildInsert(
  view: View,
  kind: Kind,
  fields: readonly Field[],
  rows: readonly ChangedEntity[],
  packed: string,
  { provided, keysOnly }: InsertOptions,
): SQL {
  const source = { ...sourceOf(kind, view), followsIndex: true };
  const parentKey = sql`("~given" ->> -2)::bigint`;
  const values = new Map<string, SQL>([
    ["tenant_id", keyParameter(view.tenant)],
    ["id", NEW_KEY],
    ["created_at", NOW],
    ["updated_at", NOW],
    ...[...unpack(fields, '"~given"', rows)].map(([field, value]) => [field.column, value] as const),
  ]);
  if (kind.parent) values.set("parent_id", parentKey);
  if (kind.parent?.parent) {
    const parent = lookedUpByKey(subsource(source, kind.parent));
    // Under row security, a key that is computed within the comparison is not looked up in the index.
    const root = sql`(
      select ${column(parent, rootColumnOf(kind.parent))} from ${table(parent)}
      where ${ofTenant(parent)} and ${column(parent, "id")} = (select ${parentKey}))`;
    values.set("root_id", root);
  }
  return sql`
    insert into ${table(source)} (${sql.raw([...values.keys()].map(quoteName).join(", "))})
    select ${commaList([...values.values()])}
    from jsonb_array_elements(${packed}::jsonb) as "~given" ${provided && sql`where ${provided}`}
    returning ${keysOnly ? column(source, "id") : selectList(source, wholeSelection(kind))}`;
}
