import { chooseEntity, chooseVersion } from "../generate/targets.ts";
import { find, requireScope, sees } from "../model/access.ts";
import { purge, remove, restore } from "../model/deletion.ts";
import { checkFinalState } from "../model/final-state.ts";
import { settlePositions } from "../model/order.ts";
import { present } from "../model/present.ts";
import { requireMatch } from "../model/update.ts";
import { isLive } from "../model/world.ts";
import { entityRequest } from "./requests.ts";

const guarded = (scene, target) => target && { ...target, ifMatch: chooseVersion(scene, target.id) };

/** Mostly the top of an earlier delete. */
function chooseDeleted(scene) {
  const { dice, world } = scene;
  const deleted = [...world.values()].filter((row) => !isLive(row));
  const row = dice.prefer(deleted, (one) => one.deletedWith === one.id && sees(scene, one), 0.8);
  return dice.chance(0.03) ? chooseEntity(scene, "write") : row && { kind: row.kind, id: row.id };
}

/** A label that only deleted entities refer to is a good one to delete: it stands in the way of their restore. */
function chooseLive(scene) {
  const referred = [...scene.world.values()].filter((row) => !isLive(row)).map(({ labelId }) => labelId);
  const id = scene.dice.chance(0.5) && scene.dice.pick(referred.filter(Boolean));
  return id ? { kind: "label", id } : chooseEntity(scene, "write");
}

function targetOf(call, { kind, id, ifMatch }, level, deleted) {
  requireScope(call, kind, level);
  const row = find(call, id, deleted);
  requireMatch(call, row, ifMatch);
  return row;
}

export const DELETIONS = {
  delete: {
    weight: 9,
    generate: (scene) => guarded(scene, chooseLive(scene)),
    request: (step) => entityRequest(step, "DELETE"),
    apply(call, step) {
      remove(call, targetOf(call, step, "write"));
      settlePositions(call);
      return { status: 204 };
    },
    reaches: [
      ...["scope", "missing", "hidden", "If-Match", "frozen", "not deletable", "still referenced"],
      ...["scope of a descendant", "hidden descendant", "shifts a member"],
    ],
  },
  restore: {
    weight: 12,
    generate: (scene) => guarded(scene, chooseDeleted(scene)),
    request: (step) => entityRequest(step, "POST", "/restore"),
    apply(call, step) {
      restore(call, targetOf(call, step, "write", "include"));
      checkFinalState(call);
      return { status: 200, body: present(call, call.world.get(step.id)) };
    },
    reaches: [
      ...["hidden", "If-Match", "not deleted", "deleted parent", "reference is gone", "duplicate", "frozen"],
      ...["scope of a descendant", "result out of sight", "shifts a member", "rolls up across a reference"],
    ],
  },
  purge: {
    weight: 4,
    generate: (scene) => guarded(scene, scene.dice.chance(0.3) ? chooseDeleted(scene) : chooseEntity(scene, "admin")),
    request: (step) => ({ ...entityRequest(step, "DELETE"), query: { purge: "true" } }),
    apply(call, step) {
      purge(call, targetOf(call, step, "admin", "include"));
      settlePositions(call);
      return { status: 204 };
    },
    reaches: ["scope", "If-Match", "frozen", "not deletable", "still referenced", "hidden descendant"],
  },
};
