import { type SQL, sql } from "drizzle-orm";
import type { Cells } from "../../db/statement.ts";
import type { Field, Values } from "../../model/graph/field.ts";
import { fieldOf, isLink, type Kind } from "../../model/graph/kind.ts";
import { arrayLiteral } from "../../model/values/array.ts";
import { column, lookedUpByKey, ofTenant, sourceOf, table, type View } from "../../query/sql/table-source.ts";

// The ids that say where an event's entity belongs: a child's parent, and the two ends of a link.

function linkFieldsOf(kind: Kind): Field[] {
  const names = new Set([...(kind.parent ? ["parentId"] : []), ...Object.values(kind.manyToMany)]);
  return [...names].map((name) => fieldOf(kind, name));
}

/** Their columns as JSON, for the row of history called `entry`. A purge's entry holds them itself, since the row is gone. */
export function selectLinks(kinds: readonly Kind[], view: View): SQL {
  const cases = kinds.flatMap((kind) => {
    const names = linkFieldsOf(kind).map((field) => field.column);
    if (names.length === 0) return [];
    const source = lookedUpByKey(sourceOf(kind, view));
    const columns = sql`${arrayLiteral(names)}::text[]`;
    // A parent never changes, but a link may have been pointed elsewhere since.
    const undone = sql`|| kindred.values_before(entry.tenant_id, entry.prefix, entry.entity_id, entry.version + 1, ${columns})`;
    return sql`
      when entry.prefix = ${kind.prefix} then (
        select hstore(${columns}, array[${sql.join(
          names.map((name) => column(source, name)),
          sql.raw(", "),
        )}]::text[])
          ${isLink(kind) ? undone : undefined}
        from ${table(source)} where ${ofTenant(source)} and ${column(source, "id")} = entry.entity_id)`;
  });
  return sql`hstore_to_json(case when entry.action = 'purge' then entry.before ${sql.join(cases)} end)`;
}

export function decodeLinks(kind: Kind, json: string | null | undefined): Values {
  const cells: Cells = JSON.parse(json ?? "{}");
  const ids = linkFieldsOf(kind).flatMap(({ name, column: columnName, type }) => {
    const key = cells[columnName];
    return key == null ? [] : [[name, type.decode(key)]];
  });
  return Object.fromEntries(ids);
}
