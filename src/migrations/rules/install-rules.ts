import { hash } from "node:crypto";
import type { Client } from "pg";
import { encodeId } from "../../model/storage/id.ts";
import { quoteName } from "../../model/storage/sql-names.ts";
import { isWrong, recompute, sourceOf } from "./rollup-sql.ts";
import { numberExistingRows } from "./sequence-sql.ts";
import { quoteText, RULES_VIEW, rulesOfType, type StoredCheck, type StoredRule } from "./stored-rules.ts";
import { isBroken, type RuleTrigger, triggersOf } from "./triggers.ts";

export async function readRules(client: Client): Promise<StoredRule[]> {
  const { rows } = await client.query("select from pg_class where oid = to_regclass($1)", [`public.${RULES_VIEW}`]);
  return rows.length === 0
    ? []
    : (await client.query(`select rule from public.${RULES_VIEW}`)).rows.map(({ rule }) => rule);
}

/** Makes the triggers those that the migrations so far declare, and applies each new or changed rule to the stored rows. */
export async function installRules(client: Client): Promise<void> {
  const rules = await readRules(client);
  const digests = new Map<StoredRule, string>();
  for (const rule of rules) digests.set(rule, await digestOf(client, rule));
  const { rows } = await client.query<{ digest: string }>("select digest from kindred.applied_rules");
  const fresh = rules.filter((rule) => !rows.some(({ digest }) => digest === digests.get(rule)));

  const triggers = triggersOf(rules);
  // A rollup that is filled step by step may break a check on the way.
  await syncTriggers(client, fresh.length > 0 ? triggers.filter(({ name }) => !name.endsWith("_check")) : triggers);
  await exemptQuietWrites(client, rules);
  if (fresh.length > 0) {
    await writeQuietly(client, [
      ...rulesOfType(fresh, "sequence").map(numberExistingRows),
      ...rulesOfType(fresh, "rollup").map((rollup) => recompute([rollup], isWrong(rollup))),
    ]);
    for (const check of rulesOfType(rules, "check")) await requireUnbroken(client, check);
    await syncTriggers(client, triggers);
  }
  await client.query("delete from kindred.applied_rules");
  await client.query("insert into kindred.applied_rules select distinct unnest($1::text[])", [[...digests.values()]]);
}

/** With no stamp moved and no entry in history. */
export async function writeQuietly(client: Client, statements: readonly string[]): Promise<void> {
  await client.query(`set local kindred.quiet = on; ${statements.join("\n")} set local kindred.quiet = off`);
}

/** A migration can change a column's type or formula, and with it the values, without firing a trigger. */
async function digestOf(client: Client, rule: StoredRule): Promise<string> {
  const tables = [rule.table, ...(rule.rule === "rollup" ? [sourceOf(rule).table] : [])].map(quoteName);
  const { rows } = await client.query(
    `select attname, attnum, format_type(atttypid, atttypmod), case attgenerated when '' then null else pg_get_expr(adbin, adrelid) end as formula
     from pg_attribute left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
     where attrelid = any($1::regclass[]) and attnum > 0 and not attisdropped and strpos($2, '"' || attname || '"') > 0
     order by attrelid::regclass::text, attnum`,
    [tables, JSON.stringify(rule).replaceAll("\\", "")],
  );
  return hash("sha256", JSON.stringify([rule, rows]));
}

/** Attaching a trigger locks its table, so one that is as wanted is left alone. Its comment says how it was made. */
async function syncTriggers(client: Client, wanted: readonly RuleTrigger[]): Promise<void> {
  const { rows: installed } = await client.query<{ name: string; definition: string | null }>(`
    select proname as name, (select obj_description(oid, 'pg_trigger') from pg_trigger where tgfoid = pg_proc.oid) as definition
    from pg_proc where pronamespace = 'kindred'::regnamespace and starts_with(proname, 'rule_')`);
  const kept = installed.filter((one) =>
    wanted.some(({ name, createTrigger }) => name === one.name && createTrigger === one.definition),
  );
  for (const one of installed) if (!kept.includes(one)) await client.query(`drop function kindred.${one.name} cascade`);
  for (const { table, name, createFunction, createTrigger } of wanted) {
    await client.query(createFunction);
    if (kept.some((one) => one.name === name)) continue;
    await client.query(createTrigger);
    await client.query(`comment on trigger kindred_${name} on ${quoteName(table)} is ${quoteText(createTrigger)}`);
  }
}

/** Only the tables that rules write to pay for asking, and for as long as it runs those of a backfill. */
export async function exemptQuietWrites(
  client: Client,
  rules: readonly StoredRule[],
  filled: readonly string[] = [],
): Promise<void> {
  const ruled = rules.filter(({ rule }) => rule === "rollup" || rule === "sequence").map(({ table }) => table);
  const tables = [...ruled, ...filled].map(quoteName);
  const { rows } = await client.query<{ definition: string; exempts: boolean }>(
    `select pg_get_triggerdef(oid) as definition, tgqual is not null as exempts from pg_trigger
     where tgname in ('kindred_stamp', 'kindred_updates') and (tgqual is not null) <> (tgrelid = any($1::regclass[]))`,
    [tables],
  );
  for (const { definition, exempts } of rows) {
    const condition = exempts ? "" : " when (not kindred.is_quiet())";
    await client.query(
      definition.replace(/^CREATE (.*?)(?: WHEN .*)?(?= EXECUTE FUNCTION)/, `create or replace $1${condition}`),
    );
  }
}

async function requireUnbroken(client: Client, check: StoredCheck): Promise<void> {
  const { rows } = await client.query(
    `select tenant_id, id from ${quoteName(check.table)} where ${isBroken(check)} limit 1`,
  );
  if (!rows[0]) return;
  const { tenant_id: tenant, id } = rows[0];
  throw new Error(
    `${encodeId(check.prefix, id)} of the tenant ${encodeId("ten", tenant)} breaks the check "${check.name}" (${check.message}). Mend such rows first`,
  );
}
