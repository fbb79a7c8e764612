import { detect } from "chardet";
import { invalidQuery, type Problem, quote } from "../model/problem.ts";
import type { ImportChoice } from "./import/import-types.ts";
import { fileProblem, unreadableFile } from "./import-file.ts";

/** A text file that is valid in its encoding. It is decoded a piece at a time, because its text may be twice its size. */
export interface FileText {
  readonly encoding: string;
  readonly lineCount: number;
  /** The first piece. */
  readonly start: string;
  /** The text, with no byte-order mark. A CRLF is never divided between two pieces. */
  pieces(): Iterable<string>;
}

const LINE_BREAK = /\r\n?|\n/g;
const PIECE_BYTES = 64 * 1024;
/** chardet takes a quarter of a second for each megabyte. */
const SAMPLE_BYTES = 16 * 1024;
const OFFERED_ENCODINGS = [
  "windows-1252",
  "windows-1250",
  "windows-1251",
  "windows-1254",
  "macintosh",
  "shift_jis",
  "utf-8",
];

/** Refuses bytes that are not valid in the `declared` encoding, or else in the one that chardet finds. */
export function readText(bytes: Uint8Array, declared: string | undefined): FileText {
  const encoding = declared === undefined ? detectedEncoding(bytes) : declaredEncoding(declared);
  const pieces = (): Iterable<string> => decodePieces(bytes, encoding, true);
  let [lineCount, start] = [1, ""];
  try {
    for (const piece of pieces()) {
      lineCount += countLineBreaks(piece);
      start ||= piece;
    }
  } catch {
    throw invalidText(bytes, encoding);
  }
  return { encoding, lineCount, start, pieces };
}

/** LF, CRLF and a lone CR each count once. */
export function countLineBreaks(text: string): number {
  let count = 0;
  while (LINE_BREAK.test(text)) count += 1;
  return count;
}

function detectedEncoding(bytes: Uint8Array): string {
  const name = detect(sampleOf(bytes));
  try {
    return new TextDecoder(name === "ASCII" ? "utf-8" : String(name)).encoding;
  } catch {
    throw unreadableFile(1, `The file is in ${name}. Save it as UTF-8.`);
  }
}

/** Whole characters from where the file stops being ASCII, four times: chardet wants four accents to be sure of UTF-8. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const firstAccent = bytes.findIndex((byte) => byte > 0x7f);
  const from = bytes.subarray(Math.max(0, firstAccent - (firstAccent % 1024)));
  let end = SAMPLE_BYTES;
  while (end < SAMPLE_BYTES + 3 && Number(from[end]) >> 6 === 0b10) end++;
  const sample = from.subarray(0, end);
  return Uint8Array.from([...sample, ...sample, ...sample, ...sample]);
}

function declaredEncoding(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    const advice = "Give one such as utf-8, windows-1250 or macintosh.";
    throw invalidQuery("encoding", `Unknown encoding ${quote(label)}. ${advice}`);
  }
}

function* decodePieces(bytes: Uint8Array, encoding: string, fatal: boolean): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal, ignoreBOM: false });
  let held = "";
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const stream = at + PIECE_BYTES < bytes.length;
    const text = held + decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream });
    held = stream && text.endsWith("\r") ? "\r" : "";
    yield held ? text.slice(0, -1) : text;
  }
}

function invalidText(bytes: Uint8Array, encoding: string): Problem {
  const { line = 1, near = "" } = findText(bytes, encoding, /\ufffd/) ?? {};
  const advice = "Save the file as UTF-8, or name its encoding, as in encoding=windows-1252.";
  const message = `The text near ${quote(near)} is not ${encoding}. ${advice}`;
  return fileProblem("invalid_body", [{ path: "", line, message, choices: otherReadings(bytes, encoding, line) }]);
}

/** The common encodings other than this one, each with how the first accent of that line reads in it. */
export function otherReadings(bytes: Uint8Array, encoding: string, line: number): ImportChoice[] {
  return OFFERED_ENCODINGS.filter((other) => other !== encoding).map((other) => ({
    parameters: { encoding: other },
    reading: findText(bytes, other, /\P{ASCII}/u, line)?.near,
  }));
}

/** The first match from a line on: its own line, and the text around it. */
export function findText(
  bytes: Uint8Array,
  encoding: string,
  pattern: RegExp,
  fromLine = 1,
): { line: number; near: string } | undefined {
  let line = 1;
  for (const piece of decodePieces(bytes, encoding, false)) {
    const lines = pattern.test(piece) ? piece.split(LINE_BREAK) : [];
    const found = lines.findIndex((text, at) => line + at >= fromLine && pattern.test(text));
    const text = lines[found];
    if (text !== undefined) {
      const at = text.search(pattern);
      return { line: line + found, near: text.slice(Math.max(0, at - 10), at + 10).toWellFormed() };
    }
    line += countLineBreaks(piece);
  }
  return undefined;
}
