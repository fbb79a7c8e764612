import type { SQL } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import type { Field } from "../model/graph/field.ts";
import type { EntityKey, Kind, Relation } from "../model/graph/kind.ts";
import type { Key } from "../model/storage/id.ts";
import type { ValueType } from "../model/values/value-type.ts";
import type { Operator } from "./conditions/operators.ts";
import type { TreeOperator } from "./trees/tree-operators.ts";

// Every query, from HTTP or from code, becomes these plain values. A plan is valid by construction: nothing after it checks input.
// Whatever names the caller used, a plan holds the stored kinds, fields and relations.

export type Condition =
  | { readonly type: "and" | "or"; readonly conditions: readonly Condition[] }
  | { readonly type: "not"; readonly condition: Condition }
  | Related
  | Search
  | InTree
  | { readonly type: "fragment"; readonly build: (table: PgTable) => SQL | undefined }
  | Comparison;

/** Some related entity meets the condition. With `count`, the number of those that do meets that instead. */
export interface Related {
  readonly type: "related";
  readonly relation: Relation;
  readonly condition: Condition;
  readonly count?: Condition | undefined;
}

/** The field holds the id in `value`, or that of an entity beneath it, or above it. */
export interface InTree {
  readonly type: "tree";
  readonly field: Field;
  readonly operator: TreeOperator;
  /** The reference by which the entities that the field names form a tree. */
  readonly tree: Relation;
  readonly value: unknown;
}

export interface Search {
  readonly type: "search";
  /** Each must be in one of the fields. */
  readonly words: readonly string[];
  /** Whether only case is ignored. */
  readonly isLiteral: boolean;
  readonly fields: readonly Field[];
  /** Set where it is certain that only the first live matches past a key, in order of creation, are wanted. */
  readonly window?: { readonly rows: number; readonly after: Key | undefined };
}

export interface Comparison {
  readonly type: "compare";
  readonly field: Field;
  readonly operator: Operator;
  readonly operand: ValueType;
  readonly value: unknown;
  /** As the application's code would write it for the stored field: `{ gt: 250 }`. Set if it came from a `where`. */
  readonly asWhere?: unknown;
  /** The operator's name, and the operand as it was given. Set if it came from a `where`. */
  readonly asked?: { readonly word: string; readonly given: unknown };
}

export const ALWAYS: Condition = { type: "and", conditions: [] };

export function allOf(conditions: readonly Condition[]): Condition {
  const kept = conditions.filter((condition) => condition !== ALWAYS);
  return kept.length > 1 ? { type: "and", conditions: kept } : (kept[0] ?? ALWAYS);
}

export function anyOf(conditions: readonly Condition[]): Condition {
  return conditions.includes(ALWAYS) ? ALWAYS : { type: "or", conditions };
}

/** Whether deleted rows were asked for. */
export type Deleted = "only" | "include" | undefined;

/** Which rows a query or a write is about. */
export interface Match {
  readonly kind: Kind;
  readonly ancestors: readonly EntityKey[];
  readonly condition: Condition;
  readonly deleted?: Deleted;
}

/** What to show of each row. */
export interface Selection {
  readonly kind: Kind;
  /** The members to show, or nothing for all. */
  readonly shown: readonly string[] | undefined;
  /** The fields to fetch: those shown, and those that includes are joined by. */
  readonly fields: readonly Field[];
  readonly includes: readonly Include[];
  /** The relations whose members are counted. */
  readonly counts: readonly Relation[];
  /** Set where the rows go through `afterLoad` hooks before anything is withheld. */
  readonly isForHooks?: boolean;
}

/** For each row, the first `limit` of the related ones that meet the condition. */
export interface Include {
  readonly relation: Relation;
  readonly selection: Selection;
  readonly condition: Condition;
  readonly sort: readonly SortKey[];
  readonly limit: number;
}

/** A field of the row, or of one that it leads to: `customer.country`. If the last relation is to many, its count. */
export interface FieldPath {
  readonly via: readonly Relation[];
  /** Set if the field is of the link by which the row is included. */
  readonly isOfLink?: boolean;
  readonly field: Field;
}

export interface SortKey extends FieldPath {
  readonly name: string;
  readonly nullable: boolean;
  readonly descending: boolean;
}

/** The sort values of the last row of the page before. */
export type Position = readonly unknown[];

export interface ListPlan {
  readonly match: Match;
  readonly selection: Selection;
  /** Always ends with the id, so that no two rows tie. */
  readonly sort: readonly SortKey[];
  readonly after: Position | undefined;
  readonly offset: number;
  readonly limit: number;
  readonly count: boolean;
}
