import type { Kind } from "../model/kind.ts";
import { LIMITS } from "../model/limits.ts";
import { invalidQuery, joinPath } from "../model/problem.ts";
import { unknownName } from "../model/unknown-name.ts";
import { parseJson } from "../model/values/parse-json.ts";
import { splitPath, TOO_FAR } from "../query/field-path.ts";
import type { Options, Subject } from "../query/options.ts";
import { defaultOperator, operatorFor, type Vocabulary } from "../query/vocabulary.ts";
import { partition } from "../query/where.ts";
import { type Given, type Parameters, takeParameters } from "./parameters.ts";

/** The kind as the client is shown it, and the operators that it may use. */
export type QuerySubject = Pick<Subject, "kind" | "vocabulary">;

interface Place {
  readonly vocabulary: Vocabulary;
  readonly via: readonly string[];
  /** Other names that would have been understood here. */
  readonly parameters: readonly string[];
}

/** Reads the named parameters, and turns the rest, such as `freight.gte=500`, into the `where` that code would write. */
export function readFiltered(
  { kind, vocabulary }: QuerySubject,
  given: readonly Given[],
  parameters: Parameters,
): Options {
  const { options, others } = takeParameters(given, parameters);
  const place = { vocabulary, via: [], parameters: ["filter", ...Object.keys(parameters)] };
  const json = others.flatMap(([name, texts]) => (name === "filter" ? texts.map(readJsonFilter) : []));
  const conditions = [
    ...readConditions(
      kind,
      others.filter(([name]) => name !== "filter"),
      place,
    ),
    ...json,
  ];
  return conditions.length === 0 ? options : { ...options, where: conjoin(conditions) };
}

export function conjoin(conditions: readonly unknown[]): unknown {
  return conditions.length === 1 ? conditions[0] : { and: conditions };
}

function readJsonFilter(text: string): unknown {
  try {
    return parseJson(text);
  } catch (error) {
    throw invalidQuery("filter", `Is not valid JSON. ${(error as SyntaxError).message}`);
  }
}

export function readConditions(kind: Kind, given: readonly Given[], place: Place): unknown[] {
  if (place.via.length > LIMITS.relationDepth) throw invalidQuery(joinPath(...place.via), TOO_FAR);
  const { own, related } = partition(kind, given);
  return [
    ...own.flatMap((parameter) => readComparisons(kind, parameter, place)),
    ...related.map(([{ name, target }, members]) => {
      const inner = { ...place, via: [...place.via, name], parameters: [] };
      const below = members.map(([rest, texts]): Given => [rest ?? refuseBare(inner.via, target), texts]);
      return { [name]: conjoin(readConditions(target, below, inner)) };
    }),
  ];
}

function refuseBare(via: readonly string[], target: Kind): never {
  const allowed = [...target.fields.keys()].map((field) => joinPath(...via, field));
  throw invalidQuery(joinPath(...via), `Is a relation, so name one of its fields. Allowed: ${allowed.join(", ")}.`);
}

function readComparisons(kind: Kind, [name, texts]: Given, { vocabulary, via, parameters }: Place): unknown[] {
  const path = joinPath(...via, name);
  // The names of aggregates hold dots themselves, so the operator is what follows the last one.
  const dot = kind.fields.has(name) ? -1 : name.lastIndexOf(".");
  const [fieldName, named] = dot < 0 ? [name, undefined] : [name.slice(0, dot), name.slice(dot + 1)];
  const field = kind.fields.get(fieldName);
  if (!field) {
    const known = [
      ...kind.fields.keys(),
      ...[...kind.relations.keys()].map((relation) => `${relation}.*`),
      ...parameters,
    ];
    throw invalidQuery(path, unknownName("parameter", kind.fields.has(splitPath(name)[0]) ? name : fieldName, known));
  }
  const operator = named ?? defaultOperator(field, vocabulary);
  const { operand } = operatorFor(field.type, operator, path, vocabulary);
  const isBare = named === undefined && operand.name !== "json" && operand.name !== "mapped";
  const conditions = texts
    .map(operand.fromText)
    .map((value) => ({ [fieldName]: isBare ? value : { [operator]: value } }));
  return (named ?? "eq") === "eq" && conditions.length > 1 ? [{ or: conditions }] : conditions;
}
