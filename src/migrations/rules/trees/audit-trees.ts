import type { Client } from "pg";
import { encodeId } from "../../../model/storage/id.ts";
import { findBreach, type Search } from "../../online/breaches/search.ts";
import { rulesOfType, type StoredRule, type StoredTree } from "../stored-rules.ts";
import { selectCircle } from "./tree-sql.ts";

/** Gives a line for each tree whose stored rows form a circle. */
export async function findCircles(client: Client, rules: readonly StoredRule[]): Promise<string[]> {
  const findings: string[] = [];
  for (const tree of rulesOfType(rules, "tree")) {
    const circle = await findBreach(client, circlesIn(tree));
    if (circle) findings.push(`${circle}.`);
  }
  return findings;
}

export function circlesIn(tree: StoredTree): Search {
  const { table, column, prefix } = tree;
  return {
    table,
    sql: selectCircle(tree),
    describe: ({ count, id, tenant_id: tenant }) =>
      `The tree ${table}.${column} has ${count} of its rows in a circle, such as ${encodeId(prefix, id)} of the tenant ` +
      `${encodeId("ten", tenant)}. Clear that row's reference, or point it elsewhere`,
  };
}
