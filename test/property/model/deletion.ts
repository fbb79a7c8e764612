import { allows, sees } from "./access.ts";
import { refuse } from "./call.ts";
import { KINDS, referencesOf } from "./kinds.ts";
import { requireThawed, stateRulesOf } from "./lifecycle.ts";
import { rollUp } from "./rules.ts";
import { descendantsOf, isLive, store } from "./world.ts";

/** The top and those of its descendants that are `taken`, all of which the caller must be able to change. */
function cascade(call, top, level, taken) {
  const descendants = descendantsOf(call.before, top).filter(taken);
  for (const row of descendants) {
    if (!allows(call, row.kind, level) && !KINDS[row.kind].isLink) refuse(call, "forbidden", "scope of a descendant");
    if (!sees(call, row, call.before)) refuse(call, "forbidden", "hidden descendant");
  }
  return [top, ...descendants];
}

function requireRemovable(call, [top, ...descendants], alongside = []) {
  if (!isLive(top)) return;
  requireThawed(call, top);
  for (const row of [top, ...descendants].filter(isLive)) {
    if (stateRulesOf(row).deletable === false) refuse(call, "invalid_state", "not deletable");
    for (const other of [...call.before.values()].filter((one) => isLive(one) && !alongside.includes(one))) {
      if (referencesOf(other.kind).some(([name]) => other[name] === row.id))
        refuse(call, "still_referenced", "still referenced", { members: { kind: other.kind } });
    }
  }
}

/** A reference from a row that is deleted `alongside` doesn't hold the top. */
export function remove(call, top, alongside) {
  const rows = cascade(call, top, "write", isLive);
  requireRemovable(call, rows, alongside);
  for (const { id } of rows) store(call, "delete", { id, deletedWith: top.id, deletedBy: call.caller });
}

export function purge(call, top) {
  const rows = cascade(call, top, "admin", () => true);
  requireRemovable(call, rows);
  for (const { id } of rows) call.world.delete(id);
  rollUp(call.world);
}

export function restore(call, top) {
  requireThawed(call, top);
  if (isLive(top)) return refuse(call, "not_restorable", "not deleted");
  if (top.parentId && !isLive(call.world.get(top.parentId))) return refuse(call, "not_restorable", "deleted parent");
  for (const row of cascade(call, top, "write", ({ deletedWith }) => deletedWith === top.id)) {
    if (referencesOf(row.kind).some(([name]) => row[name] !== null && !isLive(call.world.get(row[name]))))
      refuse(call, "not_restorable", "reference is gone");
    store(call, "restore", { id: row.id, deletedWith: undefined, deletedBy: undefined });
  }
}
