import type { Client } from "pg";
import { encodeId } from "../../../model/storage/id.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import { findBreach, requireNoBreach, type Search } from "../../online/breaches/search.ts";
import { buildNameOf } from "../../online/indexes.ts";
import type { OnlineChanges } from "../../online/online-changes.ts";
import { deleteTasks, readTasks } from "../../online/tasks.ts";
import type { StoredRule } from "../stored-rules.ts";
import { createSql, dropSql, type Enforcer, enforcersOf } from "./conflict-sql.ts";

const OWN_NAME = /^kindred_[a-z0-9]+_(unique|overlap|check)_/;

/** An enforcer as the catalogue has it. Postgres words `definition`, so equal ones mean the same. */
type Installed = Pick<Enforcer, "table" | "name" | "isIndex" | "definition">;

/** Makes the indexes and constraints those that the rules need. One whose columns were only renamed is not built again. */
export async function installConflicts(
  client: Client,
  rules: readonly StoredRule[],
  online: OnlineChanges | undefined,
): Promise<void> {
  const wanted = enforcersOf(rules);
  const run = async (sql: string): Promise<unknown> => (online ? online.run(sql) : client.query(sql));
  const building = await keepWantedBuilds(client, wanted);
  const installed = await readInstalled(client, "public");
  const spare = new Set(installed.filter(({ name }) => !wanted.some((one) => one.name === name)));
  const due = wanted.filter(({ name }) => !building.includes(name));
  const worded = await tryOnEmptyCopies(client, due);
  const missing: Enforcer[] = [];
  for (const enforcer of due) {
    const model = worded.find(({ name }) => name === enforcer.name);
    const isSame = ({ table, definition }: Installed): boolean =>
      table === model?.table && definition === model.definition;
    const namesake = installed.find(({ name }) => name === enforcer.name);
    if (namesake && isSame(namesake)) continue;
    const renamed = namesake ? undefined : [...spare].find(isSame);
    if (renamed) {
      spare.delete(renamed);
      await client.query(renameSql(renamed, enforcer.name));
    } else missing.push(enforcer);
  }
  const forbidden = (enforcer: Enforcer): Search =>
    breachesOf(enforcer, ", which a declared rule forbids. Correct such rows first");
  // The rows of an index are searched when it is made, like those of any other.
  await online?.requireNoBreaches(missing.filter(({ isIndex }) => !isIndex).map(forbidden));
  for (const enforcer of missing) {
    const namesake = installed.find(({ name }) => name === enforcer.name);
    // A unique index can be built while requests go on. An exclusion constraint can't.
    const large = await online?.findLarge(enforcer.table);
    if (large && !enforcer.isIndex) online?.allowBlocking(large, "builds the index of a noOverlap rule on");
    if (!enforcer.isIndex) await requireNoBreach(client, forbidden(enforcer));
    await run(`${namesake ? `${dropSql(namesake)};` : ""} ${createSql(enforcer, enforcer.table)}`);
  }
  for (const enforcer of spare) await client.query(dropSql(enforcer));
}

/** Gives a line for each index or constraint that is missing, and for rows that break its rule meanwhile. */
export async function findUnkeptConflicts(client: Client, rules: readonly StoredRule[]): Promise<string[]> {
  const installed = await readInstalled(client, "public");
  const findings: string[] = [];
  for (const enforcer of enforcersOf(rules).filter(({ name }) => !installed.some((one) => one.name === name))) {
    const { name, table, isIndex } = enforcer;
    // No range can be made of an end before its start, so such rows hide any overlap.
    const breach = findings.length === 0 && (await findBreach(client, breachesOf(enforcer)));
    const remedy = breach ? `${breach}. Correct such rows, and run` : "Run";
    findings.push(
      `The ${isIndex ? "index" : "constraint"} ${name} on ${table}, for a declared rule, is missing. ${remedy} \`kindred migrate\`.`,
    );
  }
  return findings;
}

/** Gives the names of the indexes that wait to be built online, and forgets those whose rule has changed since. */
async function keepWantedBuilds(client: Client, wanted: readonly Enforcer[]): Promise<string[]> {
  const kept: string[] = [];
  for (const task of await readTasks(client)) {
    if (task.kind !== "index" || !OWN_NAME.test(task.name)) continue;
    if (wanted.some(({ name, definition }) => name === task.name && definition === task.details.definition.trim())) {
      kept.push(task.name);
      continue;
    }
    await deleteTasks(client, [task]);
    await client.query(`drop index if exists ${buildNameOf(task.id)}`);
  }
  return kept;
}

async function readInstalled(client: Client, schema: string): Promise<Installed[]> {
  const { rows } = await client.query<Installed>(
    `select '"' || relname || '"' as table, part.* from pg_class t, lateral (
       select conname::text as name, false as "isIndex", pg_get_constraintdef(oid) as definition
       from pg_constraint where conrelid = t.oid and contype in ('c', 'x')
       union all
       select i.relname, true, substring(pg_get_indexdef(indexrelid) from ' USING .*')
       from pg_index join pg_class i on i.oid = indexrelid where indrelid = t.oid and indisunique and indisvalid
     ) as part
     where relnamespace = $1::regnamespace and relkind = 'r' and name ~ $2`,
    [schema, OWN_NAME.source],
  );
  return rows;
}

async function tryOnEmptyCopies(client: Client, enforcers: readonly Enforcer[]): Promise<Installed[]> {
  if (enforcers.length === 0) return [];
  // It lets a GiST index compare the tenant and other plain values.
  if (enforcers.some(({ isIndex }) => !isIndex))
    await client.query("create extension if not exists btree_gist with schema public");
  const copies = enforcers.map(
    (one) => `create table if not exists kindred_trial.${one.table} (like ${one.table});
              ${createSql(one, `kindred_trial.${one.table}`)}`,
  );
  await client.query(`savepoint trial; create schema kindred_trial; ${copies.join(";")}`);
  const worded = await readInstalled(client, "kindred_trial");
  await client.query("rollback to trial; release trial");
  return worded;
}

function renameSql({ table, name, isIndex }: Installed, next: string): string {
  return isIndex
    ? `alter index ${quoteName(name)} rename to ${quoteName(next)}`
    : `alter table ${table} rename constraint ${quoteName(name)} to ${quoteName(next)}`;
}

function breachesOf({ prefix, table, breaches, fault }: Enforcer, ending = ""): Search {
  return {
    table: table.slice(1, -1),
    sql: `${breaches} limit 1`,
    describe: ({ tenant_id: tenant, id, other = [] }) => {
      const ids = [id, other].flat().map((key) => encodeId(prefix, key));
      return `${ids.join(" and ")} of the tenant ${encodeId("ten", tenant)} ${fault}${ending}`;
    },
  };
}
