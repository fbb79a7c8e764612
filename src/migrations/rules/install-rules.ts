import { hash } from "node:crypto";
import type { Client } from "pg";
import { quoteName } from "../../model/storage/sql-names.ts";
import { requireNoBreach } from "../online/breaches/search.ts";
import { hasRows } from "../online/large-tables.ts";
import type { OnlineChanges } from "../online/online-changes.ts";
import { saveTask } from "../online/tasks.ts";
import { rowsThatBreak, searchesForRules } from "./breaches.ts";
import { installConflicts } from "./conflicts/install-conflicts.ts";
import { settleMembers } from "./members/member-sql.ts";
import { numberLists } from "./order/order-sql.ts";
import { isWrong, recompute, sourceOf } from "./rollup-sql.ts";
import { numberExistingRows } from "./sequence-sql.ts";
import { settleSingle } from "./single/single-sql.ts";
import {
  quoteText,
  RULES_VIEW,
  rulesOfType,
  type StoredRollup,
  type StoredRule,
  type StoredTable,
} from "./stored-rules.ts";
import { type RuleTrigger, triggersOf } from "./triggers.ts";
import {
  isTaskOf,
  lockRollups,
  nameColumns,
  readRollupTasks,
  readsRollup,
  rulesMeanwhile,
} from "./unfinished-rollups.ts";

/** A rollup of more holders is computed in batches. */
const MOST_HOLDERS_AT_ONCE = 2_000;

/** What a transaction that migrates knows. */
export interface RulesContext {
  readonly online: OnlineChanges;
  /** The tables and columns that there were when it began, from `readColumnKeys`. */
  readonly oldColumns: ReadonlyMap<string, string>;
}

/** The names of columns, as in `orders.total`, by keys that a rename doesn't change. */
export async function readColumnKeys(client: Client): Promise<Map<string, string>> {
  const { rows } = await client.query(`
    select attrelid || '.' || attnum as key, relname || '.' || attname as path
    from kindred.entity_tables join pg_class on oid = relation join pg_attribute on attrelid = relation and attnum > 0`);
  return new Map(rows.map(({ key, path }) => [key, path]));
}

export async function readRules(client: Client): Promise<StoredRule[]> {
  const { rows } = await client.query("select from pg_class where oid = to_regclass($1)", [`public.${RULES_VIEW}`]);
  return rows.length === 0
    ? []
    : (await client.query(`select rule from public.${RULES_VIEW}`)).rows.map(({ rule }) => rule);
}

/** Makes the triggers those that the migrations so far declare, and applies each new or changed rule to the stored rows. */
export async function installRules(client: Client, context?: RulesContext): Promise<void> {
  const rules = await readRules(client);
  const digests = await digestsOf(client, rules);
  const { rows } = await client.query<{ digest: string }>("select digest from kindred.applied_rules");
  const fresh = rules.filter((_, at) => !rows.some(({ digest }) => digest === digests[at]));
  const searches = searchesForRules(fresh);
  await context?.online.requireNoBreaches(searches);
  await lockRollups(client, rulesOfType(fresh, "rollup"));
  if (context && fresh.length > 0) {
    await allowLongWork(client, fresh, context.online);
    await postponeRollups(client, rules, fresh, context);
  }
  const tasks = await readRollupTasks(client);

  const triggers = triggersOf(rulesMeanwhile(rules, tasks, false));
  // A rollup that is filled step by step may break a check on the way.
  await syncTriggers(client, fresh.length > 0 ? triggers.filter(({ name }) => !name.endsWith("_check")) : triggers);
  await exemptQuietWrites(client, rules);
  if (fresh.length > 0) {
    const atOnce = rulesOfType(fresh, "rollup").filter((rollup) => !tasks.some((task) => isTaskOf(task, rollup)));
    const apply = async (): Promise<void> => {
      // Only now do the triggers keep others from writing such rows.
      for (const search of searches) await requireNoBreach(client, search);
      await writeQuietly(client, [
        ...rulesOfType(fresh, "sequence").map(numberExistingRows),
        ...rulesOfType(fresh, "order").map((order) => numberLists(order)),
        ...rulesOfType(fresh, "members").map(settleMembers),
        ...atOnce.map((rollup) => recompute([rollup], isWrong(rollup))),
      ]);
      for (const single of rulesOfType(fresh, "single")) await client.query(settleSingle(single));
    };
    await (context ? context.online.judge(apply) : apply());
    for (const check of rulesOfType(rules, "check")) {
      const table = quoteName(check.table);
      const canWait = (await context?.online.findLarge(table)) || tasks.length > 0;
      await (canWait
        ? saveTask(client, table, { kind: "check", name: check.name })
        : requireNoBreach(client, rowsThatBreak(check)));
    }
    await syncTriggers(client, triggers);
  }
  await installConflicts(client, rules, context?.online);
  await client.query("delete from kindred.applied_rules");
  await client.query("insert into kindred.applied_rules select distinct unnest($1::text[])", [digests]);
}

/** Numbers must be given in order, and a circle can span any rows, so neither can be left to a task. */
async function allowLongWork(client: Client, fresh: readonly StoredRule[], online: OnlineChanges): Promise<void> {
  const allow = async (
    { table, column }: StoredTable & { column: string },
    test: string,
    work: string,
  ): Promise<void> => {
    const large = await online.findLarge(quoteName(table));
    if (large && (await hasRows(client, `${quoteName(table)} where ${quoteName(column)} ${test}`, 1)))
      online.allowBlocking(large, work);
  };
  for (const sequence of rulesOfType(fresh, "sequence"))
    if (!sequence.on) await allow(sequence, "is null", "numbers the rows of");
  for (const order of rulesOfType(fresh, "order")) await allow(order, "< 1", "numbers the rows of");
  for (const tree of rulesOfType(fresh, "tree")) await allow(tree, "is not null", "looks for circles in");
}

/** Leaves the fresh rollups to tasks if one has many rows. */
async function postponeRollups(
  client: Client,
  rules: readonly StoredRule[],
  fresh: readonly StoredRule[],
  { online, oldColumns }: RulesContext,
): Promise<void> {
  const rollups = rulesOfType(fresh, "rollup");
  const added = [...(await readColumnKeys(client))].filter(([key]) => !oldColumns.has(key)).map(([, path]) => path);
  const isNew = ({ table, column }: StoredRollup): boolean => added.includes(`${table}.${column}`);
  // A visible value must not be taken from a rollup that is still to be computed.
  const isSourceOfVisible = (rollup: StoredRollup): boolean =>
    isNew(rollup) &&
    rules.some(
      (rule) => rule.rule !== "check" && !(rule.rule === "rollup" && isNew(rule)) && readsRollup(rule, rollup),
    );
  let isSlow = (await readRollupTasks(client)).length > 0;
  for (const rollup of rollups) {
    const large =
      (await online.findLarge(quoteName(rollup.table))) ?? (await online.findLarge(quoteName(sourceOf(rollup).table)));
    if (large && rollups.some(isSourceOfVisible)) online.allowBlocking(large, "computes rollups at once from");
    const hasMany =
      !added.includes(`${rollup.table}.id`) && (await hasRows(client, quoteName(rollup.table), MOST_HOLDERS_AT_ONCE));
    isSlow ||= large !== undefined || hasMany;
  }
  if (!isSlow || rollups.some(isSourceOfVisible)) return;
  for (const rollup of rollups)
    await saveTask(client, quoteName(rollup.table), {
      kind: "rollup",
      name: rollup.column,
      details: { isNew: isNew(rollup) },
    });
}

/** Gives unfinished rollups their real names for this transaction. `hideRollups` must follow, unless they are finished. */
export async function revealRollups(client: Client): Promise<void> {
  const tasks = await readRollupTasks(client);
  if (tasks.length === 0) return;
  const rollups = rulesOfType(await readRules(client), "rollup");
  await lockRollups(
    client,
    rollups.filter((rollup) => tasks.some((task) => isTaskOf(task, rollup))),
  );
  await nameColumns(client, tasks, false);
}

/** Must be a transaction's last change to columns. Says whether any rollup is unfinished. */
export async function hideRollups(client: Client): Promise<boolean> {
  const tasks = await readRollupTasks(client);
  if (tasks.length === 0) return false;
  const rules = await readRules(client);
  const declared = tasks.filter((task) => rulesOfType(rules, "rollup").some((rollup) => isTaskOf(task, rollup)));
  await nameColumns(client, declared, true);
  await syncTriggers(client, triggersOf(rulesMeanwhile(rules, tasks, true)));
  return true;
}

/** With no stamp moved and no entry in history. */
export async function writeQuietly(client: Client, statements: readonly string[]): Promise<void> {
  await client.query(`set local kindred.quiet = on; ${statements.join("\n")} set local kindred.quiet = off`);
}

/** A migration can change a column's type or formula, and with it the values, without firing a trigger. */
async function digestsOf(client: Client, rules: readonly StoredRule[]): Promise<string[]> {
  const given = rules.map((rule) => ({
    tables: [rule.table, ...(rule.rule === "rollup" ? [sourceOf(rule).table] : [])].map(quoteName),
    words: JSON.stringify(rule).replaceAll("\\", ""),
  }));
  const { rows } = await client.query(
    `select place::integer, attname, attnum, format_type(atttypid, atttypmod),
            case attgenerated when '' then null else pg_get_expr(adbin, adrelid) end as formula
     from rows from (jsonb_to_recordset($1) as (tables text[], words text)) with ordinality as rule (tables, words, place)
     join pg_attribute on attrelid = any(tables::regclass[]) left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
     where attnum > 0 and not attisdropped and strpos(words, '"' || attname || '"') > 0
     order by attrelid::regclass::text, attnum`,
    [JSON.stringify(given)],
  );
  return rules.map((rule, at) => {
    const columns = rows.filter(({ place }) => place === at + 1).map(({ place: _, ...column }) => column);
    return hash("sha256", JSON.stringify([rule, columns]));
  });
}

/** Attaching a trigger locks its table, so one that is as wanted is left alone. Its comment says how it was made. */
async function syncTriggers(client: Client, wanted: readonly RuleTrigger[]): Promise<void> {
  const { rows: installed } = await client.query<{ name: string; definition: string | null }>(`
    select proname as name, (select obj_description(oid, 'pg_trigger') from pg_trigger where tgfoid = pg_proc.oid) as definition
    from pg_proc where pronamespace = 'kindred'::regnamespace and starts_with(proname, 'rule_')`);
  const kept = installed.filter((one) =>
    wanted.some(({ name, createTrigger }) => name === one.name && createTrigger === one.definition),
  );
  const statements = [
    ...installed.filter((one) => !kept.includes(one)).map(({ name }) => `drop function kindred.${name} cascade`),
    ...wanted.flatMap(({ relation, name, createFunction, createTrigger }) =>
      kept.some((one) => one.name === name)
        ? [createFunction]
        : [
            createFunction,
            createTrigger,
            `comment on trigger kindred_${name} on ${relation} is ${quoteText(createTrigger)}`,
          ],
    ),
  ];
  // In one round trip, since requests may be waiting for this transaction.
  await client.query(statements.join(";"));
}

/** Only the tables that rules write to pay for asking, and for as long as it runs those of a backfill. */
export async function exemptQuietWrites(
  client: Client,
  rules: readonly StoredRule[],
  filled: readonly string[] = [],
): Promise<void> {
  const ruled = rules.filter(({ rule }) => rule === "rollup" || rule === "sequence").map(({ table }) => table);
  const ordered = rulesOfType(rules, "order").flatMap(({ table, root }) => [table, root.table]);
  const rekeyed = rulesOfType(rules, "single").flatMap(({ mentions }) => mentions.map(({ table }) => table));
  const tables = [...ruled, ...ordered, ...rekeyed, ...filled].map(quoteName);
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
