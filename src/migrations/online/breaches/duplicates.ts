import type { Client } from "pg";
import { encodeId } from "../../../model/storage/id.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import { hasRows } from "../large-tables.ts";
import type { Search } from "./search.ts";

/**
 * The search for two entities that a unique index would refuse. There is none for another table than an entity's, or an
 * index across tenants. `relation` is as SQL writes it, and `definition` is what follows that in CREATE INDEX.
 */
export async function duplicatesIn(client: Client, relation: string, definition: string): Promise<Search[]> {
  const { rows: entities } = await client.query(
    "select prefix, relname from kindred.entity_tables join pg_class on oid = relation where oid = to_regclass($1)",
    [relation],
  );
  if (!entities[0] || !(await hasRows(client, relation, 2))) return [];
  const [{ prefix, relname: table }] = entities;
  const copy = `kindred_trial.${quoteName(table)}`;
  await client.query(`
    savepoint trial; create schema kindred_trial; create table ${copy} (like ${relation});
    create unique index on ${copy} ${definition}`);
  const { rows } = await client.query(
    `select array(select pg_get_indexdef(indexrelid, place, true) from generate_series(1, indnkeyatts) place) as keys,
            coalesce(pg_get_expr(indpred, indrelid), 'true') as condition, indnullsnotdistinct as "nullsCollide"
     from pg_index where indrelid = $1::regclass`,
    [copy],
  );
  await client.query("rollback to trial; release trial");
  const { keys, condition, nullsCollide }: { keys: string[]; condition: string; nullsCollide: boolean } = rows[0];
  if (!keys.includes("tenant_id")) return [];
  const shared = keys.filter((key) => key !== "tenant_id" && key !== "live").join(" and ");
  return [
    {
      table,
      sql: `select tenant_id, min(id) as id, max(id) as other from ${quoteName(table)}
            where ${condition} ${nullsCollide ? "" : `and (${keys}) is not null`} group by ${keys} having count(*) > 1 limit 1`,
      describe: ({ tenant_id: tenant, id, other }) =>
        `${encodeId(prefix, id)} and ${encodeId(prefix, other)} of the tenant ${encodeId("ten", tenant)} have the same ` +
        `${shared.replace(/["~]/g, "") || "tenant"}, which must be unique. Correct such rows first`,
    },
  ];
}
