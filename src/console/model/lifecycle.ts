import type { Kind, Row } from "./outline.ts";

export const stateOf = ({ lifecycle }: Kind, row: Row): string => String(row[lifecycle?.field ?? ""]);

/** Whether, once it is in the state `next`, some chain of actions leads back to the one that it is in now. */
export function canReturn(kind: Kind, row: Row, next: string): boolean {
  const moves = Object.values(kind.lifecycle?.actions ?? {});
  const reachable = new Set([next]);
  for (const state of reachable) for (const { from, to } of moves) if (from.includes(state)) reachable.add(to);
  return reachable.has(stateOf(kind, row));
}
