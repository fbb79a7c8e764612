import type { Kind } from "../../model/graph/kind.ts";
import { invalidQuery, joinPath } from "../../model/problem.ts";
import { ALWAYS, type Condition } from "../plan.ts";
import { OPERATORS, type Operator } from "./operators.ts";

/** Every text meets these when the operand is empty. */
const MET_BY_ANY_TEXT: readonly Operator[] = [
  OPERATORS.contains,
  OPERATORS.startsWith,
  OPERATORS.endsWith,
  OPERATORS.gte,
];

export const BLANK_CONDITION = "Is blank, so it would choose nearly every entity. Give a value, or leave it out.";

/** Refuses a condition that would have a write reach every row by accident, as when a form's field was left empty. */
export function checkBulkCondition(kind: Kind, condition: Condition, nameOf: NameOf): void {
  refuseBlanks(kind, condition, nameOf, "");
  if (condition === ALWAYS)
    throw invalidQuery("filter", `Give a condition: without one, this would change every ${kind.name}.`);
}

/** What the caller calls a stored field. */
type NameOf = (kind: Kind, name: string) => string;

function refuseBlanks(kind: Kind, condition: Condition, nameOf: NameOf, path: string): void {
  if ("conditions" in condition) for (const member of condition.conditions) refuseBlanks(kind, member, nameOf, path);
  if (condition.type === "not") refuseBlanks(kind, condition.condition, nameOf, path);
  if (condition.type === "related") {
    const { target, name } = condition.relation;
    refuseBlanks(target, condition.condition, nameOf, joinPath(path, name));
  }
  if (condition.type === "compare" && condition.value === "" && MET_BY_ANY_TEXT.includes(condition.operator))
    throw invalidQuery(joinPath(path, nameOf(kind, condition.field.name)), BLANK_CONDITION);
}
