import { LIMITS } from "../model/limits.ts";
import { Problem, problemOf, quote } from "../model/problem.ts";
import { unknownNameMessage } from "../model/unknown-name.ts";
import type { ImportChoice, ImportError } from "../transfer/import/import-types.ts";
import { fileProblem, unreadableFile } from "../transfer/import-file.ts";
import { type Cell, type Table, type TableRecord, TOP_RECORDS } from "../transfer/table/table.ts";
import type { Workbooks } from "../transfer/workbooks.ts";
import { ColumnFlaws } from "./column-flaws.ts";
import { numberCell } from "./numbers.ts";
import { tooLargeUnpacked } from "./parts/archive.ts";
import { readStyles } from "./parts/styles.ts";
import { readSharedTexts } from "./parts/texts.ts";
import { openWorkbook, type Sheet, type Workbook } from "./parts/workbook.ts";
import { readCells } from "./read-cells.ts";
import { rowLength, type SheetCell } from "./sheet-rows.ts";

const SAVE_AGAIN = "Save it again as .xlsx or as CSV.";
/** How many sheets a message names, and an error offers. */
const MOST_NAMED = 50;

export const readSheet: Workbooks["~read"] = async (bytes, wanted) => {
  try {
    const workbook = await openWorkbook(bytes);
    if (!workbook) throw unreadableFile(1, `The file is a ZIP archive, but no .xlsx workbook. ${SAVE_AGAIN}`);
    const sheet = chooseSheet(workbook.sheets, wanted);
    const others = workbook.sheets.filter((other) => other !== sheet && other.hasCells).slice(0, MOST_NAMED);
    const choices = choicesOf(others);
    if (!sheet.hasCells) {
      const message = `The sheet ${quote(sheet.name)} is a chart or a dialog, and has no cells. Choose another with sheet=.`;
      throw fileProblem("invalid_body", [{ path: "", line: 1, message, choices }]);
    }
    const message = `Only one sheet was read, and not ${others.map(({ name }) => quote(name)).join(", ")}. Choose another with sheet=.`;
    return {
      table: await tableOf(workbook, sheet),
      warnings: others.length > 0 && wanted === undefined ? [{ line: 1, message }] : [],
      choices,
    };
  } catch (error) {
    if (error instanceof Problem) throw error;
    const cause = (error as Error).message.slice(0, 200).replace(/\.?$/, ".");
    throw unreadableFile(1, `The workbook is damaged or cut off: ${cause} ${SAVE_AGAIN}`);
  }
};

function chooseSheet(sheets: readonly Sheet[], wanted: string | undefined): Sheet {
  const withCells = sheets.filter(({ hasCells }) => hasCells);
  if (wanted === undefined) return withCells.find(({ isHidden }) => !isHidden) ?? withCells[0] ?? (sheets[0] as Sheet);
  const simplified = (name: string): string => name.trim().toLowerCase();
  const found =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => simplified(name) === simplified(wanted)) ??
    sheets[Number(wanted) - 1];
  if (found) return found;
  const offered = withCells.slice(0, MOST_NAMED);
  const names = offered.map(({ name }) => quote(name).slice(1, -1));
  const error: Omit<ImportError, "line"> = {
    path: "sheet",
    message: unknownNameMessage("sheet", wanted, names),
    choices: choicesOf(offered),
  };
  throw problemOf("invalid_query", [error]);
}

const choicesOf = (sheets: readonly Sheet[]): ImportChoice[] =>
  sheets.map(({ name }) => ({ parameters: { sheet: name } }));

async function tableOf(workbook: Workbook, { name, part }: Sheet): Promise<Table> {
  if (!part) throw new Error(`The cells of the sheet ${quote(name)} are missing.`);
  if (part.size > LIMITS.workbookBytes) throw tooLargeUnpacked("A sheet", LIMITS.workbookBytes);
  const flaws = new ColumnFlaws();
  const styles = await readStyles(workbook.styles);
  const rows = await readCells(part, { styles, flaws, sharedTexts: await readSharedTexts(workbook.sharedTexts) });
  const { is1904 } = workbook;
  const cellOf = (cell: SheetCell): Cell =>
    typeof cell === "object" ? numberCell(cell[0], styles.formatOf(cell[1]), is1904) : cell;
  function* records(): Generator<TableRecord> {
    for (const [line, stored] of rows) {
      // A sheet has no short rows: it only leaves out their last empty cells.
      const cells = new Array<Cell>(rows.width).fill("");
      for (const [at, cell] of stored.entries()) cells[at] = cellOf(cell);
      yield { line, bytes: rowLength(stored), cells };
    }
  }
  const top: TableRecord[] = [];
  for (const record of records()) if (top.push(record) === TOP_RECORDS) break;
  return { top, records, mostRecords: rows.count, flawsOf: (...asked) => flaws.flawsOf(...asked) };
}
