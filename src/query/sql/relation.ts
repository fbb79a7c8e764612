import { type SQL, sql } from "drizzle-orm";
import type { Relation } from "../../model/graph/kind.ts";
import type { FieldPath } from "../plan.ts";
import { column, conjunction, type TableSource, table, visibleRows } from "./table-source.ts";

/**
 * The rows of `inner` that a row of `outer` leads to. Every filter, sort, group and include that crosses a relation
 * does so here.
 */
export function joinCondition(outer: TableSource, relation: Relation, inner: TableSource): SQL {
  outer.view.require(inner.kind, "read");
  const [near, far] = relation.type === "children" ? ["id", relation.field.column] : [relation.field.column, "id"];
  // A row in the recycle bin is seen with its relatives, deleted or not. But a rule sees only the children that were
  // deleted with it, or deleting a team would let its former members back in.
  const isSeenDeleted =
    outer.isInRule && relation.type === "children"
      ? sql`${column(inner, "deleted_with")} = ${column(outer, "deleted_with")}`
      : sql`${column(outer, "live")} is null`;
  const live = outer.mayBeDeleted ? sql`(${column(inner, "live")} or ${isSeenDeleted})` : column(inner, "live");
  return conjunction([visibleRows(inner), live, sql`${column(inner, far)} = ${column(outer, near)}`]);
}

function joined(outer: TableSource, relation: Relation): TableSource {
  const place = [...outer.kind.relations.values()].indexOf(relation);
  return { ...outer, kind: relation.target, alias: `${outer.alias}_${place}` };
}

/** The table, joined once to each row that `paths` lead through. */
export function tableWithJoins(source: TableSource, paths: readonly FieldPath[]): SQL {
  const joins = new Map<string, SQL>();
  for (const { via } of paths) {
    via.reduce((outer, relation) => {
      const inner = joined(outer, relation);
      joins.set(inner.alias, sql` left join ${table(inner)} on ${joinCondition(outer, relation, inner)}`);
      return inner;
    }, source);
  }
  return sql.join([table(source), ...joins.values()]);
}

export function pathColumn(source: TableSource, { via, field }: FieldPath): SQL {
  return column(via.reduce(joined, source), field.column);
}
