import { getTableColumns } from "drizzle-orm";
import { quoteName } from "../../model/storage/sql-names.ts";
import { type LoadedSchema, requireBesideDrizzleKit } from "../load-schema.ts";
import { rulesView } from "../rules/rules-view.ts";

// drizzle-kit's description of a database, which is kept beside each migration. This is all that is used of drizzle-kit.

export interface Column {
  name: string;
  type: string;
  /** Set for an enum. */
  typeSchema?: string;
  notNull: boolean;
  default?: unknown;
  generated?: { as: string };
  identity?: unknown;
}

export interface ForeignKey {
  tableFrom: string;
  tableTo: string;
  schemaTo?: string;
  columnsFrom: string[];
  columnsTo: string[];
}

/** What is built on a table's columns, and holds no data. Foreign keys are first, since they depend on other keys. */
export const DEPENDENTS = [
  "foreignKeys",
  "indexes",
  "uniqueConstraints",
  "compositePrimaryKeys",
  "checkConstraints",
  "policies",
] as const;

export type Table = Record<(typeof DEPENDENTS)[number], Record<string, object>> & {
  name: string;
  schema: string;
  columns: Record<string, Column>;
  foreignKeys: Record<string, ForeignKey>;
};

export interface Snapshot {
  id: string;
  prevId: string;
  version: string;
  dialect: string;
  /** These are by schema and name: `public.orders`. */
  tables: Record<string, Table>;
  enums: Record<string, { name: string; schema: string; values: string[] }>;
  views: Record<string, { definition?: string }>;
  sequences: Record<string, object>;
  schemas: Record<string, string>;
  roles: Record<string, object>;
  policies: Record<string, object>;
}

interface DrizzleKit {
  generateDrizzleJson(exports: object): Snapshot;
  generateMigration(from: Snapshot, to: Snapshot): Promise<string[]>;
}

const drizzleKit = (): DrizzleKit => requireBesideDrizzleKit("drizzle-kit/api");

export const emptySnapshot = (): Snapshot => drizzleKit().generateDrizzleJson({});

export function snapshotOf({ exports, entities }: LoadedSchema): Snapshot {
  const tables = entities.map(({ table }) => table);
  const columns = tables.flatMap((table) => Object.values(getTableColumns(table))) as { baseColumn?: object }[];
  const enums = columns.flatMap((column) => ((column.baseColumn ?? column) as { enum?: object }).enum ?? []);
  const all = new Set([...Object.values(exports), ...tables, ...enums, rulesView(entities)]);
  const snapshot = drizzleKit().generateDrizzleJson({ ...[...all] });
  // A default is kept as JSON, which has no form for a bigint.
  return JSON.parse(JSON.stringify(snapshot, (_name, value) => (typeof value === "bigint" ? String(value) : value)));
}

/** A step must not both remove and add things of one sort, or drizzle-kit would ask whether they were renamed. */
export async function statementsBetween(from: Snapshot, to: Snapshot): Promise<string[]> {
  const statements = await drizzleKit().generateMigration(structuredClone(from), structuredClone(to));
  return statements.map((statement) => statement.trim());
}

type Named = Pick<Table, "name" | "schema">;

export const keyOf = ({ schema, name }: Named): string => `${schema || "public"}.${name}`;

export function sqlNameOf({ schema, name }: Named): string {
  return schema ? `${quoteName(schema)}.${quoteName(name)}` : quoteName(name);
}

export function sqlTypeOf({ type, typeSchema }: Column): string {
  return typeSchema ? type.replace(/^[^[]+/, (name) => sqlNameOf({ schema: typeSchema, name })) : type;
}

/** An entity's table is known by its policy, which has its prefix. */
export function prefixOf({ policies }: Table): string | undefined {
  return Object.keys(policies).flatMap((name) => /^kindred_([a-z][a-z0-9]+)$/.exec(name)?.[1] ?? [])[0];
}

/** Whether a definition, or SQL in it, has the name as a word. It errs towards yes. */
export function mentions(definition: unknown, name: string): boolean {
  const words = JSON.stringify(definition ?? null)
    .replace(/"\w+":|\\[nt]/g, " ")
    .toLowerCase();
  return (
    words.split(/[^\w~]+/).includes(name.toLowerCase()) || (/[^\w~]/.test(name) && words.includes(name.toLowerCase()))
  );
}
