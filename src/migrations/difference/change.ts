import type { AnyEntity } from "../../model/declare/declaration.ts";
import type { Answers } from "./answers.ts";
import type { MigrationDraft } from "./migration-draft.ts";
import type { Notes } from "./notes.ts";
import { type Column, keyOf, prefixOf, type Snapshot, type Table } from "./snapshot.ts";

/** What the steps of one change share. */
export interface Change {
  readonly draft: MigrationDraft;
  /** The state that the declarations describe. */
  readonly target: Snapshot;
  readonly entities: readonly AnyEntity[];
  readonly answers: Answers;
  readonly notes: Notes;
  /** The paths of the columns whose values are converted although their type stays. */
  readonly converted: Set<string>;
  /** The paths of the columns that have stepped aside for another, and whose loss is already settled. */
  readonly setAside: Set<string>;
  /** What each renamed column was called before, by its new path. */
  readonly formerNames: Map<string, string>;
}

/** A table that is both in the draft's state and in the target. */
export interface KeptTable {
  readonly table: Table;
  readonly wanted: Table;
}

export interface KeptColumn extends KeptTable {
  readonly column: Column;
  readonly wantedColumn: Column;
  /** As flags and notes name it: `orders.freight`. */
  readonly path: string;
}

export function keptTables({ draft, target }: Change): KeptTable[] {
  return Object.values(draft.state.tables).flatMap((table) => {
    const wanted = target.tables[keyOf(table)];
    return wanted ? { table, wanted } : [];
  });
}

export function keptColumns(change: Change): KeptColumn[] {
  return keptTables(change).flatMap(({ table, wanted }) =>
    Object.values(table.columns).flatMap((column) => {
      const wantedColumn = wanted.columns[column.name];
      return wantedColumn ? { table, wanted, column, wantedColumn, path: `${table.name}.${column.name}` } : [];
    }),
  );
}

/** The columns of one that the other lacks. */
export function columnsOnlyIn(one: Table, other: Table): Column[] {
  return Object.values(one.columns).filter(({ name }) => !Object.hasOwn(other.columns, name));
}

/** Postgres computes it, or Kindred does from the parent, so nothing is lost with it. */
export function isComputed(table: Table, { name, generated }: Column): boolean {
  return generated !== undefined || (name === "root_id" && prefixOf(table) !== undefined);
}
