import type { FieldOutline, KindOutline, Outline as SentOutline } from "../../openapi/outline/outline-types.ts";

export type { OperationOutline as Operation } from "../../openapi/outline/outline-types.ts";

export interface Field extends FieldOutline {
  readonly operators: readonly string[];
}

export interface Kind extends KindOutline {
  readonly fields: readonly Field[];
}

export interface Outline extends SentOutline {
  readonly kinds: readonly Kind[];
}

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
