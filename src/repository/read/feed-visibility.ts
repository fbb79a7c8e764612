import { type SQL, sql } from "drizzle-orm";
import { textOf } from "../../db/sql-text.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { having, type Reach } from "../../model/roles/alternatives.ts";
import { quoteName } from "../../model/storage/sql-names.ts";
import { arrayLiteral } from "../../model/values/array.ts";
import { column, ofTenant, sourceOf, type TableSource, table, type View } from "../../query/sql/table-source.ts";

// Which rows of history a caller's feed has. Each condition is about the row called `entry`.

const isOneOf = (kinds: readonly Kind[]): SQL =>
  sql`entry.prefix = any(${arrayLiteral(kinds.map(({ prefix }) => prefix))}::text[])`;

const isEntryOf = (source: TableSource): SQL => sql`${ofTenant(source)} and ${column(source, "id")} = entry.entity_id`;

/** The alternatives whose rows are in the feed. */
export const following = (kind: Kind): Reach => having(kind, ["list", "history"]);

/** The kinds whose history the caller may read, each with the condition on its rows, if there is one. */
function followed(view: View, kinds: readonly Kind[]): { source: TableSource; rule: SQL | undefined }[] {
  return kinds
    .filter((kind) => view.allows(kind, "history") && !view.bypassRefusal?.(kind, "changes"))
    .map((kind) => ({ ...sourceOf(kind, view), mayBeDeleted: true, reach: following(kind) }))
    .map((source) => ({ source, rule: view.rowCondition(source) }));
}

/** The entries of entities that the caller may see now, with their history. */
export function visibleEntries(view: View, kinds: readonly Kind[]): SQL {
  const all = followed(view, kinds);
  const confined = all.flatMap(({ source, rule }) =>
    rule
      ? sql` or entry.prefix = ${source.kind.prefix} and exists (
          select from ${table(source)} where ${isEntryOf(source)} and ${rule})`
      : [],
  );
  return sql`${isOneOf(all.flatMap(({ source, rule }) => (rule ? [] : source.kind)))}${sql.join(confined)}`;
}

/**
 * The entries by which the caller may have lost an entity. A purge leaves nothing to judge a rule by, so every purge is
 * one. With `withHiding`, so is an update of an entity that the caller could see just before it.
 */
export function removalEntries(view: View, kinds: readonly Kind[], withHiding: boolean): SQL {
  const hidings = (withHiding ? followed(view, kinds) : []).flatMap(({ source, rule }) =>
    rule ? sql` or ${wasVisible(source, rule)}` : [],
  );
  return sql`entry.action = 'purge' and ${isOneOf(kinds)}${sql.join(hidings)}`;
}

function wasVisible(source: TableSource, rule: SQL): SQL {
  // Only a change to a column that the rule names can hide the entity. A rule may hold SQL, so its text is searched.
  const { text } = textOf(rule);
  const named = [...source.kind.fields.values()].filter((field) => text.includes(quoteName(field.column)));
  const names = sql`${arrayLiteral(named.map((field) => field.column))}::text[]`;
  const present = { ...source, alias: "present" };
  return sql`entry.prefix = ${source.kind.prefix} and entry.action = 'update' and exists_any(entry.before, ${names}) and exists (
    select from ${table(present)}, kindred.with_values(
      present.*, kindred.values_before(entry.tenant_id, entry.prefix, entry.entity_id, entry.version, ${names})
    ) as ${sql.raw(source.alias)}
    where ${isEntryOf(present)} and ${rule})`;
}
