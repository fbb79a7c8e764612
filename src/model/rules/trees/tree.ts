import { declarationError } from "../../declare/declaration.ts";
import type { Field } from "../../graph/field.ts";
import { isToMany, type Kind, type Relation, referencesOf } from "../../graph/kind.ts";
import { constraintName } from "../../storage/sql-names.ts";

/** The reference by which the kind's entities form a tree. A kind that is shown without that field has none. */
export function treeOf(kind: Kind): Relation | undefined {
  return referencesOf(kind).find(({ field }) => field.isTree);
}

/** The tree whose ids the field holds: the kind's own for `id`, and the target's for `parentId` or a reference. */
export function treeOfIds(kind: Kind, field: Field): Relation | undefined {
  if (field.type.name !== "id") return undefined;
  if (field.name === "id") return treeOf(kind);
  const relation = [...kind.relations.values()].find((one) => !isToMany(one) && one.field.name === field.name);
  return relation && treeOf(relation.target);
}

/** The constraint that Postgres names when it refuses a circle. */
export function treeConstraint({ prefix }: Kind): string {
  return constraintName(prefix, "tree");
}

export function checkTree(kind: Kind): void {
  const [first, second] = referencesOf(kind).filter(({ field }) => field.isTree);
  if (!first) return;
  const { field, target } = first;
  const mistake =
    (second && `"${field.name}" and "${second.field.name}" can't both be its tree. Remove { tree: true } from one.`) ||
    (target !== kind &&
      `the tree "${field.name}" must refer to "${kind.name}", and not to "${target.name}". Change its ref(), or remove { tree: true }.`) ||
    (!field.nullable && `the top of a tree refers to nothing, so "${field.name}" must be nullable. Remove .notNull().`);
  if (mistake) throw declarationError(kind.name, mistake);
}
