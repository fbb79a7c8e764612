import { type SQL, sql } from "drizzle-orm";
import type { Field } from "../../../model/graph/field.ts";
import { LIMITS } from "../../../model/limits.ts";
import { decodeRow } from "../../../query/selection.ts";
import {
  column,
  commaList,
  conjunction,
  lookedUpByKey,
  ofTenant,
  sourceOf,
  table,
  type View,
  visibleRows,
} from "../../../query/sql/table-source.ts";
import type { CallerContext } from "../../context.ts";
import { pack, storedFields, unpack } from "../statements/packed-rows.ts";
import type { ChangedEntity } from "../write-types.ts";
import type { Constraint } from "./constraint-messages.ts";

/** The candidates that break the constraint. None if that can't be told, as for a column that Postgres computes. */
export async function findViolators(
  { session, view }: CallerContext,
  constraint: Constraint,
  candidates: readonly ChangedEntity[],
): Promise<ChangedEntity[]> {
  const { kind } = constraint;
  const fields = storedFields(kind);
  const rows = candidates.map(({ key, parent, original, values }) => ({
    key,
    parentKey: parent?.key ?? original?.parent_id ?? null,
    values: { ...(original && decodeRow({ fields }, original)), ...values },
  }));
  const packed = rows.map(({ key, parentKey, values }) => [...pack(fields, values), parentKey, key]);
  const columns = [...unpack(fields, "given", rows)].map(
    ([field, value]) => sql`${value} as ${sql.identifier(field.column)}`,
  );
  // The candidates go by their table's name, which is what a check's condition calls them.
  // The inner limit has their values computed first, so that an index can look them up under row security.
  const query = sql`
    select "~place" from (
      select "~place", ${violates(view, constraint)} as violates from (
        select ${commaList([...columns, sql`(given ->> -2)::bigint as parent_id, (given ->> -1)::bigint as id, "~place"`])}
        from jsonb_array_elements(${JSON.stringify(packed)}::jsonb) with ordinality as candidate (given, "~place")
        limit ${candidates.length}
      ) as ${sql.identifier(kind.table)}
    ) checked
    where violates order by 1 limit ${LIMITS.reportedErrors}`;
  const [found = []] = await session.read([query]).catch(() => []);
  return found.flatMap((cells) => candidates[Number(cells["~place"]) - 1] ?? []);
}

/** `offset 0` has each candidate looked up, where Postgres might hash all of the tenant's rows instead. */
function violates(view: View, constraint: Constraint): SQL {
  if (constraint.type === "check") return sql`not (${constraint.condition})`;
  const given = ({ column: name }: Pick<Field, "column">): SQL =>
    sql`${sql.identifier(constraint.kind.table)}.${sql.identifier(name)}`;
  if (constraint.type === "reference") {
    const { field, target } = constraint.relation;
    const stored = lookedUpByKey(sourceOf(target, view));
    return sql`${given(field)} is not null and not exists (
      select from ${table(stored)} where ${visibleRows(stored)} and live and ${column(stored, "id")} = ${given(field)}
      offset 0)`;
  }
  const stored = lookedUpByKey(sourceOf(constraint.kind, view));
  const values = commaList(constraint.fields.map(given));
  const equal = conjunction(constraint.fields.map((field) => sql`${column(stored, field.column)} = ${given(field)}`));
  return sql`(${values}) is not null and (
    row_number() over (partition by ${values} order by "~place") > 1 or exists (
      select from ${table(stored)}
      where ${ofTenant(stored)} and live and ${equal} and ${column(stored, "id")} <> ${given({ column: "id" })}
      offset 0))`;
}
