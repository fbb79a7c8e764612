import { actionInput, chooseOverwrite, someChanges, wholeBody } from "../generate/bodies.ts";
import { chooseEntity, chooseVersion, isWritable } from "../generate/targets.ts";
import { find, requireScope } from "../model/access.ts";
import { note, refuse } from "../model/call.ts";
import { checkFinalState } from "../model/final-state.ts";
import { readActionInput, readValues, readWhole, requireOverwritable } from "../model/input.ts";
import { KIND_NAMES, KINDS } from "../model/kinds.ts";
import { actionsOf, actionsOfState, meetsGuard } from "../model/lifecycle.ts";
import { present } from "../model/present.ts";
import { requireMatch, update } from "../model/update.ts";
import { fieldShownAs, viewOf } from "../model/versions.ts";
import { entityRequest } from "./requests.ts";

/** Generates a write to one entity. `more` gives the rest of the step from its kind and its row, if it has one. */
const edit =
  (more, kinds = KIND_NAMES) =>
  (scene) => {
    const target = chooseEntity(scene, "write", isWritable(scene), kinds);
    if (!target) return undefined;
    return {
      ...target,
      ifMatch: chooseVersion(scene, target.id),
      ...more(scene, target.kind, scene.world.get(target.id)),
    };
  };

/** `read` gives the new values. It runs on no row too, since a bad body may be refused before the entity is sought. */
const applying = (read, codeOfCheck) => (call, step) => {
  requireScope(call, step.kind, "write");
  requireOverwritable(call, step);
  read(call, step, {});
  const row = find(call, step.id);
  requireMatch(call, row, step.ifMatch);
  update(call, row, read(call, step, row), step.body);
  checkFinalState(call, codeOfCheck);
  if (KINDS[step.kind].isSingle) note(call, "single");
  return { status: 200, body: present(call, call.world.get(row.id)) };
};

const isIncrementable = (field) => field?.type === "number" && !field.readOnly && !field.map;

function readSums(call, { kind, body }, row) {
  if (Object.keys(body).length === 0) refuse(call, "invalid_body", "no amount");
  const sums = Object.entries(body).flatMap(([path, amount]) => {
    const field = fieldShownAs(call, kind, path);
    if (!isIncrementable(field)) return refuse(call, "invalid_body", "not incrementable", { path }) ?? [];
    const sum = (row[field.name] ?? 0) + amount;
    if (row.id && !field.valid(sum)) refuse(call, "out_of_bounds", "bound", { path });
    return [[field.name, sum]];
  });
  return Object.fromEntries(sums);
}

function readAction(call, { kind, action, body }, row) {
  const { field, actions } = KINDS[kind].lifecycle;
  const input = readActionInput(call, kind, action, body);
  const refuseAction = (why) =>
    refuse(call, "invalid_state", why, { members: { actions: actionsOf(call.world, row) } });
  if (row.id && !actionsOfState(row).includes(action)) refuseAction("wrong state");
  else if (row.id && !meetsGuard(call.world, row, action)) refuseAction("guard");
  return { ...input, [field]: actions[action].to };
}

const kindsWith = (test) => KIND_NAMES.filter((kind) => test(KINDS[kind]));

export const UPDATES = {
  patch: {
    weight: 10,
    generate: edit((scene, kind, row) => ({
      body: { ...someChanges(scene, kind, row), version: chooseVersion(scene, row?.id) },
      overwrite: chooseOverwrite(scene, kind),
    })),
    request: (step) => ({ ...entityRequest(step, "PATCH"), query: { overwrite: step.overwrite.join() || undefined } }),
    apply: applying((call, { kind, body, overwrite }, row) => readValues(call, kind, body, "", row, overwrite)),
    reaches: [
      ...["scope", "missing", "hidden", "If-Match", "stale version", "invalid value", "unknown field", "duplicate"],
      ...["permanent field", "check", "frozen", "not editable", "hidden reference", "result out of sight"],
      ...["circle", "shifts a member", "rolls up across a reference", "single", "overwrites", "not overwritable"],
    ],
  },
  put: {
    weight: 5,
    generate: edit((scene, kind, row) => ({
      body: {
        ...wholeBody(scene, kind, row),
        ...someChanges(scene, kind, row),
        version: chooseVersion(scene, row?.id),
      },
    })),
    request: (step) => entityRequest(step, "PUT"),
    apply: applying((call, { kind, body }) => readWhole(call, kind, body, "")),
    reaches: ["If-Match", "stale version", "duplicate", "not editable", "overlap", "single"],
  },
  increment: {
    weight: 5,
    generate: edit(
      (scene, kind) => {
        const { dice } = scene;
        const numbers = viewOf(scene, kind).filter(({ type }) => type === "number");
        const chosen = dice.times(1, 2, () => dice.prefer(numbers, isIncrementable, 0.8));
        return {
          body: Object.fromEntries(chosen.map(({ shownAs }) => [shownAs, dice.pick([1, 1, 2, -1, -3, 9, -9])])),
        };
      },
      kindsWith(({ fields }) => Object.values(fields).some(isIncrementable)),
    ),
    request: (step) => entityRequest(step, "POST", "/increment"),
    apply: applying(readSums, "out_of_bounds"),
    reaches: ["If-Match", "not incrementable", "bound", "check", "check on a rollup", "not editable"],
  },
  action: {
    weight: 10,
    generate: edit(
      (scene, kind, row) => {
        const actions = Object.keys(KINDS[kind].lifecycle.actions);
        const action = scene.dice.prefer(actions, (name) => row && actionsOfState(row).includes(name), 0.7);
        return { action, body: actionInput(scene, kind, action, row) };
      },
      kindsWith(({ lifecycle }) => lifecycle),
    ),
    request: (step) => entityRequest(step, "POST", `/${step.action}`),
    apply: applying(readAction),
    reaches: [
      "If-Match",
      "wrong state",
      "frozen",
      "guard",
      "required",
      "unknown field",
      "invalid value",
      "duplicate under a condition",
      "rolls up across a reference",
    ],
  },
};
