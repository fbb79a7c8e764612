import * as v from "valibot";
import type { Field } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { invalidQuery, joinPath, quote } from "../../model/problem.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { arrayOf, quoteMember, splitList } from "../../model/values/array.ts";
import { JSON_VALUE } from "../../model/values/json.ts";
import { BOOLEAN } from "../../model/values/number.ts";
import { TEXT } from "../../model/values/text.ts";
import type { ValueType } from "../../model/values/value-type.ts";
import { jsonKeyOf } from "../../query/conditions/json-keys.ts";
import { defaultOperator, type OperatorSet, operatorFor } from "../../query/conditions/operator-set.ts";
import { isOrdered } from "../../query/conditions/operators.ts";
import { splitPath } from "../../query/field-path.ts";
import { treeWalkedBy } from "../../query/trees/tree-operators.ts";
import type { QueryParameter } from "./query-string.ts";

export interface FilterScope {
  readonly operatorSet: OperatorSet;
  readonly via: readonly string[];
  /** Other names that would have been understood here. */
  readonly parameters: readonly string[];
  readonly keepsBlanks?: boolean | undefined;
}

/** The names of aggregates hold dots themselves, so the operator is what follows the last one. */
export function splitOperator(kind: Kind, name: string): [subject: string, operator: string | undefined] {
  const dot = kind.fields.has(name) ? -1 : name.lastIndexOf(".");
  return dot < 0 ? [name, undefined] : [name.slice(0, dot), name.slice(dot + 1)];
}

/** Turns one parameter, such as `freight.gte=500`, into conditions that must all hold. */
export function parseComparisons(kind: Kind, parameter: QueryParameter, scope: FilterScope): unknown[] {
  const [name] = parameter;
  const [subject, word] = splitOperator(kind, name);
  const isOperator = word !== undefined && scope.operatorSet.operators.has(word);
  if (jsonKeyOf(kind, isOperator ? subject : name))
    return isOperator ? onJsonKey(subject, word, parameter, scope) : onJsonKey(name, "eq", parameter, scope);
  const field = kind.fields.get(subject);
  if (!field) throw invalidQuery(joinPath(...scope.via, name), unknownParameterMessage(kind, name, subject, scope));
  if (word === undefined || !treeWalkedBy(word, kind, field)) return onField(field, word, parameter, scope);
  return textsOf(parameter, word, field.type, scope).map((text) => ({ [field.name]: { [word]: text.trim() } }));
}

function onField(field: Field, named: string | undefined, parameter: QueryParameter, scope: FilterScope): unknown[] {
  const { operatorSet, via } = scope;
  const path = joinPath(...via, parameter[0]);
  const word = named ?? defaultOperator(field, { ...operatorSet, isForWrite: scope.keepsBlanks === true });
  const { operand } = operatorFor(field.type, word, path, operatorSet);
  const values = textsOf(parameter, word, operand, scope).map((text) => {
    const value = operand.fromText(isSpaceSignificant(operand) ? text : text.trim());
    if (word === "eq") refuseOtherSpelling(path, text, value, operand, operatorSet);
    return value;
  });
  if (word === "eq" && values.length > 1 && isOrdered(field.type)) return [{ [field.name]: { in: values } }];
  const isBare = named === undefined && operand.name !== "json" && operand.name !== "mapped";
  const conditions = values.map((value) => ({ [field.name]: isBare ? value : { [word]: value } }));
  return (named ?? "eq") === "eq" && conditions.length > 1 ? [{ or: conditions }] : conditions;
}

const isSpaceSignificant = ({ name }: ValueType): boolean => ["text", "enum", "json", "mapped"].includes(name);

const SUBSTRING = ["contains", "startsWith", "endsWith"];

/** The text of each condition. The parts of a list are joined, and a read leaves out a blank that can't be a value. */
function textsOf(
  [, texts, areMembers]: QueryParameter,
  word: string,
  operand: ValueType,
  scope: FilterScope,
): string[] {
  const asksNothing = (text: string): boolean =>
    SUBSTRING.includes(word)
      ? text === ""
      : text.trim() === "" && !v.is(operand.operand ?? operand.schema, operand.fromText(text));
  const given = scope.keepsBlanks ? [...texts] : texts.filter((text) => !asksNothing(text));
  if (!operand.element || given.length === 0) return given;
  if (areMembers) return [given.map(quoteMember).join()];
  const areParts = word === "in" || word === "nin" || (word === "between" && !given[0]?.includes(","));
  return areParts ? [given.filter((text) => text !== "").join()] : given;
}

/** A URL doesn't say whether `1234` is a number or text. An equality takes both, and an order the number. */
function onJsonKey(key: string, word: string, parameter: QueryParameter, scope: FilterScope): unknown[] {
  const { fromText } = JSON_VALUE;
  const both = (text: string): unknown[] => {
    const value = fromText(text);
    return Number.isNaN(value)
      ? [text]
      : typeof value === "number" || typeof value === "boolean"
        ? [value, text]
        : [value];
  };
  const isList = ["in", "nin", "between"].includes(word);
  const isText = word === "eq" || word === "ne" || SUBSTRING.includes(word);
  const isLeftBlank = (text: string): boolean => text === "" && !isText && !isList && !scope.keepsBlanks;
  const texts = textsOf(parameter, word, isList ? arrayOf(TEXT) : TEXT, scope).filter((text) => !isLeftBlank(text));
  const each = (values: unknown[]): unknown[] => values.map((value) => ({ [key]: { [word]: value } }));
  const members = (text: string): string[] => arrayOf(TEXT).fromText(text) as string[];
  if (isList && texts.some((text) => !splitList(text))) return each(texts);
  switch (word) {
    case "eq":
      return [{ or: each(texts.flatMap(both)) }];
    case "ne":
      return each(texts.flatMap(both));
    case "has":
      return texts.map((text) => ({ or: each(both(text)) }));
    case "in":
    case "nin":
      return each(texts.map((text) => members(text).flatMap(both)));
    case "between":
      return each(texts.map((text) => members(text).map(fromText)));
    case "null":
      return each(texts.map(BOOLEAN.fromText));
    default:
      return each(SUBSTRING.includes(word) || word === "ieq" ? texts : texts.map(fromText));
  }
}

/** Other APIs take `status=draft,placed` and `freight=gte.5`. Text may hold either, so here neither means that. */
function refuseOtherSpelling(
  path: string,
  text: string,
  value: unknown,
  operand: ValueType,
  { operators }: OperatorSet,
): void {
  const [, word = "", rest] = /^(\w+)[.:](.+)$/s.exec(text) ?? [];
  const spelling = operators.has(word) ? `${word}=${rest}` : text.includes(",") && `in=${text}`;
  const result = spelling && v.safeParse(operand.operand ?? operand.schema, value);
  if (!result || result.success || operand.element) return;
  const field = path.replace(/\.eq$/, "");
  throw invalidQuery(path, `${result.issues[0].message} To use an operator, write ${quote(`${field}.${spelling}`)}.`);
}

/** The `=` of `>=` ends the name. */
const SYMBOLS: Readonly<Record<string, string>> = { ">": "gte", "<": "lte", "!": "ne" };

function unknownParameterMessage(
  kind: Kind,
  name: string,
  subject: string,
  { operatorSet, parameters }: FilterScope,
): string {
  const [, field = "", rest = ""] = /^([a-z0-9]+)[ _:$-]*(.*)$/is.exec(name) ?? [];
  const strict = /^[<>]./.test(rest) && (rest.startsWith(">") ? "gt" : "lt");
  const word = strict || (Object.hasOwn(SYMBOLS, rest) ? SYMBOLS[rest] : rest) || "";
  if (kind.fields.has(field) && operatorSet.operators.has(word))
    return `An operator follows its field after a dot. Write ${field}.${word}=.`;
  if (name.startsWith("sort.")) return "Write sort=name, or to sort downwards sort=-name.";
  const known = [
    ...kind.fields.keys(),
    ...[...kind.relations.keys()].map((relation) => `${relation}.*`),
    ...parameters,
  ];
  return unknownNameMessage("parameter", kind.fields.has(splitPath(name)[0]) ? name : subject, known);
}
