import { fieldsNamed } from "../model/naming-fields.ts";
import type { Kind } from "../model/outline.ts";
import { labelOf } from "../model/words.ts";

/** "name, notes, number or id". A derived field is mostly a copy of another, and is not named. */
export function describeSearch(kind: Kind): string {
  const fields = fieldsNamed(kind, [...new Set([...kind.naming.searched, ...kind.naming.keys])]);
  const labels = fields.filter(({ origin }) => origin !== "derived").map((field) => labelOf(field).toLowerCase());
  return labels.length > 0 ? `${labels.join(", ")} or id` : "id";
}
