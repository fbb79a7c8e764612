import { newEntry, someChanges } from "../generate/bodies.ts";
import { chooseId, chooseKind, chooseVersion, isWritable } from "../generate/targets.ts";
import { requireScope, sees } from "../model/access.ts";
import { pathTo, refuse } from "../model/call.ts";
import { create, readDraft } from "../model/create.ts";
import { checkFinalState } from "../model/final-state.ts";
import { NAME, readValues } from "../model/input.ts";
import { KINDS } from "../model/kinds.ts";
import { editLists, readLists } from "../model/lists.ts";
import { settlePositions } from "../model/order.ts";
import { presentWritten } from "../model/present.ts";
import { update } from "../model/update.ts";
import { shownName } from "../model/versions.ts";
import { isLive, rowsOf } from "../model/world.ts";
import { collectionPath } from "./requests.ts";

// A step's `by` holds the stored names of its key.

const shownKey = (step, { kind, by }) => by.map((name) => shownName(step, kind, name) ?? name);

export const upsertQuery = (step) => ({ upsert: step.by && shownKey(step, step).join() });

/** An entry for a stored entity is whole, and so could be created too, or holds just the key and some changes. */
function chooseEntry(scene, kind, by) {
  const { dice, world } = scene;
  const id = dice.chance(0.6) && chooseId(scene, [kind], isWritable(scene));
  const row = world.get(id);
  if (!id || (by[0] !== "id" && !row)) return newEntry(scene, kind, undefined, 0.15);
  const key = shownKey(scene, { kind, by }).map((name, at) => [name, by[at] === "id" ? id : row[by[at]]]);
  const whole = dice.chance(0.5) && newEntry(scene, kind, undefined, 0.05);
  const values = whole || { [NAME]: scene.newId(kind), ...someChanges(scene, kind, row) };
  const parentId = row?.parentId ?? whole?.parentId;
  if (KINDS[kind].parent && !parentId) return undefined;
  return { ...values, parentId, ...Object.fromEntries(key), version: chooseVersion(scene, id) };
}

export function chooseUpserts(scene, most) {
  const kind = chooseKind(scene, "write");
  const { unique } = KINDS[kind];
  const by = scene.dice.pick([["id"], ...unique, ...unique]);
  const body = scene.dice.times(1, most, () => chooseEntry(scene, kind, by));
  if (!body.every(Boolean)) return undefined;
  return { kind, by, body };
}

/** Gives, for each entry, whether it was `created`, and its `data`. An entry that `isLeftAlone` is not written. */
export function upsertAll(call, { kind, by, body }, isLeftAlone = () => false) {
  requireScope(call, kind, "write");
  const names = shownKey(call, { kind, by });
  const stored = rowsOf(call.world, kind).filter((row) => isLive(row) && sees(call, row));
  const keys = new Set();
  const entries = [body].flat();
  const lists = [];
  const drafts = new Map();
  const createLater = (entry, at) => drafts.set(entry, readDraft(call, kind, entry, at)).get(entry).values.id;
  const ids = entries.map((entry, place) => {
    const at = Array.isArray(body) ? place : "";
    const key = names.map((name) => entry[name] ?? null);
    if (key.includes(null)) return createLater(entry, at);
    if (keys.has(key.join())) refuse(call, "invalid_body", "repeated key", { path: pathTo(at, names.at(-1)) });
    keys.add(key.join());
    const row = stored.find((one) => by.every((name, index) => one[name] === key[index]));
    if (row && isLeftAlone(row, entry, at)) return row.id;
    if (row) lists.push(...readLists(call, kind, row.id, entry, at));
    if (row) return update(call, row, readValues(call, kind, entry, at), entry, at);
    if (by[0] !== "id") return createLater(entry, at);
    readValues(call, kind, entry, at);
    return refuse(call, "invalid_body", "unknown id", { path: pathTo(at, "id") });
  });
  settlePositions(call);
  editLists(call, lists);
  for (const draft of drafts.values()) create(call, draft);
  checkFinalState(call);
  if (call.refusals.length > 0) return [{}];
  return ids.map((id, at) => ({ created: !call.before.has(id), data: presentWritten(call, id, entries[at]) }));
}

const request = (step) => ({ method: "POST", path: collectionPath(step), query: upsertQuery(step), body: step.body });

export const UPSERTS = {
  upsert: {
    weight: 7,
    generate(scene) {
      const step = chooseUpserts(scene, 1);
      return step && { ...step, body: step.body[0] };
    },
    request,
    apply(call, step) {
      const [{ created, data }] = upsertAll(call, step);
      return { status: created ? 201 : 200, body: data };
    },
    reaches: [
      201,
      200,
      "stale version",
      "unknown id",
      "duplicate",
      "not editable",
      "frozen",
      "result out of sight",
      "circle",
      "overlap",
    ],
  },
  upsertArray: {
    weight: 4,
    generate: (scene) => chooseUpserts(scene, 3),
    request,
    apply: (call, step) => ({ status: 200, body: { data: upsertAll(call, step).map(({ data }) => data) } }),
    reaches: ["repeated key", "invalid value", "stale version", "duplicate", "not editable"],
  },
};
