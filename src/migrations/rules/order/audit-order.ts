import type { Client } from "pg";
import { encodeId } from "../../../model/storage/id.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import type { Migrator } from "../../online/migrator.ts";
import { renewCaches } from "../finish-rules.ts";
import { readRules, writeQuietly } from "../install-rules.ts";
import { rulesOfType, type StoredOrder } from "../stored-rules.ts";
import { numberLists } from "./order-sql.ts";

interface BrokenList {
  readonly tenant: string;
  readonly parent: string;
  readonly root: string;
  /** The key of one of its members. */
  readonly member: string;
}

/** Gives a line for each ordered kind that has a gap or a repeat in some list. */
export async function findWrongPositions(client: Client): Promise<string[]> {
  const findings: string[] = [];
  for (const order of rulesOfType(await readRules(client), "order")) {
    const lists = await readBrokenLists(client, order);
    const [first] = lists;
    if (first)
      findings.push(
        `The positions of ${order.table} have gaps or repeats in ${lists.length} of their lists, such as that of ` +
          `${encodeId(order.prefix, first.member)}, of the tenant ${encodeId("ten", first.tenant)}. Run \`kindred doctor --repair\`.`,
      );
  }
  return findings;
}

/** Keeps each list's order. It locks one entity group at a time, so writers go on meanwhile. */
export async function repairPositions(migrator: Migrator): Promise<void> {
  const { client } = migrator;
  for (const order of rulesOfType(await migrator.transact(() => readRules(client)), "order")) {
    for (const { tenant, parent, root } of await migrator.transact(() => readBrokenLists(client, order)))
      await migrator.transact(() =>
        writeQuietly(client, [
          `update ${quoteName(order.root.table)} set version = version where tenant_id = ${tenant} and id = ${root};`,
          numberLists(order, `tenant_id = ${tenant} and parent_id = ${parent}`),
        ]),
      );
    await migrator.transact(() => renewCaches(client));
  }
}

async function readBrokenLists(client: Client, { table, column, root }: StoredOrder): Promise<BrokenList[]> {
  const position = quoteName(column);
  const { rows } = await client.query<BrokenList>(`
    select tenant_id as tenant, parent_id as parent, min(${root.column}) as root, min(id) as member
    from ${quoteName(table)} where live group by 1, 2
    having min(${position}) <> 1 or max(${position}) <> count(*) or count(distinct ${position}) <> count(*)
    order by 1, 2`);
  return rows;
}
