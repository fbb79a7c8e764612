import { keyFields, kindOf, offers, ownFields } from "./model.ts";
import type { Field, Kind } from "./outline.ts";
import { wordsOf } from "./words.ts";

const WHOLE_NAME = /^((full|display) ?)?name$/;
const GIVEN_NAME = /^(first|given|fore) ?names?$/;
const MIDDLE_NAME = /^middle ?names?$/;
const FAMILY_NAME = /^(last|family|sur) ?name$/;
/** The likeliest first. */
const TITLES = [/^title$/, /^label$/, /^subject$/];
const MOST_LEADING_TEXTS = 2;

const isNamed = (field: Field, pattern: RegExp): boolean => pattern.test(wordsOf(field.name));

export const isPartOfName = (field: Field): boolean =>
  [WHOLE_NAME, GIVEN_NAME, MIDDLE_NAME, FAMILY_NAME].some((pattern) => isNamed(field, pattern));

/** The texts that together name an entity, in the order in which they are read. */
export function namingFields(kind: Kind): Field[] {
  const texts = ownFields(kind).filter(({ type }) => type === "text");
  const find = (...patterns: RegExp[]): Field[] =>
    patterns.flatMap((pattern) => texts.find((field) => isNamed(field, pattern)) ?? []);
  const parts = find(GIVEN_NAME, MIDDLE_NAME, FAMILY_NAME);
  const name = texts.find((field) => field.name === "name");
  // Beside one part, `name` is the other: `name` and `surname`, or `firstName` and `name`.
  if (name) return parts.length === 1 ? [...find(GIVEN_NAME), name, ...find(FAMILY_NAME)] : [name];
  // A person's `title` is "Dr", or a job.
  const candidates = [find(WHOLE_NAME), parts.length > 1 ? parts : [], find(...TITLES).slice(0, 1), parts];
  return candidates.find((fields) => fields.length > 0) ?? leadingTexts(kind, texts);
}

/** A unique one needs no second, and a later one that is unique is shown as the code. */
function leadingTexts(kind: Kind, texts: readonly Field[]): Field[] {
  const [first, ...others] = texts.filter(({ nullable, searchable }) => searchable || !nullable);
  if (!first) return [];
  const keys = keyFields(kind);
  const telling = others.filter((field) => field.origin === "input" && !field.hasDefault && !keys.includes(field));
  return keys.includes(first) ? [first] : [first, ...telling].slice(0, MOST_LEADING_TEXTS);
}

/** The key that is shown beside the name. A name that is unique needs none. */
export function codeField(kind: Kind): Field | undefined {
  const naming = namingFields(kind);
  if (naming.some(({ unique }) => unique)) return undefined;
  return keyFields(kind).find((field) => !naming.includes(field) && field.type !== "uuid");
}

const hasOwnName = (kind: Kind): boolean => namingFields(kind).length > 0 || codeField(kind) !== undefined;

/** What names an entity that has no name or code: an order's line is known by its product. */
export function namingReferences(kind: Kind): Field[] {
  if (hasOwnName(kind)) return [];
  const references = ownFields(kind).filter(({ name, target }) => {
    const referred = kindOf(target);
    return name !== "parentId" && referred && offers(referred, "findById") && hasOwnName(referred);
  });
  const required = references.filter(({ nullable }) => !nullable);
  return (required.length > 0 ? required : references).slice(0, 2);
}

/** The fields whose values a name shows, other than the code. */
export const fieldsInName = (kind: Kind): Field[] => [...namingFields(kind), ...namingReferences(kind)];
