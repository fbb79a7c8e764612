import type { Operation } from "../../api/batch.ts";
import { hasDeleteButton } from "../../api/rights.ts";
import { may } from "../../model/abilities.ts";
import { canReturn, wayBack } from "../../model/lifecycle.ts";
import { offers, placeOf } from "../../model/model.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { headingOf, wordsOfOption } from "../../model/words.ts";
import type { BulkWrite } from "./write-all.ts";

/** Something that can be done to selected rows, other than an edit. */
export interface BulkAction {
  readonly verb: string;
  /** The name of a lifecycle action. */
  readonly action?: string;
  /** Those of the selected that it applies to. */
  readonly rows: readonly Row[];
  readonly write: BulkWrite;
  /** Follows "will be", as in "will be placed". */
  readonly outcome: string;
  /** Set if it can't be undone. */
  readonly warning?: string | undefined;
}

const FINAL = "This can't be undone.";

const nowIs =
  (outcome: string): BulkWrite["textOf"] =>
  (count, isOne) =>
    `${count} ${isOne ? "is" : "are"} now ${outcome}.`;

const actionsOf = (kind: Kind): [string, { readonly to: string }][] =>
  offers(kind, "act") ? Object.entries(kind.lifecycle?.actions ?? {}).filter(([name]) => may(kind, name)) : [];

export const isSelectable = (kind: Kind, isBin: boolean): boolean =>
  isBin ? offers(kind, "restore") : offers(kind, "update") || offers(kind, "delete") || actionsOf(kind).length > 0;

/** Those that apply to at least one of the rows. */
export function bulkActionsOf(kind: Kind, rows: readonly Row[], isBin: boolean): BulkAction[] {
  const moves = actionsOf(kind).map(([name, { to }]) =>
    moveOf(
      kind,
      rows.filter(({ actions }) => actions?.includes(name)),
      name,
      to,
    ),
  );
  const outcome = kind.children.length > 0 ? "deleted, with everything under them" : "deleted";
  const remove: BulkWrite = {
    operationsOf: ({ id, version }) => [{ method: "DELETE", path: placeOf(kind, id), version }],
    textOf: nowIs(outcome),
  };
  const restore: BulkWrite = {
    operationsOf: ({ id }) => [{ method: "POST", path: `${placeOf(kind, id)}/restore` }],
    textOf: (count) => `Restored ${count}.`,
  };
  const deletable = rows.filter((row) => hasDeleteButton(kind, row));
  const isUndoable =
    kind.deletion === "soft" && offers(kind, "restore") && (!isBin || deletable.length === rows.length);
  const undoneBy = (write: BulkWrite, undo: BulkWrite): Pick<BulkAction, "write" | "warning"> =>
    isUndoable ? { write: { ...write, undoFor: () => undo } } : { write, warning: FINAL };
  const all: BulkAction[] = isBin
    ? [{ verb: "Restore", rows, outcome: "restored", ...undoneBy(restore, remove) }]
    : [...moves, { verb: "Delete", rows: deletable, outcome, ...undoneBy(remove, restore) }];
  return all.filter((action) => action.rows.length > 0);
}

/** Its undo takes each row back to the state that the row was in. */
function moveOf(kind: Kind, rows: readonly Row[], action: string, to: string): BulkAction {
  const act = ({ id, version }: Row, name: string | undefined): Operation[] => [
    { method: "POST", path: `${placeOf(kind, id)}/${name}`, version },
  ];
  const waysBack = new Map(rows.map((row) => [row.id, wayBack(kind, row, action)]));
  const undo: BulkWrite = {
    operationsOf: (row) => act(row, waysBack.get(row.id)),
    textOf: (count) => `Undone for ${count}.`,
  };
  const canGoBack = ({ id, actions }: Row): boolean => actions?.some((name) => name === waysBack.get(id)) ?? false;
  return {
    verb: headingOf(action),
    action,
    rows,
    write: {
      operationsOf: (row) => act(row, action),
      textOf: nowIs(wordsOfOption(to)),
      undoFor: (written) => (written.every(canGoBack) ? undo : undefined),
    },
    outcome: wordsOfOption(to),
    warning: rows.every((row) => canReturn(kind, row, to)) ? undefined : FINAL,
  };
}
