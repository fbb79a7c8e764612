import type { SQL } from "drizzle-orm";
import * as v from "valibot";
import { asStored } from "../../model/graph/as-stored.ts";
import type { Field } from "../../model/graph/field.ts";
import type { Kind, Relation } from "../../model/graph/kind.ts";
import { LIMITS } from "../../model/limits.ts";
import { invalidQuery, joinPath } from "../../model/problem.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { isRecord } from "../../model/values/json.ts";
import type { Schema } from "../../model/values/value-type.ts";
import { splitPath, TOO_MANY_RELATIONS } from "../field-path.ts";
import { ALWAYS, allOf, anyOf, type Comparison, type Condition, type InTree } from "../plan.ts";
import { COUNT, filteredKind } from "../relation-count.ts";
import { isTreeOperator, treeWalkedBy } from "../trees/tree-operators.ts";
import { widenToIntended } from "./intended-values.ts";
import { comparedField, type JsonKey, jsonKeyOf } from "./json-keys.ts";
import { defaultOperator, type OperatorSet, operatorFor } from "./operator-set.ts";

interface WhereScope {
  readonly kind: Kind;
  /** The relations that led here. `and`, `or` and `not` are left out, so a path reads like a query parameter. */
  readonly via: readonly string[];
  readonly depth: number;
  readonly operatorSet: OperatorSet;
  readonly budget: { conditions: number };
}

type Member = readonly [name: string, value: unknown];

const UNDEFINED = "Is undefined. Leave the condition out, or give null to match an empty field.";

/** Checks a `where`, whether it came from code, a query string or JSON, and turns it into a condition. */
export function planWhere(
  kind: Kind,
  where: unknown,
  operatorSet: OperatorSet,
  via: readonly string[] = [],
  budget = newConditionBudget(),
): Condition {
  if (where === undefined) return ALWAYS;
  return planNode(where, { kind, via, depth: 0, operatorSet, budget });
}

/** For filters that share one limit on the number of their conditions. */
export function newConditionBudget(): WhereScope["budget"] {
  return { conditions: LIMITS.conditions };
}

function planNode(where: unknown, outer: WhereScope): Condition {
  const scope = { ...outer, depth: outer.depth + 1 };
  const path = joinPath(...scope.via) || "filter";
  if (scope.depth > LIMITS.nesting) throw invalidQuery(path, `Must be nested at most ${LIMITS.nesting} deep.`);
  if (typeof where === "function") return { type: "fragment", build: where as () => SQL | undefined };
  if (!isRecord(where)) throw invalidQuery(path, "Must be an object of conditions.");
  if (Object.keys(where).length === 0) countCondition(scope, path);
  const { own, related } = groupByRelation(scope.kind, Object.entries(where));
  return allOf([
    ...own.map((member) => planMember(member, scope)),
    ...related.map(([relation, members]) => planRelated(relation, members, scope)),
  ]);
}

/** Gathers the names that lead through each relation, so that one related row must meet all their conditions. */
export function groupByRelation<Value>(
  kind: Kind,
  members: readonly (readonly [string, Value])[],
): { own: (readonly [string, Value])[]; related: [Relation, (readonly [rest: string | undefined, Value])[]][] } {
  const groups = [
    ...Map.groupBy(members, ([name]) => (kind.fields.has(name) ? undefined : kind.relations.get(splitPath(name)[0]))),
  ];
  return {
    own: groups.flatMap(([relation, group]) => (relation ? [] : group)),
    related: groups.flatMap(([relation, group]) =>
      relation ? [[relation, group.map(([name, value]) => [splitPath(name)[1], value] as const)]] : [],
    ),
  };
}

function planRelated(
  relation: Relation,
  members: readonly (readonly [string | undefined, unknown])[],
  outer: WhereScope,
): Condition {
  const scope = { ...outer, kind: filteredKind(relation), via: [...outer.via, relation.name] };
  const path = joinPath(...scope.via);
  if (scope.via.length > LIMITS.relationDepth) throw invalidQuery(path, TOO_MANY_RELATIONS);
  const dotted = members.filter((member): member is Member => member[0] !== undefined);
  const nested = members.filter(([rest]) => rest === undefined).map(([, where]) => where);
  const wheres = dotted.length > 0 ? [...nested, Object.fromEntries(dotted)] : nested;
  const all = wheres.flatMap((where) => conjunctsOf(planNode(where, scope)));
  const { onCount, onMembers = [] } = Object.groupBy(all, (one) => (isAboutCount(one, path) ? "onCount" : "onMembers"));
  return {
    type: "related",
    relation: asStored(relation),
    condition: allOf(onMembers),
    count: onCount && allOf(onCount),
  };
}

function conjunctsOf(condition: Condition): Condition[] {
  return condition.type === "and" ? condition.conditions.flatMap(conjunctsOf) : [condition];
}

/** A condition is about one member or about their number, and can't be about both. */
function isAboutCount(condition: Condition, path: string): boolean {
  if (condition.type === "compare") return condition.field === COUNT;
  if (condition.type === "not") return isAboutCount(condition.condition, path);
  const parts = "conditions" in condition ? condition.conditions.map((one) => isAboutCount(one, path)) : [];
  if (parts.includes(true) && parts.includes(false))
    throw invalidQuery(path, `"count" and a field can't share an "or" or a "not". Put that around "${path}" instead.`);
  return parts.includes(true);
}

function planMember([name, value]: Member, scope: WhereScope): Condition {
  const { kind } = scope;
  const path = joinPath(...scope.via, name);
  // Dropping an undefined condition would widen the match, which for a write means changing the wrong rows.
  if (value === undefined) throw invalidQuery(path, UNDEFINED);
  if (name === "not") return { type: "not", condition: planNode(value, scope) };
  if (name === "and" || name === "or") {
    if (!Array.isArray(value)) throw invalidQuery(path, "Must be an array of conditions.");
    if (value.length === 0) countCondition(scope, path);
    if (value.length > LIMITS.conditions) throw tooManyConditions(path);
    return (name === "and" ? allOf : anyOf)(Array.from(value, (member) => planNode(member, scope)));
  }
  const field = kind.fields.get(name);
  const key = field?.type.name === "json" && isRecord(value) ? { field, keys: [] } : jsonKeyOf(kind, name);
  if (key) return planJsonKey(key, value, path, scope);
  if (!field)
    throw invalidQuery(path, unknownNameMessage("field", name, [...kind.fields.keys(), ...kind.relations.keys()]));
  if (!isRecord(value)) {
    const word = value === null ? "eq" : defaultOperator(field, scope.operatorSet);
    const comparison = planComparison(field, word, value, path, scope);
    // An override of a write is given the operator by name, so that a read with the same filter finds the same rows.
    return field.conversion || scope.operatorSet.isForWrite || comparison.type === "tree"
      ? comparison
      : { ...comparison, asWhere: value };
  }
  return allOf(
    operatorsIn(value, path).map(([word, operand]) =>
      planComparison(field, word, operand, joinPath(path, word), scope),
    ),
  );
}

function operatorsIn(value: object, path: string): Member[] {
  const members = Object.entries(value);
  if (members.length === 0) throw invalidQuery(path, "Must name an operator, such as eq.");
  return members;
}

/** Below a JSON field, a name that is no operator's is a further key. */
function planJsonKey(key: JsonKey, value: unknown, path: string, scope: WhereScope): Condition {
  if (key.keys.length > LIMITS.nesting) throw invalidQuery(path, `May name at most ${LIMITS.nesting} keys.`);
  const compare = (word: string, given: unknown, at: string): Condition => {
    const operator = scope.operatorSet.operators.get(word);
    if (!operator) return planJsonKey({ ...key, keys: [...key.keys, ...word.split(".")] }, given, at, scope);
    const like = (sample: unknown, operand: unknown): Condition =>
      planComparison(
        key.keys.length > 0 || key.field.formula ? comparedField(key, operator, sample, at) : key.field,
        word,
        operand,
        at,
        scope,
      );
    if (!Array.isArray(given) || given.length === 0 || word === "eq" || word === "ne")
      return like(word === "null" ? null : given, given);
    if (word !== "in" && word !== "nin") return like(given[0], given);
    const ofEachType = [...Map.groupBy(given, (member) => typeof member).values()];
    return (word === "in" ? anyOf : allOf)(ofEachType.map((members) => like(members[0], members)));
  };
  if (!isRecord(value)) return compare("eq", value, path);
  return allOf(operatorsIn(value, path).map(([word, given]) => compare(word, given, joinPath(path, word))));
}

function planComparison(
  named: Field,
  word: string,
  given: unknown,
  path: string,
  scope: WhereScope,
): Comparison | InTree {
  countCondition(scope, path);
  if (given === undefined) throw invalidQuery(path, UNDEFINED);
  const tree = treeWalkedBy(word, scope.kind, named);
  if (tree && isTreeOperator(word)) {
    const value = parseQueryValue(named.type.schema, given, path);
    return { type: "tree", field: asStored(named), operator: word, tree: asStored(tree), value };
  }
  const { operatorSet } = scope;
  const [name, operandValue] =
    given === null && (word === "eq" || word === "ne") ? ["null", word === "eq"] : [word, given];
  const { operator, operand } = operatorFor(named.type, name, path, operatorSet);
  const value = parseQueryValue(operand.operand ?? operand.schema, operandValue, path);
  const asWhere = named.conversion ? { [name]: value } : { [word]: given };
  const comparison: Comparison = {
    type: "compare",
    field: asStored(named),
    operator,
    operand,
    value,
    asWhere,
    asked: { word: name, given: operandValue },
  };
  return widenToIntended(named, name, operandValue, comparison, operatorSet);
}

export function parseQueryValue<Output>(schema: Schema<Output>, value: unknown, path: string): Output {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (!result.success) throw invalidQuery(path, result.issues[0].message);
  return result.output;
}

function countCondition({ budget }: WhereScope, path: string): void {
  if (--budget.conditions < 0) throw tooManyConditions(path);
}

function tooManyConditions(path: string): Error {
  return invalidQuery(path, `A query may hold at most ${LIMITS.conditions} conditions. Use "in" for a list of values.`);
}
