import { invalidQuery, Problem } from "../../model/problem.ts";
import { csvTables } from "../csv/csv-tables.ts";
import { toUtf8 } from "../encoding.ts";
import type { Format } from "../formats.ts";
import { fileProblem, type ImportFile, unreadableFile } from "../import-file.ts";
import { gunzip, isGzip } from "../inflate.ts";
import { readJsonRows } from "../json-rows.ts";
import { linesOf, membersOf } from "../json-texts.ts";
import type { Dialect } from "../table/cell-values.ts";
import { readTable } from "../table/read-table.ts";
import { NO_WORKBOOKS, type Workbooks } from "../workbooks.ts";
import type { Headings } from "./headings.ts";
import type { ImportError } from "./import-types.ts";

export interface ReadOptions {
  readonly headings: Headings;
  readonly dialect: Dialect;
  /** What the sender says that it is, if it does. */
  readonly format: Format | undefined;
  readonly encoding: string | undefined;
  readonly sheet: string | undefined;
  readonly workbooks: Workbooks | undefined;
}

/** Unpacks a file, and reads it in its format. Gzip and xlsx are known by their first bytes, whatever they are called. */
export async function readFile(sent: Uint8Array, options: ReadOptions): Promise<ImportFile & { encoding: string }> {
  const { headings, dialect, format, sheet } = options;
  const unpacked = isGzip(sent) ? await gunzip(sent) : sent;
  if (isZip(unpacked)) return { ...(await readWorkbook(unpacked, options)), encoding: "utf-8" };
  if (sheet !== undefined) throw invalidQuery("sheet", "Only a workbook has sheets, and this file is not one.");
  const { bytes, encoding } = toUtf8(unpacked, options.encoding);
  switch (format === undefined || format === "xlsx" ? formatOf(bytes) : format) {
    case "json":
      return { ...readJsonRows(headings, () => membersOf(bytes)), encoding };
    case "ndjson":
      return { ...readJsonRows(headings, () => linesOf(bytes)), encoding };
    default:
      return { ...readTable(headings, csvTables(bytes, dialect.delimiter), dialect), encoding };
  }
}

const isZip = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, 4)) === "PK\x03\x04";

function formatOf(bytes: Uint8Array): Format {
  const start = new TextDecoder().decode(bytes.subarray(0, 1_000));
  return /^\s*\[\s*[{\]]/.test(start) ? "json" : /^\s*\{\s*["}]/.test(start) ? "ndjson" : "csv";
}

async function readWorkbook(
  bytes: Uint8Array,
  { headings, dialect, sheet, workbooks }: ReadOptions,
): Promise<ImportFile> {
  if (!workbooks)
    throw unreadableFile(1, `The file is a workbook or a ZIP archive, which this API doesn't read. ${NO_WORKBOOKS}`);
  const { table, warnings } = await workbooks["~read"](bytes, sheet);
  try {
    const file = readTable(headings, [table], dialect);
    for (const warning of warnings) file.warnings.add(warning);
    return file;
  } catch (error) {
    // The table may be on another sheet.
    throw error instanceof Problem && error.code === "invalid_body"
      ? fileProblem(error.code, error.errors as ImportError[], warnings)
      : error;
  }
}
