import { type PgColumn, type PgTable, pgTable } from "drizzle-orm/pg-core";
import type { AnyEntity, Columns, Declaration } from "../declare/declaration.ts";
import { memoize } from "../memoize.ts";
import { companionColumns } from "./companions.ts";
import { snakeCase } from "./sql-names.ts";
import { ancestorColumn, keyColumns, stampColumns } from "./system-columns.ts";

/** What Drizzle's `pgTable` calls on a column's builder. Its types leave these out. */
interface Builder {
  readonly config: object;
  setName(name: string): void;
  build(table: PgTable): PgColumn;
}

const NO_TABLE = pgTable("", {});
/** These are the same in every table. */
const STAMP_COLUMNS = withSqlNames(stampColumns());

/** The builders of all the columns of an entity's table, in order. */
export function columnBuilders(declaration: Declaration): Columns {
  const { prefix, parent } = declaration;
  const keys = {
    ...keyColumns(prefix),
    ...(parent && { parentId: ancestorColumn(parent.prefix) }),
    // A root's child needs no second column: its parent is its root.
    ...(parent?.["~declaration"].parent && { rootId: ancestorColumn(rootOf(parent).prefix) }),
  };
  return {
    ...withSqlNames(keys),
    ...mapBuilders(withSqlNames(declaration.columns), copyOf),
    ...STAMP_COLUMNS,
    ...companionColumns(declaration),
  };
}

/** Columns that belong to no table. They are all that start-up needs, and a fraction of what a table costs. */
export function looseColumns(builders: Columns): Readonly<Record<string, PgColumn>> {
  return mapBuilders(builders, looseColumn);
}

const looseColumn = memoize((builder: Builder) => builder.build(NO_TABLE));

/** Drizzle names a nameless column after its key. Naming it first spares every Drizzle client and config a `casing` option. */
function withSqlNames(columns: Columns): Columns {
  for (const name in columns) (columns[name] as unknown as Builder).setName(snakeCase(name));
  return columns;
}

/** A builder changes in place, and the application may go on to use it for another entity before the table is built. */
function copyOf(builder: Builder): Columns[string] {
  const own = { config: { ...builder.config }, foreignKeyConfigs: [] };
  return Object.assign(Object.create(Object.getPrototypeOf(builder)), builder, own);
}

function mapBuilders<Result>(columns: Columns, change: (builder: Builder) => Result): Record<string, Result> {
  const changed: Record<string, Result> = {};
  for (const name in columns) changed[name] = change(columns[name] as unknown as Builder);
  return changed;
}

export function rootOf(entity: AnyEntity): AnyEntity {
  const { parent } = entity["~declaration"];
  return parent ? rootOf(parent) : entity;
}
