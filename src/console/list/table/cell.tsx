import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isNumeric } from "../../model/model.ts";
import { nameOf } from "../../model/names.ts";
import type { Field, Kind, Row } from "../../model/outline.ts";
import { labelOf, shortened } from "../../model/words.ts";
import { FieldValue } from "../../ui/value.tsx";
import { CellEditor } from "./cell-editor.tsx";

const LONGEST_TEXT = 100;

/** What lets a table's cells be edited in place, one at a time. */
export interface Editing {
  readonly open: { readonly id: string; readonly name: string } | undefined;
  allows(row: Row, field: Field): boolean;
  onOpen(cell: Editing["open"]): void;
  onWritten(row: Row): void;
}

interface CellProps {
  kind: Kind;
  row: Row;
  field: Field;
  editing: Editing | undefined;
  /** Tab stops in the first row only, and the arrow keys lead on from there. */
  isTabStop: boolean;
}

export function Cell({ kind, row, field, editing, isTabStop }: CellProps): VNode {
  const isOpen = editing?.open?.id === row.id && editing.open.name === field.name;
  const opener = useRef<HTMLButtonElement>(null);
  const wasOpen = useRef(false);
  useLayoutEffect(() => {
    if (wasOpen.current && !editing?.open) opener.current?.focus();
    wasOpen.current = isOpen;
  }, [isOpen]);
  if (isOpen) {
    return (
      <td class="text">
        <CellEditor
          kind={kind}
          row={row}
          field={field}
          onWritten={editing.onWritten}
          onClose={() => editing.onOpen(undefined)}
        />
      </td>
    );
  }
  const open = editing?.allows(row, field) ? () => editing.onOpen({ id: row.id, name: field.name }) : undefined;
  const value = row[field.name];
  const short = typeof value === "string" ? shortened(value, LONGEST_TEXT) : value;
  return (
    <td class={classOf(field)} title={short === value ? undefined : String(value)} onDblClick={open}>
      <FieldValue field={field} row={short === value ? row : { [field.name]: short }} />
      {open && (
        <button
          ref={opener}
          type="button"
          class="edit"
          tabIndex={isTabStop ? 0 : -1}
          aria-label={`Edit the ${labelOf(field).toLowerCase()} of ${nameOf(kind, row)}`}
          onClick={open}
        >
          <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
            <path d="M3 13l.6-3L11 2.6 13.4 5 6 12.4Z" />
          </svg>
        </button>
      )}
    </td>
  );
}

/** Words wrap. Numbers, dates and the like stay on one line, whole. */
function classOf(field: Field): string {
  if (isNumeric(field)) return "number whole";
  return field.target || ["text", "json", "array", "mapped"].includes(field.type) ? "text" : "whole";
}
