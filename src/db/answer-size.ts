import { LIMITS } from "../model/limits.ts";
import { Problem } from "../model/problem.ts";
import { measureJson } from "../model/values/json-parts.ts";
import type { ValueType } from "../model/values/value-type.ts";
import { postgresErrorOf } from "./errors/postgres-error.ts";

// An answer's size is the length of its JSON, plus a charge for each object, array and key in a JSON value, since those
// take far more memory than text. `kindred.size_of_row` counts in the same way.

export const BYTES_PER_PART = 16;
const BYTES_PER_ARRAY_MEMBER = 4;

/** A row that is read alone may be larger than an answer, because there is no smaller page to ask for. */
export const LARGEST_ROW = 3 * LIMITS.answerBytes;

export const PAST_THE_LIMIT = `The answer would be larger than ${LIMITS.answerBytes / 2 ** 20} MiB.`;

const ANSWER_TOO_LARGE = "KD413";

/** The error that Postgres raises for an answer that is too large, for where the Worker is the one to notice. */
export function oversizeError(message = PAST_THE_LIMIT): Error {
  return Object.assign(new Error(message), { code: ANSWER_TOO_LARGE, severity: "ERROR" });
}

export function answerTooLarge(): Problem {
  return new Problem("too_large", PAST_THE_LIMIT, { cause: oversizeError() });
}

export function isAnswerTooLarge(error: unknown): boolean {
  return postgresErrorOf(error)?.code === ANSWER_TOO_LARGE;
}

/** If the error says that an answer is too large, says how to ask for less, in place of any earlier advice. */
export function withAdvice<Thrown>(error: Thrown, advice: string, more?: Problem["extensions"]): Thrown | Problem {
  const cause = postgresErrorOf(error);
  if (!(error instanceof Problem) || cause?.code !== ANSWER_TOO_LARGE) return error;
  return new Problem("too_large", `${cause.message} ${advice}`, {
    cause,
    extensions: { ...error.extensions, ...more },
  });
}

/** Ids, numbers and instants are shorter than this, and most cells are one of those. */
const SHORT_TEXT = 40;
const ESCAPED_IN_JSON = /["\\]|[^ -\uffff]/;

export function sizeOfText(text: string): number {
  if (text.length < SHORT_TEXT || !ESCAPED_IN_JSON.test(text)) return text.length;
  let size = text.length;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 34 || code === 92 || code === 9 || code === 10 || code === 13) size += 1;
    else if (code < 32) size += 5;
  }
  return size;
}

export function sizeOfJson(text: string): number {
  return text.length + BYTES_PER_PART * measureJson(text).parts;
}

/** What a value adds to an answer, going by Postgres's text of it. */
export function sizeOfCell({ name, element }: ValueType, text: string | null | undefined): number {
  if (text == null) return 4;
  if (name === "json") return sizeOfJson(text);
  if (!element) return sizeOfText(text);
  // In the text of an array, JSON stands between quotes, where `measureJson` would not look.
  const size = element.name === "json" ? sizeOfJson(text.replaceAll('"', " ")) : sizeOfText(text);
  let members = 0;
  for (let at = text.indexOf(","); at >= 0; at = text.indexOf(",", at + 1)) members++;
  return size + BYTES_PER_ARRAY_MEMBER * members;
}

/** The size of a result that has been built. It stops counting soon after `most`. */
export function sizeOfValue(value: unknown, most: number): number {
  if (typeof value === "string") return sizeOfText(value) + 3;
  if (typeof value !== "object" || value === null) return 5;
  let size = BYTES_PER_PART;
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length && size <= most; at++) size += sizeOfValue(value[at], most - size);
    return size;
  }
  for (const name in value) {
    if (size > most) break;
    size += BYTES_PER_PART + name.length + sizeOfValue((value as Record<string, unknown>)[name], most - size);
  }
  return size;
}

/** Gives the size of these rows, and throws if they are too large for one answer. It is called before any is decoded. */
export function checkAnswerSize<Row>(rows: readonly Row[], sizeOf: (row: Row) => number, mayBeLarger = true): number {
  const most = rows.length === 1 && mayBeLarger ? LARGEST_ROW : LIMITS.answerBytes;
  let size = 0;
  for (const row of rows) {
    size += sizeOf(row);
    if (size > most) throw answerTooLarge();
  }
  return size;
}
