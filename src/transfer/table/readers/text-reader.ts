import type { ValueType } from "../../../model/values/value-type.ts";
import { unescapeFormula } from "../../csv/escape.ts";
import { doubtAbout, GARBLED } from "../damage.ts";
import { withoutNoise } from "../numbers.ts";
import { type Cell, type FormattedNumber, shownText } from "../table.ts";
import { type CellDoubt, type CellReader, type Dialect, textOf } from "./cell-reader.ts";

const OTHER_ENCODINGS = ["utf-8", "windows-1250", "windows-1251"].map((encoding) => ({ parameters: { encoding } }));

/** A workbook's number is read as its format shows it, so a phone number keeps its leading zero. */
export function textReader(type: ValueType, dialect: Dialect): CellReader {
  return {
    read: (cell) => type.fromText(typeof cell === "object" ? shownText(cell) : unescapeFormula(textOf(cell))),
    doubt: (cell) => (typeof cell === "object" && hiddenDigits(cell)) || changedText(cell, dialect),
  };
}

function changedText(cell: Cell, { delimiter }: Dialect): CellDoubt | undefined {
  const text = textOf(cell);
  const reason = doubtAbout(text);
  // An escape says that the text is meant as it is. An export writes one.
  if (!reason || unescapeFormula(text) !== text) return undefined;
  // Only a text file has an encoding to choose.
  if (!delimiter || !GARBLED.test(text)) return { accept: "changedText", reason };
  const advice = "If the file is in another encoding, name it, as in encoding=windows-1250.";
  return { accept: "changedText", reason: `${reason} ${advice}`, choices: OTHER_ENCODINGS };
}

function hiddenDigits(cell: FormattedNumber): CellDoubt | undefined {
  const digitsOf = (text: string): string => text.replace(/\D/g, "");
  if (digitsOf(cell.shown).includes(digitsOf(textOf(withoutNoise(cell))).replace(/^0+/, ""))) return undefined;
  return {
    accept: "formattedText",
    reason: "would be stored as the sheet shows it, but the cell's number has more digits than its format shows.",
  };
}
