import * as v from "valibot";
import { quote } from "../../model/problem.ts";
import { decimalType } from "../../model/values/number.ts";
import { InvalidValue, type TypeName, type ValueType } from "../../model/values/value-type.ts";
import { unescapeFormula } from "../csv/escape.ts";
import { mappingExample } from "../import/headings.ts";
import { UnsettledValue } from "./ambiguous-values.ts";
import { splitAmount } from "./amounts.ts";
import { damageIn } from "./damage.ts";
import { readClock } from "./dates.ts";
import { mappingChoice } from "./heading-errors.ts";
import { NUMBERS } from "./numbers.ts";
import { type CellReader, type ColumnContext, plainOf, textOf } from "./readers/cell-reader.ts";
import { dateReader, instantReader } from "./readers/date-reader.ts";
import { listReader, readJson } from "./readers/list-reader.ts";
import { numberReader } from "./readers/number-reader.ts";
import { textReader } from "./readers/text-reader.ts";
import type { Cell } from "./table.ts";

export type { Dialect } from "./readers/cell-reader.ts";

/** In a field of any other type, a lone dash stands for no value. */
const MAY_HOLD_A_DASH: readonly TypeName[] = ["text", "enum", "json", "array"];
const DASH = /^'?\s*[-–—−]\s*$/;
const TRUE = /^(true|t|yes|y|1|on|wahr|ja|vrai|oui|verdadero|verdadeiro|vero|waar|s[iíì]|sim)$/i;
const FALSE = /^(false|f|no|n|0|off|falsch|nein|faux|non|falso|onwaar|nee|não)$/i;

export function cellReader(type: ValueType, context: ColumnContext): CellReader {
  const reader = readerOf(type, context);
  const isDashNull = context.column.field?.nullable && !MAY_HOLD_A_DASH.includes((type.shown ?? type).name);
  const read = (cell: Cell, line?: number): unknown => {
    if (isDashNull && typeof cell === "string" && DASH.test(cell)) return null;
    // In a column of numbers an exponent is just that, and is judged by its digits.
    const damage = (type.shown ?? type).numeric && !textOf(cell).startsWith("#") ? undefined : damageIn(textOf(cell));
    return damage ? new InvalidValue(`${quote(textOf(cell))} ${damage}`) : reader.read(cell, line);
  };
  return { ...reader, read };
}

function readerOf(type: ValueType, context: ColumnContext): CellReader {
  if (type.shown && type.stored) return mappedReader(type, type.shown, type.stored, context);
  if (type.numeric) return numberReader(type, context);
  if (type.element) return listReader(type.element, readerOf(type.element, context));
  switch (type.name) {
    case "date":
      return dateReader(context);
    case "instant":
      return instantReader(context);
    case "time":
      return { read: (cell) => readClock(plainOf(cell)) };
    case "boolean":
      return { read: (cell) => TRUE.test(plainOf(cell)) || (FALSE.test(plainOf(cell)) ? false : textOf(cell)) };
    case "enum":
      return { read: (cell) => optionFor(type.options ?? [], unescapeFormula(textOf(cell))) };
    case "json":
      return { read: (cell) => readStructure(type, textOf(cell)) };
    case "id":
      return idReader(type, context);
    default:
      return textReader(type);
  }
}

/** Another system's `Customer ID` may be a code of ours, or may not. So it is not guessed. */
function idReader(type: ValueType, { column: { heading, field }, kind, names }: ColumnContext): CellReader {
  const relation = [...kind.relations.values()].find((one) => one.field === (field?.stored ?? field));
  const lookUps = names.filter((name) => name.startsWith(`${relation?.name}.`));
  const read = (cell: Cell): unknown => {
    const { success, issues } = v.safeParse(type.schema, plainOf(cell));
    if (success || lookUps.length === 0) return plainOf(cell);
    return new UnsettledValue(
      `${issues?.[0].message} To find it by another field, add ${mappingExample(heading, lookUps[0])}.`,
      lookUps.map((name) => mappingChoice(heading, name)),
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

/** JSON, where it starts as JSON does. Otherwise plain text. */
function readStructure(type: ValueType, cell: string): unknown {
  return /^[[{]/.test(cell) ? readJson(cell) : type.fromText(unescapeFormula(cell));
}
