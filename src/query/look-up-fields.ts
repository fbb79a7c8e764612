import { offers } from "../model/declare/options/operations.ts";
import type { Field } from "../model/graph/field.ts";
import { isToMany, type Relation } from "../model/graph/kind.ts";
import { isOrdered } from "./conditions/operators.ts";

/** The target's fields that can stand for its id in a file, as `code` does in the column `customer.code`. */
export function lookUpFields(relation: Relation): Field[] {
  const { target, link } = relation;
  if ((isToMany(relation) && !link) || !offers(target, "findMany")) return [];
  const unique = target.unique.flatMap((names) => (names.length === 1 && target.fields.get(names[0] ?? "")) || []);
  return unique.filter((field) => isOrdered(field.type));
}
