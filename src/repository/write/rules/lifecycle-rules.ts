import { type SQL, sql } from "drizzle-orm";
import type { Cells } from "../../../db/statement.ts";
import { statesWhere } from "../../../model/declare/options/lifecycle.ts";
import type { Field } from "../../../model/graph/field.ts";
import { ancestorsOf, type Kind } from "../../../model/graph/kind.ts";
import { Problem, problemOf } from "../../../model/problem.ts";
import { guardsOf } from "../../../query/conditions/guards.ts";
import { actionColumns, freezingStates, inState, meetsGuard } from "../../../query/sql/lifecycle.ts";
import { ancestorMeets, column, conjunction, subsource, type TableSource } from "../../../query/sql/table-source.ts";
import { openActions } from "../../access/open-actions.ts";
import type { Rule } from "./rule.ts";

// A lifecycle, as rules that the write itself checks.

/** Broken by a row whose own state freezes its descendants. */
export function freezesDescendantsRules(source: TableSource): Rule[] {
  const { name } = source.kind;
  const states = freezingStates(source.kind);
  const refuse = (): Error =>
    new Problem("invalid_state", `The ${name} is ${states.join(" or ")}, so what belongs to it is frozen.`);
  return states.length > 0 ? [{ broken: inState(source, states), refuse }] : [];
}

/** Broken by a row that an ancestor's state freezes. */
export function frozenByAncestorRules(source: TableSource): Rule[] {
  return ancestorsOf(source.kind).flatMap((kind) => {
    const ancestor = subsource(source, kind);
    return freezesDescendantsRules(ancestor).map(({ broken, refuse }) => ({
      refuse,
      broken: ancestorMeets(source, ancestor, broken),
    }));
  });
}

/** The states in which a field is not editable. */
export function lockingStates({ lifecycle }: Kind, field: Field): string[] {
  if (field.origin !== "input" || field.onUpdate || field.name === lifecycle?.field) return [];
  return statesWhere(lifecycle, ({ editable }) => editable && !editable.includes(field.name));
}

/** Broken by a change to a field that is not editable in the row's state. Repeating its value is no change. */
export function editableRules(source: TableSource, assigned: ReadonlyMap<Field, SQL>): Rule[] {
  const { name } = source.kind;
  return [...assigned].flatMap(([field, value]) => {
    const states = lockingStates(source.kind, field);
    if (states.length === 0) return [];
    const rule: Rule = {
      broken: sql`${inState(source, states)} and ${differs(source, field, value)}`,
      refuse: ({ state }) =>
        problemOf("invalid_state", [{ path: field.name, message: `Can't be changed while the ${name} is ${state}.` }]),
    };
    return rule;
  });
}

export function differs(source: TableSource, field: Field, value: SQL): SQL {
  return sql`${column(source, field.column)}::${sql.raw(field.type.sql)} is distinct from (${value})`;
}

export function actionRules(source: TableSource, action: string | undefined): Rule[] {
  const { kind } = source;
  const { lifecycle } = kind;
  if (!lifecycle || action === undefined) return [];
  const from = [lifecycle.actions[action]?.from ?? []].flat();
  const guard = guardsOf(kind).find((one) => one.action === action);
  const broken = sql`not (${conjunction([inState(source, from), guard && meetsGuard(source, guard)])})`;
  return [{ broken, columns: actionColumns(source), refuse: (row) => actionRefused(source, action, row) }];
}

export function deletableRules(source: TableSource): Rule[] {
  const { name, lifecycle } = source.kind;
  const states = statesWhere(lifecycle, (rules) => rules.deletable === false);
  const refuse = (): Error =>
    new Problem("invalid_state", `The ${name} can't be deleted while it is ${states.join(" or ")}.`);
  return states.length > 0 ? [{ broken: inState(source, states), refuse }] : [];
}

/** The row's state doesn't allow the action, or else its guard doesn't. */
function actionRefused({ kind, view }: TableSource, action: string, row: Cells): Problem {
  const actions = openActions(view, kind, row.state, row);
  const allowed = `Allowed: ${actions.join(", ") || "nothing"}.`;
  const guard = guardsOf(kind).find((one) => one.action === action && one.from.includes(String(row.state)));
  const detail = guard
    ? (guard.message ?? `The ${kind.name} doesn't meet the condition for "${action}". ${allowed}`)
    : `The ${kind.name} is ${row.state}, where "${action}" is not allowed. ${allowed}`;
  return new Problem("invalid_state", detail, { extensions: { actions } });
}
