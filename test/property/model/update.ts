import { isDeepStrictEqual } from "node:util";
import { pathTo, refuse } from "./call.ts";
import { readDraft, requireReferences, withDerived } from "./create.ts";
import { childKindsOf, KINDS, pluralOf } from "./kinds.ts";
import { requireThawed, stateRulesOf } from "./lifecycle.ts";
import { shownName } from "./versions.ts";
import { store } from "./world.ts";

export function requireMatch(call, row, ifMatch) {
  if (ifMatch !== undefined && ifMatch !== row?.version) refuse(call, "precondition_failed", "If-Match");
}

/** Stores the `values` that were read from `body`, which may also repeat what can't be changed. */
export function update(call, row, values, body = {}, at = "") {
  const state = KINDS[row.kind].lifecycle?.field;
  if (body.version !== undefined && body.version !== row.version)
    refuse(call, "stale_version", "stale version", { path: pathTo(at, "version") });
  for (const name of ["id", "parentId", state]) {
    if (name in body && body[name] !== row[name])
      refuse(call, "invalid_body", "permanent field", { path: pathTo(at, name) });
  }
  for (const child of childKindsOf(row.kind).filter((kind) => pluralOf(kind) in body)) {
    const path = pathTo(at, pluralOf(child));
    refuse(call, "invalid_body", "children in an update", { path });
    // An upsert's children may be judged before it is known to be an update.
    for (const [place, entry] of body[pluralOf(child)].entries()) readDraft(call, child, entry, pathTo(path, place));
  }
  const { editable } = stateRulesOf(row);
  for (const [name, value] of Object.entries(values)) {
    if (editable && name !== state && !editable.includes(name) && !isDeepStrictEqual(value, row[name]))
      refuse(call, "invalid_state", "not editable", { path: pathTo(at, shownName(call, row.kind, name)) });
  }
  requireThawed(call, row);
  const changed = withDerived({ ...row, ...values });
  requireReferences(call, changed, row, at);
  call.paths.set(row.id, at);
  store(call, "update", changed);
  return row.id;
}
