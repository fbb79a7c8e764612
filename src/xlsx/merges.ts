import { Problem } from "../model/problem.ts";
import { type SheetCell, SheetRows, setCell } from "./sheet-rows.ts";

/** Cells that are merged over several rows. Only their first column counts, so that a wide title stays one cell. */
export interface Merge {
  readonly column: number;
  readonly top: number;
  readonly bottom: number;
}

export const MOST_MERGES = 250_000;

export const tooManyMerges = (): Problem =>
  new Problem("too_large", "The sheet has too many merged cells. Unmerge them, or divide the sheet.");

/** Repeats each merged value in the rows that it spans. A blank row stays blank, so a merge's size costs nothing. */
export function withMergesFilled(rows: SheetRows, merges: readonly Merge[]): SheetRows {
  if (merges.length === 0) return rows;
  const waiting = merges.toSorted((a, b) => b.top - a.top);
  const spanning = new Map<number, { cell: SheetCell; bottom: number }>();
  const filled = new SheetRows();
  for (const [line, cells] of rows.drain()) {
    for (const [column, { cell, bottom }] of spanning) {
      if (bottom < line) spanning.delete(column);
      else setCell(cells, column, cell);
    }
    for (let merge = waiting.at(-1); merge && merge.top <= line; merge = waiting.at(-1)) {
      const cell = cells[merge.column] ?? "";
      if (merge.top === line && cell !== "") spanning.set(merge.column, { cell, bottom: merge.bottom });
      waiting.pop();
    }
    filled.add([line, cells]);
  }
  return filled;
}
