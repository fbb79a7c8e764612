import type { ValueType } from "../model/values/value-type.ts";
import type { ImportChoice, ImportWarning } from "./import/import-types.ts";
import type { Table } from "./table/table.ts";

export interface ExportedColumn {
  /** A field, or a path to one: `customer.code`. */
  readonly name: string;
  readonly type: ValueType;
}

/** An export's rows, a page at a time. */
export type ExportedPages = AsyncIterable<readonly (readonly unknown[])[]>;

export interface ReadSheet {
  readonly table: Table;
  readonly warnings: readonly ImportWarning[];
  /** The workbook's other sheets, for an error that one of them may cure. */
  readonly choices: readonly ImportChoice[];
}

/** Reads and writes xlsx. It is an entry of its own, so that a bundle has it only if the application asks. */
export interface Workbooks {
  /** The sheet of this name or place, or else the first that has cells and is not hidden. */
  "~read"(bytes: Uint8Array, sheet: string | undefined): Promise<ReadSheet>;
  "~write"(
    name: string,
    columns: readonly ExportedColumn[],
    pages: ExportedPages,
    timeZone: string,
  ): AsyncIterable<Uint8Array>;
}

export const NO_WORKBOOKS = 'Use CSV, or pass createApi the `xlsx` that "kindred-api/xlsx" exports.';
