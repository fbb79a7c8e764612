import { type SQL, sql } from "drizzle-orm";
import type { Field } from "../../../model/graph/field.ts";
import { fieldOf, type Kind } from "../../../model/graph/kind.ts";
import { boundsOf } from "../../../model/input/bounds.ts";
import type { Edit } from "../../../model/input/edit.ts";
import { invalidBody, joinPath, type Problem, problemOf } from "../../../model/problem.ts";
import { decimalType } from "../../../model/values/number.ts";
import { OPERATORS, parameter } from "../../../query/conditions/operators.ts";
import { column, type TableSource } from "../../../query/sql/table-source.ts";
import { lockedFieldRules } from "../../access/field-rights.ts";
import { referenceRules } from "../../access/write-access.ts";
import { actionRules, differs, editableRules, frozenByAncestorRules } from "./lifecycle-rules.ts";
import type { Rule } from "./rule.ts";

/** The edit's preconditions on the stored row: its version, its permanent fields, and an action's state and guard. */
export function editRules(source: TableSource, { unchanged = {}, version, action }: Edit): Rule[] {
  const { kind } = source;
  const permanent = Object.entries(unchanged).map(([name, value]): Rule => {
    const field = fieldOf(kind, name);
    return { broken: differs(source, field, parameter(value, field.type)), refuse: () => permanentField(kind, name) };
  });
  const current: Rule = {
    broken: sql`${column(source, "version")} <> ${version}::bigint`,
    refuse: (row) => staleVersion(kind, row.version),
  };
  return [...(version === undefined ? [] : [current]), ...permanent, ...actionRules(source, action)];
}

/**
 * The rules for the caller's change of these fields. They don't apply to a value that a hook gives. An action's input is
 * declared for the states that the action leads from, so their `editable` doesn't limit it.
 */
export function changeRules(source: TableSource, assigned: ReadonlyMap<Field, SQL>, action?: string): Rule[] {
  return [
    ...lockedFieldRules(source, assigned),
    ...frozenByAncestorRules(source),
    ...(action ? [] : editableRules(source, assigned)),
    ...referenceRules(source, assigned),
  ];
}

export function boundRules(source: TableSource, { increments = {} }: Edit, assigned: ReadonlyMap<Field, SQL>): Rule[] {
  return Object.keys(increments).flatMap((path) => {
    const field = fieldOf(source.kind, path);
    return (boundsOf(field) ?? []).map(({ operator, value }) => ({
      broken: sql`not ${OPERATORS[operator].toSql(assigned.get(field) as SQL, value, decimalType())}`,
      refuse: () =>
        problemOf("out_of_bounds", [{ path, message: `The result must be ${BOUND_WORDS[operator]} ${value}.` }]),
    }));
  });
}

const BOUND_WORDS = { gte: "at least", gt: "more than", lte: "at most", lt: "less than" };

export function permanentField({ lifecycle }: Kind, name: string, path = ""): Problem {
  const actions = Object.keys(lifecycle?.actions ?? {}).join(", ");
  return invalidBody(
    joinPath(path, name),
    name === lifecycle?.field ? `Changes only by an action: ${actions}.` : "Can't be changed.",
  );
}

export function staleVersion(kind: Kind, current: unknown, path = ""): Problem {
  return problemOf("stale_version", [
    { path: joinPath(path, "version"), message: `The ${kind.name} is now at version ${current}. Read it again.` },
  ]);
}
