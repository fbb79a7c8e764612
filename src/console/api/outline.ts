import type { FieldOutline, KindOutline, Outline } from "../../openapi/outline/outline-types.ts";

export type { FieldOutline as Field, KindOutline as Kind, Outline };

/** An entity, as the API shows it. */
export interface Row {
  readonly id: string;
  readonly version: number;
  readonly parentId?: string;
  readonly deletedAt?: string;
  readonly actions?: readonly string[];
  readonly [field: string]: unknown;
}

export interface Page<Item = Row> {
  readonly data: readonly Item[];
  readonly next: string | null;
  readonly total?: number;
}
