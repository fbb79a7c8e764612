import { type Columns, type Declaration, declarationError } from "../../declare/declaration.ts";
import type { Field } from "../../graph/field.ts";

/** The columns that can't be null, and that no SQL default fills. */
type Unfilled<C extends Columns> = {
  [K in keyof C]: C[K]["_"] extends { notNull: true } ? (C[K]["_"] extends { hasDefault: true } ? never : K) : never;
}[keyof C];

/** Adds nothing where `single: true` is allowed. Elsewhere it is the reason, which no boolean fits. */
export type CheckedSingle<C extends Columns, Parent, Numbered> = [Parent] extends [never]
  ? [Exclude<Unfilled<C>, Numbered>] extends [never]
    ? unknown
    : { "needs a default, or to be nullable": Exclude<Unfilled<C>, Numbered> }
  : { "can't have a parent": true };

/** Postgres inserts the entity by itself when a tenant is made, so it must know every value. */
export function checkSingle(declaration: Declaration, fields: readonly Field[]): void {
  const { name, single, parent, manyToMany } = declaration;
  if (!single) return;
  if (parent || Object.keys(manyToMany).length > 0)
    throw declarationError(
      name,
      `a single kind can't be a child or a link. Remove "single", or its "parent" and "manyToMany".`,
    );
  const unfilled = fields.find((field) => !field.nullable && !isFilledByPostgres(field));
  if (unfilled) {
    throw declarationError(
      name,
      `it is single, so Postgres creates it with each tenant, and has no value for "${unfilled.name}". ` +
        "Give that column a .default(), or let it be null. Postgres can't run $defaultFn or derive.",
    );
  }
}

function isFilledByPostgres({ origin, rule, fixedDefault }: Field): boolean {
  return origin === "key" || (origin === "generated" && rule !== "copy") || (fixedDefault ?? null) !== null;
}
