import { isDeepStrictEqual } from "node:util";
import { isCompanion } from "../../model/storage/companions.ts";
import { quoteName } from "../../model/storage/sql-names.ts";
import { releaseConflicts } from "../rules/conflicts/conflict-changes.ts";
import { type Change, keptColumns, keptTables } from "./change.ts";
import {
  type Column,
  DEPENDENTS,
  type ForeignKey,
  keyOf,
  mentions,
  sqlNameOf,
  sqlTypeOf,
  type Table,
} from "./snapshot.ts";
import { familyOf } from "./types/conversions.ts";

// Postgres changes no column that something is built on. So that goes first, and comes back last.

const isRetyped = (column: Column, wanted: Column): boolean => sqlTypeOf(column) !== sqlTypeOf(wanted);

/** The columns that will be converted or dropped, and the generated ones that must be made again. */
function unsettledIn({ converted }: Change, table: Table, wanted: Table | undefined): string[] {
  const differs = (column: Column): boolean => {
    const next = wanted?.columns[column.name];
    const isConverted = converted.has(`${table.name}.${column.name}`);
    return !next || isRetyped(column, next) || isConverted || column.generated?.as !== next.generated?.as;
  };
  const own = Object.values(table.columns).filter(differs);
  const readers = Object.values(table.columns).filter(({ generated }) =>
    own.some(({ name }) => mentions(generated?.as, name)),
  );
  return [...own, ...readers].map(({ name }) => name);
}

/** Drops the indexes, constraints, policies and views that are gone, have changed, or are in the way. */
export async function dropDependents(change: Change): Promise<void> {
  const { draft, target } = change;
  const unsettled = new Map(
    Object.entries(draft.state.tables).map(([key, table]) => [key, unsettledIn(change, table, target.tables[key])]),
  );
  releaseConflicts(change, unsettled);
  const isInTheWay = (key: string, definition: unknown): boolean =>
    (unsettled.get(key) ?? []).some((name) => mentions(definition, name));
  const stays = (key: string, sort: (typeof DEPENDENTS)[number], name: string, definition: object): boolean => {
    const wanted = target.tables[key];
    // A table that is on its way out needs only to let go of the others.
    if (!wanted) return sort !== "foreignKeys";
    if (!isDeepStrictEqual(definition, wanted[sort][name])) return false;
    if (sort !== "foreignKeys") return !isInTheWay(key, { ...definition, name: "" });
    const { columnsFrom, columnsTo, tableTo, schemaTo = "" } = definition as ForeignKey;
    return !isInTheWay(key, columnsFrom) && !isInTheWay(keyOf({ schema: schemaTo, name: tableTo }), columnsTo);
  };
  const { views, tables } = draft.state;
  // Between a drop and a concurrent build, nothing would keep the values unique.
  for (const [key, table] of Object.entries(tables))
    for (const sort of ["indexes", "uniqueConstraints"] as const)
      for (const [name, definition] of Object.entries<{ isUnique?: boolean }>(table[sort]))
        if (
          definition.isUnique !== false &&
          target.tables[key]?.[sort][name] &&
          isInTheWay(key, { ...definition, name: "" })
        )
          change.notes.rewrite(table.name, "builds a unique index again");
  const readsUnsettled = (view: object): boolean =>
    Object.entries(tables).some(([key, { name }]) => mentions(view, name) && isInTheWay(key, view));
  await draft.edit((state) => {
    for (const [key, view] of Object.entries(views))
      if (!isDeepStrictEqual(view, target.views[key]) || readsUnsettled(view)) delete state.views[key];
    for (const name of Object.keys(state.policies)) if (!target.policies[name]) delete state.policies[name];
  });
  for (const sorts of [DEPENDENTS.slice(0, 1), DEPENDENTS.slice(1)]) {
    await draft.edit((state) => {
      for (const [key, table] of Object.entries(state.tables))
        for (const sort of sorts)
          for (const [name, definition] of Object.entries(table[sort]))
            if (!stays(key, sort, name, definition)) delete table[sort][name];
    });
  }
}

/**
 * A generated column that is to be made again keeps its values meanwhile, as a plain one, so that history can record
 * how they change. One that is gone, only serves an index, or will hold another sort of value is dropped.
 */
export function releaseGeneratedColumns(change: Change): void {
  const { draft, notes } = change;
  for (const { table, wanted } of keptTables(change)) {
    const unsettled = unsettledIn(change, table, wanted);
    for (const column of Object.values(table.columns).filter(
      ({ name, generated }) => generated && unsettled.includes(name),
    )) {
      const next = wanted.columns[column.name];
      if (next && !isCompanion(column.name) && (!next.generated || familyOf(next) === familyOf(column))) {
        draft.alter(table, `ALTER COLUMN ${quoteName(column.name)} DROP EXPRESSION`);
        delete column.generated;
      } else {
        draft.alter(table, `DROP COLUMN ${quoteName(column.name)}`);
        delete table.columns[column.name];
        if (next) notes.rewrite(table.name, "rewrites it");
      }
    }
  }
}

/** Gives those columns their formulas. Where a value changes by that, it is an update like any other. */
export function restoreGeneratedColumns(change: Change): void {
  const { draft, notes } = change;
  for (const { table, column, wantedColumn, path } of keptColumns(change)) {
    if (column.generated || !wantedColumn.generated) continue;
    const [name, type, formula] = [quoteName(column.name), sqlTypeOf(wantedColumn), wantedColumn.generated.as];
    const value = `(${formula})::${type}`;
    if (column.notNull) draft.alter(table, `ALTER COLUMN ${name} DROP NOT NULL`);
    draft.add(
      "SELECT kindred.pause_rules();",
      `UPDATE ${sqlNameOf(table)} SET ${name} = ${value} WHERE ${name} IS DISTINCT FROM ${value};`,
    );
    draft.alter(table, `DROP COLUMN ${name}, ADD COLUMN ${name} ${type} GENERATED ALWAYS AS (${formula}) STORED`);
    table.columns[column.name] = { ...wantedColumn, notNull: false };
    notes.changes.push(`Computes ${path} anew. A row whose value changes gets a new version`);
    notes.rewrite(table.name, "rewrites it");
  }
}
