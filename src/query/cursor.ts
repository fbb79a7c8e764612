import { decodeBase64Url, encodeBase64Url } from "hono/utils/encode";
import * as v from "valibot";
import { checksum } from "../model/digest.ts";
import type { Kind } from "../model/graph/kind.ts";
import { invalidQuery } from "../model/problem.ts";
import type { Position, SortKey } from "./plan.ts";

/**
 * Packs JSON into an opaque string that is valid for one `purpose` only. The checksum catches edits and mix-ups.
 * It needs no secret: a forged cursor can only name a position among rows that the caller may list anyway.
 */
export function packCursor(purpose: string, content: unknown): string {
  const payload = encodeBase64Url(new TextEncoder().encode(JSON.stringify(content)).buffer).replace(/=+$/, "");
  return `${payload}.${checksum(`${purpose} ${payload}`)}`;
}

export function unpackCursor<Content>(
  purpose: string,
  cursor: unknown,
  schema: v.GenericSchema<unknown, Content>,
): Content {
  try {
    const [payload = ""] = String(cursor).split(".");
    const content: unknown = JSON.parse(new TextDecoder().decode(decodeBase64Url(payload)));
    if (packCursor(purpose, content) === cursor) return v.parse(schema, content);
  } catch {
    // Whatever is wrong with it, the remedy is the same.
  }
  throw invalidQuery(
    "cursor",
    "Was edited, or made for another list or sort. Pass `next` as it came, with the same sort.",
  );
}

export function encodeCursor(kind: Kind, sort: readonly SortKey[], position: Position): string {
  return packCursor(purposeOf(kind, sort), position);
}

export function decodeCursor(kind: Kind, sort: readonly SortKey[], cursor: unknown): Position {
  const values = sort.map(({ field: { type }, nullable }) => {
    const schema = type.operand ?? type.schema;
    return nullable ? v.nullable(schema) : schema;
  });
  return unpackCursor(purposeOf(kind, sort), cursor, v.strictTuple(values));
}

function purposeOf(kind: Kind, sort: readonly SortKey[]): string {
  return [kind.prefix, ...sort.map((key) => `${key.descending ? "-" : ""}${key.name}`)].join();
}
