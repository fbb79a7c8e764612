import type { Client, QueryResultRow } from "pg";

/** A query for the first stored row that breaks a rule. */
export interface Search {
  /** The one table that `sql` reads. It must quote the name, and give no schema. */
  readonly table: string;
  readonly sql: string;
  /** Columns whose stored values may not be their true ones yet. */
  readonly computed?: readonly ComputedColumn[];
  describe(row: QueryResultRow): string;
}

export interface ComputedColumn {
  readonly table: string;
  readonly column: string;
  /** A query for the value in the row `holder`, from the rows of `sources`. */
  readonly sql: string;
  readonly sources: readonly string[];
}

export async function findBreach(client: Client, { sql, describe }: Search): Promise<string | undefined> {
  const [row] = (await client.query(sql)).rows;
  return row && describe(row);
}

export async function requireNoBreach(client: Client, search: Search): Promise<void> {
  const breach = await findBreach(client, search);
  if (breach) throw new Error(breach);
}
