import { quoteName } from "../../model/storage/sql-names.ts";
import { DICTIONARY_ORDER } from "../../model/values/text.ts";
import type { StoredRollup, StoredTable } from "./stored-rules.ts";

// In this SQL `holder` is the row that has the rollup, and `t0` a descendant or a referrer that is rolled up.

/** Rollups of one holder over one kind, which one statement keeps. */
export type RollupSet = readonly [StoredRollup, ...StoredRollup[]];

/** While a rollup is computed in batches, a holder may have a value by its former rule. Any change computes that anew. */
export type RollupInProgress = StoredRollup & { readonly isUnfinished?: true };

export const sourceOf = ({ path }: StoredRollup): StoredTable => path.at(-1) as StoredTable;

export function rollupSets(rollups: readonly StoredRollup[]): RollupSet[] {
  const keyOf = (rollup: StoredRollup): string =>
    [rollup.prefix, sourceOf(rollup).prefix, rollup.reference, keepsByChanges(rollup)].join();
  return [...Map.groupBy(rollups, keyOf).values()] as unknown as RollupSet[];
}

/** The column of `t0` that holds the holder's key, if it has one. */
function holderColumn({ path, root, reference }: StoredRollup): string | undefined {
  if (reference) return quoteName(reference);
  return path.length === 1 ? "parent_id" : root === "id" ? "root_id" : undefined;
}

function keepsByChanges(rollup: StoredRollup): boolean {
  return rollup.isAdditive && holderColumn(rollup) !== undefined;
}

const columnsOf = (set: RollupSet): string => set.map(({ column }) => quoteName(column)).join(", ");
const operandOf = ({ value, isText }: StoredRollup): string =>
  value ? `t0.${quoteName(value)}${isText ? ` ${DICTIONARY_ORDER}` : ""}` : "1";
const filterOf = ({ where }: StoredRollup): string => (where ? ` filter (where ${where})` : "");

/** A query for the true values. A deleted holder keeps the descendants that were deleted with it. -1 marks one that is set aside. */
export function selectTrueValues(set: RollupSet): string {
  const [{ path, reference }] = set;
  const key = holderColumn(set[0]);
  const above = key ? [] : path.slice(0, -1).reverse();
  const joins = above.map(
    ({ table }, at) =>
      ` join ${quoteName(table)} t${at + 1} on t${at + 1}.tenant_id = t0.tenant_id and t${at + 1}.id = t${at}.parent_id`,
  );
  const values = set.map((rollup) => {
    const aggregate = `${rollup.function}(${operandOf(rollup)})${filterOf(rollup)}`;
    return rollup.function === "sum" ? `coalesce(${aggregate}, 0)` : aggregate;
  });
  return `
    select ${values.join(", ")} from ${quoteName(sourceOf(set[0]).table)} t0${joins.join("")}
    where t0.tenant_id = holder.tenant_id and t${above.length}.${key ?? "parent_id"} = holder.id
      and (t0.live or t0.deleted_with in (-1${reference ? "" : ", holder.deleted_with"}))`;
}

/** True of a holder whose stored value is not the true one. */
export function isWrong(rollup: StoredRollup): string {
  return `holder.${quoteName(rollup.column)} is distinct from (${selectTrueValues([rollup])})`;
}

export function recompute(set: RollupSet, chosen: string): string {
  return `update ${quoteName(set[0].table)} holder set (${columnsOf(set)}) = (${selectTrueValues(set)}) where ${chosen};`;
}

/**
 * `keys` selects a tenant and a value of `column`. The lock comes first, so that the next statement sees what it waited
 * for. Arrays leave the planner no join to turn around. That they may pair keys of different tenants does no harm.
 */
export function lockAndRecompute(set: RollupSet, column: string, keys: string): string {
  const chosen = `holder.tenant_id = any("~tenants") and holder.${column} = any("~keys")`;
  return `
    declare "~tenants" bigint[]; "~keys" bigint[];
    begin
      select array_agg(tenant), array_agg(key) into "~tenants", "~keys" from (${keys}) as chosen (tenant, key);
      if "~keys" is not null then
        perform from ${quoteName(set[0].table)} holder where ${chosen} order by holder.tenant_id, holder.id for no key update;
        ${recompute(set, chosen)}
      end if;
    end;`;
}

/** Statements that follow `changes`: the rows that a statement added, with a "~sign" of 1, and those that it took, with -1. */
export function followChanges(set: RollupSet, changes: string): string {
  const recomputing = recomputeChanged(set, changes);
  if (!keepsByChanges(set[0])) return recomputing;
  // Whether a row that was deleted with its holder counts depends on the holder, which the changes don't show.
  const wentWithHolder =
    holderColumn(set[0]) === "root_id" ? "t0.deleted_with = t0.root_id" : "t0.deleted_with not in (-1, t0.id)";
  return `
    if exists (select from ${changes} t0 where ${wentWithHolder}) then ${recomputing}
    else ${addChanges(set, changes)}
    end if;`;
}

/** Computes anew the holders of the rows in which something has changed that the rollups read. */
export function recomputeChanged(set: RollupSet, changes: string): string {
  const key = holderColumn(set[0]);
  const compared = set.flatMap((rollup) => [
    `(${rollup.where ?? "true"}) is true`,
    ...(rollup.value ? [operandOf(rollup)] : []),
  ]);
  const isUnfinished = set.some((rollup: RollupInProgress) => rollup.isUnfinished);
  // A descendant that doesn't hold its holder's key has every holder in its group computed anew.
  return lockAndRecompute(
    set,
    key ? "id" : set[0].root,
    `select t0.tenant_id, t0.${key ?? "root_id"} from ${changes} t0
     group by 1, 2, t0.id, nullif(t0.deleted_with, -1), ${compared.join(", ")} ${isUnfinished ? "" : 'having sum("~sign") <> 0'}`,
  );
}

/** A query for the holders whose counts or sums change, with each difference. */
function sumChanges(set: RollupSet, changes: string): string {
  const sums = set.map((rollup) => `coalesce(sum("~sign" * ${operandOf(rollup)}::numeric)${filterOf(rollup)}, 0)`);
  return `
    select t0.tenant_id, t0.${holderColumn(set[0])} as id, ${sums.map((sum, at) => `${sum} as by${at}`).join(", ")}
    from ${changes} t0 where t0.live or t0.deleted_with = -1
    group by 1, 2 having ${sums.map((sum) => `${sum} <> 0`).join(" or ")}`;
}

/** Across a reference, the holders are locked in the order of their keys, so that two statements can't each wait for the other. */
export function addChanges(set: RollupSet, changes: string): string {
  const additions = set.map(({ column }, at) => `${quoteName(column)} = holder.${quoteName(column)} + change.by${at}`);
  const [table, sums] = [quoteName(set[0].table), sumChanges(set, changes)];
  const inOrder = `
    select sums.* from (${sums} order by 1, 2) sums,
    lateral (select from ${table} where tenant_id = sums.tenant_id and id = sums.id for no key update) locked offset 0`;
  return `
    update ${table} holder set ${additions.join(", ")} from (${set[0].reference ? inOrder : sums}) change
    where holder.tenant_id = change.tenant_id and holder.id = change.id;`;
}

/** For a row trigger: no other SQL can write a rollup. */
export function guardRollup({ column, function: name }: StoredRollup): string {
  const field = quoteName(column);
  return `
    if tg_op = 'UPDATE' then new.${field} := old.${field}; else new.${field} := ${name === "min" || name === "max" ? "null" : "0"}; end if;`;
}
