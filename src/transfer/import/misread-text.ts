import { quote } from "../../model/problem.ts";
import { findText, otherReadings } from "../file-text.ts";
import { GARBLED } from "../table/damage.ts";
import type { Warnings } from "./warnings.ts";

// Nearly any bytes are valid in a code page, so a wrong guess raises no error. It only gives unlikely letters.

/** What Windows-1252 makes of Turkish, Central European and Mac text: `Yýlmaz`, `Nìmec`, `Gdañsk`, `C™te`. */
const UNLIKELY_IN_WESTERN = new RegExp(
  `${GARBLED.source}|[ðþýÐÞÝšžŠŽŸ¯]|[ìùÈ™][a-zà-ÿ]|[ñõ][b-df-hj-np-tv-z]|œ[^eiu]|[£¥³¹][A-Za-zà-ÿ]|[a-z][£¥±¾¿]`,
);

/** What the other code pages make of Western text: `Peńa`, `Zьrich`, `Montr饌l`. */
const UNLIKELY_IN_OTHERS = /[\u0100-\u02ff]|[A-Za-z](?![\0-\xff])\p{L}|(?![\0-\xff])\p{L}[A-Za-z]/u;

/** Asks for a confirmation if the file's code page was guessed, and its text could be that of another. */
export function doubtEncoding(bytes: Uint8Array, encoding: string, warnings: Warnings): void {
  if (encoding.startsWith("utf-")) return;
  const found = findText(bytes, encoding, encoding === "windows-1252" ? UNLIKELY_IN_WESTERN : UNLIKELY_IN_OTHERS);
  if (!found) return;
  const advice = "If that is wrong, name the file's encoding, as in encoding=windows-1250.";
  warnings.doubt("guessedEncoding", {
    line: found.line,
    message: `The file was taken to be in ${encoding}, in which it reads ${quote(found.near)}. ${advice}`,
    choices: otherReadings(bytes, encoding, found.line),
  });
}
