import * as v from "valibot";
import { LIMITS } from "../limits.ts";
import { parseJson } from "./parse-json.ts";
import { isStorable, UNSTORABLE_TEXT } from "./text.ts";
import type { ValueType } from "./value-type.ts";

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

export const JSON_VALUE: ValueType = {
  name: "json",
  sql: "jsonb",
  schema: v.pipe(
    v.unknown(),
    v.rawCheck(({ dataset, addIssue }) => {
      const message = findUnstorable(dataset.value, 0);
      if (message) addIssue({ message });
    }),
  ),
  fromText: (text) => {
    try {
      return parseJson(text);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      return text;
    }
  },
  decode: (text) => JSON.parse(text),
  encode: (value) => JSON.stringify(value),
};

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The first thing in `value` that would not come back from the database as it went in. */
function findUnstorable(value: unknown, depth: number): string | undefined {
  if (value === null || typeof value === "boolean") return undefined;
  if (typeof value === "string") return isStorable(value) ? undefined : UNSTORABLE_TEXT;
  if (typeof value === "number") {
    return Number.isFinite(value) ? undefined : "Holds a number that can't be kept exactly. Send it as a string.";
  }
  if (!Array.isArray(value) && !isRecord(value)) return "Must hold only JSON values.";
  if (depth === LIMITS.nesting) return `Must be nested at most ${LIMITS.nesting} deep.`;
  if (!Array.isArray(value) && Object.keys(value).some((key) => value[key] !== undefined && !isStorable(key)))
    return UNSTORABLE_TEXT;
  const members = Array.isArray(value) ? value : Object.values(value).filter((member) => member !== undefined);
  for (const member of members) {
    const mistake = findUnstorable(member, depth + 1);
    if (mistake) return mistake;
  }
  return undefined;
}
