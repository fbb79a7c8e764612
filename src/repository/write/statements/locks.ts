import { type SQL, sql } from "drizzle-orm";
import { rootColumnOf, rootKindOf } from "../../../model/graph/kind.ts";
import type { Key } from "../../../model/storage/id.ts";
import { isKeyed } from "../../../query/conditions/match-by-key.ts";
import type { Match } from "../../../query/plan.ts";
import { matchSql } from "../../../query/sql/condition.ts";
import { column, ofTenant, sourceFor, sourceOf, table, type View } from "../../../query/sql/table-source.ts";
import { trustedView } from "../../access/view.ts";

/** A row that is deleted or hidden from the caller now may not be by the next statement, so its group is locked all the same. */
export function lockGroupsOf(tenant: Key, matches: readonly Match[]): SQL[] {
  const all = matches.map((match): Match => ({ ...match, deleted: "include" }));
  return lockGroups(trustedView(tenant), all);
}

/**
 * Locks the roots of the matching rows, by kind and then by key, so that writers wait in line instead of deadlocking.
 * Each later statement then sees those groups as they will be at commit. The lock is the weaker of the two exclusive
 * kinds, so it doesn't hold up references to the root.
 */
export function lockGroups(view: View, matches: readonly Match[]): SQL[] {
  const byRoot = [...Map.groupBy(matches, (match) => rootKindOf(match.kind))].sort(([a], [b]) =>
    a.prefix < b.prefix ? -1 : 1,
  );
  return byRoot.map(([kind, members]) => {
    const isOneGroup = members.length === 1 && members.every(isKeyed);
    const root = { ...sourceOf(kind, view), isKeyed: isOneGroup };
    const keys = members.map((match) => {
      const member = sourceFor(match, view);
      return sql`select ${column(member, rootColumnOf(match.kind))} from ${table(member)} where ${matchSql(member, match)}`;
    });
    // A root is its own group, and need not be looked up twice.
    if (members.length === 1 && members[0]?.kind === kind) return sql`${keys[0]} order by 1 for no key update`;
    const chosen = isOneGroup ? sql`(${keys[0]} limit 1)` : sql`any(array(${sql.join(keys, sql.raw(" union all "))}))`;
    return sql`
      select ${column(root, "id")} from ${table(root)}
      where ${ofTenant(root)} and ${column(root, "id")} = ${chosen}
      order by ${column(root, "id")}
      for no key update`;
  });
}
