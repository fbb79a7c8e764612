import { signInState } from "../state/session.ts";
import type { Field, Kind } from "./outline.ts";
import { headingOf } from "./words.ts";

export { offers } from "./abilities.ts";

export const allKinds = (): readonly Kind[] => signInState.value.session?.outline?.kinds ?? [];

export const kindOf = (id: string | null | undefined): Kind | undefined => allKinds().find((kind) => kind.id === id);

/** An entity's place in the console. The same path follows the version in the API. */
export const placeOf = (kind: Kind, id: string): string =>
  id === kind.singleId ? kind.path : `${kind.path}/${encodeURIComponent(id)}`;

/** What the menu calls a kind. */
export const menuNameOf = ({ name, plural, singleId }: Kind): string => headingOf(singleId ? name : plural);

export const apiPath = (place: string): string => `${signInState.value.session?.outline?.base}${place}`;

export const fieldOf = (kind: Kind, name: string): Field | undefined => kind.fields.find((one) => one.name === name);

/** All but the id and the stamps. */
export const ownFields = (kind: Kind): Field[] =>
  kind.fields.filter(({ name, origin }) => name !== "id" && origin !== "stamp");

export const isNumeric = ({ type }: Field): boolean => ["integer", "float", "bigint", "decimal"].includes(type);

export const isOrdered = ({ operators }: Field): boolean => operators.includes("gt");

/** For an array of plain values, a field that stands for one of them. */
export function memberFieldOf(field: Field): Field | undefined {
  const { element } = field;
  if (!element || ["json", "array", "mapped"].includes(element.type)) return undefined;
  return { ...field, element: undefined, ...element, nullable: false, required: false };
}
