import { type SQL, sql } from "drizzle-orm";
import { encodeValue, type Field, isComputed, type Values } from "../../../model/graph/field.ts";
import { fieldOf } from "../../../model/graph/kind.ts";
import type { Edit } from "../../../model/input/edit.ts";
import { parameter } from "../../../query/conditions/operators.ts";
import { column, commaList, type TableSource, table } from "../../../query/sql/table-source.ts";

/** `beside` is a further table for the new values to read. */
export function updateRows(
  source: TableSource,
  assigned: ReadonlyMap<Field, SQL>,
  chosen: SQL,
  returned: SQL,
  beside?: SQL,
): SQL {
  const settings = [...assigned].map(([field, value]) => sql`${sql.identifier(field.column)} = ${value}`);
  // An edit that changes nothing is still a write: the stamp trigger moves the version.
  return sql`
    update ${table(source)} set ${settings.length > 0 ? commaList(settings) : sql`version = version`}
    ${beside && sql`from ${beside}`} where ${chosen}
    returning ${returned}`;
}

/** The new value of each field that the edit names. */
export function assignments(source: TableSource, { values, patches = {}, increments = {} }: Edit): Map<Field, SQL> {
  const each = (given: Values, compute: (field: Field, value: unknown, stored: SQL) => SQL): [Field, SQL][] =>
    Object.entries(given).map(([name, value]) => {
      const field = fieldOf(source.kind, name);
      return [field, compute(field, value, column(source, field.column))];
    });
  return new Map([
    ...each(values, (field, value) =>
      isComputed(value) ? value : sql`${encodeValue(field, value)}::${sql.raw(field.type.sql)}`,
    ),
    ...each(patches, ({ type }, patch, stored) => sql`kindred.merge_patch(${stored}, ${parameter(patch, type)})`),
    ...each(increments, ({ type }, amount, stored) => sql`(coalesce(${stored}, 0) + ${parameter(amount, type)})`),
  ]);
}
