import type { Field } from "../../model/graph/field.ts";
import { guardsHoldOwnSql } from "../conditions/guards.ts";
import { OPERATORS, type Operator } from "../conditions/operators.ts";
import {
  ALWAYS,
  type Comparison,
  type Condition,
  type ListPlan,
  type Match,
  type Selection,
  type SortKey,
} from "../plan.ts";
import type { Shape } from "./compile-once.ts";

// Each of these notes a part of a plan in its shape, and gives that part with stand-ins for its values.
// Whatever a statement's text comes to depend on must be noted here.

const { eq, ne, gt, gte, lt, lte, nin, has } = OPERATORS;
/** These make a parameter of their value, and don't look at it. */
const BLIND: ReadonlySet<Operator> = new Set([eq, ne, gt, gte, lt, lte, OPERATORS.in, nin, has]);

export function pageWithHoles(shape: Shape, plan: ListPlan): ListPlan {
  // The nulls and long texts of a position change the statement, and offsets are too many to keep.
  if (plan.after || plan.offset > 0) shape.isRegular = false;
  shape.note(plan.limit);
  noteSort(shape, plan.sort);
  return { ...plan, match: matchWithHoles(shape, plan.match), selection: selectionWithHoles(shape, plan.selection) };
}

export function matchWithHoles(shape: Shape, { kind, ancestors, condition, deleted }: Match): Match {
  shape.note(kind, deleted, ancestors.length, ...ancestors.map((ancestor) => ancestor.kind));
  return {
    kind,
    deleted,
    ancestors: ancestors.map((ancestor) => ({ ...ancestor, key: shape.hole(ancestor.key) })),
    condition: conditionWithHoles(shape, condition),
  };
}

export function selectionWithHoles(shape: Shape, selection: Selection): Selection {
  const { kind, shown, fields, includes, counts } = selection;
  shape.note(kind, shown?.includes("actions"), counts.length, ...counts, includes.length);
  if (guardsHoldOwnSql(kind)) shape.isRegular = false;
  // Only a selection of the whole entity has a list of fields that outlives its request.
  if (fields.length === kind.fields.size) shape.note("all");
  else shape.note(fields.length, ...fields);
  if (includes.length === 0) return selection;
  return {
    ...selection,
    includes: includes.map((include) => {
      shape.note(include.relation, include.limit);
      noteSort(shape, include.sort);
      const condition = conditionWithHoles(shape, include.condition);
      return { ...include, condition, selection: selectionWithHoles(shape, include.selection) };
    }),
  };
}

function noteSort(shape: Shape, sort: readonly SortKey[]): void {
  shape.note(sort.length);
  for (const { name, via, field, nullable, descending } of sort) {
    shape.note(name === "id", nullable, descending, via.length, ...via);
    noteField(shape, field);
  }
}

/** A field with a formula is made for one request. */
function noteField(shape: Shape, field: Field): void {
  if (field.formula) shape.isRegular = false;
  else shape.note(field);
}

function conditionWithHoles(shape: Shape, condition: Condition): Condition {
  shape.note(condition === ALWAYS ? "always" : condition.type);
  if (condition === ALWAYS) return condition;
  switch (condition.type) {
    case "and":
    case "or":
      shape.note(condition.conditions.length);
      return { ...condition, conditions: condition.conditions.map((member) => conditionWithHoles(shape, member)) };
    case "not":
      return { ...condition, condition: conditionWithHoles(shape, condition.condition) };
    case "related":
      shape.note(condition.relation, condition.count !== undefined);
      return {
        ...condition,
        condition: conditionWithHoles(shape, condition.condition),
        count: condition.count && conditionWithHoles(shape, condition.count),
      };
    case "compare":
      return comparisonWithHoles(shape, condition);
    default:
      shape.isRegular = false;
      return condition;
  }
}

function comparisonWithHoles(shape: Shape, comparison: Comparison): Comparison {
  const { field, operator, operand, value } = comparison;
  noteField(shape, field);
  if (operator === OPERATORS.null) {
    shape.note(operator, Boolean(value));
    return comparison;
  }
  if (!BLIND.has(operator)) {
    shape.isRegular = false;
    return comparison;
  }
  // A list of one key is looked up as that key is.
  shape.note(operator, operand.sql, operand.element !== undefined, Array.isArray(value) && value.length <= 1);
  const hole = shape.hole(operand.encode(value));
  return { ...comparison, operand: { ...operand, encode: () => hole } };
}
