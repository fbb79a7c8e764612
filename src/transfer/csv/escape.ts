import type { ValueType } from "../../model/values/value-type.ts";
import { looksChanged } from "../table/damage.ts";

// A spreadsheet runs a cell that starts with one of these signs, and shows one that starts with an apostrophe as text.
// The apostrophe also tells empty text from an empty cell, which is null. Text that merely looks escaped is escaped again,
// so unescaping is exact, and a name such as 's-Hertogenbosch is left alone in both directions.
const NEEDS_APOSTROPHE = /^'*(\s*[=+\-@＝＋－＠]|[\t\r\n]|$)/;
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

/** Text that only looks like a spreadsheet's damage has one too, which says that it is meant. */
const needsApostrophe = (text: string): boolean => NEEDS_APOSTROPHE.test(text) || looksChanged(text);

export function escapeFormula(text: string): string {
  return needsApostrophe(text) ? `'${text}` : text;
}

/** Other programs keep text from being taken for a number by a formula: `="007"`. */
export function unescapeFormula(cell: string): string {
  if (cell.startsWith("=")) return /^="((?:[^"]|""){0,1000})"$/.exec(cell)?.[1]?.replaceAll('""', '"') ?? cell;
  return cell.startsWith("'") && needsApostrophe(cell.slice(1)) ? cell.slice(1) : cell;
}

const quoted = (cell: string): string => (NEEDS_QUOTES.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

/** Their values have no sign that a spreadsheet or a CSV reader would act on. */
const PLAIN_TYPES: readonly unknown[] = ["id", "uuid", "boolean", "date", "time", "instant"];

/** Many columns, such as a state or an author, have the same value from row to row. */
function repeating(write: (value: unknown) => string): (value: unknown) => string {
  let [last, cell]: [unknown, string] = [undefined, ""];
  return (value) => {
    if (value !== last) cell = write(value);
    last = value;
    return cell;
  };
}

/** Gives a function that writes one line of values of these types. */
export function csvLines(types: readonly ValueType[]): (values: readonly unknown[]) => string {
  const writers = types.map((type): ((value: unknown) => string) =>
    type.numeric || PLAIN_TYPES.includes(type.name) ? String : repeating((value) => quoted(cellOf(type, value))),
  );
  return (values) => `${writers.map((write, at) => (values[at] == null ? "" : write(values[at]))).join(",")}\r\n`;
}

/** The cell that an import reads back as this value. */
function cellOf(type: ValueType, value: unknown): string {
  if (typeof value !== "string" || type.name === "json") return JSON.stringify(value);
  return escapeFormula(value);
}
