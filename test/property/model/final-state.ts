import { sees } from "./access.ts";
import { note, pathTo, refuse } from "./call.ts";
import { KINDS } from "./kinds.ts";
import { settlePositions } from "./order.ts";
import { LIMITS } from "./rules.ts";
import { lineOf } from "./tree.ts";
import { shownName } from "./versions.ts";
import { isLive, rowsOf } from "./world.ts";

/** An interval includes its start and excludes its end. One null end is open. */
function checkInterval(call, row, others, at) {
  const { per, from, to, where } = KINDS[row.kind].noOverlap;
  const [startOf, endOf] = [(one) => one[from] ?? "0000", (one) => one[to] ?? "9999"];
  const takesTime = (one) => where(one) && one[per] !== null && (one[from] ?? one[to]) && startOf(one) < endOf(one);
  const meets = (other) => other[per] === row[per] && startOf(other) < endOf(row) && startOf(row) < endOf(other);
  if (endOf(row) < startOf(row)) refuse(call, "invalid_body", "ends before it starts", at(to));
  if (takesTime(row) && others.filter(takesTime).some(meets))
    for (const name of [from, to]) refuse(call, "overlap", "overlap", at(name));
}

/** Settles the ordered lists. Then judges the rows that a write created, updated or restored, once, as they are at its end. */
export function checkFinalState(call, codeOfCheck = "invalid_body") {
  settlePositions(call);
  for (const [reason, { kind, isPassed }] of Object.entries(LIMITS))
    if (rowsOf(call.world, kind).filter(isLive).some(isPassed)) refuse(call, "out_of_bounds", reason);
  if (rowsOf(call.world, "label").some(({ id, load }) => load !== (call.before.get(id)?.load ?? 0)))
    note(call, "rolls up across a reference");
  for (const row of [...call.written].map((id) => call.world.get(id)).filter(isLive)) {
    const { unique, uniqueIf = {}, noOverlap, checks = {} } = KINDS[row.kind];
    // A restore has no body for a path to lead into.
    const at = (name) =>
      call.paths.has(row.id) ? { path: pathTo(call.paths.get(row.id), shownName(call, row.kind, name)) } : {};
    const others = rowsOf(call.world, row.kind).filter((other) => isLive(other) && other !== row);

    if (!sees(call, row)) refuse(call, "forbidden", "result out of sight");
    for (const names of unique) {
      if (others.some((other) => names.every((name) => row[name] !== null && row[name] === other[name])))
        refuse(call, "duplicate", "duplicate", at(names.at(-1)));
    }
    for (const [name, meets] of Object.entries(uniqueIf)) {
      if (meets(row) && others.some((other) => meets(other) && other[name] === row[name]))
        refuse(call, "duplicate", "duplicate under a condition", at(name));
    }
    if (noOverlap) checkInterval(call, row, others, at);
    if (lineOf(call.world, row.partOfId, isLive).includes(row.id))
      refuse(call, "invalid_body", "circle", at("partOfId"));
    for (const [name, holds] of Object.entries(checks)) {
      if (!holds(row)) refuse(call, codeOfCheck, "check", at(name));
    }
  }
}
