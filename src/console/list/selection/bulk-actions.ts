import { may } from "../../model/abilities.ts";
import { canReturn } from "../../model/lifecycle.ts";
import { offers } from "../../model/model.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { isDeletable } from "../../model/row-rights.ts";
import { headingOf, wordsOfOption } from "../../model/words.ts";
import type { BulkWrite } from "./write-all.ts";

/** Something that can be done to selected rows, other than an edit. */
export interface BulkAction {
  readonly verb: string;
  /** Those of the selected that it applies to. */
  readonly rows: readonly Row[];
  readonly write: BulkWrite;
  /** Follows "will be", as in "will be placed". */
  readonly outcome: string;
  readonly isFinal: boolean;
}

const nowIs =
  (outcome: string): BulkWrite["textOf"] =>
  (count, isOne) =>
    `${count} ${isOne ? "is" : "are"} now ${outcome}.`;

const RESTORE: BulkWrite = { method: "POST", action: "restore", textOf: (count) => `Restored ${count}.` };

const actionsOf = (kind: Kind): [string, { readonly to: string }][] =>
  offers(kind, "act") ? Object.entries(kind.lifecycle?.actions ?? {}).filter(([name]) => may(kind, name)) : [];

export const isSelectable = (kind: Kind, isBin: boolean): boolean =>
  isBin ? offers(kind, "restore") : offers(kind, "update") || offers(kind, "delete") || actionsOf(kind).length > 0;

/** Those that apply to at least one of the rows. */
export function bulkActionsOf(kind: Kind, rows: readonly Row[], isBin: boolean): BulkAction[] {
  const moves = actionsOf(kind).map(([name, { to }]): BulkAction => {
    const movable = rows.filter(({ actions }) => actions?.includes(name));
    return {
      verb: headingOf(name),
      rows: movable,
      write: { method: "POST", action: name, textOf: nowIs(wordsOfOption(to)) },
      outcome: wordsOfOption(to),
      isFinal: !movable.every((row) => canReturn(kind, row, to)),
    };
  });
  const isUndoable = kind.deletion === "soft" && offers(kind, "restore");
  const outcome = kind.children.length > 0 ? "deleted, with everything under them" : "deleted";
  const remove: BulkWrite = { method: "DELETE", textOf: nowIs(outcome) };
  const deletion: BulkAction = {
    verb: "Delete",
    rows: rows.filter((row) => isDeletable(kind, row)),
    write: { ...remove, undo: isUndoable ? RESTORE : undefined },
    outcome,
    isFinal: !isUndoable,
  };
  const restoration: BulkAction = {
    verb: "Restore",
    rows,
    write: { ...RESTORE, undo: isUndoable && rows.every((row) => isDeletable(kind, row)) ? remove : undefined },
    outcome: "restored",
    isFinal: false,
  };
  return (isBin ? [restoration] : [...moves, deletion]).filter((action) => action.rows.length > 0);
}
