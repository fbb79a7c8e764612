import { type SQL, sql } from "drizzle-orm";
import type { Field } from "../../model/graph/field.ts";
import { LIMITS } from "../../model/limits.ts";
import { invalidQuery } from "../../model/problem.ts";
import { arrayLiteral } from "../../model/values/array.ts";
import { ALWAYS, allOf, type Condition } from "../plan.ts";
import { COUNT } from "../relation-count.ts";

/** What is looked for: `q` as one literal text, and `search` as words. */
export interface Sought {
  readonly q: string | undefined;
  readonly search: string | undefined;
}

/** A phone's keyboard types curled quotes. */
const PHRASE_OR_WORD = /["“„]([^"“”]*)["“”]|\S+/g;
const OPENING = /^["“„(¿¡,;]+/;
const CLOSING = /(?<![,;:.!?)])[,;:.!?)]+$/;
/** `kindred.searchable` leaves nothing of other characters, and every text holds nothing. */
const VISIBLE = /[^\p{Mark}\p{Cf}\s\u0640]/u;

export function planSearch(plural: string, fields: readonly Field[], sought: Sought): Condition {
  const [asked] = Object.entries(sought).find(([, text]) => text !== undefined) ?? [];
  if (asked && fields.length === 0)
    throw invalidQuery(asked, `No field of ${plural} can be searched. Use a filter instead.`);
  const words = wordsOf(sought.search);
  return allOf([
    sought.q?.trim() ? { type: "search", words: [sought.q], isLiteral: true, fields } : ALWAYS,
    words.length > 0 ? { type: "search", words, isLiteral: false, fields } : ALWAYS,
  ]);
}

/** Whether every row would be found. */
export function seeksNothing(option: keyof Sought, text: string): boolean {
  return option === "q" ? !VISIBLE.test(text.normalize("NFKD")) : wordsOf(text).length === 0;
}

/** Refuses a text with too many words, under the name of the option that gave it. */
export function checkWords(option: string, text: string): void {
  wordsOf(text, option);
}

/** Punctuation around a word is no part of it, unless there is nothing else. */
function wordsOf(text = "", option = "search"): string[] {
  const words = new Set<string>();
  for (const [bare, phrase] of text.matchAll(PHRASE_OR_WORD)) {
    const word = phrase?.trim() ?? (bare.replace(OPENING, "").replace(CLOSING, "") || bare);
    if (VISIBLE.test(word.normalize("NFKD")) && words.add(word).size > LIMITS.searchWords)
      throw invalidQuery(option, `May hold at most ${LIMITS.searchWords} words. Put quotes around a phrase.`);
  }
  return [...words];
}

export const RELEVANCE = "relevance";

/** What `sort=relevance` sorts by. The best match has the lowest value, and with nothing sought all rows tie. */
export function relevanceField(fields: readonly Field[], { q, search }: Sought): Field {
  const own = wordsOf(search);
  // Words that stand together, in the order given, score once more.
  const words = [...own, ...(own.length > 1 ? [own.join(" ")] : []), ...(q?.trim() ? [q] : [])];
  const formula = (column: (name: string) => SQL): SQL => {
    if (words.length === 0) return sql`0::integer`;
    const texts = fields.map((field) => sql`${column(field.column)}::text`);
    return sql`(-kindred.relevance(
      array[${sql.join(texts, sql.raw(", "))}], array(select kindred.searchable(unnest(${arrayLiteral(words)}::text[])))))`;
  };
  return { ...COUNT, name: RELEVANCE, formula };
}
