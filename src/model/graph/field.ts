import { is, SQL } from "drizzle-orm";
import type { Schema, ValueType } from "../values/value-type.ts";

/** A column that callers can see. The tenant, the root and the deletion mark are columns but not fields. */
export interface Field {
  readonly name: string;
  readonly column: string;
  readonly type: ValueType;
  readonly nullable: boolean;
  /** Set if it is declared unique or indexed. `companion` is the float column by which a decimal is. */
  readonly index?: { readonly companion: string | undefined } | undefined;
  /** Set for text that shares an index with other fields. To use that for a sort, equality must be in its collation. */
  readonly sharesIndex?: boolean;
  /** Set for a value that a query computes from the row's columns, such as a key of a JSON field. */
  readonly formula?: (column: (name: string) => SQL) => SQL;
  /** Set if it ignores case: the column that holds its text in one case. */
  readonly foldedColumn?: string | undefined;
  /** Who gives the value: the library (`key`, `stamp`), Postgres (`generated`), a derivation, or the caller (`input`). */
  readonly origin: "key" | "stamp" | "generated" | "derived" | "input";
  /** The declared rule by which Postgres gives the value. A column that is generated from a rollup counts as one. */
  readonly rule?: "rollup" | "sequence" | "copy" | "order" | undefined;
  readonly hidden: boolean;
  readonly readOnly: boolean;
  /** The type's schema with the declaration's own validation. It doesn't accept null. */
  readonly schema: Schema;
  /** What `.default()` was given. */
  readonly fixedDefault: unknown;
  /** Each gives a value, or the SQL that computes one. */
  readonly default: (() => unknown) | undefined;
  readonly onUpdate: (() => unknown) | undefined;
  /** What a bare value means in a filter, if the declaration says. */
  readonly defaultOperator: string | undefined;
  /** Set where a version shows the field under another name, or in another form. */
  readonly stored?: Field;
  readonly conversion?: Conversion;
  /** The entity that a reference points at. */
  readonly target: (() => { readonly name: string; readonly prefix: string }) | undefined;
  readonly inverse?: Inverse;
  /** Set for a reference to its own kind that may form no circle. */
  readonly isTree?: boolean;
}

/** What a reference is called when it is followed backwards: a name, none, or by default its own kind's plural. */
export type Inverse = string | false | undefined;

/** Turns a field's value between its stored form and the one that a version shows. Neither way is given null. */
export interface Conversion {
  readonly schema: Schema;
  show(stored: unknown): unknown;
  store(shown: unknown): unknown;
}

/** Field values by name, each in its JSON form (see `ValueType`). */
export type Values = Record<string, unknown>;

export function isRequired(field: Field): boolean {
  return field.origin === "input" && !field.nullable && !field.default;
}

/** A rollup changes, and a position shifts, with no entry in history. So their past is not known. */
export function isRecorded(field: Field): boolean {
  return field.rule !== "rollup" && field.rule !== "order";
}

/** Whether its value is computed or copied from other fields. */
export function hasSources({ origin, rule }: Field): boolean {
  return rule ? rule !== "sequence" && rule !== "order" : origin === "derived" || origin === "generated";
}

export function encodeValue(field: Field, value: unknown): string | null {
  return value === null ? null : field.type.encode(value);
}

export function isComputed(value: unknown): value is SQL {
  return is(value, SQL);
}

/** Whether a client may give it, unless its role says otherwise. */
export const isWritable = (field: Field): boolean => field.origin === "input" && !field.readOnly;
