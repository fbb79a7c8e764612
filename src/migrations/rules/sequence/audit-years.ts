import type { Client } from "pg";
import { encodeId } from "../../../model/storage/id.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import { findBreach, type Search } from "../../online/breaches/search.ts";
import { rulesOfType, type StoredRule, type StoredSequence } from "../stored-rules.ts";
import { isMisdated } from "./year-sql.ts";

/** Gives a line for each sequence that has a misdated row. */
export async function findMisdatedRows(client: Client, rules: readonly StoredRule[]): Promise<string[]> {
  const findings: string[] = [];
  for (const search of rulesOfType(rules, "sequence").flatMap(misdatedRows)) {
    const finding = await findBreach(client, search);
    if (finding) findings.push(finding);
  }
  return findings;
}

/**
 * If the sequence takes its year from a date, the search for a row whose date is missing or in another year than its
 * number. A row that has a date and no year yet passes, since the migration gives it one.
 */
export function misdatedRows(sequence: StoredSequence): Search[] {
  const { prefix, table, column, year, on } = sequence;
  if (!year?.from) return [];
  const date = year.from.column;
  return [
    {
      table,
      sql: `
        select tenant_id, id from ${quoteName(table)} t0
        where case when t0.${quoteName(date)} is null then ${on ? `t0.${quoteName(column)} is not null` : "true"}
                   else t0.${quoteName(year.column)} is not null and ${isMisdated(sequence, "t0")} end
        order by 1, 2 limit 1`,
      describe: ({ tenant_id: tenant, id }) =>
        `${table}.${column} takes its year from ${date}, but in ${encodeId(prefix, id)} of the tenant ` +
        `${encodeId("ten", tenant)} that is null, or in another year than ${year.column}. Correct the dates of such rows`,
    },
  ];
}
