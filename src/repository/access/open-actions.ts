import type { Cells } from "../../db/statement.ts";
import { actionsFrom } from "../../model/declare/options/lifecycle.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { LACKING, lackingIn } from "../../query/masks.ts";
import { BARRED, FROZEN } from "../../query/sql/lifecycle.ts";
import type { View } from "../../query/sql/table-source.ts";

/**
 * The actions that a row in this state can take. `cells` hold its `actionColumns`. A caller with a role is told only of
 * the actions that it may take.
 */
export function openActions(view: View, kind: Kind, state: unknown, cells: Cells): string[] {
  if (!kind.lifecycle || cells[FROZEN] === "t" || view.bypassRefusal?.(kind, "act")) return [];
  const barred = cells[BARRED]?.split(",");
  const judge = (LACKING in cells && view.combined) || view;
  return actionsFrom(kind.lifecycle, state).filter(
    (action) =>
      !barred?.includes(action) &&
      (!view.role || (judge.allows(kind, `action ${action}`) && !lackingIn(cells).includes(`action ${action}`))),
  );
}
