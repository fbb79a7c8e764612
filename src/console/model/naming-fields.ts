import { fieldOf } from "./model.ts";
import type { Field, Kind } from "./outline.ts";

// The server decides what names an entity, and says so in the outline.

export const fieldsNamed = (kind: Kind, names: readonly string[]): Field[] =>
  names.flatMap((name) => fieldOf(kind, name) ?? []);

/** The texts that together name an entity, in the order in which they are read. */
export const namingFields = (kind: Kind): Field[] => fieldsNamed(kind, kind.naming.texts);

/** The key that is shown beside the name. */
export const codeField = (kind: Kind): Field | undefined => kind.fields.find(({ name }) => name === kind.naming.code);

/** What names an entity that has no name or code: an order's line is known by its product. */
export const namingReferences = (kind: Kind): Field[] => fieldsNamed(kind, kind.naming.references);

/** The fields whose values a name shows, other than the code. */
export const fieldsInName = (kind: Kind): Field[] => [...namingFields(kind), ...namingReferences(kind)];
