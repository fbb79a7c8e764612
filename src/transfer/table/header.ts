import { LIMITS } from "../../model/limits.ts";
import { quote } from "../../model/problem.ts";
import { nearest } from "../../model/unknown-name.ts";
import { unescapeFormula } from "../csv/escape.ts";
import { type Headings, type Meaning, mappingExample, SKIPPED } from "../import/headings.ts";
import type { ImportError } from "../import/import-types.ts";
import type { Warnings } from "../import/warnings.ts";
import { fileProblem, unreadableFile } from "../import-file.ts";
import { doubtUnit, type HeadingError, mappingError, sameField, unknownColumn } from "./heading-errors.ts";
import { type Cell, filledCells, shownText, type Table, type TableRecord } from "./table.ts";

export interface Column extends Meaning {
  /** Empty for a column that has none. */
  readonly heading: string;
}

export interface Header {
  readonly table: Table;
  readonly record: TableRecord;
  readonly columns: readonly Column[];
}

/** The most characters of a heading that an error repeats as its `column`. */
const LONGEST_HEADING = 100;

const headingOf = (cell: Cell): string => (cell === "" ? cell : unescapeFormula(shownText(cell)).trim());

/** For each heading, the member that it gives, or null if its values are not stored. */
export function columnsByHeading(columns: readonly Column[]): Map<string, string | null> {
  const headed = columns.filter(({ heading, name }) => heading || name);
  return new Map(headed.map(({ heading, name, field }) => [heading, field && name !== "deletedAt" ? name : null]));
}

/** The header is the first line that, in one of the readings, names the most fields. A title may stand above it. */
export function findHeader(headings: Headings, readings: readonly Table[], warnings: Warnings): Header {
  const candidates = readings.flatMap((table) =>
    table.top.map((record) => ({ table, record, score: scoreOf(headings, record) })),
  );
  const [best] = candidates.toSorted((a, b) => b.score - a.score || a.record.line - b.record.line);
  if (!best?.score) throw noHeader(headings, readings);
  const { table, record } = best;
  for (const other of table.top.filter(({ line }) => line < record.line)) {
    if (filledCells(other) >= Math.max(2, filledCells(record)))
      throw unreadableFile(other.line, `Looks like a row, but the header is below it, on line ${record.line}.`);
    warnings.add({ line: other.line, message: "Is above the header, and was left out." });
  }
  const columns = readColumns(headings, table, record);
  checkHeadings(headings, { table, record, columns }, warnings);
  checkCells({ table, record, columns }, warnings);
  return { table, record, columns };
}

/** Tells what the file knows of a column that is read, and its cells' values don't show. */
function checkCells({ table, record, columns }: Header, warnings: Warnings): void {
  const faults: ImportError[] = [];
  for (const [at, { heading: column, field }] of columns.entries())
    for (const { line, message, isFault, accept } of (field && table.flawsOf?.(at, field.type, record.line)) ?? [])
      if (isFault) faults.push({ path: "", line, column, message });
      else if (accept) warnings.doubt(accept, { line, column, message });
      else warnings.add({ line, column, message });
  if (faults.length > 0) throw fileProblem("invalid_body", faults, [], columnsByHeading(columns));
}

function scoreOf(headings: Headings, { cells }: TableRecord): number {
  const meanings = cells.flatMap((cell) => (cell !== "" && headings.match(headingOf(cell))) || []);
  const weights = new Map(meanings.map(({ name, isLoose }) => [name, isLoose || !name ? 1 : 2]));
  return [...weights.values()].reduce((sum, weight) => sum + weight, 0);
}

/** The widest of the first lines is most likely meant as one. */
function noHeader(headings: Headings, readings: readonly Table[]): Error {
  const fields = `The fields are: ${headings.writable.join(", ")}.`;
  const firstOfEach = readings.flatMap(({ top }) => top.find((record) => filledCells(record) > 1) ?? top[0] ?? []);
  const [widest] = firstOfEach.toSorted((a, b) => filledCells(b) - filledCells(a));
  if (!widest) return unreadableFile(1, `The file has no header. Start with a line of names. ${fields}`);
  const names = widest.cells.map(headingOf).filter((heading) => heading !== "");
  const listed = [...names.slice(0, 20).map(quote), ...(names.length > 20 ? ["…"] : [])].join(", ");
  const example = mappingExample(names[0] ?? "", headings.writable[0]);
  const summary = `No heading matches a field: ${listed}. Map each, as in ${example}, or if the file has no header, add one. ${fields}`;
  if (names.length === 0) return unreadableFile(widest.line, summary);
  const errors = names.slice(0, LIMITS.reportedErrors).map((heading, at) => ({
    ...{ path: "", line: widest.line, column: heading.slice(0, LONGEST_HEADING) },
    ...mappingError(heading, at === 0 ? summary : "Matches no field.", [nearest(heading, headings.writable)]),
  }));
  return fileProblem("invalid_body", errors, [], new Map(names.map((heading) => [heading, null])));
}

function readColumns(headings: Headings, table: Table, { line, cells }: TableRecord): Column[] {
  const sampleOf = (at: number) => (): Cell | undefined => {
    for (const record of table.records()) if (record.line > line && record.cells[at]) return record.cells[at];
    return undefined;
  };
  const matched = cells.map((cell, at) => headings.match(headingOf(cell), sampleOf(at)));
  const issues: ImportError[] = [];
  const columns = matched.map((found, at): Column => {
    const heading = headingOf(cells[at] ?? "");
    // `Name (old)` beside `Name` is another column altogether.
    const meaning =
      found?.isLoose && matched.some((other) => other?.name === found.name && !other.isLoose) ? undefined : found;
    const twin = matched.findIndex(
      (other) => meaning?.name && other?.name === meaning.name && other.isLoose === meaning.isLoose,
    );
    const error =
      twin >= 0 && twin < at
        ? sameField(heading, headingOf(cells[twin] ?? ""), meaning?.name ?? "")
        : meaning?.mistake
          ? mappingError(heading, meaning.mistake, meaning.candidates)
          : (sharedMapping(headings, heading, cells) ??
            (heading && !meaning && !headings.options.skipsUnknown && unknownColumn(headings, heading)));
    if (error) issues.push({ path: "", line, column: heading.slice(0, LONGEST_HEADING), ...error });
    return { heading, ...(meaning ?? SKIPPED) };
  });
  if (issues.length > 0) throw fileProblem("invalid_body", issues, [], columnsByHeading(columns));
  return columns;
}

function sharedMapping(headings: Headings, heading: string, cells: readonly Cell[]): HeadingError | undefined {
  const mapping = headings.mappingOf(heading);
  if (mapping === undefined || mapping === heading || !cells.some((cell) => headingOf(cell) === mapping))
    return undefined;
  const message = `Is spelled much like ${quote(mapping)}, which is mapped. Map it too, as in ${mappingExample(heading)}.`;
  return mappingError(heading, message, [nearest(heading, headings.writable)]);
}

function checkHeadings(headings: Headings, { record: { line }, columns }: Header, warnings: Warnings): void {
  const used = columns.map(({ heading }) => headings.mappingOf(heading));
  for (const heading of Object.keys(headings.options.columns).filter((mapped) => !used.includes(mapped)))
    warnings.add({ line, message: `No column has the heading ${quote(heading)}, which is mapped.` });
  // The cells under a percent sign are checked one by one.
  for (const column of columns) if (column.remark !== "%") doubtUnit(column.heading, column, line, warnings);
}
