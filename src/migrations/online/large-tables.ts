import type { Client } from "pg";

/** Postgres reads or rewrites a table of fewer rows in a moment, so it is changed under a lock, all or nothing. */
export const LARGE_ROWS = 10_000;
/** Fewer rows are as slow if they are wide. */
const LARGE_BYTES = 64 * 2 ** 20;
const SMALLEST_ROW_BYTES = 28;

export interface LargeTable {
  readonly oid: number;
  /** As SQL writes it. */
  readonly name: string;
  /** Whether it is one of the library's own. */
  readonly isKindred: boolean;
}

export async function findLargeTables(client: Client): Promise<LargeTable[]> {
  const { rows } = await client.query<LargeTable & { isWide: boolean }>(`
    with owned as materialized (
      select t.oid, nspname from pg_class t join pg_namespace on pg_namespace.oid = relnamespace
      where relkind = 'r' and pg_has_role(relowner, 'usage') and nspname !~ '^(pg_|information_schema$)')
    select oid, oid::regclass::text as name, nspname = 'kindred' as "isKindred", pg_table_size(oid) > ${LARGE_BYTES} as "isWide"
    from owned where pg_table_size(oid) > ${LARGE_ROWS * SMALLEST_ROW_BYTES}`);
  const large: LargeTable[] = [];
  for (const table of rows) if (await hasRows(client, table.name, table.isWide ? 1 : LARGE_ROWS)) large.push(table);
  return large;
}

/** Whether a table has at least that many. Statistics may be missing or old, so it counts. */
export async function hasRows(client: Client, table: string, count: number): Promise<boolean> {
  return (await client.query(`select from ${table} offset ${count - 1} limit 1`)).rows.length > 0;
}

export async function lockAllTables(client: Client): Promise<void> {
  const { rows } = await client.query(`
    select string_agg(oid::regclass::text, ', ' order by oid) as names from pg_class
    where relkind = 'r' and relnamespace = 'public'::regnamespace and pg_has_role(relowner, 'usage')`);
  if (rows[0].names) await client.query(`lock table ${rows[0].names}`);
}
