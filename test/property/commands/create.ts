import { chooseParent, newEntity, newEntry } from "../generate/bodies.ts";
import { chooseKind } from "../generate/targets.ts";
import { find } from "../model/access.ts";
import { pathTo, refuse } from "../model/call.ts";
import { create, readDraft } from "../model/create.ts";
import { checkFinalState } from "../model/final-state.ts";
import { NAME, OWN_ID } from "../model/input.ts";
import { childKindsOf, kindOf, pluralOf } from "../model/kinds.ts";
import { presentWritten } from "../model/present.ts";
import { collectionPath } from "./requests.ts";

/** Generates new entities of one kind, below a parent in the path or each with its own. */
export function chooseEntries(scene, most, inline, kind = chooseKind(scene, "write")) {
  const under = scene.dice.chance(0.5) ? chooseParent(scene, kind) : undefined;
  const body = scene.dice.times(1, most, () => newEntry(scene, kind, under, inline));
  return body.every(Boolean) ? { kind, under, body } : undefined;
}

function chooseOne(scene, inline, kind) {
  const step = chooseEntries(scene, 1, inline, kind);
  return step && { ...step, body: step.body[0] };
}

export function createAll(call, { kind, under, body }) {
  const entries = [body].flat();
  const drafts = entries.map((entry, at) => readDraft(call, kind, entry, Array.isArray(body) ? at : ""));
  if (under) find(call, under);
  const ids = drafts.map((draft) => create(call, draft, under));
  checkFinalState(call);
  return ids.map((id, at) => presentWritten(call, id, entries[at]));
}

/** A new entity and its inline descendants, each with its path. */
function entitiesIn(kind, body, at = "") {
  const children = childKindsOf(kind).flatMap((child) =>
    (body[pluralOf(child)] ?? []).flatMap((one, place) => entitiesIn(child, one, pathTo(at, pluralOf(child), place))),
  );
  return [{ body, at }, ...children];
}

/** Every entity gives its id, so that ids rise in the model's order. One may give an id that is in use, or was. */
function chooseWithIds(scene) {
  const step = chooseOne(scene, 0.5);
  if (!step) return undefined;
  const bodies = entitiesIn(step.kind, step.body).map(({ body }) => Object.assign(body, { id: OWN_ID }));
  const unlucky = scene.dice.pick(bodies);
  const taken = scene.dice.pick(scene.made.filter((id) => kindOf(id) === kindOf(unlucky[NAME])));
  if (taken && scene.dice.chance(0.3)) unlucky.id = taken;
  return step;
}

const request = (step) => ({ method: "POST", path: collectionPath(step), body: step.body });
const applyOne = (call, step) => ({ status: 201, body: createAll(call, step)[0] });

export const CREATES = {
  create: {
    weight: 7,
    generate: (scene) => chooseOne(scene, 0),
    request,
    apply: applyOne,
    reaches: [
      ...["scope", "missing", "invalid value", "duplicate", "frozen", "later state", "brought number"],
      ...["missing reference", "hidden reference", "result out of sight", "overlap", "shifts a member"],
    ],
  },
  createTree: {
    weight: 4,
    generate: (scene) => chooseOne(scene, 0.7, chooseKind(scene, "write", ["project", "task"])),
    request,
    apply: applyOne,
    reaches: [
      "scope",
      "invalid value",
      "unknown field",
      "duplicate",
      "check",
      "check on a rollup",
      "check across a reference",
      "ends before it starts",
      "result out of sight",
    ],
  },
  createWithIds: {
    weight: 3,
    makesIds: true,
    generate: chooseWithIds,
    request,
    apply(call, step) {
      for (const { body, at } of entitiesIn(step.kind, step.body))
        if (body.id !== OWN_ID) refuse(call, "duplicate", "taken id", { path: pathTo(at, "id") });
      return applyOne(call, step);
    },
    reaches: ["taken id", "duplicate"],
  },
  createArray: {
    weight: 4,
    generate: (scene) => chooseEntries(scene, 3, 0.15),
    request,
    apply: (call, step) => ({ status: 201, body: { data: createAll(call, step) } }),
    reaches: ["invalid value", "duplicate", "frozen", "missing reference"],
  },
  /** The application's own route, which only the opening uses. Its answer is not the library's. */
  ownCreate: {
    weight: 0,
    isOwnCode: true,
    generate: (scene) => ({
      body: scene.dice.times(scene.count, scene.count, () =>
        newEntity({ ...scene, isOwnCode: true }, scene.kind, undefined, 0.85),
      ),
    }),
    request: ({ kind, body }) => ({ method: "POST", path: `/own/${kind}`, body }),
    apply: (call, step) => ({ status: 201, body: { data: createAll(call, step) } }),
    reaches: [],
  },
};
