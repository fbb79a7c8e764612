import type { Client } from "pg";
import { encodeId } from "../../../model/storage/id.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import { hasRows } from "../../online/large-tables.ts";
import type { OnlineChanges } from "../../online/online-changes.ts";
import { rulesOfType, type StoredRule, type StoredTree } from "../stored-rules.ts";
import { selectCircle } from "./tree-sql.ts";

/** Gives a line for each tree whose stored rows form a circle. */
export async function findCircles(client: Client, rules: readonly StoredRule[]): Promise<string[]> {
  const findings: string[] = [];
  for (const tree of rulesOfType(rules, "tree")) {
    const circle = await describeCircle(client, tree);
    if (circle) findings.push(`${circle}. Clear that row's reference, or point it elsewhere.`);
  }
  return findings;
}

/** For the rules that a migration adds. It reads each table while holding up its writers, so a large one needs consent. */
export async function requireNoCircles(
  client: Client,
  rules: readonly StoredRule[],
  online: OnlineChanges | undefined,
): Promise<void> {
  for (const tree of rulesOfType(rules, "tree")) {
    const table = quoteName(tree.table);
    const large = await online?.findLarge(table);
    if (large && (await hasRows(client, `${table} where ${quoteName(tree.column)} is not null`, 1)))
      online?.allowBlocking(large, "looks for circles in");
    const circle = await describeCircle(client, tree);
    if (circle) throw new Error(`${circle}. First clear that row's reference, or point it elsewhere`);
  }
}

async function describeCircle(client: Client, tree: StoredTree): Promise<string | undefined> {
  const [row] = (await client.query(selectCircle(tree))).rows;
  return (
    row &&
    `The tree ${tree.table}.${tree.column} has ${row.count} of its rows in a circle, such as ` +
      `${encodeId(tree.prefix, row.id)} of the tenant ${encodeId("ten", row.tenant_id)}`
  );
}
