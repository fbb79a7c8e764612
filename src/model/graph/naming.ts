import { memoize } from "../memoize.ts";
import { composeTitle } from "../title.ts";
import { asStored } from "./as-stored.ts";
import type { Field, Values } from "./field.ts";
import { fieldOf, type Kind, type Relation, referencesOf } from "./kind.ts";

// What people call an entity, and what they find it by. Each function takes the kind as the caller is shown it.

const WHOLE_NAME = /^(full|display)?name$/;
const GIVEN_NAME = /^(first|given|fore)names?$/;
const MIDDLE_NAME = /^middlenames?$/;
const FAMILY_NAME = /^(last|family|sur)name$/;
/** The likeliest first. */
const TITLES = [/^title$/, /^label$/, /^subject$/];
const MOST_PARTS = 2;

const isNamed = (field: Field, pattern: RegExp): boolean => pattern.test(field.name.replaceAll("_", "").toLowerCase());

export const isPartOfName = (field: Field): boolean =>
  [WHOLE_NAME, GIVEN_NAME, MIDDLE_NAME, FAMILY_NAME].some((pattern) => isNamed(field, pattern));

const ownFields = (kind: Kind): Field[] =>
  [...kind.fields.values()].filter(({ name, origin, hidden }) => name !== "id" && origin !== "stamp" && !hidden);

const textFields = (kind: Kind): Field[] => ownFields(kind).filter(({ type }) => type.name === "text");

const isUnique = (kind: Kind, { name }: Field): boolean =>
  kind.unique.some((names) => names.length === 1 && names[0] === name);

/** Where a search looks for words: the fields that are declared for it, or else every text. */
export const searchedFields = memoize((kind: Kind): readonly Field[] =>
  asStored(kind).search.length > 0
    ? kind.search.map((name) => fieldOf(kind, name))
    : textFields(kind).filter(({ conversion }) => !conversion),
);

/** The numbers and codes that people know an entity by: those that are unique, alone or below a parent, or counted. */
export function keyFields(kind: Kind): Field[] {
  const fields = ownFields(kind).filter(({ type }) => ["text", "integer", "bigint", "uuid"].includes(type.name));
  const isScoped = ({ name }: Field): boolean =>
    kind.unique.some((names) => names.length === 2 && names.includes("parentId") && names.includes(name));
  const unique = fields.filter((field) => isUnique(kind, field));
  return [...new Set([...unique, ...fields.filter(isScoped), ...fields.filter(({ rule }) => rule === "sequence")])];
}

/** The texts that together name an entity, in the order in which they are read. A single kind's name is enough. */
export const namingFields = memoize((kind: Kind): readonly Field[] => {
  if (kind.single) return [];
  const texts = textFields(kind);
  const find = (...patterns: RegExp[]): Field[] =>
    patterns.flatMap((pattern) => texts.find((field) => isNamed(field, pattern)) ?? []);
  const parts = find(GIVEN_NAME, MIDDLE_NAME, FAMILY_NAME);
  const name = texts.find((field) => field.name === "name");
  // Beside one part, `name` is the other: `name` and `surname`, or `firstName` and `name`.
  if (name) return parts.length === 1 ? [...find(GIVEN_NAME), name, ...find(FAMILY_NAME)] : [name];
  // A person's `title` is "Dr", or a job.
  const candidates = [find(WHOLE_NAME), parts.length > 1 ? parts : [], find(...TITLES).slice(0, 1), parts];
  return candidates.find((fields) => fields.length > 0) ?? leadingTexts(kind, texts);
});

/** A unique text needs no second, and a later one that is unique is shown as the code. */
function leadingTexts(kind: Kind, texts: readonly Field[]): Field[] {
  const [first, ...others] = texts.filter(({ name, nullable }) => kind.search.includes(name) || !nullable);
  if (!first) return [];
  const keys = keyFields(kind);
  const telling = others.filter((field) => field.origin === "input" && !field.default && !keys.includes(field));
  return keys.includes(first) ? [first] : [first, ...telling].slice(0, MOST_PARTS);
}

/** The key that is shown beside the name. A name that is unique needs none. */
export function codeField(kind: Kind): Field | undefined {
  const naming = namingFields(kind);
  if (kind.single || naming.some((field) => isUnique(kind, field))) return undefined;
  return keyFields(kind).find((field) => !naming.includes(field) && field.type.name !== "uuid");
}

const hasOwnName = (kind: Kind): boolean => namingFields(kind).length > 0 || codeField(kind) !== undefined;

/** What names an entity that has no name or code: an order's line is known by its product. */
export function namingReferences(kind: Kind, mayRead: (target: Kind) => boolean): Relation[] {
  if (kind.single || hasOwnName(kind)) return [];
  const references = referencesOf(kind).filter(
    ({ field, target }) => !field.hidden && mayRead(target) && hasOwnName(target),
  );
  const required = references.filter(({ field }) => !field.nullable);
  return (required.length > 0 ? required : references).slice(0, MOST_PARTS);
}

/** `included` are the naming references that were read with the entity. */
export function titleOf(kind: Kind, entity: Values, included: readonly Relation[] = []): string {
  const textIn = (field: Field | undefined): string => String((field && entity[field.name]) ?? "");
  const fields = namingFields(kind);
  const referents = included.map(({ name, target }) => (entity[name] ? titleOf(target, entity[name] as Values) : ""));
  return composeTitle({
    kindName: kind.name,
    id: kind.single ? undefined : String(entity.id),
    texts: [...fields.map(textIn), ...referents],
    isOneName: fields.length > 0 && fields.every(isPartOfName),
    code: textIn(codeField(kind)),
  });
}
