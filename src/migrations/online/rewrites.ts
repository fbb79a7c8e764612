import type { Client } from "pg";
import { quoteName } from "../../model/storage/sql-names.ts";
import { codeOf } from "../release/split-sql.ts";
import { LARGE_ROWS, type LargeTable } from "./large-tables.ts";
import { isInterruption } from "./migrator.ts";
import type { Statement } from "./read-statement.ts";

/** A migration was refused, since requests would wait for all the rows of a large table. As in "rewrites orders". */
export class BlocksRequests extends Error {}

/** Asks Postgres whether the actions of one ALTER TABLE would rewrite it, by trying them on an empty copy. */
export async function wouldRewrite(client: Client, table: LargeTable, actions: readonly Statement[]): Promise<boolean> {
  const tried = actions.flatMap(({ form, rest = "" }) => (form === "alterTable" ? rest : []));
  if (!tried.some((action) => /^add\b|^set\b|\btype\b|\bexpression\b/i.test(codeOf(action)))) return false;
  const { rows } = await client.query("select relname from pg_class where oid = $1", [table.oid]);
  const copy = `kindred_trial.${quoteName(rows[0].relname)}`;
  const readFile = async (): Promise<number> =>
    (await client.query("select pg_relation_filenode($1) as file", [copy])).rows[0].file;
  await client.query("savepoint trial");
  try {
    await client.query(
      `create schema kindred_trial; create table ${copy} (like ${actions[0]?.table} including generated including identity)`,
    );
    const before = await readFile();
    await client.query(`alter table ${copy} ${tried.join("\n,")}`);
    return (await readFile()) !== before;
  } catch (error) {
    // The real statement reports its own mistake, or is judged by what it has done.
    if (isInterruption(error)) throw error;
    return false;
  } finally {
    await client.query("rollback to trial; release trial");
  }
}

/** Whether an UPDATE or a DELETE would lock as many rows as a large table has. A join is judged only after it has run. */
export async function wouldChangeMany(client: Client, { table, rest = "" }: Statement): Promise<boolean> {
  // What stands in parentheses belongs to a subquery.
  let code = codeOf(rest).replace(/\bdistinct\s+from\b/gi, (words) => "_".repeat(words.length));
  while (/\([^()]*\)/.test(code)) code = code.replace(/\([^()]*\)/g, (inner) => "_".repeat(inner.length));
  if (/\b(from|using|returning)\b/i.test(code)) return false;
  const alias = rest.slice(0, code.search(/\b(set|where)\b|$/i));
  const condition = rest.slice(code.search(/\bwhere\b|$/i));
  const { rows } = await client.query(`select from ${table} ${alias}\n${condition}\noffset ${LARGE_ROWS - 1} limit 1`);
  return rows.length > 0;
}

/** What this transaction has done to a table so far. */
export interface Wear {
  readonly file: number | null;
  readonly changedRows: number;
}

export async function readWear(client: Client, tables: readonly LargeTable[]): Promise<Wear[]> {
  const { rows } = await client.query<Wear>(
    `select case when pg_relation_size(relation) > 0 then pg_relation_filenode(relation) end as file,
            (pg_stat_get_xact_tuples_updated(relation) + pg_stat_get_xact_tuples_deleted(relation))::float as "changedRows"
     from unnest($1::oid[]) with ordinality as given (relation, place) order by place`,
    [tables.map(({ oid }) => oid)],
  );
  return rows;
}

/** A table that was dropped or emptied has no file. */
export function wasRewritten(before: Wear, after: Wear): boolean {
  return (after.file !== null && after.file !== before.file) || after.changedRows - before.changedRows >= LARGE_ROWS;
}
