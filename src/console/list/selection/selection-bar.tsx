import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isEditable, rightsTo } from "../../api/rights.ts";
import { ownFields } from "../../model/model.ts";
import type { Field, Kind, Row } from "../../model/outline.ts";
import { countOf } from "../../model/words.ts";
import { MOST_MATCHES } from "../read-matches.ts";
import { type BulkAction, bulkActionsOf } from "./bulk-actions.ts";
import { ActionDialog, EditDialog } from "./bulk-dialogs.tsx";
import type { Selection } from "./use-selection.ts";

interface SelectionBarProps {
  kind: Kind;
  selection: Selection;
  /** How many match, on all pages. */
  total: number;
  isBin: boolean;
  onClear(): void;
  onWritten(rows: readonly Row[]): void;
  /** A dialog was closed, perhaps after a refusal because the selected rows are out of date. */
  onClosed(): void;
}

/** A dialog keeps the rows as they were when it opened, so that the count that it shows is what it writes. */
type Opened = { readonly selected: number } & (
  | { readonly action: BulkAction }
  | { readonly rows: readonly Row[]; readonly fields: readonly Field[] }
);

export function SelectionBar({
  kind,
  selection,
  total,
  isBin,
  onClear,
  onWritten,
  onClosed,
}: SelectionBarProps): VNode {
  const [opened, setOpened] = useState<Opened>();
  const { ticked, isReading, failure } = selection;
  const selected = ticked.size;
  const free = [...ticked.values()].filter((row) => !rightsTo(row)?.frozenBy);
  const fields = ownFields(kind).filter(
    (field) => !isBin && !(field.unique && selected > 1) && free.some((row) => isEditable(row, field)),
  );
  const wasOpen = useRef(false);
  // Waits for the render, so that the rows just written have left the selection.
  useLayoutEffect(() => {
    if (wasOpen.current && !opened) onClosed();
    wasOpen.current = opened !== undefined;
  }, [opened]);
  const shared = { kind, onWritten, onClose: () => setOpened(undefined) };
  return (
    <>
      {selected > 0 && (
        <section class="selection-bar" aria-label="Selection" aria-busy={isReading}>
          <strong aria-live="polite">{countOf(selected, kind.name, kind.plural)} selected</strong>
          {failure && <span role="alert">{failure.message}</span>}
          {selected < total && total <= MOST_MATCHES && (
            <button type="button" class="quiet" disabled={isReading} onClick={selection.addAllMatches}>
              Select all {total.toLocaleString()} that match
            </button>
          )}
          {fields.length > 0 && (
            <button type="button" disabled={isReading} onClick={() => setOpened({ selected, rows: free, fields })}>
              Edit
            </button>
          )}
          {bulkActionsOf(kind, free, isBin).map((action) => (
            <button
              key={action.verb}
              disabled={isReading}
              type="button"
              class={action.verb === "Delete" ? "danger" : undefined}
              onClick={() => setOpened({ selected, action })}
            >
              {action.verb} {action.rows.length}
            </button>
          ))}
          <button type="button" class="quiet" onClick={onClear}>
            Clear
          </button>
        </section>
      )}
      {opened &&
        ("action" in opened ? <ActionDialog {...shared} {...opened} /> : <EditDialog {...shared} {...opened} />)}
    </>
  );
}
