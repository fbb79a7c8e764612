import { analyse, type Match } from "chardet";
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
const SAMPLE_BYTES = 256 * 1024;
/** The other Latin code pages. chardet can't tell them from Windows-1252, and would turn "crème" into "crčme". */
const NAMED_ONLY = /^(windows-125[0478]|ISO-8859-[29])$/;
const OFFERED_ENCODINGS = ["windows-1252", "windows-1250", "windows-1251", "macintosh", "shift_jis"];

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
  // Without a line break after it, chardet takes a file's last byte for a UTF-8 character that was cut off.
  const sample = Uint8Array.from([...bytes.subarray(0, SAMPLE_BYTES), 0x0a]).subarray(0, SAMPLE_BYTES);
  const matches = analyse(sample).filter(isCredible);
  // chardet lists Unicode only if the bytes fit it, but ranks UTF-8 that has few accents below Windows-1252.
  const name = (matches.find((match) => match.name.startsWith("UTF-")) ?? matches[0])?.name;
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw unreadableFile(1, `The file is in ${name}. Save it as UTF-8.`);
  }
}

/** chardet scores 10 for an East Asian encoding that the bytes merely fit, which beats a Western table of few words. */
function isCredible({ name, lang, confidence }: Match): boolean {
  return !NAMED_ONLY.test(name) && !(confidence <= 10 && ["ja", "ko", "zh"].includes(lang ?? ""));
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
  const { line, near } = findText(bytes, encoding, /\ufffd/);
  const choices = OFFERED_ENCODINGS.filter((other) => other !== encoding).map(
    (other): ImportChoice => ({ parameters: { encoding: other }, reading: findText(bytes, other, /\P{ASCII}/u).near }),
  );
  const advice = "Save the file as UTF-8, or name its encoding, as in encoding=windows-1252.";
  const message = `The text near ${quote(near)} is not ${encoding}. ${advice}`;
  return fileProblem("invalid_body", [{ path: "", line, message, choices }]);
}

/** The line of the first character that matches, and the text around it on that line. */
function findText(bytes: Uint8Array, encoding: string, pattern: RegExp): { line: number; near: string } {
  let line = 1;
  for (const piece of decodePieces(bytes, encoding, false)) {
    const at = piece.search(pattern);
    line += countLineBreaks(at < 0 ? piece : piece.slice(0, at));
    if (at < 0) continue;
    const before = piece.slice(Math.max(0, at - 10), at).replace(/^.*[\r\n]/s, "");
    return { line, near: (before + piece.slice(at, at + 10).replace(/[\r\n].*/s, "")).toWellFormed() };
  }
  return { line, near: "" };
}
