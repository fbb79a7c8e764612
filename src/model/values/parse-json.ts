import { LIMITS } from "../limits.ts";
import { Problem } from "../problem.ts";
import { measureJson } from "./json-parts.ts";

/** A number that a double may not hold. Almost no document has one, which spares the rest a slower parse. */
const LONG_NUMBER = /[\d.]{16}|\de-\d{3}/i;
/** Enough to write any double. Digits past these would be lost. */
const DOUBLE_DIGITS = 17;

const TOO_MANY_PARTS = `JSON may hold at most ${LIMITS.jsonParts} objects, arrays and keys. Send less at once.`;

/**
 * Parses a client's JSON, or throws a `SyntaxError` that says why not. A number that parsing would round becomes NaN,
 * which no schema accepts, so that it is refused at its own field. JSON that would fill the memory is a `Problem`.
 */
export function parseJson(text: string): unknown {
  const { parts, depth } = measureJson(text);
  if (depth > LIMITS.nesting) throw new SyntaxError(`It is nested more than ${LIMITS.nesting} deep.`);
  if (parts > LIMITS.jsonParts) throw new Problem("too_large", TOO_MANY_PARTS);
  if (!LONG_NUMBER.test(text)) return JSON.parse(text);
  return JSON.parse(text, (_key, value: unknown, context?: { source?: string }) =>
    typeof value === "number" && isRounded(value, context?.source ?? "") ? Number.NaN : value,
  );
}

function isRounded(value: number, source: string): boolean {
  const digits = significant(source);
  return (Number.isInteger(value) || digits.length > DOUBLE_DIGITS) && digits !== significant(String(value));
}

function significant(number: string): string {
  const digits = number.replace(/e.*|\D/gi, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end).replace(/^0+/, "");
}
