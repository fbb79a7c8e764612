import { Failure } from "../api/http.ts";
import type { Field, Row } from "../model/outline.ts";
import { bodyOf, isHeldAsJson, type Texts } from "./typed-texts.ts";

/** Not in TypeScript's library yet, nor in every browser. */
const { rawJSON, isRawJSON } = JSON as { rawJSON?(text: string): unknown; isRawJSON?(value: unknown): boolean };

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !isRawJSON?.(value);

/**
 * The body of a PATCH that gives the typed values. A PUT would be simpler, but would write back the untouched fields
 * as they were shown, which a hook may have masked.
 */
export function patchOf(fields: readonly Field[], row: Row, texts: Texts): string {
  const typed = JSON.parse(bodyOf(fields, texts), (_name, value: unknown, context?: { source: string }) =>
    typeof value === "number" && context && rawJSON ? rawJSON(context.source) : value,
  );
  for (const { name } of fields.filter(isHeldAsJson)) {
    if (Object.hasOwn(typed, name)) typed[name] = difference(row[name], typed[name], name);
  }
  return JSON.stringify(typed);
}

/** Objects merge, and in them null removes a member. So a null that is there can stay, but a new one can't be sent. */
export function difference(before: unknown, after: unknown, path: string): unknown {
  if (!isObject(after)) return after;
  const old = isObject(before) ? before : {};
  const removed = Object.keys(old).filter((name) => !Object.hasOwn(after, name));
  const kept = Object.entries(after).flatMap(([name, value]) => {
    if (value !== null) return [[name, difference(old[name], value, `${path}.${name}`)]];
    if (old[name] === null) return [];
    const message = "An edit can't set a member to null. Remove the member instead.";
    throw new Failure({ detail: message, errors: [{ path: `${path}.${name}`, message }] });
  });
  return Object.fromEntries([...removed.map((name) => [name, null]), ...kept]);
}
