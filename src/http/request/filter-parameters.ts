import type { Kind } from "../../model/graph/kind.ts";
import { LIMITS } from "../../model/limits.ts";
import { invalidQuery, joinPath } from "../../model/problem.ts";
import { parseJson } from "../../model/values/parse-json.ts";
import { groupByRelation } from "../../query/conditions/where.ts";
import { TOO_MANY_RELATIONS } from "../../query/field-path.ts";
import type { Options, QuerySubject } from "../../query/options.ts";
import { filteredKind, isNameTaken } from "../../query/relation-count.ts";
import { type FilterScope, parseComparisons } from "./comparison-parameters.ts";
import {
  groupName,
  type ParameterParsers,
  type QueryParameter,
  takeParameters,
  withoutPrefix,
} from "./query-string.ts";

/** The kind as the client is shown it, and the operators that it may use. */
export interface FilterSubject extends Pick<QuerySubject, "kind" | "operatorSet"> {
  /** Set for a write, which must not reach further because a condition was left blank. */
  readonly keepsBlanks?: boolean;
}

/** Reads the named parameters, and turns the rest, such as `freight.gte=500`, into the `where` that code would write. */
export function parseFilteredQuery(
  { kind, ...subject }: FilterSubject,
  query: readonly QueryParameter[],
  parameters: ParameterParsers,
): Options {
  const { options, others } = takeParameters(query, parameters);
  if (others.length === 0) return options;
  const { json = [], plain = [] } = Object.groupBy(others, ([name]) => (name === "filter" ? "json" : "plain"));
  const groups = [groupName(kind, "conditions"), ...(isNameTaken(kind, "filter") ? [] : ["filter"])];
  const scope = { ...subject, via: [], parameters: ["filter", ...Object.keys(parameters)] };
  const conditions = [
    ...parseConditions(kind, groups.reduce(withoutPrefix, plain), scope),
    ...json.flatMap(parseJsonFilters),
  ];
  return conditions.length === 0 ? options : { ...options, where: allOfWheres(conditions) };
}

export function allOfWheres(conditions: readonly unknown[]): unknown {
  return conditions.length === 1 ? conditions[0] : { and: conditions };
}

/** A parameter that holds a `where` as JSON. */
export function parseJsonFilters([name, texts]: QueryParameter): unknown[] {
  try {
    return texts.filter((text) => text.trim() !== "").map(parseJson);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const advice = texts.includes("[object Object]") ? "Pass it through JSON.stringify." : error.message;
    throw invalidQuery(name, `Is not valid JSON. ${advice}`);
  }
}

export function parseConditions(
  kind: Kind,
  query: readonly QueryParameter[],
  scope: FilterScope,
  depth = 0,
): unknown[] {
  const path = joinPath(...scope.via);
  if (scope.via.length > LIMITS.relationDepth) throw invalidQuery(path, TOO_MANY_RELATIONS);
  if (depth > LIMITS.nesting) throw invalidQuery(path || "filter", `Must be nested at most ${LIMITS.nesting} deep.`);
  const { logic = [], plain = [] } = Object.groupBy(query, ([name]) => (LOGIC.test(name) ? "logic" : "plain"));
  const { own, related } = groupByRelation(
    kind,
    plain.map((parameter) => [parameter[0], parameter] as const),
  );
  return [
    ...own.flatMap(([, parameter]) => parseComparisons(kind, parameter, scope)),
    ...related.flatMap(([relation, members]) => {
      const [{ name }, target] = [relation, filteredKind(relation)];
      const inner = { ...scope, via: [...scope.via, name], parameters: [] };
      const below = members.map(
        ([rest, [, ...value]]): QueryParameter => [rest ?? refuseBareRelation(inner.via, target), ...value],
      );
      const conditions = parseConditions(target, below, inner, depth);
      return conditions.length > 0 ? { [name]: allOfWheres(conditions) } : [];
    }),
    ...parseLogic(logic, scope, (branch) => parseConditions(kind, branch, scope, depth + 1)),
  ];
}

const LOGIC = /^(and|or|not)\./;
const BRANCH = /^(not|(?:and|or)\.\d+)\./;

/** A `where` that a client has spelled out in brackets: `or[0][freight][gt]`, `not[status]`. */
function parseLogic(
  query: readonly QueryParameter[],
  { via }: FilterScope,
  parseBranch: (query: readonly QueryParameter[]) => unknown[],
): unknown[] {
  const byBranch = Map.groupBy(query, ([name]) => {
    const branch = BRANCH.exec(name)?.[1];
    if (branch) return branch;
    throw invalidQuery(joinPath(...via, name), "Number the alternatives, as in or[0][name], or give filter= as JSON.");
  });
  const branches = [...byBranch].flatMap(([branch, members]) => {
    const conditions = parseBranch(withoutPrefix(members, branch));
    return conditions.length > 0 ? { word: branch.replace(/\..*/, ""), where: allOfWheres(conditions) } : [];
  });
  return [...Map.groupBy(branches, ({ word }) => word)].map(([word, all]) => ({
    [word]: word === "not" ? all[0]?.where : all.map(({ where }) => where),
  }));
}

function refuseBareRelation(via: readonly string[], target: Kind): never {
  const allowed = [...target.fields.keys()].map((field) => joinPath(...via, field));
  throw invalidQuery(joinPath(...via), `Is a relation, so name one of its fields. Allowed: ${allowed.join(", ")}.`);
}
