import type { Field } from "../graph/field.ts";

export interface Bound {
  readonly operator: "gte" | "gt" | "lte" | "lt";
  readonly value: number;
}

const OPERATORS: Readonly<Record<string, Bound["operator"]>> = {
  min_value: "gte",
  gt_value: "gt",
  max_value: "lte",
  lt_value: "lt",
};

/**
 * A field's own validation as bounds that SQL can check, which lets an increment stay one statement.
 * Gives nothing if the validation says more than that.
 */
export function boundsOf({ schema, type }: Field): Bound[] | undefined {
  const bounds: Bound[] = [];
  for (let at: unknown = schema; at !== type.schema; ) {
    const [base, ...actions] = (at as { pipe?: [unknown, ...{ type: string; requirement?: unknown }[]] }).pipe ?? [];
    if (base === undefined) return undefined;
    for (const { type: action, requirement } of actions) {
      const operator = OPERATORS[action];
      if (!operator || typeof requirement !== "number") return undefined;
      bounds.push({ operator, value: requirement });
    }
    at = base;
  }
  return bounds;
}
