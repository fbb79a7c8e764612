import type { ValueType } from "../../../model/values/value-type.ts";
import { unescapeFormula } from "../../csv/escape.ts";
import { doubtAbout } from "../damage.ts";
import { withoutNoise } from "../numbers.ts";
import { type Cell, type FormattedNumber, shownText } from "../table.ts";
import { type CellDoubt, type CellReader, textOf } from "./cell-reader.ts";

/** A workbook's number is read as its format shows it, so a phone number keeps its leading zero. */
export function textReader(type: ValueType): CellReader {
  return {
    read: (cell) => type.fromText(typeof cell === "object" ? shownText(cell) : unescapeFormula(textOf(cell))),
    doubt: (cell) => (typeof cell === "object" && hiddenDigits(cell)) || changedText(cell),
  };
}

function changedText(cell: Cell): CellDoubt | undefined {
  const text = textOf(cell);
  const reason = doubtAbout(text);
  // An escape says that the text is meant as it is. An export writes one.
  return reason && unescapeFormula(text) === text ? { accept: "changedText", reason } : undefined;
}

function hiddenDigits(cell: FormattedNumber): CellDoubt | undefined {
  const digitsOf = (text: string): string => text.replace(/\D/g, "");
  if (digitsOf(cell.shown).includes(digitsOf(textOf(withoutNoise(cell))).replace(/^0+/, ""))) return undefined;
  return {
    accept: "formattedText",
    reason: "would be stored as the sheet shows it, but the cell's number has more digits than its format shows.",
  };
}
