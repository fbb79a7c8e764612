import { integer } from "drizzle-orm/pg-core";
import * as v from "valibot";
import type { Field } from "../../graph/field.ts";
import type { Kind, Relation } from "../../graph/kind.ts";
import type { Schema } from "../../values/value-type.ts";

/** The name of the field that `ordered: true` adds, and of its column. */
export const POSITION = "position";

/** The most that the column holds. */
export const LAST_POSITION = 2 ** 31 - 1;

/** Postgres appends a new row whose position is 0 or null. */
export function positionColumns() {
  return { position: integer().notNull().default(0) };
}

/** The declared columns, and `position` if the entity is ordered. */
export type WithPosition<C, Ordered> = [Ordered] extends [true] ? C & ReturnType<typeof positionColumns> : C;

export function asPosition(field: Field): Field {
  const schema = v.pipe(field.schema as Schema<number>, v.minValue(1, "Must be at least 1."));
  return { ...field, rule: "order", schema, fixedDefault: undefined, default: () => null };
}

/** A version may rename it. Nothing if the kind is not ordered, or if this model doesn't show the field. */
export function positionFieldOf(kind: Kind): Field | undefined {
  return kind.ordered ? [...kind.fields.values()].find(({ rule }) => rule === "order") : undefined;
}

/** A link is ordered within its parent, so the list at its other end has no order. */
export function isOrderedList({ link, target, field }: Relation): boolean {
  return (link?.kind ?? target).ordered && field.name === "parentId";
}
