import { type SQL, sql } from "drizzle-orm";
import { having } from "../../model/roles/alternatives.ts";
import { parameter } from "../conditions/operators.ts";
import type { InTree } from "../plan.ts";
import {
  column,
  conjunction,
  lookedUpByKey,
  refuseBypass,
  sourceOf,
  subsource,
  type TableSource,
  table,
  visibleRows,
} from "../sql/table-source.ts";

/** A walk goes only through rows that the caller may see, or it would tell what the others refer to. */
export function inTreeSql(source: TableSource, condition: InTree): SQL {
  const { field, operator, tree } = condition;
  source.view.require(tree.target, "list");
  refuseBypass(source.view, tree.target, "relations");
  const isReached = (mayBeDeleted: boolean): SQL => {
    // Postgres takes an array to be short, and so looks its keys up. It would take a walk to be long, and read every row.
    const among = sql`${column(source, field.column)} in (select unnest(array(${selectWalk({ ...source, mayBeDeleted }, condition)})))`;
    return testsEachRow(source) ? sql`(${among}) is true` : among;
  };
  // No live row is beneath a deleted one. But a deleted row has live ones above it, which it must not bring into a match.
  if (!source.mayBeDeleted || operator === "under") return isReached(source.mayBeDeleted);
  return sql`(${isReached(false)} or (${column(source, "live")} is null and ${isReached(true)}))`;
}

/**
 * Whether the rows are found in some other way, as by a key, or by the join that an access rule narrows. Each of them would
 * then read the whole array, unless `is true` has Postgres hash it once.
 */
function testsEachRow({ kind, view, alias, isKeyed, isInRule = false }: TableSource): boolean {
  return isKeyed || (isInRule && alias !== sourceOf(kind, view).alias);
}

/** `union` drops a row that is met again, which ends a circle. `offset 0` has each step looked up by its index. */
function selectWalk(outer: TableSource, { operator, tree, field, value }: InTree): SQL {
  const node = { ...lookedUpByKey(subsource(outer, tree.target)), reach: having(tree.target, ["list"]) };
  const [id, above] = [column(node, "id"), column(node, tree.field.column)];
  const selectNodes = (chosen: SQL): SQL => sql`
    select ${id}, ${above} from ${table(node)}
    where ${conjunction([visibleRows(node), node.mayBeDeleted ? undefined : column(node, "live"), chosen])}`;
  const walk = sql.identifier(`~walk${node.depth}`);
  const step = operator === "under" ? sql`${above} = ${walk}.id` : sql`${id} = ${walk}.above`;
  return sql`
    with recursive ${walk} (id, above) as (
      ${selectNodes(sql`${id} = ${parameter(value, field.type)}`)}
      union
      select step.* from ${walk}, lateral (${selectNodes(step)} offset 0) as step
    )
    select id from ${walk}`;
}
