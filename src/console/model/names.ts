import { signInState } from "../state/session.ts";
import { codeField, isPartOfName, namingFields, namingReferences } from "./naming-fields.ts";
import type { Field, Kind, Row } from "./outline.ts";
import { headingOf, shortened } from "./words.ts";

/** A text that only adds to a name may be a whole letter. */
const LONGEST_ADDITION = 40;
const ID_ENDING = 6;

/** By id, the names of the entities that others are named after. `readReferents` fills it. */
export const referentNames = new Map<string, string>();

signInState.subscribe(() => referentNames.clear());

const textIn = (row: Row, field: Field | undefined): string => String((field && row[field.name]) ?? "");

/** Without the code: "Anna Schmidt", or "Trek · FX 2". It may be blank. */
export function bareNameOf(kind: Kind, row: Row): string {
  const fields = namingFields(kind);
  const texts = [
    ...fields.map((field) => textIn(row, field)),
    ...namingReferences(kind).map((field) => referentNames.get(textIn(row, field)) ?? ""),
  ].filter((text) => text.trim() !== "");
  if (fields.length > 0 && fields.every(isPartOfName)) return texts.join(" ");
  return texts.map((text, at) => (at === 0 ? text : shortened(text, LONGEST_ADDITION))).join(" · ");
}

/** "Lyon Bistro (C101)", or with no name "Invoice 7", or with no code either the end of the id: "Line …4t7k2m". */
export function nameOf(kind: Kind, row: Row): string {
  const name = bareNameOf(kind, row);
  const code = textIn(row, codeField(kind));
  if (!name) return `${headingOf(kind.name)} ${code || `…${row.id.slice(-ID_ENDING)}`}`;
  return code && code !== name ? `${name} (${code})` : name;
}
