import { declarationError } from "../../model/declare/declaration.ts";
import type { Field } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import type { Rollup } from "../../model/rules/rollups.ts";
import { buildOperatorSet } from "../conditions/operator-set.ts";
import { planWhere } from "../conditions/where.ts";
import type { Comparison, Condition } from "../plan.ts";

// A trigger or an index sees only the row that changed, so a rule's condition can't depend on other rows, or on the clock.

export function planRollupCondition({ holder, field, source, where }: Rollup): Condition {
  return planRuleCondition(source, where, holder, `the rollup "${field.name}"`);
}

/** For the condition of a partial index. `fields` are those that it reads. */
export function planIndexCondition(
  kind: Kind,
  where: unknown,
  option: string,
): { condition: Condition; fields: readonly Field[] } {
  const fields: Field[] = [];
  const condition = planRuleCondition(kind, where, kind, `"${option}"`, (comparison) => {
    const { field, operand } = comparison;
    // A key of a JSON field has that field's column.
    const own = [...kind.fields.values()].find(({ column }) => column === field.column) as Field;
    if (own.rule === "rollup" || own.origin === "stamp")
      throw new Error(`"${own.name}" is a rollup or a stamp. Use a field that the ${kind.name}'s own writes set.`);
    if (own.type.name === "enum" && own.type.sql !== "text" && operand.name === "text")
      throw new Error(`Postgres can't index a test of the text of "${own.name}". List its values, with "in".`);
    fields.push(own);
    // Companions only speed up a search, and their tests hold subqueries, which no index takes.
    return { ...comparison, field: { ...field, index: undefined, foldedColumn: undefined, sharesIndex: false } };
  });
  return { condition, fields };
}

/** `owner` declares the `rule`. `adapt` may replace each comparison, or throw to refuse it. */
function planRuleCondition(
  kind: Kind,
  where: unknown,
  owner: Kind,
  rule: string,
  adapt = (comparison: Comparison): Comparison => comparison,
): Condition {
  const visit = (condition: Condition): Condition => {
    if (condition.type === "not") return { ...condition, condition: visit(condition.condition) };
    if ("conditions" in condition) return { ...condition, conditions: condition.conditions.map(visit) };
    if (condition.type === "compare") return adapt(condition);
    throw new Error(`It may compare only the ${kind.name}'s own fields with values.`);
  };
  try {
    return visit(planWhere(kind, where, { ...buildOperatorSet([]), literal: true }));
  } catch (error) {
    throw declarationError(owner.name, `mend the where of ${rule}. ${(error as Error).message}`);
  }
}
