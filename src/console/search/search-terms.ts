import { fieldOf, keyFields, ownFields } from "../model/model.ts";
import type { Field, Kind } from "../model/outline.ts";
import { labelOf } from "../model/words.ts";

type Where = Readonly<Record<string, unknown>>;

/** With `MOST_WORDS`, this keeps a search within the API's limit on conditions. */
const MOST_FIELDS = 6;
const MOST_WORDS = 8;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

export const isIdOf = ({ prefix }: Kind, text: string): boolean =>
  new RegExp(`^${prefix}_[0-7][0-9a-hjkmnp-tv-z]{12}$`, "i").test(text);

/** Where words are looked for: the fields that are declared for it, or else the first texts. */
function wordFields(kind: Kind): Field[] {
  if (kind.searchable) return kind.fields.filter(({ searchable }) => searchable);
  return ownFields(kind)
    .filter(({ type, operators }) => type === "text" && operators.includes("contains"))
    .slice(0, MOST_FIELDS);
}

/** "name, notes, number or id". A derived field is mostly a copy of another, and is not named. */
export function describeSearch(kind: Kind): string {
  const fields = [...new Set([...wordFields(kind), ...keyFields(kind)])].filter(({ origin }) => origin !== "derived");
  const labels = fields.map((field) => labelOf(field).toLowerCase());
  return labels.length > 0 ? `${labels.join(", ")} or id` : "id";
}

/** The conditions under which the text is an entity's id, number or code, or the id of what it refers to. */
export function keyConditions(kind: Kind, text: string, kinds: readonly Kind[]): Where[] {
  if (isIdOf(kind, text)) return [{ id: text }];
  const target = kinds.find((one) => isIdOf(one, text));
  if (target) return kind.fields.filter((field) => field.target === target.id).map(({ name }) => ({ [name]: text }));
  return keyFields(kind).flatMap((field) => {
    const condition = equalTo(field, text);
    return condition ? { [field.name]: condition } : [];
  });
}

/** Nothing where the field can't hold the text, since the API would refuse the whole query. */
function equalTo({ type, schema }: Field, text: string): Where | undefined {
  if (type === "text") return { ieq: text };
  if (type === "uuid") return UUID.test(text) ? { eq: text } : undefined;
  const digits = /^#?(\d{1,18})$/.exec(text)?.[1];
  if (digits === undefined) return undefined;
  if (type === "bigint") return { eq: String(BigInt(digits)) };
  return Number(digits) <= Number(schema.maximum ?? 2 ** 31 - 1) ? { eq: Number(digits) } : undefined;
}

/** Every word is in some field. Unlike the API's `search` it heeds accents, but it can be one side of an `or`. */
export function wordConditions(kind: Kind, text: string): Where[] {
  const fields = wordFields(kind).slice(0, MOST_FIELDS);
  const words = Array.from(text.matchAll(/"([^"]+)"|\S+/g), ([bare, phrase]) => phrase ?? bare).slice(0, MOST_WORDS);
  const inSomeField = (word: string): Where => ({ or: fields.map(({ name }) => ({ [name]: { contains: word } })) });
  return fields.length > 0 ? [{ and: words.map(inSomeField) }] : [];
}

export const anyOf = (conditions: readonly Where[]): { filter: string } => ({
  filter: JSON.stringify({ or: conditions }),
});

/** The parameters that look for the words alone, by the API's own search where the kind has one. */
export function wordParameters(kind: Kind, text: string): Record<string, string> {
  if (!kind.searchable) return anyOf(wordConditions(kind, text));
  return fieldOf(kind, "search") ? { q: text } : { search: text };
}
