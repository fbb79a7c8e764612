import type { Values } from "../../model/graph/field.ts";
import { LIMITS } from "../../model/limits.ts";
import { quote } from "../../model/problem.ts";
import { InvalidValue } from "../../model/values/value-type.ts";
import type { Headings } from "../import/headings.ts";
import { Warnings } from "../import/warnings.ts";
import { type FileRow, type ImportFile, type RowIssue, tooManyRows } from "../import-file.ts";
import { UnsettledValue } from "./ambiguous-values.ts";
import { cellReader } from "./cell-values.ts";
import { type Column, columnsByHeading, findHeader, type Header } from "./header.ts";
import type { CellReader, Dialect } from "./readers/cell-reader.ts";
import { type Cell, filledCells, shownText, type Table, type TableRecord } from "./table.ts";
import { TotalsFinder } from "./totals.ts";

type ReadColumn = Column & { readonly reader: CellReader | undefined };

/** Reads a CSV file or a sheet. `readings` are the ways in which it may be divided into cells. */
export function readTable(headings: Headings, readings: readonly Table[], dialect: Dialect): ImportFile {
  const warnings = new Warnings(dialect.accept);
  const header = findHeader(headings, readings, warnings);
  const { delimiter, mostRecords } = header.table;
  let isInspected = false;
  // Goes through the whole file, to count its rows and to learn how each column writes its values. Few files need it.
  const inspectAll = (): void => {
    if (isInspected) return;
    isInspected = true;
    let count = 0;
    for (const { cells } of bodyOf(header)) {
      if (++count > LIMITS.importRows) throw tooManyRows();
      for (const [at, cell] of cells.entries())
        if (cell && typeof cell === "string") columns[at]?.reader?.inspect?.(cell);
    }
  };
  const columns = header.columns.map((column, at): ReadColumn => {
    const cells = (): ReturnType<typeof cellsOf> => cellsOf(header, at);
    const context = { ...dialect, delimiter, inspectAll, cells, column, names: headings.writable, kind: headings.kind };
    return { ...column, reader: column.field && cellReader(column.field.type, context) };
  });
  if (mostRecords > LIMITS.importRows) inspectAll();
  const skipsUnheaded = headings.options.skipsUnknown || headings.options.columns[""] === null;
  return {
    warnings,
    columns: columnsByHeading(columns),
    *rows() {
      const totals = new TotalsFinder(headings.kind.prefix);
      for (const record of bodyOf(header, warnings)) {
        totals.see(record);
        const mistake = cellCountMistake(columns, record, skipsUnheaded ? warnings : undefined);
        const { line, bytes } = record;
        yield mistake
          ? { line, bytes, members: {}, issues: [{ path: "", message: mistake, ...otherDelimiter(header) }] }
          : readRow(columns, record, warnings);
      }
      for (const line of totals.lines(() => bodyOf(header)))
        warnings.doubt("totalsRow", {
          line,
          message: "Looks like a row of totals, and would be stored like any other row. If it is one, remove it.",
        });
    },
  };
}

/** Files that were joined, or printed in pages, repeat their header. With `warnings`, each repeat is noted. */
function* bodyOf({ table, record: header }: Header, warnings?: Warnings): Generator<TableRecord> {
  const isHeader = (record: TableRecord): boolean =>
    header.cells.length > 1 &&
    header.cells.every((heading, at) => shownText(record.cells[at] ?? "") === shownText(heading)) &&
    filledCells(record) === filledCells(header);
  for (const record of table.records()) {
    if (record.line <= header.line) continue;
    if (isHeader(record)) warnings?.add({ line: record.line, message: "Repeats the header, and was left out." });
    else yield record;
  }
}

function* cellsOf(header: Header, column: number): Generator<{ cell: Cell; line: number }> {
  for (const { cells, line } of bodyOf(header)) {
    const cell = cells[column] ?? "";
    if (cell !== "") yield { cell, line };
  }
}

function readRow(columns: readonly ReadColumn[], { line, bytes, cells }: TableRecord, warnings: Warnings): FileRow {
  const members: Values = {};
  const issues: RowIssue[] = [];
  for (const [at, { heading, name, field, reader }] of columns.entries()) {
    if (!field || !reader) continue;
    const cell = cells[at] ?? "";
    // Where null is not allowed, an empty cell says nothing: a new entity gets the default.
    const value = cell !== "" ? reader.read(cell, line) : field.nullable ? null : undefined;
    if (value instanceof UnsettledValue && value.choices.length > 0)
      issues.push({ path: name, message: value.message, choices: value.choices });
    else if (value instanceof InvalidValue) issues.push({ path: name, message: value.message });
    else if (value !== undefined) members[name] = value;
    const doubt = cell !== "" && reader.doubt?.(cell);
    if (doubt) {
      const message = `${quote(shownText(cell))} ${doubt.reason}`;
      warnings.doubt(doubt.accept, { line, column: heading, message, choices: doubt.choices }, doubt.reason);
    }
  }
  return { line, bytes, members, issues };
}

/** A file of one column needs no quotes around its commas, if it is read with a delimiter that it doesn't have. */
function otherDelimiter({ table: { delimiter }, record }: Header): Pick<RowIssue, "choices"> | undefined {
  if (!delimiter || record.cells.length > 1) return undefined;
  return { choices: [{ parameters: { delimiter: delimiter === "\t" ? "pipe" : "tab" } }] };
}

/** A cell too many or too few may have shifted the others. With `warnings`, a column with no heading is skipped. */
function cellCountMistake(
  columns: readonly Column[],
  { line, cells }: TableRecord,
  warnings: Warnings | undefined,
): string | undefined {
  const isHeaded = (column: Column | undefined): boolean => Boolean(column?.heading || column?.name);
  const width = columns.findLastIndex(isHeaded) + 1;
  if (cells.length < width) return `Has only ${cells.length} of the header's ${width} cells.`;
  for (const [at, cell] of cells.entries()) {
    if (cell === "" || isHeaded(columns[at])) continue;
    if (!warnings || at >= columns.length)
      return `Cell ${at + 1}, ${quote(shownText(cell))}, has no heading. Put quotes around a value that holds the delimiter.`;
    warnings.add({ line, message: `Cell ${at + 1} has no heading, and was left out.` });
  }
  return undefined;
}
