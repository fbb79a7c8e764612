import { is, SQL } from "drizzle-orm";
import type { PgColumn, PgTable } from "drizzle-orm/pg-core";
import * as v from "valibot";
import type { Field } from "../graph/field.ts";
import { LIMITS } from "../limits.ts";
import { rolledUpColumns } from "../rules/checks.ts";
import { comparedFields } from "../rules/conflicts/conflict-options.ts";
import { asPosition, POSITION } from "../rules/order/position.ts";
import { ruledFields } from "../rules/rule-options.ts";
import { companionOf } from "../storage/companions.ts";
import { STAMPS } from "../storage/system-columns.ts";
import { idType, ignoringCase, isCollated } from "../values/text.ts";
import { SUPPORTED_COLUMNS, typeOfColumn } from "../values/type-of-column.ts";
import type { Schema, ValueType } from "../values/value-type.ts";
import { type Declaration, declarationError } from "./declaration.ts";
import { inverseOf, isTreeColumn, targetOf } from "./ref.ts";

type BuiltColumns = Readonly<Record<string, PgColumn>>;

/** Only rollups need the table itself, whose generated columns may be computed from them. */
export function buildFields(declaration: Declaration, columns: BuiltColumns, table: () => PgTable): Field[] {
  const names = ["id", ...(declaration.parent ? ["parentId"] : []), ...Object.keys(declaration.columns), ...STAMPS];
  const rules = new Map(ruledFields(declaration));
  const rolledUp = Object.keys(declaration.rollups).length > 0 ? rolledUpColumns(declaration, table()) : [];
  return names.map((name) => {
    const field = buildField(declaration, name, columns);
    if (declaration.ordered && name === POSITION) return asPosition(field);
    const rule = rolledUp.includes(field.column) ? "rollup" : rules.get(name);
    if (!rule) return field;
    // Postgres copies where it finds null.
    return typeof declaration.copies[name] === "object"
      ? { ...field, rule, default: () => null }
      : { ...field, rule, origin: "generated" };
  });
}

function buildField(declaration: Declaration, name: string, columns: BuiltColumns): Field {
  const column = columns[name] as PgColumn;
  const target = targetOf(declaration.columns[name]);
  const owner = name === "id" ? declaration : name === "parentId" ? declaration.parent : undefined;
  const identified = owner ? () => owner : target;
  const type = identified ? idType(identified) : typeOfColumn(column);
  if (!type) {
    throw declarationError(declaration.name, `the column "${name}" has an unsupported type. Use ${SUPPORTED_COLUMNS}.`);
  }
  const indexes = [...declaration.unique, ...declaration.indexes].filter((names) => names.includes(name));
  const indexed = indexes.length > 0;
  const isKey = declaration.unique.some((names) => names.join() === name);
  const isInAnyIndex = indexed || comparedFields(declaration).includes(name);
  const base = isInAnyIndex && type.name === "text" ? indexable(type.schema) : type.schema;
  const ignoresCase = declaration.ignoreCase.includes(name);
  const companion = isInAnyIndex ? columns[companionOf(name)]?.name : undefined;
  const declared = Object.hasOwn(declaration.columns, name);
  const fixed = column.default === undefined ? undefined : () => column.default;
  const computed = (make: (() => unknown) | undefined): (() => unknown) | undefined =>
    make && (() => normalizeDefault(declaration, name, type, make()));
  // A fixed default that the column can't hold should fail at start-up.
  computed(fixed)?.();
  return {
    name,
    column: column.name,
    type: ignoresCase ? ignoringCase(type) : type,
    nullable: !column.notNull,
    index: indexed ? { companion: ignoresCase ? undefined : companion } : undefined,
    sharesIndex: isCollated(type) && !isKey && indexes.some((names) => names.length > 1),
    foldedColumn: ignoresCase ? companion : undefined,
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
    inverse: inverseOf(declaration.columns[name]),
    isTree: isTreeColumn(declaration.columns[name]),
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
