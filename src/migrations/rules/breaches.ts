import type { Client } from "pg";
import { encodeId } from "../../model/storage/id.ts";
import { quoteName } from "../../model/storage/sql-names.ts";
import { duplicatesIn } from "../online/breaches/duplicates.ts";
import type { Search } from "../online/breaches/search.ts";
import type { StoredTask } from "../online/tasks.ts";
import { selectTrueValues } from "./rollup-sql.ts";
import { misdatedRows } from "./sequence/audit-years.ts";
import { surplusRows } from "./single/single-sql.ts";
import { rulesOfType, type StoredCheck, type StoredRule } from "./stored-rules.ts";
import { circlesIn } from "./trees/audit-trees.ts";
import { isBroken } from "./triggers.ts";
import { readRollupTasks } from "./unfinished-rollups.ts";

/** For the rules that a migration applies to the stored rows under its locks. */
export function searchesForRules(rules: readonly StoredRule[]): Search[] {
  return [
    ...rulesOfType(rules, "tree").map(circlesIn),
    ...rulesOfType(rules, "sequence").flatMap(misdatedRows),
    ...rulesOfType(rules, "single").map(surplusRows),
  ];
}

/** For the rows over which these tasks would fail, after the commit. */
export async function searchesForTasks(
  client: Client,
  rules: readonly StoredRule[],
  tasks: readonly StoredTask[],
): Promise<Search[]> {
  // A rollup that is still to be computed can change any that is taken from it.
  const rollups = (await readRollupTasks(client)).length > 0 ? rulesOfType(rules, "rollup") : [];
  const computed = rollups.map((rollup) => ({
    table: rollup.table,
    column: rollup.column,
    sql: selectTrueValues([rollup]),
    sources: rollup.path.map(({ table }) => table),
  }));
  const searches: Search[] = [];
  for (const task of tasks) {
    if (task.kind === "check") searches.push(...checksOf(task, rules).map((search) => ({ ...search, computed })));
    if (task.kind === "index" && task.details.isUnique)
      searches.push(...(await duplicatesIn(client, task.table, task.details.definition)));
  }
  return searches;
}

/** The search for a task's check. A later migration may have dropped the check. */
export function checksOf({ table, name }: StoredTask, rules: readonly StoredRule[]): Search[] {
  return rulesOfType(rules, "check")
    .filter((check) => check.name === name && [check.table, quoteName(check.table)].includes(table))
    .map(rowsThatBreak);
}

export function rowsThatBreak(check: StoredCheck): Search {
  const { table, prefix, name, message } = check;
  return {
    table,
    sql: `select tenant_id, id from ${quoteName(table)} where ${isBroken(check)} limit 1`,
    describe: ({ tenant_id: tenant, id }) =>
      `${encodeId(prefix, id)} of the tenant ${encodeId("ten", tenant)} breaks the check "${name}" (${message}). Mend such rows first`,
  };
}
