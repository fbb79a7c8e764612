import { hash } from "node:crypto";
import type { Client } from "pg";
import { quoteName } from "../../model/storage/sql-names.ts";
import { hasWord } from "../online/read-statement.ts";
import { readTasks, type StoredTask } from "../online/tasks.ts";
import { type RollupInProgress, sourceOf } from "./rollup-sql.ts";
import { rulesOfType, type StoredCheck, type StoredRollup, type StoredRule } from "./stored-rules.ts";

// A rollup of a large table is computed in batches, after its migration has committed. Until then a new one's column has
// another name, so that nothing can read a total that is not there yet. A transaction that migrates sees the real name.

/** `followers` are the columns that are generated from the rollup's. */
type RollupTask = Extract<StoredTask, { kind: "rollup" }> & { readonly followers: readonly string[] };

/** The tilde at the end keeps the column out of history and of tenant files. */
const hiddenNameOf = (column: string): string => `computing ${hash("sha256", column).slice(0, 12)}~`;

export const isTaskOf = ({ table, name }: StoredTask, rule: StoredRule & { column: string }): boolean =>
  name === rule.column && [rule.table, quoteName(rule.table)].includes(table);

export async function readRollupTasks(client: Client): Promise<RollupTask[]> {
  const tasks = (await readTasks(client)).filter((task) => task.kind === "rollup");
  if (tasks.length === 0) return [];
  const { rows } = await client.query<{ table: string; name: string; formula: string }>(
    `select attrelid::regclass::text as table, attname as name, pg_get_expr(adbin, adrelid) as formula
     from pg_attribute join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
     where attrelid = any($1::regclass[]) and attgenerated <> ''`,
    [tasks.map(({ table }) => table)],
  );
  return tasks.map((task) => {
    const names = [task.name, hiddenNameOf(task.name)];
    const own = rows.filter(({ table, formula }) => table === task.table && names.some((one) => hasWord(formula, one)));
    return { ...task, followers: own.map(({ name }) => name) };
  });
}

/** Whether a rule reads the column of a rollup. It errs towards yes. */
export function readsRollup(rule: StoredRule, { table, column }: StoredRollup): boolean {
  if (rule.rule === "check") return rule.table === table && hasWord(rule.condition, column);
  if (rule.rule === "copy") return rule.from.table === table && rule.from.column === column;
  return rule.rule === "rollup" && sourceOf(rule).table === table && hasWord(`${rule.value} ${rule.where}`, column);
}

/** The rules as the triggers must keep them while these tasks wait. `isHidden` says which names the columns have. */
export function rulesMeanwhile(
  rules: readonly StoredRule[],
  tasks: readonly RollupTask[],
  isHidden: boolean,
): StoredRule[] {
  const added = rulesOfType(rules, "rollup").filter((rollup) =>
    tasks.some((task) => task.details.isNew && isTaskOf(task, rollup)),
  );
  const readsFollower = ({ table, condition }: StoredCheck): boolean =>
    tasks.some(
      (task) =>
        task.details.isNew &&
        [table, quoteName(table)].includes(task.table) &&
        task.followers.some((name) => hasWord(condition, name)),
    );
  return rules.flatMap((rule): StoredRule[] => {
    const read = added.filter((rollup) => readsRollup(rule, rollup)).map(({ column }) => column);
    if (rule.rule === "check" && (read.length > 0 || readsFollower(rule))) return [];
    if (rule.rule !== "rollup" || !tasks.some((task) => isTaskOf(task, rule))) return [rule];
    const inProgress: RollupInProgress = { ...rule, isAdditive: false, isUnfinished: true };
    if (!isHidden) return [inProgress];
    const hide = (sql: string, name: string): string =>
      sql.replaceAll(`t0.${quoteName(name)}`, `t0.${quoteName(hiddenNameOf(name))}`);
    return [
      {
        ...inProgress,
        column: added.includes(rule) ? hiddenNameOf(rule.column) : rule.column,
        value: rule.value && read.includes(rule.value) ? hiddenNameOf(rule.value) : rule.value,
        where: rule.where && read.reduce(hide, rule.where),
      },
    ];
  });
}

/** Waits for the writes that began under the old triggers. Holders come first, as they do in a write. */
export async function lockRollups(client: Client, rollups: readonly StoredRollup[]): Promise<void> {
  const tables = new Set([...rollups, ...rollups.map(sourceOf)].map(({ table }) => quoteName(table)));
  if (tables.size > 0) await client.query(`lock table ${[...tables].join(", ")} in share row exclusive mode`);
}

/** Gives the new rollups' columns their hidden names, or their real ones. Each is left alone if it has that already. */
export async function nameColumns(client: Client, tasks: readonly RollupTask[], isHidden: boolean): Promise<void> {
  for (const { table, name } of tasks.filter(({ details }) => details.isNew)) {
    const [from, to] = isHidden ? [name, hiddenNameOf(name)] : [hiddenNameOf(name), name];
    const { rows } = await client.query("select from pg_attribute where attrelid = $1::regclass and attname = $2", [
      table,
      from,
    ]);
    if (rows.length > 0)
      await client.query(
        `set constraints all immediate; alter table ${table} rename ${quoteName(from)} to ${quoteName(to)}`,
      );
  }
}
