import { isDeepStrictEqual } from "node:util";
import { pathTo, refuse } from "./call.ts";
import { requireReferences, withDerived } from "./create.ts";
import { KINDS } from "./kinds.ts";
import { requireThawed, stateRulesOf } from "./lifecycle.ts";
import { shownName } from "./versions.ts";
import { store } from "./world.ts";

export function requireMatch(call, row, ifMatch) {
  if (ifMatch !== undefined && ifMatch !== row?.version) refuse(call, "precondition_failed", "If-Match");
}

/** A body may repeat what can't be changed. */
export function requirePreconditions(call, row, body, at) {
  if (body.version !== undefined && body.version !== row.version)
    refuse(call, "stale_version", "stale version", { path: pathTo(at, "version") });
  for (const name of ["id", "parentId", KINDS[row.kind].lifecycle?.field]) {
    if (name in body && body[name] !== row[name])
      refuse(call, "invalid_body", "permanent field", { path: pathTo(at, name) });
  }
}

/** Stores the `values` that were read from `body`. */
export function update(call, row, values, body = {}, at = "") {
  const state = KINDS[row.kind].lifecycle?.field;
  requirePreconditions(call, row, body, at);
  // Only an action gives the state, and `editable` doesn't limit its input.
  const { editable } = state in values && values[state] !== row[state] ? {} : stateRulesOf(row);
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
