import type { Client } from "pg";
import { encodeId } from "../../model/storage/id.ts";
import { quoteName } from "../../model/storage/sql-names.ts";
import type { Migrator } from "../online/migrator.ts";
import { correctRollups, renewCaches } from "./finish-rules.ts";
import { readRules } from "./install-rules.ts";
import { isWrong, selectTrueValues } from "./rollup-sql.ts";
import { rulesOfType, type StoredRollup } from "./stored-rules.ts";

/** The others need that, which only the database's owner does. */
export async function seesEveryRow(client: Client): Promise<boolean> {
  const { rows } = await client.query(`
    select from kindred.entity_tables join pg_class on oid = relation
    having bool_and(pg_has_role(relowner, 'usage'))`);
  return rows.length > 0;
}

/** Computes every rollup anew, and gives a line for each that differs somewhere. */
export async function findWrongRollups(client: Client): Promise<string[]> {
  const findings: string[] = [];
  for (const rollup of rulesOfType(await readRules(client), "rollup")) {
    const { rows } = await client.query(`
      select holder.tenant_id, holder.id, holder.${quoteName(rollup.column)}::text as stored,
             (${selectTrueValues([rollup])})::text as computed, count(*) over () as count
      ${fromWrong(rollup)} order by 1, 2 limit 1`);
    const described = rows.map(
      ({ tenant_id: tenant, id, stored, computed, count }) =>
        `The rollup ${rollup.table}.${rollup.column} is wrong in ${count} of its rows. In ${encodeId(rollup.prefix, id)}, of the tenant ` +
        `${encodeId("ten", tenant)}, it is ${stored} and should be ${computed}. Run \`kindred doctor --repair\`.`,
    );
    findings.push(...described);
  }
  return findings;
}

/** Writers go on meanwhile. */
export async function repairRollups(migrator: Migrator): Promise<void> {
  const { client } = migrator;
  try {
    await correctRollups(migrator, rulesOfType(await migrator.transact(() => readRules(client)), "rollup"));
  } finally {
    await migrator.transact(() => renewCaches(client));
  }
}

function fromWrong(rollup: StoredRollup): string {
  return `from ${quoteName(rollup.table)} holder where ${isWrong(rollup)}`;
}
