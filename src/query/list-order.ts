import { type SQL, sql } from "drizzle-orm";
import { asStored } from "../model/graph/as-stored.ts";
import type { Field } from "../model/graph/field.ts";
import { type EntityKey, fieldOf, type Kind, type Relation, rowKindOf } from "../model/graph/kind.ts";
import { isOrderedList, POSITION, positionFieldOf } from "../model/rules/order/position.ts";
import { quoteName } from "../model/storage/sql-names.ts";
import type { SortKey } from "./plan.ts";
import { planSort } from "./sort.ts";
import { keyParameter } from "./sql/table-source.ts";

// How the members of ordered lists are sorted when a query names no sort.

/** The entity whose relation a list's path names. */
export type ListHolder = EntityKey & { readonly relation: Relation };

const ascending = (field: Field): SortKey => ({ via: [], field, name: field.name, nullable: false, descending: false });

/** The order of a list that is included in its holder. */
export function sortOfIncluded(relation: Relation): SortKey[] {
  const stored = asStored(relation);
  const byId = planSort(stored.target, []);
  if (!isOrderedList(stored)) return byId;
  return [{ ...ascending(fieldOf(rowKindOf(stored), POSITION)), isOfLink: stored.link !== undefined }, ...byId];
}

/** The order of a page. Its cursor holds the last position, so a caller who can't see positions gets creation order. */
export function sortOfPage(kind: Kind, ancestors: readonly EntityKey[], holder?: ListHolder): SortKey[] {
  const byId = planSort(kind, []);
  if (holder?.relation.link && isOrderedList(holder.relation)) return [ascending(positionOfLink(holder)), ...byId];
  const position = positionFieldOf(kind);
  if (!position || kind.withholding?.masked.includes(POSITION)) return byId;
  const stored = asStored(kind);
  const isOneList = ancestors.some((ancestor) => ancestor.kind === stored.parent);
  return [...(isOneList ? [] : [ascending(fieldOf(stored, "parentId"))]), ascending(asStored(position)), ...byId];
}

function positionOfLink({ key, relation }: ListHolder): Field {
  const { kind, field } = relation.link as NonNullable<Relation["link"]>;
  const formula = (column: (name: string) => SQL): SQL => sql`(
    select "~link".position from ${sql.raw(quoteName(kind.table))} "~link"
    where "~link".tenant_id = ${column("tenant_id")} and "~link".parent_id = ${keyParameter(key)}
      and "~link".${sql.identifier(field.column)} = ${column("id")}
    order by "~link".live, "~link".id desc limit 1)`;
  return { ...fieldOf(kind, POSITION), name: `${relation.name}.${POSITION}`, index: undefined, formula };
}
