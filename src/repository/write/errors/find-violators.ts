import { getTableColumns, type SQL, sql } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import type { Field } from "../../../model/graph/field.ts";
import { LIMITS } from "../../../model/limits.ts";
import { formulaOf } from "../../../model/rules/sql-text.ts";
import { foldCase } from "../../../query/conditions/operators.ts";
import {
  column,
  commaList,
  conjunction,
  keysParameter,
  lookedUpByKey,
  ofTenant,
  sourceOf,
  type TableSource,
  table,
  type View,
  visibleRows,
} from "../../../query/sql/table-source.ts";
import type { CallerContext } from "../../context.ts";
import { differs } from "../rules/lifecycle-rules.ts";
import { pack, storedFields, unpack } from "../statements/packed-rows.ts";
import type { Change, ChangedEntity } from "../write-types.ts";
import { CANDIDATES, hasConflict } from "./conflict-test.ts";
import type { Constraint } from "./constraint-messages.ts";

/** The candidates that break the constraint. None if that can't be told, as for a copy or a custom constraint. */
export async function findViolators(
  { session, view }: CallerContext,
  constraint: Constraint,
  candidates: readonly ChangedEntity[],
  changes: readonly Change[],
): Promise<ChangedEntity[]> {
  if (constraint.type === "custom") return [];
  const { kind } = constraint;
  const fields = storedFields(kind);
  const packed = candidates.map(({ key, parent, values, patches }) => [
    ...pack(fields, values, patches),
    parent?.key ?? null,
    key,
  ]);
  // The write has been undone, so this is each row as it was before.
  const before = lookedUpByKey(sourceOf(kind, view));
  const values = unpack(fields, "given", candidates, before);
  const columns = [
    ...[...values].map(([field, value]) => sql`${value} as ${sql.identifier(field.column)}`),
    sql`coalesce((given ->> -2)::bigint, ${kind.parent ? column(before, "parent_id") : sql`null`}) as parent_id`,
    sql`"~key" as id, "~place", ${column(before, "id")} is not null and ${keepsValues(before, values, constraint)} as "~keeps"`,
  ];
  // The candidates go by their table's name, which is what a check's condition calls them.
  // Their values are computed first, so that an index can look them up under row security.
  const query = sql`
    with "~given" as materialized (
      select ${commaList(columns)}
      from (
        select *, (given ->> -1)::bigint as "~key"
        from jsonb_array_elements(${JSON.stringify(packed)}::jsonb) with ordinality as candidate (given, "~place")
        limit ${candidates.length}
      ) as candidate
      left join lateral (
        select * from ${table(before)} where ${ofTenant(before)} and ${column(before, "id")} = "~key" limit 1
      ) as ${sql.raw(before.alias)} on true
    ), ${CANDIDATES} as materialized (
      select ${commaList([sql`*`, ...generatedValues(constraint)])} from "~given" as ${sql.identifier(kind.table)}
    )
    select "~place" from (
      select "~place", ${violates(view, constraint, candidates, changes)} and not "~keeps" as violates
      from ${CANDIDATES} as ${sql.identifier(kind.table)}
    ) checked
    where violates order by 1 limit ${LIMITS.reportedErrors}`;
  const [found = []] = await session.read([query]).catch(() => []);
  return found.flatMap((cells) => candidates[Number(cells["~place"]) - 1] ?? []);
}

/** A constraint whose definition Kindred knows. */
type Declared = Exclude<Constraint, { type: "custom" }>;

/** The fields that a rule against conflicts reads. */
function sourcesOf(constraint: Declared): readonly Field[] {
  if (constraint.type === "ends") return [constraint.interval.from, constraint.interval.to];
  return constraint.type === "conflict" ? constraint.rule.sources : [];
}

/** The generated columns among those, such as an end that follows from a start and a length. */
function generatedValues(constraint: Declared): SQL[] {
  const columns: Readonly<Record<string, PgColumn>> = getTableColumns(constraint.kind.entity.table);
  return [...new Set(sourcesOf(constraint))].flatMap((field) => {
    const formula = formulaOf(columns[field.name] as PgColumn);
    return formula ? sql`(${formula})::${sql.raw(field.type.sql)} as ${sql.identifier(field.column)}` : [];
  });
}

/** A row that keeps its unique values, or its reference, is not to blame. */
function keepsValues(before: TableSource, values: ReadonlyMap<Field, SQL>, constraint: Declared): SQL {
  if ("condition" in constraint) return sql`false`;
  const own = constraint.type === "unique" ? constraint.fields : sourcesOf(constraint);
  const read = constraint.type === "reference" ? [constraint.relation.field] : own;
  // Postgres may compute a generated column from any field.
  const fields = generatedValues(constraint).length > 0 ? [...values.keys()] : read;
  return conjunction(
    [...values].flatMap(([field, value]) =>
      fields.includes(field) ? sql`not (${differs(before, field, value)})` : [],
    ),
  );
}

/** `offset 0` has each candidate looked up, where Postgres might hash all of the tenant's rows instead. */
function violates(
  view: View,
  constraint: Declared,
  candidates: readonly ChangedEntity[],
  changes: readonly Change[],
): SQL {
  if ("condition" in constraint) return sql`not (${constraint.condition})`;
  const given = ({ column: name }: Field): SQL => sql`${sql.identifier(constraint.kind.table)}.${sql.identifier(name)}`;
  const staying = (stored: TableSource): SQL[] => [
    column(stored, "live"),
    ...changes.flatMap((change) => change.deletes?.(stored) ?? []).map((deleted) => sql`(${deleted}) is not true`),
  ];
  if (constraint.type === "reference") {
    const { field, target } = constraint.relation;
    const stored = lookedUpByKey(sourceOf(target, view));
    const created = changes
      .flatMap(({ entities }) => entities)
      .flatMap(({ kind, event, key }) => (kind === target && event === "Create" ? key : []));
    return sql`${given(field)} is not null and ${given(field)} <> all(${keysParameter(created)}) and not exists (
      select from ${table(stored)}
      where ${conjunction([visibleRows(stored), ...staying(stored)])} and ${column(stored, "id")} = ${given(field)}
      offset 0)`;
  }
  const stored = lookedUpByKey(sourceOf(constraint.kind, view));
  const isOther = sql`${column(stored, "id")} <> all(${keysParameter(candidates.map(({ key }) => key))})`;
  const stays = conjunction([ofTenant(stored), ...staying(stored), isOther]);
  if (constraint.type === "conflict") return hasConflict(constraint.kind, constraint.rule, stored, stays);
  const indexed = (field: Field): SQL => (field.foldedColumn ? foldCase(given(field)) : given(field));
  const values = commaList(constraint.fields.map(indexed));
  const equal = constraint.fields.map(
    (field) => sql`${column(stored, field.foldedColumn ?? field.column)} = (select ${indexed(field)})`,
  );
  return sql`(${values}) is not null and (
    row_number() over (partition by ${values} order by not "~keeps", "~place") > 1 or exists (
      select from ${table(stored)} where ${conjunction([stays, ...equal])} offset 0))`;
}
