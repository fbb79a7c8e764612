import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ownFields } from "../../model/model.ts";
import type { Field, Kind, Row } from "../../model/outline.ts";
import { isEditable } from "../../model/row-rights.ts";
import { countOf } from "../../model/words.ts";
import { type BulkAction, bulkActionsOf } from "./bulk-actions.ts";
import { ActionDialog, EditDialog } from "./bulk-dialogs.tsx";

interface SelectionBarProps {
  kind: Kind;
  rows: readonly Row[];
  frozen: ReadonlySet<string>;
  isBin: boolean;
  onClear(): void;
  onWritten(): void;
  /** A dialog was closed, perhaps after a refusal that the rows on screen don't explain. */
  onClosed(): void;
}

/** A dialog keeps the rows as they were when it opened, so that the count that it shows is what it writes. */
type Opened = { readonly selected: number } & (
  | { readonly action: BulkAction }
  | { readonly rows: readonly Row[]; readonly fields: readonly Field[] }
);

export function SelectionBar({ kind, rows, frozen, isBin, onClear, onWritten, onClosed }: SelectionBarProps): VNode {
  const [opened, setOpened] = useState<Opened>();
  const selected = rows.length;
  const free = rows.filter(({ id }) => !frozen.has(id));
  const fields = ownFields(kind).filter(
    (field) => !isBin && !(field.unique && selected > 1) && free.some((row) => isEditable(kind, row, field)),
  );
  const close = (): void => {
    setOpened(undefined);
    onClosed();
  };
  const shared = { kind, onWritten, onClose: close };
  return (
    <>
      {selected > 0 && (
        <section class="selection-bar" aria-label="Selection">
          <strong aria-live="polite">{countOf(selected, kind.name, kind.plural)} selected</strong>
          {fields.length > 0 && (
            <button type="button" onClick={() => setOpened({ selected, rows: free, fields })}>
              Edit
            </button>
          )}
          {bulkActionsOf(kind, free, isBin).map((action) => (
            <button
              key={action.verb}
              type="button"
              class={action.write.method === "DELETE" ? "danger" : undefined}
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
