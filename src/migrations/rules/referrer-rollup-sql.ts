import { quoteName } from "../../model/storage/sql-names.ts";
import { addChanges, lockAndRecompute, type RollupSet, recomputeChanged, sourceOf } from "./rollup-sql.ts";

// Rollups across a reference. A write has not locked their holders, and may store a referrer before its holder.

/** True once a transaction has a referrer whose holder is not there yet. */
const AWAITS_HOLDERS = "current_setting('kindred.awaits_holders', true) = 'on'";

/** Statements that follow `changes`, as `followChanges` does for descendants. */
export function followReferrers(set: RollupSet, changes: string): string {
  const [{ prefix, table, reference = "", isAdditive }] = set;
  const key = quoteName(reference);
  const counted = `(select * from ${changes} t0 where t0.${key} is not null and (t0.live or t0.deleted_with = -1))`;
  const recomputing = recomputeChanged(set, counted);
  // A holder that is stored late is computed anew, and one statement can store it together with further referrers.
  const keeping = isAdditive
    ? `if ${AWAITS_HOLDERS} and not kindred.is_loading() then ${recomputing} else ${addChanges(set, counted)} end if;`
    : recomputing;
  return `
    if exists (select from ${counted} t0) then
      perform kindred.await_rows('${prefix}', tenant_id), set_config('kindred.awaits_holders', 'on', true)
      from ${counted} t0 where "~sign" > 0 and not exists (
        select from ${quoteName(table)} holder where holder.tenant_id = t0.tenant_id and holder.id = t0.${key} offset 0);
      ${keeping}
    end if;`;
}

/** For the holder's own trigger: counts the referrers that came before `added`. */
export function meetReferrers(set: RollupSet, added: string): string {
  return `
    perform kindred.announce_rows('${set[0].prefix}', array(select distinct tenant_id from ${added}));
    if ${AWAITS_HOLDERS} then ${lockAndRecompute(set, "id", `select tenant_id, id from ${added}`)} end if;`;
}

/** For the holder's own trigger: one that is erased before its referrers may be stored again. */
export function leaveReferrers([rollup]: RollupSet, erased: string): string {
  return `
    perform set_config('kindred.awaits_holders', 'on', true) from ${erased} holder where exists (
      select from ${quoteName(sourceOf(rollup).table)} t0
      where t0.tenant_id = holder.tenant_id and t0.${quoteName(rollup.reference ?? "")} = holder.id offset 0);`;
}
