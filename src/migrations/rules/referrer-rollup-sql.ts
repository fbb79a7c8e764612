import { quoteName } from "../../model/storage/sql-names.ts";
import { addChanges, lockAndRecompute, type RollupSet, recomputeChanged, sumChanges } from "./rollup-sql.ts";

// Rollups across a reference. A write has not locked their holders, and may store a referrer before its holder.

/** True once a transaction has stored a referrer whose holder was not there yet. */
export const AWAITS_HOLDERS = "current_setting('kindred.awaits_holders', true) = 'on'";

/** Statements that follow `changes`, as `followChanges` does for descendants. */
export function followReferrers(set: RollupSet, changes: string): string {
  const [{ table, reference = "", isAdditive }] = set;
  const key = quoteName(reference);
  const counted = `(select * from ${changes} t0 where t0.${key} is not null and (t0.live or t0.deleted_with = -1))`;
  const recomputing = recomputeChanged(set, counted);
  // A holder that is stored late is computed anew, and one statement can store it together with further referrers.
  const keeping = isAdditive
    ? `if ${AWAITS_HOLDERS} and not kindred.is_loading() then ${recomputing} else ${addInOrder(set, counted)} end if;`
    : recomputing;
  return `
    if exists (select from ${counted} t0) then
      ${keeping}
      if exists (
        select from ${counted} t0 where not exists (
          select from ${quoteName(table)} holder where holder.tenant_id = t0.tenant_id and holder.id = t0.${key} offset 0)
      ) then perform set_config('kindred.awaits_holders', 'on', true); end if;
    end if;`;
}

/** The holders are locked in the order of their keys, so that two statements can't each wait for the other. */
function addInOrder(set: RollupSet, changes: string): string {
  return `
    declare "~holder" record; "~isDue" boolean := false;
    begin
      for "~holder" in select tenant_id, id from (${sumChanges(set, changes)}) change order by 1, 2 loop
        perform from ${quoteName(set[0].table)} where tenant_id = "~holder".tenant_id and id = "~holder".id for no key update;
        "~isDue" := true;
      end loop;
      if "~isDue" then ${addChanges(set, changes)} end if;
    end;`;
}

/** For the holder's own trigger: counts the referrers that came before `added`. */
export function meetReferrers(set: RollupSet, added: string): string {
  return lockAndRecompute(set, "id", `select tenant_id, id from ${added}`);
}
