import type { Field } from "../../model/graph/field.ts";
import type { Kind, Relation } from "../../model/graph/kind.ts";
import { treeOfIds } from "../../model/rules/trees/tree.ts";

// These apply to a field by what it refers to, and not by its type. So they are no part of an operator set, and their
// names stay free for the keys of JSON fields.

export const TREE_OPERATORS = ["under", "over"] as const;

export type TreeOperator = (typeof TREE_OPERATORS)[number];

export function isTreeOperator(word: string): word is TreeOperator {
  return TREE_OPERATORS.includes(word as TreeOperator);
}

/** The tree that `word` walks, if it is a tree's operator and applies to this field. */
export function treeWalkedBy(word: string, kind: Kind, field: Field): Relation | undefined {
  return isTreeOperator(word) ? treeOfIds(kind, field) : undefined;
}
