import * as v from "valibot";
import { quote } from "../../../model/problem.ts";
import { InvalidValue, type ValueType } from "../../../model/values/value-type.ts";
import { ColumnNotation, type Evidence } from "../ambiguous-values.ts";
import { ColumnUnit, splitAmount } from "../amounts.ts";
import { NUMBERS, withoutExponent, withoutNoise } from "../numbers.ts";
import { type Cell, type FormattedNumber, shownText } from "../table.ts";
import { type CellDoubt, type CellReader, type ColumnContext, plainOf, textOf } from "./cell-reader.ts";

/** A spreadsheet separates cells by semicolons where the comma is decimal. */
const USUAL_CONVENTIONS: Readonly<Record<string, string>> = { ",": "point", ";": "comma" };

const isWhole = ({ name }: ValueType): boolean => name === "integer" || name === "bigint";

export function numberReader(type: ValueType, { decimal, delimiter, inspectAll, column }: ColumnContext): CellReader {
  const notation = new ColumnNotation(NUMBERS, { stated: decimal, preferred: preference(type, delimiter), inspectAll });
  const units = new ColumnUnit(column.remark);
  // A float, and a decimal with no precision, hold any number of places.
  const scale = isWhole(type) || type.precision !== undefined ? type.numeric?.scale : undefined;
  const read = (given: Cell): unknown => {
    if (typeof given !== "string" && type.name === "float") return typeof given === "number" ? given : given.value;
    // A decimal with no precision keeps its trailing zeros, and a workbook has them only in the format.
    if (typeof given === "object" && scale === undefined && showsExactly(given)) return type.fromText(given.shown);
    const cell = typeof given === "string" ? given : withoutNoise(given, scale);
    const { number: written, unit } = splitAmount(plainOf(cell));
    const number = typeof cell === "number" ? written : notation.read(written);
    if (number instanceof InvalidValue) return number;
    if (number === undefined || (isWhole(type) && unit === "%"))
      return new InvalidValue(`${quote(cell)} is not a ${isWhole(type) ? "whole " : ""}number.`);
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
  return {
    read,
    inspect: (cell) => notation.inspect(splitAmount(plainOf(cell)).number),
    ...(column.heading.includes("%") && { doubt: barePercentage }),
  };
}

const showsExactly = ({ value, shown }: FormattedNumber): boolean =>
  /^-?\d+\.\d+$/.test(shown) && Number(shown) === value;

function preference(type: ValueType, delimiter = ""): Evidence["preferred"] {
  const usual = USUAL_CONVENTIONS[delimiter];
  // Where the field and the delimiter both speak against a fraction, 1,000 is a thousand.
  if (isWhole(type)) return (text) => (usual && !NUMBERS.read(text, usual)?.includes(".") ? usual : undefined);
  // An export writes 1.234 into such a column, and must be read back with no parameter.
  return delimiter === "," && v.is(type.schema, type.fromText("0.001")) ? () => "point" : undefined;
}

function exactly(type: ValueType, number: string, unit: string | undefined): string | undefined {
  if (unit === "%") return withoutExponent(`${number}e-2`, 0);
  return type.name === "float" ? number : withoutExponent(number, type.numeric?.scale ?? 0);
}

function barePercentage(cell: Cell): CellDoubt | undefined {
  if (shownText(cell).includes("%") || !/[1-9]/.test(textOf(cell))) return undefined;
  return {
    accept: "barePercentage",
    reason: "has no % sign, so it would be stored as it is, and not as a hundredth of that.",
  };
}
