import type { Me } from "../../client/caller.ts";
import type { CallerOutline } from "../../openapi/outline/caller-outline-types.ts";

export type { WholeField as Field, WholeKind as Kind } from "../../openapi/outline/caller-outline-types.ts";
export type { OperationOutline as Operation } from "../../openapi/outline/outline-types.ts";

export type Outline = CallerOutline<Me>;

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
