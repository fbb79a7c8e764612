import { deflateSync, inflateSync } from "fflate";
import { LIMITS } from "../model/limits.ts";
import { Problem } from "../model/problem.ts";
import { ROW_TOO_LONG, tooManyRows } from "../transfer/import-file.ts";
import { TOP_RECORDS } from "../transfer/table/table.ts";
import { tooLargeUnpacked } from "./parts/archive.ts";

/** Text, a number in the general format, or a number with its style. Empty text is no value. */
export type SheetCell = string | number | readonly [value: number, style: number];

export type SheetRow = readonly [line: number, cells: SheetCell[]];

/** The characters of JSON that are stored together. */
const BLOCK = 128 * 1024;
/** Of the compressed rows. Only text that is shared by many cells can come to much more than the file had. */
const MOST_BYTES = 1.5 * LIMITS.importBytes;
/** JSON takes six characters for a control character, and for half of a surrogate pair. */
const ESCAPED = /[^\t\n\r\x20-\ud7ff\ue000-\u{10ffff}]/u;

/** About how many characters the cell takes in JSON. */
export function lengthOf(cell: SheetCell): number {
  return typeof cell === "string" ? cell.length * (ESCAPED.test(cell) ? 6 : 1) + 3 : 8;
}

export const rowLength = (cells: readonly SheetCell[]): number =>
  cells.reduce<number>((sum, cell) => sum + lengthOf(cell), 0);

/** A sheet's rows that are not blank. They are kept as compressed JSON, which takes far less memory than cells would. */
export class SheetRows {
  count = 0;
  width = 0;
  readonly #blocks: Uint8Array[] = [];
  #unstored: string[] = [];
  #spent = { length: 0, bytes: 0, unstored: 0 };

  add(row: SheetRow): void {
    const spent = this.#spent;
    // Measured first, since many cells may share one long text.
    const length = rowLength(row[1]);
    spent.length += length;
    if (spent.length > LIMITS.importBytes) throw tooMuchText();
    if (length > LIMITS.bodyBytes) throw rowTooLong();
    if (++this.count > LIMITS.importRows + TOP_RECORDS) throw tooManyRows();
    this.width = Math.max(this.width, row[1].length);
    // Every row is read as wide as the widest. In a CSV file, each of those cells would take a byte.
    if (this.count * this.width > LIMITS.importBytes) throw tooWide();
    const json = JSON.stringify(row);
    this.#unstored.push(json);
    spent.unstored += json.length;
    if (spent.unstored >= BLOCK) this.#store();
  }

  *[Symbol.iterator](): Generator<SheetRow> {
    this.#store();
    for (const block of this.#blocks) yield* rowsIn(block);
  }

  /** Gives each row for the last time, and frees its memory. */
  *drain(): Generator<SheetRow> {
    this.#store();
    for (let block = this.#blocks.shift(); block; block = this.#blocks.shift()) yield* rowsIn(block);
  }

  #store(): void {
    if (this.#unstored.length === 0) return;
    const block = deflateSync(new TextEncoder().encode(`[${this.#unstored.join()}]`), { level: 1 });
    this.#blocks.push(block);
    this.#unstored = [];
    this.#spent.unstored = 0;
    this.#spent.bytes += block.length;
    if (this.#spent.bytes > MOST_BYTES) throw tooMuchText();
  }
}

const rowsIn = (block: Uint8Array): SheetRow[] => JSON.parse(new TextDecoder().decode(inflateSync(block)));

const tooMuchText = (): Problem => tooLargeUnpacked("The text of a sheet's cells", LIMITS.importBytes);

export const rowTooLong = (): Problem => new Problem("too_large", `${ROW_TOO_LONG} Shorten the text of its cells.`);

export function tooWide(): Problem {
  return new Problem("too_large", "The sheet is too wide. Delete the columns to the right of its table.");
}

export function setCell(cells: SheetCell[], column: number, cell: SheetCell): void {
  while (cells.length < column) cells.push("");
  cells[column] = cell;
}
