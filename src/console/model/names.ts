import { composeName, composeTitle, type TitleParts } from "../../model/title.ts";
import { signInState } from "../state/session.ts";
import { namingFields } from "./naming-fields.ts";
import type { Kind, Row } from "./outline.ts";

/** By id, the names of the entities that others are named after. `readReferents` fills it. */
export const referentNames = new Map<string, string>();

signInState.subscribe(() => referentNames.clear());

function titlePartsOf(kind: Kind, row: Row): TitleParts {
  const { texts, references, code } = kind.naming;
  const textIn = (name: string): string => String(row[name] ?? "");
  return {
    kindName: kind.name,
    id: kind.singleId ? undefined : row.id,
    texts: [...texts.map(textIn), ...references.map((name) => referentNames.get(textIn(name)) ?? "")],
    isOneName: texts.length > 0 && namingFields(kind).every(({ partOfName }) => partOfName),
    code: code === null ? "" : textIn(code),
  };
}

/** The entity's title without its code. It may be blank. */
export const bareNameOf = (kind: Kind, row: Row): string => composeName(titlePartsOf(kind, row));

/** The title that the server's search gives the entity too. */
export const nameOf = (kind: Kind, row: Row): string => composeTitle(titlePartsOf(kind, row));
