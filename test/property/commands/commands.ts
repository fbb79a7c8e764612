import { NAME } from "../model/input.ts";
import { ID_PATTERN } from "../model/kinds.ts";
import { attemptByRoles } from "../model/roles.ts";
import { newWorld } from "../model/world.ts";
import { WRITES_BY_FILTER } from "./by-filter.ts";
import { CREATES } from "./create.ts";
import { DELETIONS } from "./deletion.ts";
import { IMPORTS } from "./import.ts";
import { OPERATIONS } from "./operations.ts";
import { READS } from "./reads.ts";
import { SINGLE } from "./single.ts";
import { TREES } from "./trees.ts";
import { UPDATES } from "./update.ts";
import { UPSERTS } from "./upsert.ts";

/**
 * To add a command, give it:
 *
 * - `weight`: how often it is tried;
 * - `generate(scene)`: its part of a step, or nothing if it has nothing to work on;
 * - `request(step)`: what is sent;
 * - `apply(call, step)`: what the rules say that it does, and its answer;
 * - `reaches`: the reasons for refusal, the statuses and the effects that the generator must reach with it. It must
 *   reach success too, unless the command `isAlwaysRefused`.
 */
export const COMMANDS = {
  ...CREATES,
  ...UPDATES,
  ...TREES,
  ...UPSERTS,
  ...IMPORTS,
  ...WRITES_BY_FILTER,
  ...DELETIONS,
  ...READS,
  ...OPERATIONS,
  ...SINGLE,
};

export function predict(world, step) {
  const { apply, isOwnCode } = COMMANDS[step.command];
  return attemptByRoles(world, { ...step, isOwnCode }, (call) => apply(call, step));
}

/** The ids that a step uses, as opposed to those that it gives to new entities. */
export const idsUsedBy = (step) =>
  JSON.stringify(step, (name, value) => (name === NAME ? undefined : value)).match(ID_PATTERN) ?? [];

/** Each step with its `request`, the model's `answer` or `refusals`, the ids that it `creates` and the `world` after it. */
export function predictAll(steps) {
  let world = newWorld();
  return steps.map((step) => {
    const outcome = predict(world, step);
    const creates = [...outcome.world.keys()].filter((id) => !world.has(id));
    world = outcome.world;
    return { step, request: COMMANDS[step.command].request(step), creates, ...outcome };
  });
}

/** A refusal counts only if it is the sole reason, since another could hide that its rule is not enforced. */
export function outcomesOf({ answer, effects, refusals }) {
  if (answer) return ["succeeds", answer.status, ...effects];
  const reasons = [...new Set(refusals.map(({ reason }) => reason))];
  return reasons.length === 1 ? reasons : [];
}
