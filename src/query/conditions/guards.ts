import { declarationError } from "../../model/declare/declaration.ts";
import type { Action } from "../../model/declare/options/lifecycle.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { memoize } from "../../model/memoize.ts";
import type { Condition } from "../plan.ts";
import { buildOperatorSet } from "./operator-set.ts";
import { planWhere } from "./where.ts";

/** The condition that an entity must meet before an action. */
export interface Guard {
  readonly action: string;
  readonly from: readonly string[];
  readonly condition: Condition;
  readonly message: string | undefined;
}

/** Takes a stored kind. It throws for a wrong declaration. */
export const guardsOf = memoize((kind: Kind): readonly Guard[] =>
  Object.entries(kind.lifecycle?.actions ?? {}).flatMap(([name, action]) =>
    action.when === undefined ? [] : planGuard(kind, name, action),
  ),
);

function planGuard(kind: Kind, action: string, { from, when, message }: Action): Guard {
  try {
    // A default operator such as `startsWith` must not widen a guard.
    const condition = planWhere(kind, when, { ...buildOperatorSet([]), literal: true });
    return { action, from: [from].flat(), condition, message };
  } catch (error) {
    throw declarationError(kind.name, `fix the "when" of the action "${action}". ${(error as Error).message}`);
  }
}

/** The comparisons, relations and functions that `and`, `or` and `not` combine. */
export function termsOf(condition: Condition): Condition[] {
  if (condition.type === "not") return termsOf(condition.condition);
  return "conditions" in condition ? condition.conditions.flatMap(termsOf) : [condition];
}

/** Whether a guard may depend on more than the entity's own row. */
export const guardsReadOtherRows = memoize((kind: Kind): boolean =>
  guardsOf(kind).some(({ condition }) => termsOf(condition).some(({ type }) => type !== "compare")),
);

/** Whether a guard holds a function that gives SQL. A statement with such a guard can't be compiled once. */
export const guardsHoldOwnSql = memoize((kind: Kind): boolean =>
  guardsOf(kind).some(({ condition }) => holdsOwnSql(condition)),
);

function holdsOwnSql(condition: Condition): boolean {
  return termsOf(condition).some((term) =>
    term.type === "related" ? holdsOwnSql(term.condition) : term.type === "fragment",
  );
}
