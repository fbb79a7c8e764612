import { chooseEntity, chooseId, chooseVersion, isWritable } from "../generate/targets.ts";
import { find, requireGrant, requireScope } from "../model/access.ts";
import { halt } from "../model/call.ts";
import { checkFinalState } from "../model/final-state.ts";
import { KINDS, relationsOf } from "../model/kinds.ts";
import { present } from "../model/present.ts";
import { relatives } from "../model/query.ts";
import { requireMatch, update } from "../model/update.ts";
import { isLive } from "../model/world.ts";
import { entityRequest } from "./requests.ts";

/** The planner's own command and query. */
export const OPERATIONS = {
  // It writes two tasks, which may be of two groups. A refusal of the second must undo the first.
  retitle: {
    weight: 4,
    generate(scene) {
      const target = chooseEntity(scene, "write", isWritable(scene), ["task"]);
      const also = chooseId(scene, ["task"], isWritable(scene));
      if (!target || !also) return undefined;
      const { samples, invalid } = KINDS.task.fields.title;
      const title = scene.dice.pick(scene.dice.chance(0.1) ? invalid : samples);
      return { ...target, ifMatch: chooseVersion(scene, target.id), body: { title, also } };
    },
    request: (step) => entityRequest(step, "POST", "/retitle"),
    apply(call, { id, ifMatch, body: { title, also } }) {
      requireGrant(call, "task", "retitle");
      if (!KINDS.task.fields.title.valid(title)) halt(call, "invalid_body", "invalid value");
      requireMatch(call, find(call, id), ifMatch);
      requireScope(call, "task", "write");
      for (const each of [also, id]) update(call, find(call, each), { title });
      checkFinalState(call);
      return { status: 200, body: present(call, call.world.get(id)) };
    },
    reaches: ["not granted", "scope", "invalid value", "missing", "hidden", "If-Match", "frozen"],
  },
  overview: {
    weight: 3,
    generate: (scene) => chooseEntity(scene, "read", isLive, ["project"]),
    request: (step) => entityRequest(step, "GET", "/overview"),
    apply(call, { id }) {
      requireGrant(call, "project", "overview");
      const project = find(call, id);
      const tasks = relatives(call, project, relationsOf("project").tasks).length;
      return { status: 200, body: { project: present(call, project), tasks } };
    },
    reaches: ["not granted", "missing", "hidden"],
  },
};
