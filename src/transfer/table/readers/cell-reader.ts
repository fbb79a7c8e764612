import type { Kind } from "../../../model/graph/kind.ts";
import { unescapeFormula } from "../../csv/escape.ts";
import type { Doubt, ImportChoice, ImportOptions } from "../../import/import-types.ts";
import type { Evidence } from "../ambiguous-values.ts";
import type { Column } from "../header.ts";
import { asSpreadsheetShows } from "../numbers.ts";
import { type Cell, unformatted } from "../table.ts";

/** What the caller said about how the file is written. */
export interface Dialect extends Pick<ImportOptions, "accept" | "firstYear"> {
  readonly delimiter?: string | undefined;
  readonly decimal?: string | undefined;
  readonly dateOrder?: string | undefined;
  readonly repeatedTime?: string | undefined;
  /** The zone of times that name none. */
  readonly timeZone: string;
}

/** What a reader knows of its column, and of the file that it is in. */
export interface ColumnContext extends Dialect, Pick<Evidence, "inspectAll"> {
  readonly column: Column;
  readonly kind: Kind;
  /** All that a column could be mapped to. */
  readonly names: readonly string[];
  /** Reads the file again, for the column's cells that are not empty. */
  cells(): Iterable<{ cell: Cell; line: number }>;
}

/** Reads the cells of one column that are not empty. What it can't read it passes on, for the schema to refuse. */
export interface CellReader {
  /** Is shown every cell when `inspectAll` is called. */
  inspect?(cell: string): void;
  read(cell: Cell, line?: number): unknown;
  /** Why a cell that it reads may not be what was meant. */
  doubt?(cell: Cell): CellDoubt | undefined;
}

export interface CellDoubt {
  readonly accept: Doubt;
  /** The rest of a sentence that starts with the cell. */
  readonly reason: string;
  readonly choices?: readonly ImportChoice[];
}

/** A workbook's number is written out without its format. */
export function textOf(cell: Cell): string {
  const value = unformatted(cell);
  return typeof value === "number" ? asSpreadsheetShows(value) : value;
}

export const plainOf = (cell: Cell): string => unescapeFormula(textOf(cell)).trim();
