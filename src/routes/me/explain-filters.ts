import { splitOperator } from "../../http/request/comparison-parameters.ts";
import { gatherParameters } from "../../http/request/query-string.ts";
import { asStored } from "../../model/graph/as-stored.ts";
import { isToMany, type Kind } from "../../model/graph/kind.ts";
import { LIMITS } from "../../model/limits.ts";
import { splitList } from "../../model/values/array.ts";
import { BOOLEAN } from "../../model/values/number.ts";
import { defaultOperator } from "../../query/conditions/operator-set.ts";
import { groupByRelation } from "../../query/conditions/where.ts";
import { filteredKind } from "../../query/relation-count.ts";
import { treeWalkedBy } from "../../query/trees/tree-operators.ts";
import type { CallerContext } from "../../repository/context.ts";

/** A comparison of one field. */
export interface Comparison {
  /** The relations that lead to the field. */
  readonly via: readonly string[];
  readonly field: string;
  readonly operator: string;
  /** The members of a list, or else the one value. */
  readonly values: readonly string[];
}

export interface ExplainedParameter {
  readonly name: string;
  readonly value: string;
  /** The name without its place among alternatives. */
  readonly path: string;
  readonly comparison: Comparison | null;
}

type Reader = Pick<CallerContext, "operatorSet" | "view">;

const ALTERNATIVE = /^((?:and\.\d+\.)?or)\.(\d+)\.(.+)$/s;
const LIST_OPERATORS = ["in", "nin", "between"];

/** Parameters as filters that must all hold, each of which is its alternatives. Values are not checked. */
export function explainFilters(reader: Reader, kind: Kind, query: URLSearchParams): ExplainedParameter[][] {
  const read = [...query].flatMap(([name, value]) =>
    gatherParameters([[name, value]]).map(([dotted, , isMember]) => {
      const [, group, branch, path = dotted] = ALTERNATIVE.exec(dotted) ?? [];
      return { name, value, dotted, isMember, group, branch, path };
    }),
  );
  // A branch with several conditions is no single alternative.
  const branching = [...Map.groupBy(read, ({ group }) => group)].flatMap(([group, members]) =>
    group && new Set(members.map(({ branch }) => branch)).size === members.length ? group : [],
  );
  const explained = read.map(({ name, value, dotted, isMember, group, path }, at) => {
    const isAlternative = group !== undefined && branching.includes(group);
    const own = isAlternative ? path : dotted;
    const comparison = isMember ? null : comparisonOf(reader, kind, own, value, []);
    // The values of a repeated equality are alternatives too.
    const repeatable = comparison && ["eq", "in"].includes(comparison.operator) ? dotted : at;
    const parameter = { name, value, path: isMember ? `${own}[]` : own, comparison };
    return { key: isAlternative ? group : repeatable, parameter };
  });
  return [...Map.groupBy(explained, ({ key }) => key).values()].map((all) => all.map(({ parameter }) => parameter));
}

function comparisonOf(
  reader: Reader,
  kind: Kind,
  name: string,
  text: string,
  via: readonly string[],
): Comparison | null {
  const { operatorSet, view } = reader;
  const [related] = groupByRelation(kind, [[name, text]]).related;
  if (related) {
    const [relation, [[rest] = []]] = related;
    const mayFollow = view.allows(asStored(relation.target), isToMany(relation) ? "list" : "get");
    if (rest === undefined || !mayFollow || via.length === LIMITS.relationDepth) return null;
    return comparisonOf(reader, filteredKind(relation), rest, text, [...via, relation.name]);
  }
  const [subject, word] = splitOperator(kind, name);
  const field = kind.fields.get(subject);
  if (!field) return null;
  const operator = word ?? defaultOperator(field, operatorSet);
  if (!operatorSet.operators.get(operator)?.operand(field.type) && !treeWalkedBy(operator, kind, field)) return null;
  const value = operator === "null" ? String(BOOLEAN.fromText(text.trim())) : text;
  if (operator === "null" && value !== "true" && value !== "false") return null;
  return {
    via,
    field: field.name,
    operator,
    values: (LIST_OPERATORS.includes(operator) && splitList(text)) || [value],
  };
}
