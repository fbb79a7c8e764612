import { refuse } from "./call.ts";
import { KINDS } from "./kinds.ts";
import { ancestorsOf, isLive } from "./world.ts";

export function stateRulesOf(row) {
  const { lifecycle } = KINDS[row.kind];
  return lifecycle?.states[row[lifecycle.field]] ?? {};
}

export const isFrozen = (world, row) => ancestorsOf(world, row).some((one) => stateRulesOf(one).freezesDescendants);

export function requireThawed(call, row) {
  if (isFrozen(call.before, row)) refuse(call, "invalid_state", "frozen");
}

export function actionsOfState(row) {
  const { field, actions } = KINDS[row.kind].lifecycle;
  return Object.keys(actions).filter((name) => actions[name].from.includes(row[field]));
}

export const actionsOf = (world, row) => (isLive(row) && !isFrozen(world, row) ? actionsOfState(row) : []);
