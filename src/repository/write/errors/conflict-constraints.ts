import { type SQL, sql } from "drizzle-orm";
import {
  EXCLUSION_VIOLATION,
  FOREIGN_KEY_VIOLATION,
  type PostgresError,
  UNIQUE_VIOLATION,
} from "../../../db/errors/postgres-error.ts";
import type { Field } from "../../../model/graph/field.ts";
import { fieldOf, type Kind } from "../../../model/graph/kind.ts";
import type { Model } from "../../../model/graph/model.ts";
import { type ConflictRule, conflictRulesOf, type Interval } from "../../../query/rules/conflict-rules.ts";

/** A `unique` with a `where`, a `noOverlap`, the order of that one's ends, or a constraint that the application added. */
export type ConflictConstraint = { readonly kind: Kind } & (
  | { readonly type: "conflict"; readonly rule: ConflictRule }
  | { readonly type: "ends"; readonly interval: Interval; readonly condition: SQL }
  | {
      readonly type: "custom";
      readonly code: "duplicate" | "overlap" | "invalid_body";
      readonly isForeignKey: boolean;
      readonly field: Field | undefined;
      readonly message: string;
    }
);

export function conflictConstraint({ kinds }: Model, { constraint }: PostgresError): ConflictConstraint | undefined {
  const kind = kinds.find(({ prefix }) => constraint?.startsWith(`kindred_${prefix}_`));
  if (!kind) return undefined;
  const rules = conflictRulesOf(kind);
  const rule = rules.find(({ name }) => name === constraint);
  if (rule) return { kind, type: "conflict", rule };
  const interval = rules.find((one) => one.interval?.check === constraint)?.interval;
  if (!interval) return undefined;
  const condition = sql`${sql.identifier(interval.from.column)} <= ${sql.identifier(interval.to.column)}`;
  return { kind, type: "ends", interval, condition };
}

/** Two tables may each have a check of one name. A foreign key may be on a table that is no entity's. */
export function customConstraint({ kinds }: Model, error: PostgresError): ConflictConstraint | undefined {
  const { constraint = "", table } = error;
  const isOnEntity = kinds.some((kind) => kind.table === table);
  const isForeignKey = error.code === FOREIGN_KEY_VIOLATION;
  const declaring = kinds.filter(({ constraints }) => Object.hasOwn(constraints, constraint));
  const kind = declaring.find((one) => one.table === table) ?? (isForeignKey || !isOnEntity ? declaring[0] : undefined);
  const option = kind?.constraints[constraint];
  if (!kind || !option) return undefined;
  const code =
    error.code === UNIQUE_VIOLATION ? "duplicate" : error.code === EXCLUSION_VIOLATION ? "overlap" : "invalid_body";
  const field = option.field === undefined ? undefined : fieldOf(kind, option.field);
  return { kind, type: "custom", code, isForeignKey, field, message: option.message };
}
