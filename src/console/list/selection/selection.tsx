import type { VNode } from "preact";
import type { Row } from "../../model/outline.ts";
import type { Selection } from "./use-selection.ts";

export function SelectAll({ rows, selection }: { rows: readonly Row[]; selection: Selection }): VNode {
  const count = rows.filter(({ id }) => selection.ticked.has(id)).length;
  return (
    <td class="select">
      <input
        type="checkbox"
        class="tick"
        aria-label="Select all on this page"
        checked={count === rows.length}
        indeterminate={count > 0 && count < rows.length}
        onChange={() => (count === rows.length ? selection.remove(rows) : selection.add(rows))}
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
export function SelectRow({ name, row, rows, selection: { ticked, add, remove } }: SelectRowProps): VNode {
  const isSelected = ticked.has(row.id);
  const toggle = ({ shiftKey }: MouseEvent): void => {
    const here = rows.indexOf(row);
    const lastId = [...ticked.keys()].at(-1);
    const last = shiftKey ? rows.findIndex(({ id }) => id === lastId) : -1;
    const between = last < 0 ? [] : rows.slice(Math.min(here, last), Math.max(here, last));
    if (isSelected) remove([row]);
    else add([...between.filter((one) => one !== row), row]);
  };
  return (
    <td class="select">
      <input type="checkbox" class="tick" aria-label={`Select ${name}`} checked={isSelected} onClick={toggle} />
    </td>
  );
}
