import { isDeepStrictEqual } from "node:util";
import { requireScope, sees } from "./access.ts";
import { note, pathTo, refuse } from "./call.ts";
import { addLink, create, liveLinksOf, readDraft, requireLinkScope } from "./create.ts";
import { remove } from "./deletion.ts";
import { NAME, readValues, readWhole } from "./input.ts";
import { KINDS, listsOf, relationsOf } from "./kinds.ts";
import { requireThawed } from "./lifecycle.ts";
import { settlePositions, withoutPosition } from "./order.ts";
import { relatives } from "./query.ts";
import { requirePreconditions, update } from "./update.ts";

const placed = (entries = [], at = "") => entries.map((entry, place) => ({ entry, at: pathTo(at, place) }));

/** Reads the lists of a body, to any depth, each before those of its members. This much needs no row. */
export function readLists(
  call,
  kind,
  holder,
  body,
  at,
  { isReplacement, prune = [], overwrite = [], above = "" } = {},
) {
  return listsOf(kind)
    .filter(([name]) => name in body)
    .flatMap(([name, relation]) => {
      const [given, path, dotted] = [body[name], pathTo(at, name), pathTo(above, name)];
      const isWhole = Array.isArray(given);
      const part = (word) => placed(given[word], pathTo(path, word));
      const list = { name, relation, holder, path, given, isWhole, isPruned: prune.includes(dotted), drafts: [] };
      requireScope(call, relation.target, "read");
      if (relation.link)
        return { ...list, kept: isWhole ? placed(given, path) : part("add"), removed: isWhole ? [] : part("remove") };

      const entries = isWhole && given.map((entry) => withoutPosition(relation.target, entry));
      const whole = entries && Object.groupBy(placed(entries, path), ({ entry }) => (entry.id ? "update" : "create"));
      const [updates, creates, removed] = ["update", "create", "delete"].map((word) =>
        whole ? (whole[word] ?? []) : part(word),
      );
      const options = { isReplacement: isReplacement && isWhole, prune, overwrite, above: dotted };
      const kept = updates.map((one) => ({ ...one, read: readerOf(call, relation.target, one, options) }));
      for (const { entry, at: place, read } of kept) {
        if ((entry.parentId ?? holder) !== holder)
          refuse(call, "invalid_body", "permanent field", { path: pathTo(place, "parentId") });
        read({});
      }
      const drafts = creates.map((one) => readDraft(call, relation.target, one.entry, one.at));
      const nested = kept.flatMap((one) => readLists(call, relation.target, one.entry.id, one.entry, one.at, options));
      return [{ ...list, kept, removed, drafts }, ...nested];
    });
}

/** An entry that gives no field is no replacement. */
function readerOf(call, kind, { entry, at }, { isReplacement, overwrite, above }) {
  const isBare = Object.keys(entry).every((name) => ["id", "version"].includes(name) || name in relationsOf(kind));
  const whole = Object.keys(entry).filter((name) => overwrite.includes(pathTo(above, name)));
  return (row) =>
    isReplacement && !isBare ? readWhole(call, kind, entry, at) : readValues(call, kind, entry, at, row, whole);
}

/** What is in a list is judged before the write. New rows get their keys one relation after another. */
export function editLists(call, lists) {
  const before = { ...call, world: call.before };
  for (const list of [...Map.groupBy(lists, ({ name }) => name).values()].flat()) {
    const holder = call.before.get(list.holder);
    const members = holder ? relatives(before, holder, list.relation) : [];
    const leftOut = list.isWhole ? members.filter(({ id }) => !list.kept.some(({ entry }) => entry.id === id)) : [];
    (list.relation.link ? editLinks : editChildren)(call, list, members, leftOut);
    if (list.isWhole) orderAsGiven(call, list);
  }
}

/** Links are ordered only from their parent's end. Another order needs the right to update the members. */
function orderAsGiven(call, { relation, holder, given }) {
  const { link, target } = relation;
  if (link ? link.near !== "parentId" : !KINDS[target].isOrdered) return;
  const linkTo = (id) => liveLinksOf(call, holder, relation).find((one) => one[link.far] === id)?.id;
  const ids = given.map((entry) => (link ? linkTo(entry.id) : (entry.id ?? entry[NAME])));
  call.wholeLists.push(ids);
  const stored = ids.flatMap((id) => call.before.get(id) ?? []);
  if (stored.every((row, at) => at === 0 || stored[at - 1].position < row.position)) return;
  note(call, link ? "reorders links" : "reorders children");
  if (link) requireLinkScope(call);
  else requireScope(call, target, "write");
  requireThawed(call, stored[0]);
}

function editLinks(call, { relation, holder, kept, removed }, members, leftOut) {
  const gone = [...leftOut, ...members.filter(({ id }) => removed.some(({ entry }) => entry === id))];
  for (const link of liveLinksOf(call, holder, relation)) {
    if (!gone.some(({ id }) => id === link[relation.link.far]) || !sees(call, link, call.before)) continue;
    requireLinkScope(call);
    remove(call, link);
  }
  for (const one of kept) addLink(call, holder, { relation, ...one });
}

function editChildren(call, { relation: { target }, holder, path, isPruned, kept, removed, drafts }, members, leftOut) {
  const memberOf = (id, at) =>
    members.find((row) => row.id === id) ?? refuse(call, "invalid_body", "unknown child", { path: at });
  if (!isPruned && leftOut.length > 0) refuse(call, "invalid_body", "left out", { path });
  for (const row of [...(isPruned ? leftOut : []), ...removed.flatMap(({ entry, at }) => memberOf(entry, at) ?? [])]) {
    requireScope(call, target, "write");
    remove(call, row);
  }
  settlePositions(call);
  for (const { entry, at, read } of kept) {
    const row = memberOf(entry.id, pathTo(at, "id"));
    if (!row) continue;
    const values = read(row);
    requirePreconditions(call, row, entry, at);
    if (Object.entries(values).every(([name, value]) => isDeepStrictEqual(value, row[name]))) continue;
    requireScope(call, target, "write");
    // Repeating the position is no move, though a delete may have shifted the row since.
    if (KINDS[target].isOrdered && (values.position ?? row.position) === row.position)
      values.position = call.world.get(row.id).position;
    update(call, row, values, entry, at);
  }
  settlePositions(call);
  for (const draft of drafts) create(call, draft, holder);
}
