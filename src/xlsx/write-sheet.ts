import { writeXlsxStream } from "hucre/xlsx";
import { instantsAt, localTimeAt } from "../model/local-time.ts";
import { Problem } from "../model/problem.ts";
import type { ValueType } from "../model/values/value-type.ts";
import type { ExportedColumn, ExportedPages } from "../transfer/workbooks.ts";
import { encodeText, needsApostrophe } from "./parts/texts.ts";

type Value = string | number | boolean | Date | null;

/** What a spreadsheet can hold. */
const EXACT_DIGITS = 15;
const MOST_PLACES = 30;
const LONGEST_TEXT = 32_767;
const [FIRST_DAY, LAST_DAY] = ["1900-03-01", "9999-12-31"];

export async function* writeSheet(
  name: string,
  exported: readonly ExportedColumn[],
  pages: ExportedPages,
  timeZone: string,
): AsyncGenerator<Uint8Array> {
  const columns = exported.map(({ name: header, type: declared }) => {
    const type = declared.shown?.numeric ? declared.shown : declared;
    return { header, type, ...layoutOf(type, timeZone) };
  });
  const cellsOf = (row: readonly unknown[]): Value[] =>
    columns.map(({ type, header }, at) => fitting(cellValue(type, row[at], timeZone), header, row[0]));
  const rest = pages[Symbol.asyncIterator]();
  const converted = (page: readonly (readonly unknown[])[]) => page.map((row) => ({ row, cells: cellsOf(row) }));
  // The first page is read before any byte is given, so that a bad query is an ordinary problem.
  const first = converted((await rest.next()).value);
  function* formatted(page: typeof first): Generator<Value[]> {
    for (const { row, cells } of page) {
      // Each such decimal has its own number of places. hucre reads a column's format again for each row.
      for (const [at, column] of columns.entries())
        if (hasNoScale(column.type)) column.numFmt = formatWith(String(row[at]).split(".")[1]?.length ?? 0, "General");
      yield cells;
    }
  }
  async function* rows(): AsyncGenerator<Value[]> {
    yield* formatted(first);
    for await (const page of { [Symbol.asyncIterator]: () => rest }) yield* formatted(converted(page));
  }
  const options = { name: name.slice(0, 31), columns, freezePane: { rows: 1 } };
  yield* writeXlsxStream(rows(), options) as unknown as AsyncIterable<Uint8Array>;
}

const hasNoScale = ({ name, precision }: ValueType): boolean => name === "decimal" && precision === undefined;

const formatWith = (places: number, whole = "0"): string =>
  places > 0 ? `0.${"0".repeat(Math.min(places, MOST_PLACES))}` : whole;

function layoutOf({ name, numeric }: ValueType, timeZone: string): { numFmt: string; width: number } {
  if (name === "date") return { numFmt: "yyyy-mm-dd", width: 12 };
  // The format names the zone, so that the file means the same instants wherever it is imported.
  if (name === "instant") return { numFmt: `yyyy-mm-dd hh:mm:ss "${timeZone}"`, width: 22 + timeZone.length };
  if (name === "float" || name === "boolean") return { numFmt: "General", width: 18 };
  // In the format Text, a code such as 007 stays text when its cell is edited, and an import keeps its spaces.
  return numeric ? { numFmt: formatWith(numeric.scale), width: 18 } : { numFmt: "@", width: 24 };
}

/** What a spreadsheet's number or date would not hold exactly stays text. */
function cellValue(type: ValueType, value: unknown, timeZone: string): Value {
  if (value === null) return value;
  if (type.name === "json" || typeof value === "object") return JSON.stringify(value);
  if (typeof value === "boolean" || type.name === "float") return value as boolean | number;
  const text = String(value);
  if (type.numeric) {
    const digits = (hasNoScale(type) ? text : (type.normalize?.(text) ?? text)).replace(/\D/g, "");
    return digits.length <= EXACT_DIGITS ? Number(text) : text;
  }
  if (type.name === "date" && text >= FIRST_DAY) return new Date(text);
  if (type.name === "instant") return localDate(text, timeZone) ?? text;
  return needsApostrophe(text) ? `'${text}` : text;
}

/** Gives nothing for microseconds, and for a time that clocks showed twice. */
function localDate(instant: string, timeZone: string): Date | undefined {
  if (instant < FIRST_DAY || instant >= LAST_DAY || !/\.\d{3}Z$/.test(instant)) return undefined;
  const local = localTimeAt(instant, timeZone);
  return local >= FIRST_DAY && instantsAt(local, timeZone).length === 1 ? new Date(`${local}Z`) : undefined;
}

function fitting(value: Value, column: string, id: unknown): Value {
  if (typeof value !== "string") return value;
  if (value.length <= LONGEST_TEXT) return encodeText(value);
  throw new Problem(
    "too_large",
    `The ${column} of ${id} is longer than a cell can be. Leave it out of fields=, or export CSV.`,
  );
}
