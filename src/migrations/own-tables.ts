import { readFileSync } from "node:fs";
import type { Client, DatabaseError } from "pg";

/** Tells a fault in the application's tables from one of the database. */
const RAISED = "P0001";

/** Gives the application's own tables of tenants their row security, and names those that lacked it. */
export async function secureOwnTables(client: Client): Promise<string[]> {
  const { rows } = await client.query(`
    select relation::text from kindred.own_tables join pg_class on oid = relation
    where not is_global and not relrowsecurity and pg_has_role(relowner, 'usage') order by 1`);
  await client
    .query(readFileSync(new URL("../db/sql/secure-own-tables.sql", import.meta.url), "utf8"))
    .catch((cause: DatabaseError) => {
      throw cause.code === RAISED ? new Error(cause.message, { cause }) : cause;
    });
  return rows.map(({ relation }) => relation);
}

/** Postgres changes no column that a policy reads. `secureOwnTables` makes the policy again before the commit. */
export async function freeTenantColumn(client: Client, statement: string): Promise<void> {
  if (!/\b(alter|drop)\s+(column\s+)?(if\s+exists\s+)?"?tenant_?id\b/i.test(statement)) return;
  const { rows } = await client.query(
    `select polrelid::regclass as relation from pg_policy join pg_class on pg_class.oid = polrelid
     where polname = 'kindred_own_tenant' and strpos(lower($1), lower(relname)) > 0`,
    [statement],
  );
  for (const { relation } of rows) await client.query(`drop policy kindred_own_tenant on ${relation}`);
}
