import { getTableColumns, type SQL, sql } from "drizzle-orm";
import {
  check,
  type ExtraConfigColumn,
  foreignKey,
  index,
  type PgColumn,
  type PgTable,
  type PgTableExtraConfigValue,
  pgPolicy,
  pgTable,
  primaryKey,
  unique,
  uniqueIndex,
} from "drizzle-orm/pg-core";
import type { AnyEntity, Columns, Declaration } from "../declare/declaration.ts";
import { targetOf } from "../declare/ref.ts";
import { checksOf } from "../rules/checks.ts";
import { DICTIONARY_ORDER, isCollated } from "../values/text.ts";
import { typeOfColumn } from "../values/type-of-column.ts";
import { companionOf } from "./companions.ts";
import { constraintName, quoteName } from "./sql-names.ts";

type BuiltColumns = Readonly<Record<string, ExtraConfigColumn>>;

/** A reused connection reads an unset setting as '', which must match no row. The subquery runs once a statement. */
const OWN_TENANT = sql.raw("tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)");
const LIVE = sql.raw("live");

/** The Drizzle table of an entity, with its keys, indexes and policy. Every key and index starts with the tenant. */
export function buildTable(declaration: Declaration, builders: Columns): PgTable {
  return pgTable(declaration.table, builders, (built) => [
    ...keysAndPolicy(declaration, built),
    ...parentConstraints(declaration, built),
    ...referenceConstraints(declaration, built),
    ...declaredConstraints(declaration, built),
    ...enumChecks(declaration, built),
  ]);
}

function keysAndPolicy({ prefix }: Declaration, built: BuiltColumns): PgTableExtraConfigValue[] {
  return [
    primaryKey({ name: constraintName(prefix, "key"), columns: tenantAnd(built, "id") }),
    // The target of references, and the index that lists live rows, or deleted ones, in creation order.
    unique(constraintName(prefix, "live")).on(...tenantAnd(built, "live", "id")),
    check(
      constraintName(prefix, "check", "live"),
      sql.raw("live is not distinct from nullif(deleted_at is null, false)"),
    ),
    // Migration finds the entity tables, and their prefixes, by this policy's name.
    pgPolicy(`kindred_${prefix}`, { using: OWN_TENANT, withCheck: OWN_TENANT }),
  ];
}

function parentConstraints({ prefix, parent }: Declaration, built: BuiltColumns): PgTableExtraConfigValue[] {
  if (!parent) return [];
  return [
    foreignKey({
      name: constraintName(prefix, "parent"),
      columns: tenantAnd(built, "parentId"),
      foreignColumns: tenantAnd(columnsOf(parent), "id"),
    }).onDelete("cascade"),
    index(constraintName(prefix, "children")).on(...tenantAnd(built, "parentId", "live", "id")),
    ...(built.rootId ? [index(constraintName(prefix, "group")).on(...tenantAnd(built, "rootId", "live", "id"))] : []),
  ];
}

/** With `live` on both sides, Postgres itself keeps a live row from pointing at a deleted one, under any race. */
function referenceConstraints({ prefix, columns }: Declaration, built: BuiltColumns): PgTableExtraConfigValue[] {
  return Object.entries(columns).flatMap(([name, column]) => {
    const target = targetOf(column)?.();
    if (!target) return [];
    const constraint = constraintName(prefix, "ref", name);
    return [
      foreignKey({
        name: constraint,
        columns: tenantAnd(built, "live", name),
        foreignColumns: tenantAnd(columnsOf(target), "live", "id"),
      }),
      index(constraint).on(...tenantAnd(built, name, "live", "id")),
    ];
  });
}

function declaredConstraints(declaration: Declaration, built: BuiltColumns): PgTableExtraConfigValue[] {
  const { prefix } = declaration;
  const isFolded = (name: string): boolean => declaration.ignoreCase.includes(name);
  const withCompanion = (name: string): string[] =>
    companionOf(name) in built && !isFolded(name) ? [companionOf(name), name] : [name];
  return [
    ...declaration.unique.map((names) =>
      uniqueIndex(constraintName(prefix, "unique", ...names))
        .on(...tenantAnd(built, ...names.map((name) => (isFolded(name) ? companionOf(name) : name))))
        .where(LIVE),
    ),
    ...declaration.indexes.map((names) =>
      index(constraintName(prefix, "index", ...names))
        .on(...tenantAnd(built, ...names.flatMap(withCompanion), "id"))
        .where(LIVE),
    ),
    ...dictionaryIndexes(declaration, built, withCompanion),
    ...searchIndex(declaration, built),
    ...checksOf(declaration, tenantAnd(built)[0].table).flatMap(({ name, condition, readsRollup }) =>
      readsRollup ? [] : check(constraintName(prefix, "check", name), withoutParameters(condition)),
    ),
  ];
}

/**
 * An index with text in it has a twin in dictionary order, for sorts and ranges. The first stays in the database's own
 * collation, so the application's SQL can use it, and no upgrade of ICU has a bearing on what is unique.
 */
function dictionaryIndexes(
  { prefix, unique, indexes }: Declaration,
  built: BuiltColumns,
  withCompanion: (name: string) => string[],
): PgTableExtraConfigValue[] {
  const columns: Readonly<Record<string, PgColumn>> = getTableColumns(tenantAnd(built)[0].table);
  const isText = (name: string): boolean => isCollated(typeOfColumn(columns[name] as PgColumn) ?? { sql: "" });
  const keyOf = (name: string): ExtraConfigColumn | SQL =>
    isText(name)
      ? sql.raw(`${quoteName(columns[name]?.name ?? "")} ${DICTIONARY_ORDER}`)
      : (built[name] as ExtraConfigColumn);
  const declared = new Map([...unique, ...indexes].map((names) => [names.join(), names]));
  return [...declared.values()]
    .filter((names) => names.some(isText))
    .map((names) =>
      index(constraintName(prefix, "sort", ...names))
        .on(keyOf("tenantId"), ...[...names.flatMap(withCompanion), "id"].map(keyOf))
        .where(LIVE),
    );
}

/** Trigrams index text of any length, and find a substring anywhere in it. */
function searchIndex({ prefix, search }: Declaration, built: BuiltColumns): PgTableExtraConfigValue[] {
  if (search.length === 0) return [];
  const [tenant, ...texts] = tenantAnd(built, ...search);
  const searchable = texts.map(({ name }) => sql.raw(`kindred.searchable(${quoteName(name)}) gin_trgm_ops`));
  return [index(constraintName(prefix, "search")).using("gin", tenant, ...searchable)];
}

/** Drizzle checks `text({ enum })` in types only. A `pgEnum` is its own check. */
function enumChecks({ prefix, columns }: Declaration, built: BuiltColumns): PgTableExtraConfigValue[] {
  return Object.keys(columns).flatMap((name) => {
    const [, { table }] = tenantAnd(built, name);
    const column: PgColumn | undefined = getTableColumns(table)[name];
    if (!column?.enumValues?.length || "enum" in column) return [];
    return check(constraintName(prefix, "enum", name), withoutParameters(sql`${column} in ${column.enumValues}`));
  });
}

function withoutParameters(condition: SQL): SQL {
  return sql`${condition}`.inlineParams();
}

function tenantAnd<Column>(columns: Readonly<Record<string, Column>>, ...names: string[]): [Column, Column] {
  // Drizzle wants tuples of equal length; the names were checked with the declaration.
  return ["tenantId", ...names].map((name) => columns[name]) as [Column, Column];
}

function columnsOf(entity: AnyEntity): Readonly<Record<string, PgColumn>> {
  return getTableColumns(entity.table);
}
