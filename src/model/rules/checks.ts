import { getTableColumns, is, SQL } from "drizzle-orm";
import type { PgColumn, PgTable } from "drizzle-orm/pg-core";
import type { Declaration } from "../declare/declaration.ts";
import { columnsNamedIn, formulaOf } from "./sql-text.ts";

export interface Check {
  readonly name: string;
  readonly condition: SQL;
  readonly message: string | undefined;
  /** Such a check is no constraint of the table: it is judged when the transaction commits. */
  readonly readsRollup: boolean;
}

export function checksOf(declaration: Pick<Declaration, "checks" | "rollups">, table: PgTable): Check[] {
  const rolledUp = rolledUpColumns(declaration, table);
  return Object.entries(declaration.checks?.(getTableColumns(table)) ?? {}).map(([name, check]) => {
    const { condition, message } = is(check, SQL) ? { condition: check, message: undefined } : check;
    return {
      name,
      condition,
      message,
      readsRollup: rolledUp.length > 0 && columnsNamedIn(condition, rolledUp).length > 0,
    };
  });
}

/** The columns that change with other rows: the rollups, and those that are generated from one. */
export function rolledUpColumns({ rollups }: Pick<Declaration, "rollups">, table: PgTable): string[] {
  const columns: Readonly<Record<string, PgColumn>> = getTableColumns(table);
  const own = Object.keys(rollups).map((name) => columns[name]?.name ?? "");
  if (own.length === 0) return own;
  const followers = Object.values(columns).filter((column) => {
    const formula = formulaOf(column);
    return formula && columnsNamedIn(formula, own).length > 0;
  });
  return [...own, ...followers.map(({ name }) => name)];
}
