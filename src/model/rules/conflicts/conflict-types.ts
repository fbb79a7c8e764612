import type { Columns } from "../../declare/declaration.ts";
import type { ValueOf } from "../../declare/entity-types.ts";

/** The names of the columns that hold a date or an instant. */
export type MomentOf<C extends Columns> = {
  [K in keyof C]: C[K]["_"]["columnType"] extends `Pg${"Date" | "Timestamp"}${string}` ? K : never;
}[keyof C];

type Comparisons<Value> = { readonly [Operator in "eq" | "ne" | "gt" | "gte" | "lt" | "lte"]?: Value | null } & {
  readonly [Operator in "in" | "nin" | "between"]?: readonly Value[];
} & { readonly [Operator in "contains" | "startsWith" | "endsWith" | "ieq"]?: string } & {
  readonly null?: boolean;
  readonly has?: unknown;
};

/** A condition on an entity's own columns, other than its rollups. */
export type OwnWhere<C extends Columns, Rollup> = {
  readonly [K in Exclude<keyof C, Rollup>]?: ValueOf<C[K]["_"]> | null | Comparisons<ValueOf<C[K]["_"]>>;
} & {
  readonly and?: readonly OwnWhere<C, Rollup>[];
  readonly or?: readonly OwnWhere<C, Rollup>[];
  readonly not?: OwnWhere<C, Rollup>;
};
