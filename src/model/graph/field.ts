import { getTableColumns, is, SQL } from "drizzle-orm";
import type { PgColumn, PgTable } from "drizzle-orm/pg-core";
import * as v from "valibot";
import { type AnyEntity, type Declaration, declarationError } from "../declare/declaration.ts";
import { targetOf } from "../declare/ref.ts";
import { LIMITS } from "../limits.ts";
import { companionOf } from "../storage/float-companion.ts";
import { STAMPS } from "../storage/system-columns.ts";
import { idType } from "../values/text.ts";
import { SUPPORTED_COLUMNS, typeOfColumn } from "../values/type-of-column.ts";
import type { Schema, ValueType } from "../values/value-type.ts";

/** A column that callers can see. The tenant, the root and the deletion mark are columns but not fields. */
export interface Field {
  readonly name: string;
  readonly column: string;
  readonly type: ValueType;
  readonly nullable: boolean;
  /** Set if it is declared unique or indexed. `companion` is the float column by which a decimal is. */
  readonly index?: { readonly companion: string | undefined } | undefined;
  /** Who gives the value: the library (`key`, `stamp`), Postgres (`generated`), a derivation, or the caller (`input`). */
  readonly origin: "key" | "stamp" | "generated" | "derived" | "input";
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
  readonly target: (() => AnyEntity) | undefined;
}

/** Turns a field's value between its stored form and the one that a version shows. Neither way is given null. */
export interface Conversion {
  readonly schema: Schema;
  show(stored: unknown): unknown;
  store(shown: unknown): unknown;
}

/** Field values by name, each in its one form. */
export type Values = Record<string, unknown>;

export function buildFields(declaration: Declaration, table: PgTable): Field[] {
  const names = ["id", ...(declaration.parent ? ["parentId"] : []), ...Object.keys(declaration.columns), ...STAMPS];
  const columns: Readonly<Record<string, PgColumn>> = getTableColumns(table);
  return names.map((name) => buildField(declaration, name, columns[name] as PgColumn));
}

function buildField(declaration: Declaration, name: string, column: PgColumn): Field {
  const target = targetOf(declaration.columns[name]);
  const owner = name === "id" ? declaration : name === "parentId" ? declaration.parent : undefined;
  const identified = owner ? () => owner : target;
  const type = identified ? idType(identified) : typeOfColumn(column);
  if (!type) {
    throw declarationError(declaration.name, `the column "${name}" has an unsupported type. Use ${SUPPORTED_COLUMNS}.`);
  }
  const indexed = [...declaration.unique, ...declaration.indexes].some((names) => names.includes(name));
  const base = indexed && type.name === "text" ? indexable(type.schema) : type.schema;
  const declared = Object.hasOwn(declaration.columns, name);
  const fixed = column.default === undefined ? undefined : () => column.default;
  const computed = (make: (() => unknown) | undefined): (() => unknown) | undefined =>
    make && (() => normalizeDefault(declaration, name, type, make()));
  // A fixed default that the column can't hold should fail at start-up.
  computed(fixed)?.();
  return {
    name,
    column: column.name,
    type,
    nullable: !column.notNull,
    index: indexed ? { companion: getTableColumns(column.table)[companionOf(name)]?.name } : undefined,
    origin: owner
      ? "key"
      : !declared
        ? "stamp"
        : column.generated
          ? "generated"
          : name in declaration.derive
            ? "derived"
            : "input",
    hidden: declaration.hidden.includes(name),
    readOnly: declaration.readOnly.includes(name),
    schema: Object.hasOwn(declaration.validate, name) ? refined(base, declaration.validate[name]) : base,
    fixedDefault: column.default,
    defaultOperator: declaration.defaultOperators[name],
    default: computed(column.defaultFn ?? fixed ?? column.onUpdateFn),
    onUpdate: computed(column.onUpdateFn),
    target,
  };
}

function refined(base: Schema, refine: ((base: Schema) => Schema) | undefined): Schema {
  return refine?.(base) ?? base;
}

/** A B-tree entry has to fit in a third of a page. */
function indexable(schema: Schema): Schema {
  const message = `Must be at most ${LIMITS.indexedTextBytes} bytes long, because it is indexed.`;
  return v.pipe(schema as Schema<string>, v.maxBytes(LIMITS.indexedTextBytes, message));
}

/** Drizzle's defaults are in Drizzle's forms, such as a `Date`. */
function normalizeDefault(declaration: Declaration, name: string, type: ValueType, value: unknown): unknown {
  if (value === null || is(value, SQL)) return value;
  // Postgres rounds the current time to the column's precision.
  const result = v.safeParse(value instanceof Date ? (type.operand ?? type.schema) : type.schema, value);
  if (result.success) return type.name === "json" ? structuredClone(result.output) : result.output;
  throw declarationError(declaration.name, `the default of "${name}" is not valid. ${result.issues[0].message}`);
}

export function isRequired(field: Field): boolean {
  return field.origin === "input" && !field.nullable && !field.default;
}

export function encodeValue(field: Field, value: unknown): string | null {
  return value === null ? null : field.type.encode(value);
}
