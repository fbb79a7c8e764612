import { refuse } from "./call.ts";
import { KINDS } from "./kinds.ts";
import { ancestorsOf, isLive, rowsOf } from "./world.ts";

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

/** A guard sees every live row, whoever the caller is. */
export function meetsGuard(world, row, action) {
  const { when = () => true } = KINDS[row.kind].lifecycle.actions[action];
  const children = (kind) => rowsOf(world, kind).filter((child) => child.parentId === row.id && isLive(child));
  return when(row, { parent: world.get(row.parentId), children });
}

export function actionsOf(world, row) {
  if (!isLive(row) || isFrozen(world, row)) return [];
  return actionsOfState(row).filter((action) => meetsGuard(world, row, action));
}

/** For a root, whose guard reads a rollup. The guard counts only if it holds today, and no descendant has changed since. */
export function actionsAsOf(world, then, turn) {
  const descendants = [...world.values()].filter((row) => ancestorsOf(world, row).some(({ id }) => id === then.id));
  const isUnchanged = descendants.every(({ history }) => history.at(-1).turn < turn);
  const hasHeld = (action) =>
    !KINDS[then.kind].lifecycle.actions[action].when || (isUnchanged && meetsGuard(world, world.get(then.id), action));
  return isLive(then) ? actionsOfState(then).filter(hasHeld) : [];
}
