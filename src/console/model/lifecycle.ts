import type { ActionOutline } from "../../openapi/outline/outline-types.ts";
import { may } from "./abilities.ts";
import type { Kind, Row } from "./outline.ts";

export const stateOf = ({ lifecycle }: Kind, row: Row): string => String(row[lifecycle?.field ?? ""]);

/** Whether, once it is in the state `next`, some chain of actions leads back to the one that it is in now. */
export function canReturn(kind: Kind, row: Row, next: string): boolean {
  const moves = Object.values(kind.lifecycle?.actions ?? {});
  const reachable = new Set([next]);
  for (const state of reachable) for (const { from, to } of moves) if (from.includes(state)) reachable.add(to);
  return reachable.has(stateOf(kind, row));
}

/** The caller's action that leads straight back from this one, and needs no input. */
export function wayBack(kind: Kind, row: Row, action: string): string | undefined {
  const actions = kind.lifecycle?.actions ?? {};
  const leadsBack = ([name, { from, to, requiredInput }]: [string, ActionOutline]): boolean =>
    to === stateOf(kind, row) &&
    from.includes(actions[action]?.to ?? "") &&
    requiredInput.length === 0 &&
    may(kind, name);
  if (actions[action]?.to === stateOf(kind, row)) return undefined;
  return Object.entries(actions).find(leadsBack)?.[0];
}

/** A guard on the way back can only be checked once the action is done. */
export function isSureToUndo(kind: Kind, row: Row, action: string): boolean {
  const back = wayBack(kind, row, action);
  return back !== undefined && !kind.lifecycle?.actions[back]?.guarded;
}
