import type { VNode } from "preact";
import type { Row } from "../../model/outline.ts";

export interface Selection {
  /** In the order in which they were ticked. */
  readonly ids: readonly string[];
  onChange(ids: readonly string[]): void;
}

export function SelectAll({ rows, selection }: { rows: readonly Row[]; selection: Selection }): VNode {
  const count = rows.filter(({ id }) => selection.ids.includes(id)).length;
  return (
    <td class="select">
      <input
        type="checkbox"
        class="tick"
        aria-label="Select all on this page"
        checked={count === rows.length}
        indeterminate={count > 0 && count < rows.length}
        onChange={() => selection.onChange(count === rows.length ? [] : rows.map(({ id }) => id))}
      />
    </td>
  );
}

interface SelectRowProps {
  name: string;
  row: Row;
  rows: readonly Row[];
  selection: Selection;
}

/** With Shift, it also ticks the rows between this one and the one that was ticked last. */
export function SelectRow({ name, row, rows, selection: { ids, onChange } }: SelectRowProps): VNode {
  const isSelected = ids.includes(row.id);
  const toggle = ({ shiftKey }: MouseEvent): void => {
    const here = rows.indexOf(row);
    const last = shiftKey ? rows.findIndex(({ id }) => id === ids.at(-1)) : -1;
    const between = last < 0 ? [] : rows.slice(Math.min(here, last), Math.max(here, last)).map(({ id }) => id);
    onChange(isSelected ? ids.filter((id) => id !== row.id) : [...new Set([...ids, ...between, row.id])]);
  };
  return (
    <td class="select">
      <input type="checkbox" class="tick" aria-label={`Select ${name}`} checked={isSelected} onClick={toggle} />
    </td>
  );
}
