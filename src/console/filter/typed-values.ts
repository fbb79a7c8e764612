import { splitList } from "../../model/values/array.ts";
import { ColumnNotation, type Notation, UnsettledValue } from "../../transfer/table/ambiguous-values.ts";
import { splitAmount } from "../../transfer/table/amounts.ts";
import { dates, lacksCentury, offsetOf, readClock, splitInstant } from "../../transfer/table/dates.ts";
import { NUMBERS, withoutExponent } from "../../transfer/table/numbers.ts";
import { instantOf, skippedTimeMessage, wallTimeOf } from "../form/zoned-time.ts";
import { timeZone } from "../model/abilities.ts";
import { isNumeric } from "../model/model.ts";
import type { Field } from "../model/outline.ts";

// A filter's values are read by the import's own code. What is wrong with one is thrown, in words for its author.

/** The browser's language settles a number that has two readings, such as `1,000`. */
const OWN_DECIMAL = (0.5).toLocaleString().includes(",") ? "comma" : "point";

const isWhole = ({ type }: Field): boolean => type === "integer" || type === "bigint";

/** A typed value in the API's own form. */
export function readValue(field: Field, typed: string): string {
  const text = typed.trim();
  if (isNumeric(field)) return readNumber(field, text);
  if (field.type === "date") return readDay(text);
  if (field.type === "instant") return readInstant(text);
  return field.type === "time" ? readClock(text) : typed;
}

/** The text that `readValue` reads as this value of the API's. */
export function typedFormOf(field: Field, value: string): string {
  if (isNumeric(field)) return OWN_DECIMAL === "comma" ? value.replace(/^(-?\d+)\.(\d+)$/, "$1,$2") : value;
  if (field.type !== "instant") return value;
  const local = wallTimeOf(value, timeZone());
  // The second of two times that the clocks repeat can be told only by its offset.
  return Date.parse(instantOf(local, timeZone())) === Date.parse(value) ? local : value;
}

/** Commas separate values, except between quotes or inside a number such as `1,000`. */
export function splitValues(field: Field, text: string): string[] {
  const split = (part: string): string[] => splitList(part) ?? [part];
  const isOneNumber = (part: string): boolean => {
    const number = NUMBERS.read(splitAmount(part.trim()).number, OWN_DECIMAL);
    return number !== undefined && !(isWhole(field) && number.includes("."));
  };
  const values = isNumeric(field)
    ? text.split(/,\s+|;/).flatMap((part) => (isOneNumber(part) ? part.trim() : split(part)))
    : split(text);
  return values.filter((value) => value !== "");
}

function readBy(notation: Notation, text: string, preferred?: string): string | undefined {
  const column = new ColumnNotation(notation, { stated: undefined, preferred: () => preferred, inspectAll: () => {} });
  const value = column.read(text);
  if (!(value instanceof UnsettledValue)) return typeof value === "string" ? value : undefined;
  throw new Error(`This could be ${value.choices.map(({ reading }) => reading).join(" or ")}. Type the one you mean.`);
}

function readNumber(field: Field, text: string): string {
  const { number: written, unit } = splitAmount(text);
  const read = readBy(NUMBERS, written, OWN_DECIMAL);
  const number = read && unit === "%" ? withoutExponent(`${read}e-2`, 0) : read;
  if (number === undefined) throw new Error(`“${text}” is not a number.`);
  if (!isWhole(field)) return number;
  if (/\.\d*[1-9]/.test(number)) throw new Error(`“${text}” is not a whole number.`);
  return number.replace(/\.0+$/, "");
}

function readDay(text: string): string {
  if (/^today$/i.test(text)) return wallTimeOf(new Date().toISOString(), timeZone()).slice(0, 10);
  const day = lacksCentury(text) ? undefined : readBy(dates(2000), text);
  if (day === undefined) throw new Error(`“${text}” is not a date, such as 2026-01-31.`);
  return day;
}

/** A date with no time stays a date, which the API takes as that whole local day. */
function readInstant(text: string): string {
  const { day, clock, zone } = splitInstant(text);
  const date = readDay(day);
  if (clock === undefined) return date;
  const local = `${date}T${clock}`;
  const instant = zone ? local + offsetOf(zone) : instantOf(local, timeZone());
  if (instant !== local && !Number.isNaN(Date.parse(instant))) return instant;
  throw new Error(skippedTimeMessage(text, timeZone()) ?? `“${text}” is not a time, such as 2026-01-31 09:30.`);
}
