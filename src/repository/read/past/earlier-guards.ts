import { type SQL, sql } from "drizzle-orm";
import { isRecorded } from "../../../model/graph/field.ts";
import { descendantsOf } from "../../../model/graph/kind.ts";
import { guardsOf, termsOf } from "../../../query/conditions/guards.ts";
import type { Condition } from "../../../query/plan.ts";
import { barredActions, meetsGuard } from "../../../query/sql/lifecycle.ts";
import {
  column,
  conjunction,
  descendsFrom,
  lookedUpByKey,
  ofTenant,
  subsource,
  type TableSource,
  table,
} from "../../../query/sql/table-source.ts";

/**
 * The actions whose guards are not known to have held at an instant. Rollups and relations have no history, so a guard
 * counts only if it holds today, and what it reads has not changed since. `undone` is an hstore of the changed columns.
 */
export function barredAsOf(source: TableSource, instant: SQL, undone: SQL): SQL | undefined {
  const isUnchanged = (term: Condition): SQL => {
    if (term.type === "compare" && isRecorded(term.field)) return sql`not exist(${undone}, ${term.field.column}::text)`;
    return staysInGroup(term) ? descendantsUnchanged(source, instant) : sql`${instant} >= kindred.now()`;
  };
  return barredActions(
    guardsOf(source.kind),
    (guard) => sql`not (${conjunction([meetsGuard(source, guard), ...termsOf(guard.condition).map(isUnchanged)])})`,
  );
}

/** Whether it reads only the entity and its descendants. */
function staysInGroup(term: Condition): boolean {
  if (term.type !== "related") return term.type === "compare";
  return term.relation.type === "children" && termsOf(term.condition).every(staysInGroup);
}

function descendantsUnchanged(source: TableSource, instant: SQL): SQL {
  const each = descendantsOf(source.kind).map((kind) => {
    const descendant = lookedUpByKey(subsource(source, kind));
    return sql`not exists (
      select from ${table(descendant)}
      where ${ofTenant(descendant)} and ${descendsFrom(descendant, source.kind, column(source, "id"))}
        and ${column(descendant, "updated_at")} > ${instant})`;
  });
  return conjunction(each);
}
