import { difference } from "../../form/merge-patch.ts";
import type { Field, Kind, Row } from "../../model/outline.ts";
import { isEditable } from "../../model/row-rights.ts";
import { labelOf } from "../../model/words.ts";
import { differingFields } from "./overtaken.ts";

/** A field that can't get its earlier value back. */
export interface Exception {
  readonly field: Field;
  readonly reason: string;
}

const HAD_A_NULL = "Its earlier value has a null inside, which an edit can't put back.";

/** The patch that gives an entity's editable fields their earlier values. */
export function putBack(kind: Kind, now: Row, then: Row): { patch: Record<string, unknown>; exceptions: Exception[] } {
  const patch: Record<string, unknown> = {};
  const exceptions: Exception[] = [];
  for (const field of differingFields(kind, now, then)) {
    const { name } = field;
    if (name === "parentId" || !Object.hasOwn(then, name) || !isEditable(kind, now, field)) continue;
    try {
      patch[name] = difference(now[name], then[name], name);
    } catch {
      exceptions.push({ field, reason: HAD_A_NULL });
    }
  }
  return { patch, exceptions };
}

export const wordsOfExceptions = (exceptions: readonly Exception[]): string =>
  exceptions.map(({ field, reason }) => ` ${labelOf(field)} stays as it is: ${reason}`).join("");
