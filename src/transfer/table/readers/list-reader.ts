import { arrayOf, splitList } from "../../../model/values/array.ts";
import { JSON_VALUE } from "../../../model/values/json.ts";
import { InvalidValue, type ValueType, VERBATIM } from "../../../model/values/value-type.ts";
import { unescapeFormula } from "../../csv/escape.ts";
import { type Cell, shownText } from "../table.ts";
import type { CellReader } from "./cell-reader.ts";

const QUOTED = /"[^"\\]*(?:\\.[^"\\]*)*"/s.source;
const MEMBER = `(?:${QUOTED}|[^{}",\\\\]+)`;
const POSTGRES_ARRAY = new RegExp(`^\\{(?:${MEMBER}(?:,${MEMBER})*)?\\}$`, "s");
const SPACES_AFTER_COMMA = new RegExp(`(${QUOTED})|(,) +`, "gs");
const NOT_A_LIST = new InvalidValue('Is not a list. Write it as red, blue or ["red","blue"] or {red,blue}.');

/** Reads a list that is written as JSON, as Postgres writes an array, or with commas. `reader` reads one member. */
export function listReader(element: ValueType, reader: CellReader): CellReader {
  const { decode } = arrayOf({ ...element, ...VERBATIM });
  const membersOf = (text: string): (string | null)[] | undefined => {
    if (text.startsWith("{")) {
      const literal = text.replace(SPACES_AFTER_COMMA, "$1$2");
      return POSTGRES_ARRAY.test(literal) ? (decode(literal) as (string | null)[]) : undefined;
    }
    // A stray comma adds no member. Empty text is written in quotes.
    return splitList(unescapeFormula(text))?.filter((member) => member !== "" || text.includes('""'));
  };
  const readMember = (member: string | null): unknown =>
    member === null || element.name === "text" ? member : reader.read(member);
  const read = (cell: Cell): unknown => {
    if (typeof cell !== "string") return listOf([reader.read(cell)]);
    if (isJson(cell)) return readJson(cell);
    const members = membersOf(cell);
    return members ? listOf(members.map(readMember)) : NOT_A_LIST;
  };
  return {
    read,
    inspect: (cell) => {
      for (const member of (reader.inspect && !isJson(cell) && membersOf(cell)) || [])
        if (member) reader.inspect?.(member);
    },
    // An export writes JSON, which a spreadsheet leaves alone.
    doubt: (cell) => (element.name === "text" && !isJson(shownText(cell)) ? reader.doubt?.(cell) : undefined),
  };
}

const isJson = (text: string): boolean => text.startsWith("[");

const listOf = (values: unknown[]): unknown => values.find((value) => value instanceof InvalidValue) ?? values;

export function readJson(text: string): unknown {
  const value = JSON_VALUE.fromText(text);
  return value === text ? new InvalidValue("Starts as JSON does, but is not valid JSON.") : value;
}
