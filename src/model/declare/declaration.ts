import type { PgColumn, PgColumnBuilderBase, PgTable } from "drizzle-orm/pg-core";
import type { Field, Values } from "../graph/field.ts";
import type { ConflictOptions } from "../rules/conflicts/conflict-options.ts";
import type { CheckOption, RuleOptions } from "../rules/rule-options.ts";
import type { Schema } from "../values/value-type.ts";
import type { Caching } from "./options/caching.ts";
import type { Lifecycle } from "./options/lifecycle.ts";
import type { Operation } from "./options/operations.ts";

export type Columns = Readonly<Record<string, PgColumnBuilderBase>>;

/** A declaration as the library reads it, once `entity()` has checked its types and filled in its defaults. */
export interface Declaration extends RuleOptions, ConflictOptions {
  readonly name: string;
  readonly plural: string;
  readonly prefix: string;
  readonly table: string;
  readonly parent?: AnyEntity | undefined;
  readonly columns: Columns;
  /** The keys: the lists of fields that are unique among all live entities. */
  readonly unique: readonly (readonly string[])[];
  readonly ignoreCase: readonly string[];
  readonly indexes: readonly (readonly string[])[];
  readonly checks?: (columns: Readonly<Record<string, PgColumn>>) => Readonly<Record<string, CheckOption>>;
  readonly validate: Readonly<Record<string, (base: Schema) => Schema>>;
  readonly hidden: readonly string[];
  readonly reveal: readonly string[];
  readonly readOnly: readonly string[];
  readonly search: readonly string[];
  readonly defaultOperators: Readonly<Record<string, string>>;
  readonly derive: Readonly<Record<string, Derivation>>;
  /** On a link entity: the name of each of its two relations, and the field that leads to that relation's members. */
  readonly manyToMany: Readonly<Record<string, string>>;
  /** Whether `columns` has `position`, by which Postgres keeps each parent's list in order. */
  readonly ordered: boolean;
  readonly lifecycle?: Lifecycle;
  readonly cache?: Caching;
  readonly single: boolean;
  /** Set by `members()`. */
  readonly holdsMembers?: boolean;
  readonly deletion: "soft" | "hard";
  readonly withheld: readonly Operation[];
}

/** What the type checker knows of an entity. */
export interface Shape {
  readonly name: string;
  readonly plural: string;
  readonly prefix: string;
  /** The parent's prefix, or `never`. */
  readonly parent: string;
  /** The prefixes of the parent, its parent, and so on. */
  readonly ancestors: string;
  readonly columns: Columns;
  readonly hidden: PropertyKey;
  readonly readOnly: PropertyKey;
  /** The fields that a derivation or a rule gives their value. */
  readonly derived: PropertyKey;
  /** Those that are copied unless input gives one. */
  readonly copied: PropertyKey;
  /** Those that a sequence gives, unless a new entity brings them. */
  readonly numbered: PropertyKey;
  /**
   * A union of its rollups and copies, such as `{ sum: "items.total" }` and `{ copy: "product.sku" }`. Each has the name
   * of its field as `concealable`, unless that field is revealed.
   */
  readonly rulePaths: unknown;
  /** The lifecycle's actions, or `never`. */
  readonly actions: PropertyKey;
  /** A union with a member for each action that takes input: `{ action: "cancel"; required: "reason"; optional: never }`. */
  readonly actionInputs?: unknown;
  /** A union with a member for each action that has a guard: `{ action: "confirm"; when: { topicCount: { gte: 1 } } }`. */
  readonly guards?: unknown;
  readonly single?: boolean;
  readonly withheld: unknown;
  readonly manyToMany: unknown;
}

/** Any result of `entity()`. Members that start with `~` are the library's own. */
export interface AnyEntity {
  readonly name: string;
  readonly plural: string;
  readonly prefix: string;
  readonly table: PgTable;
  readonly "~declaration": Declaration;
  readonly "~fields": readonly Field[];
  /** For the type checker only: absent at run time. */
  readonly "~shape": Shape;
}

export function isEntity(value: unknown): value is AnyEntity {
  return typeof value === "object" && value !== null && "~declaration" in value;
}

export function declarationError(name: string, message: string): Error {
  return new Error(`Entity "${name}": ${message}`);
}

/** A field that is computed from others whenever they are written. */
export interface Derivation {
  readonly from: readonly string[];
  readonly on?: "insert" | "update" | "both";
  value(sources: Values): unknown;
}
