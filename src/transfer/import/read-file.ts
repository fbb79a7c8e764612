import { invalidQuery, Problem } from "../../model/problem.ts";
import { csvTables } from "../csv/csv-tables.ts";
import { type FileText, readText } from "../file-text.ts";
import type { Format } from "../formats.ts";
import { gunzip, isGzip } from "../gzip.ts";
import { fileProblem, type ImportFile, unreadableFile } from "../import-file.ts";
import { membersOf } from "../json/array-members.ts";
import { linesOf } from "../json/lines.ts";
import { readJsonRows } from "../json/read-rows.ts";
import type { Dialect } from "../table/cell-values.ts";
import { readTable } from "../table/read-table.ts";
import { type Cell, shownText, type Table } from "../table/table.ts";
import { NO_WORKBOOKS, type Workbooks } from "../workbooks.ts";
import type { Headings } from "./headings.ts";
import type { ImportError, ImportRefusal } from "./import-types.ts";
import { doubtEncoding } from "./misread-text.ts";

export interface ReadOptions {
  readonly headings: Headings;
  readonly dialect: Dialect;
  /** What the sender says that it is, if it does. */
  readonly format: Format | undefined;
  readonly encoding: string | undefined;
  readonly sheet: string | undefined;
  readonly workbooks: Workbooks | undefined;
}

const ZIP = "PK\x03\x04";
const XLS = "\xd0\xcf\x11\xe0";
const UNREADABLE_WORKBOOK =
  "The file is an .xls workbook, or one with a password. Save it as .xlsx with none, or as CSV.";

/** Unpacks a file, and reads it in its format. Gzip and xlsx are known by their first bytes, whatever they are called. */
export async function readFile(sent: Uint8Array, options: ReadOptions): Promise<ImportFile & { encoding: string }> {
  const unpacked = isGzip(sent) ? gunzip(sent) : sent;
  if (isGzip(unpacked)) throw unreadableFile(1, "The file is compressed twice. Unpack it first.");
  if (startsWith(unpacked, XLS)) throw unreadableFile(1, UNREADABLE_WORKBOOK);
  if (startsWith(unpacked, ZIP)) return { ...(await readWorkbook(unpacked, options)), encoding: "utf-8" };
  if (options.sheet !== undefined) throw invalidQuery("sheet", "Only a workbook has sheets, and this file is not one.");
  const text = readText(unpacked, options.encoding);
  const file = readRows(text, options);
  if (options.encoding === undefined) doubtEncoding(unpacked, text.encoding, file.warnings);
  return { ...file, encoding: text.encoding };
}

function readRows(text: FileText, { headings, dialect, format }: ReadOptions): ImportFile {
  switch (format === undefined || format === "xlsx" ? formatOf(text.start) : format) {
    case "json":
      return readJsonRows(headings, () => membersOf(text.pieces()), dialect.accept);
    case "ndjson":
      return readJsonRows(headings, () => linesOf(text.pieces()), dialect.accept);
    default:
      return readTable(headings, csvTables(text, dialect.delimiter), dialect);
  }
}

const startsWith = (bytes: Uint8Array, signature: string): boolean =>
  String.fromCharCode(...bytes.subarray(0, signature.length)) === signature;

function formatOf(start: string): Format {
  return /^\s*\[\s*[{\]]/.test(start) ? "json" : /^\s*\{\s*["}]/.test(start) ? "ndjson" : "csv";
}

async function readWorkbook(
  bytes: Uint8Array,
  { headings, dialect, sheet, workbooks }: ReadOptions,
): Promise<ImportFile> {
  if (!workbooks)
    throw unreadableFile(1, `The file is a workbook or a ZIP archive, which this API doesn't read. ${NO_WORKBOOKS}`);
  const { table, warnings, choices } = await workbooks["~read"](bytes, sheet);
  try {
    const file = readTable(headings, [table], dialect);
    for (const warning of warnings) file.warnings.add(warning);
    return file;
  } catch (error) {
    if (!(error instanceof Problem) || error.code !== "invalid_body") throw error;
    // If the header is what is wrong, the table may be on another sheet.
    const errors = (error.errors as ImportError[]).map((one) =>
      choices.length > 0 && isAboutHeader(one, table) ? { ...one, choices: [...(one.choices ?? []), ...choices] } : one,
    );
    const { columns } = error.extensions as ImportRefusal;
    throw fileProblem(error.code, errors, warnings, columns && new Map(Object.entries(columns)));
  }
}

function isAboutHeader({ line, column }: ImportError, { top }: Table): boolean {
  const isHeading = (cell: Cell): boolean => shownText(cell).trim() === column;
  return column === undefined || top.some((record) => record.line === line && record.cells.some(isHeading));
}
