import * as v from "valibot";
import type { Kind } from "../../model/graph/kind.ts";
import { quote } from "../../model/problem.ts";
import { JSON_VALUE } from "../../model/values/json.ts";
import { decimalType } from "../../model/values/number.ts";
import { InvalidValue, type ValueType } from "../../model/values/value-type.ts";
import { unescapeFormula } from "../csv/escape.ts";
import { mappingExample } from "../import/headings.ts";
import { ColumnNotation, type Evidence } from "./ambiguous-values.ts";
import { ColumnUnit, splitAmount } from "./amounts.ts";
import { damageIn, doubtAbout } from "./damage.ts";
import { dates, lacksCentury, readClock, splitInstant } from "./dates.ts";
import type { Column } from "./header.ts";
import { asSpreadsheetShows, NUMBERS, wholeNumbers, withoutExponent } from "./numbers.ts";
import type { Cell } from "./table.ts";

/** What the caller said about how the file is written. */
export interface Dialect {
  readonly delimiter?: string | undefined;
  readonly decimal?: string | undefined;
  readonly dateOrder?: string | undefined;
  readonly firstYear?: number | undefined;
  /** Adds the offset to a local time. */
  readonly timeZone: (local: string) => string | InvalidValue;
}

/** What a reader knows of its column, and of the file that it is in. */
interface ColumnContext extends Dialect, Pick<Evidence, "inspectAll"> {
  readonly column: Column;
  readonly kind: Kind;
  /** All that a column could be mapped to. */
  readonly names: readonly string[];
}

/** Reads the cells of one column that are not empty. What it can't read it passes on, for the schema to refuse. */
export interface CellReader {
  /** Is shown every cell when `inspectAll` is called. */
  inspect?(cell: string): void;
  read(cell: Cell): unknown;
  /** Why a cell that it reads may not be what was meant. */
  doubt?(cell: Cell): string | undefined;
}

/** An ISO date reads the same in every order, so the orders need not be tried. */
const ISO_DATE = /^\d{4}-\d\d-\d\d$/;
const TRUE = /^(true|t|yes|y|1|on|wahr|ja|vrai|oui|verdadero|verdadeiro|vero|waar|s[iíì]|sim)$/i;
const FALSE = /^(false|f|no|n|0|off|falsch|nein|faux|non|falso|onwaar|nee|não)$/i;

const textOf = (cell: Cell): string => (typeof cell === "number" ? asSpreadsheetShows(cell) : cell);
const plainOf = (cell: Cell): string => unescapeFormula(textOf(cell)).trim();

export function cellReader(type: ValueType, context: ColumnContext): CellReader {
  const reader = readerOf(type, context);
  const read = (cell: Cell): unknown => {
    // In a column of numbers an exponent is just that, and is judged by its digits.
    const damage = (type.shown ?? type).numeric && !textOf(cell).startsWith("#") ? undefined : damageIn(textOf(cell));
    return damage ? new InvalidValue(`${quote(textOf(cell))} ${damage}`) : reader.read(cell);
  };
  return { ...reader, read };
}

function readerOf(type: ValueType, context: ColumnContext): CellReader {
  if (type.shown && type.stored) return mappedReader(type, type.shown, type.stored, context);
  if (type.numeric) return numberReader(type, context);
  switch (type.name) {
    case "date":
    case "instant":
      return dateReader(type, context);
    case "time":
      return { read: (cell) => readClock(plainOf(cell)) };
    case "boolean":
      return { read: (cell) => TRUE.test(plainOf(cell)) || (FALSE.test(plainOf(cell)) ? false : cell) };
    case "enum":
      return { read: (cell) => optionFor(type.options ?? [], unescapeFormula(textOf(cell))) };
    case "json":
    case "array":
      return { read: (cell) => readStructure(type, textOf(cell)) };
    case "id":
      return idReader(type, context);
    default:
      return textReader(type);
  }
}

function textReader(type: ValueType): CellReader {
  return { read: (cell) => type.fromText(unescapeFormula(textOf(cell))), doubt: (cell) => doubtAbout(textOf(cell)) };
}

/** Another system's `Customer ID` may be a code of ours, or may not. So it is not guessed. */
function idReader(type: ValueType, { column: { heading, field }, kind, names }: ColumnContext): CellReader {
  const relation = [...kind.relations.values()].find((one) => one.field === (field?.stored ?? field));
  const lookUp = names.find((name) => name.startsWith(`${relation?.name}.`));
  const read = (cell: Cell): unknown => {
    const { success, issues } = v.safeParse(type.schema, plainOf(cell));
    if (success || !lookUp) return plainOf(cell);
    return new InvalidValue(
      `${issues[0].message} To find it by another field, add ${mappingExample(heading, lookUp)}.`,
    );
  };
  return { read };
}

/** A cell is read as the version shows the field. Where that is text for a stored number, it may be a number too. */
function mappedReader(type: ValueType, shown: ValueType, stored: ValueType, context: ColumnContext): CellReader {
  if (shown.numeric || shown.name === "boolean") return readerOf(shown, context);
  const asText = textReader(type);
  if (shown.name !== "text" || !stored.numeric) return asText;
  const asNumber = numberReader(decimalType(), context);
  // The version's own text may have a unit, which is then the version's to read.
  const isNumber = (cell: Cell): boolean => {
    const text = v.is(type.schema, asText.read(cell)) ? plainOf(cell) : splitAmount(plainOf(cell)).number;
    return NUMBERS.conventions.some((convention) => NUMBERS.read(text, convention) !== undefined);
  };
  return { ...asNumber, read: (cell) => (isNumber(cell) ? asNumber : asText).read(cell) };
}

function numberReader(type: ValueType, { decimal, delimiter, inspectAll, column }: ColumnContext): CellReader {
  // An export writes 1.234 into such a column, and must be read back with no parameter.
  const preferred = delimiter === "," && v.is(type.schema, type.fromText("0.001")) ? "point" : undefined;
  const isWhole = type.name === "integer" || type.name === "bigint";
  const notation = new ColumnNotation(isWhole ? wholeNumbers(delimiter) : NUMBERS, {
    stated: decimal,
    preferred,
    inspectAll,
  });
  const units = new ColumnUnit(column.remark);
  const read = (cell: Cell): unknown => {
    if (typeof cell === "number" && type.name === "float") return cell;
    const { number: written, unit } = splitAmount(plainOf(cell));
    const number = typeof cell === "number" ? written : notation.read(written);
    if (typeof number !== "string" || (isWhole && unit === "%"))
      return number instanceof InvalidValue
        ? number
        : new InvalidValue(`${quote(cell)} is not a ${isWhole ? "whole " : ""}number.`);
    const exact = exactly(type, number, unit);
    if (exact === undefined)
      return new InvalidValue(
        `${quote(textOf(cell))} may have lost digits. Format the column so that it shows them all.`,
      );
    return (
      units.check(textOf(cell), number, unit) ??
      type.fromText(type.name === "bigint" ? exact.replace(/\.0+$/, "") : exact)
    );
  };
  const isBarePercentage = (cell: Cell): string | undefined =>
    typeof cell === "string" && !cell.includes("%")
      ? "was stored as it is, and not as a hundredth of that."
      : undefined;
  return {
    read,
    inspect: (cell) => notation.inspect(splitAmount(plainOf(cell)).number),
    ...(column.heading.includes("%") && { doubt: isBarePercentage }),
  };
}

function exactly(type: ValueType, number: string, unit: string | undefined): string | undefined {
  if (unit === "%") return withoutExponent(`${number}e-2`, 0);
  return type.name === "float" ? number : withoutExponent(number, type.numeric?.scale ?? 0);
}

function dateReader(type: ValueType, { dateOrder, firstYear, timeZone, inspectAll }: ColumnContext): CellReader {
  const notation = new ColumnNotation(dates(firstYear ?? 2000), { stated: dateOrder, inspectAll });
  const read = (cell: Cell): unknown => {
    const { day, clock = "00:00:00", zone } = splitInstant(plainOf(cell));
    if (/^\d{5}([.,]\d+)?$/.test(day))
      return new InvalidValue(`${quote(cell)} is a spreadsheet's own number for a date. Format the column as dates.`);
    if (firstYear === undefined && !ISO_DATE.test(day) && lacksCentury(day))
      return new InvalidValue(
        `${quote(cell)} has no century. Add the earliest year that is meant, as in firstYear=1950.`,
      );
    const date = ISO_DATE.test(day) ? day : notation.read(day);
    if (typeof date !== "string")
      return date ?? new InvalidValue(`${quote(cell)} is not a real date, such as 2026-01-31.`);
    if (type.name === "date")
      return /[1-9]/.test(clock) ? new InvalidValue(`${quote(cell)} has a time of day, which would be lost.`) : date;
    return zone ? `${date}T${clock}${zone}` : timeZone(`${date}T${clock}`);
  };
  const inspect = (cell: string): void => {
    const { day } = splitInstant(plainOf(cell));
    if (!ISO_DATE.test(day)) notation.inspect(day);
  };
  return { inspect, read };
}

function optionFor(options: readonly string[], text: string): string {
  if (options.includes(text)) return text;
  for (const simplify of [inLowerCase, asOneWord]) {
    const alike = options.filter((option) => simplify(option) === simplify(text));
    if (alike.length === 1) return alike[0] as string;
  }
  return text;
}

const inLowerCase = (text: string): string => text.trim().toLowerCase();

/** Only what stands between letters goes: `A-` is not `A`, nor `1-2` `12`. */
const asOneWord = (text: string): string => inLowerCase(text).replace(/(?<=\p{L})[\s_-]+(?=\p{L})/gu, "");

/** JSON, where it starts as JSON does. Otherwise a list with commas, or for a JSON field plain text. */
function readStructure(type: ValueType, cell: string): unknown {
  if (!/^[[{]/.test(cell)) return type.fromText(unescapeFormula(cell));
  const value = JSON_VALUE.fromText(cell);
  return value === cell ? new InvalidValue("Starts as JSON does, but is not valid JSON.") : value;
}
