import { LIMITS } from "../model/limits.ts";
import { Problem, quote } from "../model/problem.ts";
import { MOST_COLUMNS } from "../transfer/import-file.ts";
import { damageIn } from "../transfer/table/damage.ts";
import type { ColumnFlaws } from "./column-flaws.ts";
import { type Merge, MOST_MERGES, tooManyMerges, withMergesFilled } from "./merges.ts";
import type { Part } from "./parts/archive.ts";
import type { Styles } from "./parts/styles.ts";
import { decodeText, isShownText, textCell } from "./parts/texts.ts";
import { isTrue } from "./parts/workbook.ts";
import { visitXml } from "./parts/xml.ts";
import { lengthOf, rowTooLong, type SheetCell, SheetRows, setCell, tooWide } from "./sheet-rows.ts";

export interface CellContext {
  readonly styles: Styles;
  readonly sharedTexts: readonly string[];
  readonly flaws: ColumnFlaws;
}

/** A cell as its XML has it. */
interface StoredCell {
  readonly line: number;
  readonly column: number;
  readonly type: string;
  readonly style: number;
  hasFormula: boolean;
  value: string | undefined;
}

/** Empty rows and cells count too. */
const MOST_ROWS = 2 ** 17;
const SHEET_WIDTH = 16_384;

export async function readCells(sheet: Part, context: CellContext): Promise<SheetRows> {
  const rows = new SheetRows();
  const merges: Merge[] = [];
  let cells: SheetCell[] = [];
  let cell: StoredCell | undefined;
  let [line, column, rowCount, cellCount, length] = [0, -1, 0, 0, 0];
  await visitXml(sheet, {
    open(element, { r: address, t: type = "n", s: style = "0", ref = "" }, parent) {
      if (element === "c" && parent === "row") {
        column = address ? placeOf(address).column : column + 1;
        if (++cellCount > SHEET_WIDTH) throw tooWide();
        cell = { line, column, type, style: Number(style), hasFormula: false, value: undefined };
      } else if (element === "is" && cell) {
        // Some programs write the text in `v` as well.
        cell.value = "";
      } else if (element === "row" && parent === "sheetData") {
        if (++rowCount > MOST_ROWS) throw tooManyEmptyRows();
        const next = address ? placeOf(`A${address}`).line : line + 1;
        if (next <= line) throw new Error(`Row ${next} comes after row ${line}.`);
        [line, column, cellCount, length, cells] = [next, -1, 0, 0, []];
      } else if (element === "mergeCell") {
        const [first = "", last = first] = ref.split(":");
        const [{ column, line: top }, { line: bottom }] = [placeOf(first), placeOf(last)];
        if (bottom > top && merges.push({ column, top, bottom }) > MOST_MERGES) throw tooManyMerges();
      }
    },
    close(element, text, parent) {
      if (element === "row" && parent === "sheetData" && cells.length > 0) rows.add([line, cells]);
      if (!cell) return;
      if (element === "f") cell.hasFormula = true;
      else if (element === "v") cell.value ??= decodeText(text);
      else if (isShownText(element, parent)) cell.value = (cell.value ?? "") + decodeText(text);
      else if (element === "c") {
        const read = readCell(cell, context);
        cell = undefined;
        if (read === "") return;
        if (column >= MOST_COLUMNS) throw tooWide();
        length += lengthOf(read);
        setCell(cells, column, read);
      }
      if (length + (cell?.value?.length ?? 0) > LIMITS.bodyBytes) throw rowTooLong();
    },
  });
  return withMergesFilled(rows, merges);
}

function readCell(cell: StoredCell, { styles, sharedTexts, flaws }: CellContext): SheetCell {
  const { line, column, type, style, value = "" } = cell;
  // A formula may have come to the empty text.
  if (cell.hasFormula && value === "" && (type !== "str" || cell.value === undefined))
    flaws.note(column, line, "uncomputed");
  if (value === "") return "";
  const { shows, currency } = styles.formatOf(style);
  switch (type) {
    case "s":
    case "str":
    case "inlineStr": {
      const text = type === "s" ? sharedTexts[Number(value)] : value;
      if (text === undefined) throw new Error(`A cell in row ${line} refers to a text that the workbook lacks.`);
      return textCell(text, shows === "text", styles.hasApostrophe(style));
    }
    case "b":
      return String(isTrue(value.trim()));
    case "e":
      // The reader of tables refuses the errors that it knows.
      if (!damageIn(value)) flaws.note(column, line, "error");
      return value;
    case "d":
      flaws.note(column, line, "date");
      return value.replace(/T00:00:00(\.0+)?Z?$/, "").replace(/Z$/, "");
  }
  const number = Number(value);
  if (value.trim() === "") return "";
  if (!Number.isFinite(number)) return "#NUM!";
  if (currency) flaws.noteCurrency(column, line, currency);
  if (shows === "date" || shows === "time") flaws.note(column, line, "date");
  return shows === "general" || shows === "text" ? number : [number, style];
}

/** `B7` is the column 1, on line 7. */
function placeOf(address: string): { column: number; line: number } {
  const [, letters, digits] = /^\$?([A-Z]{1,3})\$?(\d{1,9})$/i.exec(address) ?? [];
  if (!letters) throw new Error(`${quote(address)} is not the address of a cell.`);
  let column = 0;
  for (const letter of letters) column = column * 26 + Number.parseInt(letter, 36) - 9;
  return { column: column - 1, line: Number(digits) };
}

function tooManyEmptyRows(): Problem {
  return new Problem("too_large", "The sheet has too many rows. Delete the empty ones below its table, or divide it.");
}
