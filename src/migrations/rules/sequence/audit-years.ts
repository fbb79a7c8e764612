import type { Client } from "pg";
import { encodeId } from "../../../model/storage/id.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import { rulesOfType, type StoredRule } from "../stored-rules.ts";
import { isMisdated } from "./year-sql.ts";

/**
 * For each sequence that takes its year from a date, names a row whose date is missing or in another year than its number.
 * A row that has a date and no year yet passes, since the migration gives it one.
 */
export async function findMisdatedRows(client: Client, rules: readonly StoredRule[]): Promise<string[]> {
  const findings: string[] = [];
  for (const sequence of rulesOfType(rules, "sequence")) {
    const { prefix, table, column, year, on } = sequence;
    if (!year?.from) continue;
    const { rows } = await client.query(`
      select tenant_id, id from ${quoteName(table)} t0
      where case when t0.${quoteName(year.from.column)} is null then ${on ? `t0.${quoteName(column)} is not null` : "true"}
                 else t0.${quoteName(year.column)} is not null and ${isMisdated(sequence, "t0")} end
      order by 1, 2 limit 1`);
    for (const { tenant_id: tenant, id } of rows)
      findings.push(
        `${table}.${column} takes its year from ${year.from.column}, but in ${encodeId(prefix, id)} of the tenant ` +
          `${encodeId("ten", tenant)} that is null, or in another year than ${year.column}. Correct the dates of such rows`,
      );
  }
  return findings;
}
