import { type SQL, sql } from "drizzle-orm";
import { isToMany, type Relation } from "../../model/graph/kind.ts";
import { having, type Reach, reading } from "../../model/roles/alternatives.ts";
import type { Permission } from "../../model/roles/permissions.ts";
import type { FieldPath } from "../plan.ts";
import { COUNT } from "../relation-count.ts";
import {
  column,
  conjunction,
  fieldValue,
  lookedUpByKey,
  refuseBypass,
  storedColumn,
  subsource,
  type TableSource,
  table,
  visibleRows,
} from "./table-source.ts";

// Every filter, sort, group, count and include that crosses a relation does so here.

const permissionToFollow = (relation: Relation): Permission => (isToMany(relation) ? "list" : "get");

/** The rows that a relation leads to, which only an alternative that may follow it reaches. */
export function relatedSource(outer: TableSource, relation: Relation): TableSource {
  return { ...subsource(outer, relation.target), reach: having(relation.target, [permissionToFollow(relation)]) };
}

/** The FROM and WHERE clauses that give the rows of `inner` which a row of `outer` leads to. */
export function fromRelated(
  outer: TableSource,
  relation: Relation,
  inner: TableSource,
  paths: readonly FieldPath[] = [],
): SQL {
  const tables = tableWithJoins(inner, paths);
  const { link, field } = relation;
  if (!link) return sql`from ${tables} where ${joinCondition(outer, relation, inner)}`;
  // A link is part of the relation, so it needs no scope of its own.
  outer.view.require(inner.kind, "list");
  for (const kind of [inner.kind, link.kind]) refuseBypass(outer.view, kind, "relations");
  // One alternative must read both ends.
  const reach: Reach = (role) => having(inner.kind, ["list"])(role) && reading(outer.kind)(role);
  const links = { ...inner, kind: link.kind, alias: linkAlias(inner), reach };
  return sql`from ${table(links)}, ${tables} where ${conjunction([
    ...[visibleRows(links), liveCondition(outer, links, wasDeletedWith(outer, links))],
    sql`${column(links, field.column)} = ${column(outer, "id")}`,
    ...[visibleRows(inner), column(inner, "live")],
    sql`${column(inner, "id")} = ${column(links, link.field.column)}`,
  ])}`;
}

const linkAlias = ({ alias }: TableSource): string => `${alias}_link`;

function joinCondition(outer: TableSource, relation: Relation, inner: TableSource): SQL {
  outer.view.require(inner.kind, permissionToFollow(relation));
  refuseBypass(outer.view, inner.kind, "relations");
  const [near, far] = isToMany(relation) ? ["id", relation.field.column] : [relation.field.column, "id"];
  const live = liveCondition(outer, inner, deletedRelatives(outer, relation, inner));
  return conjunction([visibleRows(inner), live, sql`${column(inner, far)} = ${column(outer, near)}`]);
}

/**
 * Which deleted rows a row in the recycle bin leads to: its family and what it refers to, but not what once referred to
 * it. A rule sees only the lists that were deleted with it, or deleting a team would let its former members back in.
 */
function deletedRelatives(outer: TableSource, relation: Relation, inner: TableSource): SQL | undefined {
  if (outer.isInRule && isToMany(relation)) return wasDeletedWith(outer, inner);
  return relation.type === "referrers" ? undefined : sql`${column(outer, "live")} is null`;
}

function wasDeletedWith(outer: TableSource, inner: TableSource): SQL {
  return sql`${column(inner, "deleted_with")} = ${column(outer, "deleted_with")}`;
}

function liveCondition(outer: TableSource, inner: TableSource, orDeleted: SQL | undefined): SQL {
  return outer.mayBeDeleted && orDeleted ? sql`(${column(inner, "live")} or ${orDeleted})` : column(inner, "live");
}

/** One row, whose `count` is the number of related rows. `condition` narrows them. */
export function selectRelatedCount(
  outer: TableSource,
  relation: Relation,
  condition?: (inner: TableSource) => SQL,
): SQL {
  const inner = lookedUpByKey(relatedSource(outer, relation));
  return sql`select count(*) ${fromRelated(outer, relation, inner)} ${condition && sql`and ${condition(inner)}`}`;
}

function joined(outer: TableSource, relation: Relation): TableSource {
  const place = [...outer.kind.relations.values()].indexOf(relation);
  return { ...relatedSource(outer, relation), depth: outer.depth, alias: `${outer.alias}_${place}` };
}

/** The table, joined once to each row that `paths` lead through, and to each count that they end in. */
export function tableWithJoins(source: TableSource, paths: readonly FieldPath[]): SQL {
  const joins = new Map<string, SQL>();
  for (const { via } of paths) {
    via.reduce((outer, relation) => {
      const inner = joined(outer, relation);
      const join = isToMany(relation)
        ? sql`lateral (${selectRelatedCount(outer, relation)}) as ${sql.raw(inner.alias)} on ${column(outer, "id")} is not null`
        : sql`${table(inner)} on ${joinCondition(outer, relation, inner)}`;
      joins.set(inner.alias, sql` left join ${join}`);
      return inner;
    }, source);
  }
  return sql.join([table(source), ...joins.values()]);
}

/** The row that relations to one lead to, among those that `tableWithJoins` joins. */
export function sourceAt(source: TableSource, via: readonly Relation[]): TableSource {
  return via.reduce(joined, source);
}

export function pathColumn(source: TableSource, { via, field, isOfLink }: FieldPath): SQL {
  if (isOfLink) return storedColumn({ alias: linkAlias(source) }, field.column);
  // A count is no column of the kind, even if the kind has one of that name.
  if (field === COUNT) return storedColumn(sourceAt(source, via), field.column);
  return fieldValue(sourceAt(source, via), field);
}
