import { chooseOverwrite, someChanges, wholeBody } from "../generate/bodies.ts";
import { chooseLists } from "../generate/lists.ts";
import { chooseEntity, chooseVersion, isWritable } from "../generate/targets.ts";
import { find, requireScope } from "../model/access.ts";
import { checkFinalState } from "../model/final-state.ts";
import { readValues, readWhole, requireOverwritable } from "../model/input.ts";
import { editLists, readLists } from "../model/lists.ts";
import { presentWritten } from "../model/present.ts";
import { requireMatch, update } from "../model/update.ts";
import { entityRequest } from "./requests.ts";

const PRUNABLE = { project: ["members", "tasks", "tasks.blocks"], task: ["blocks"], label: [] };

function treeCommand(method, reaches) {
  const isReplacement = method === "PUT";
  const read = (call, { kind, body, overwrite }, row) =>
    isReplacement ? readWhole(call, kind, body, "") : readValues(call, kind, body, "", row, overwrite);
  return {
    weight: 9,
    generate(scene) {
      const target = chooseEntity(scene, "write", isWritable(scene), Object.keys(PRUNABLE));
      const row = scene.world.get(target?.id);
      if (!row) return undefined;
      const own = isReplacement
        ? wholeBody(scene, row.kind, row)
        : scene.dice.chance(0.3) && someChanges(scene, row.kind, row);
      const prune = PRUNABLE[row.kind].filter(() => scene.dice.chance(0.6));
      return {
        ...target,
        prune,
        overwrite: chooseOverwrite(scene, row.kind),
        ifMatch: chooseVersion(scene, row.id),
        body: { ...own, ...chooseLists(scene, row, isReplacement) },
      };
    },
    request: (step) => ({
      ...entityRequest(step, method),
      query: { prune: step.prune.join() || undefined, overwrite: step.overwrite.join() || undefined },
    }),
    apply(call, step) {
      const { kind, id, body, prune, overwrite } = step;
      requireScope(call, kind, "write");
      requireOverwritable(call, step);
      read(call, step, {});
      const lists = readLists(call, kind, id, body, "", { isReplacement, prune, overwrite });
      const row = find(call, id);
      requireMatch(call, row, step.ifMatch);
      update(call, row, read(call, step, row), body);
      editLists(call, lists);
      checkFinalState(call);
      return { status: 200, body: presentWritten(call, id, body) };
    },
    reaches,
  };
}

export const TREES = {
  patchTree: treeCommand("PATCH", [
    ...["scope", "unknown child", "left out", "stale version", "invalid value", "duplicate", "frozen", "not editable"],
    ...["missing reference", "hidden reference", "result out of sight", "reorders children", "overwrites in a child"],
  ]),
  putTree: treeCommand("PUT", ["scope", "left out", "duplicate", "frozen", "reorders links"]),
};
