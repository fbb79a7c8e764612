import type { Client, DatabaseError } from "pg";
import { encodeId } from "../../../model/storage/id.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import { readRules } from "../install-rules.ts";
import { rulesOfType } from "../stored-rules.ts";
import { insertSingle, settleSingle } from "./single-sql.ts";

const readSingles = async (client: Client) => rulesOfType(await readRules(client), "single");

/** A line for each single kind of which some tenant has no row, or another than its one. */
export async function findWrongSingles(client: Client): Promise<string[]> {
  const findings: string[] = [];
  for (const { table, key } of await readSingles(client)) {
    const { rows } = await client.query(`
      select id, count(*) over () as count from kindred.tenants tenant
      where array(select id from ${quoteName(table)} where tenant_id = tenant.id and live) <> array[${key}::bigint]
        and id not in (select tenant_id from kindred.erasures)
      order by id limit 1`);
    for (const { id, count } of rows)
      findings.push(
        `Each tenant must have exactly one row in ${table}, with the kind's fixed id. That is not so in ${count} of them, ` +
          `such as ${encodeId("ten", id)}. Run \`kindred doctor --repair\`.`,
      );
  }
  return findings;
}

export async function repairSingles(client: Client): Promise<void> {
  for (const single of await readSingles(client)) await client.query(settleSingle(single));
}

/** Defaults that break a check would keep every new tenant from being made. This tries them, and takes that back. */
export async function requireSoundDefaults(client: Client): Promise<void> {
  for (const single of await readSingles(client)) {
    await client.query("savepoint trial; set local kindred.operator = on; set local kindred.loading = on");
    await client.query("insert into kindred.tenants (id, name) values (-1, 'Trial')");
    const insert = insertSingle(single, "(select -1 as id)");
    await client
      .query(`set local kindred.loading = off; ${insert} set constraints all immediate`)
      .catch((cause: DatabaseError) => {
        throw new Error(
          `No new tenant could be made, since the defaults of ${single.table} are refused (${cause.message}). Change them`,
          { cause },
        );
      });
    await client.query("rollback to trial; release trial");
  }
}
