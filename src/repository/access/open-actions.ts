import { actionsFrom } from "../../model/declare/options/lifecycle.ts";
import type { Kind } from "../../model/graph/kind.ts";
import type { View } from "../../query/sql/table-source.ts";

/** The actions that lead from a state. A caller with a role is told only of those that it may take. */
export function openActions(view: View, kind: Kind, state: unknown): string[] {
  if (view.bypassRefusal?.(kind, "act")) return [];
  const actions = kind.lifecycle ? actionsFrom(kind.lifecycle, state) : [];
  return view.role ? actions.filter((action) => view.allows(kind, `action ${action}`)) : actions;
}
