import type { ValueType } from "../../model/values/value-type.ts";
import type { Doubt } from "../import/import-types.ts";

/** Text as someone typed it or a program wrote it, or a number that a workbook holds as one. Empty text is no value. */
export type Cell = string | number | FormattedNumber;

/** A workbook's number that has a format. */
export interface FormattedNumber {
  readonly value: number;
  /** What the format makes of it, in English: `06 12 34 56 78`, `1,234.50`, `15%`. */
  readonly shown: string;
}

export const unformatted = (cell: Cell): string | number => (typeof cell === "object" ? cell.value : cell);

export const shownText = (cell: Cell): string => (typeof cell === "object" ? cell.shown.trim() : String(cell));

/** A row that is not blank. */
export interface TableRecord {
  /** The line of the file on which it starts, from 1. */
  readonly line: number;
  readonly bytes: number;
  readonly cells: readonly Cell[];
}

/** One way to read a file as rows and columns. */
export interface Table {
  /** The first records, among which the header is sought. */
  readonly top: readonly TableRecord[];
  records(): Iterable<TableRecord>;
  /** No fewer than it has. */
  readonly mostRecords: number;
  /** What separates its cells, if it is text. It hints at how numbers are written. */
  readonly delimiter?: string;
  /** What would be lost by reading a column as this type, below the header's line. */
  flawsOf?(column: number, type: ValueType, below: number): Flaw[];
}

export interface Flaw {
  readonly line: number;
  readonly message: string;
  /** Set where the file is refused, and not just warned of. */
  readonly isFault?: boolean;
  /** Set where the file is refused until the caller confirms this doubt. */
  readonly accept?: Doubt;
}

/** How far down a header may be, in records. */
export const TOP_RECORDS = 20;

export function filledCells({ cells }: TableRecord): number {
  return cells.filter((cell) => cell !== "").length;
}
