import { readPage } from "../api/related.ts";
import { allKinds, apiPath, fieldOf } from "../model/model.ts";
import type { Kind, Page, Row } from "../model/outline.ts";
import { withQuery } from "../state/route.ts";
import { anyOf, isIdOf, keyConditions, wordConditions, wordParameters } from "./search-terms.ts";

export interface Found {
  /** Those whose id, number or code it is come first. */
  readonly rows: readonly Row[];
  readonly isExact: boolean;
  readonly hasMore: boolean;
}

const NOTHING: Page = { data: [], next: null };

const list = (kind: Kind, query: Record<string, string>): Promise<Page> =>
  readPage(kind, apiPath(withQuery(kind.path, query)));

export async function findByKey(kind: Kind, text: string, more: Record<string, string>): Promise<Page> {
  const conditions = keyConditions(kind, text, allKinds());
  return conditions.length > 0 ? list(kind, { ...anyOf(conditions), ...more }) : NOTHING;
}

/** The best matches of a text, for a short list to pick from. */
export async function findEntities(kind: Kind, text: string, most: number): Promise<Found> {
  const limit = String(most);
  const hasWords = wordConditions(kind, text).length > 0 && !isIdOf(kind, text);
  const order: Record<string, string> = kind.searchable && !fieldOf(kind, "relevance") ? { sort: "relevance" } : {};
  const [byKey, byWords] = await Promise.all([
    findByKey(kind, text, { limit }),
    hasWords ? list(kind, { ...wordParameters(kind, text), ...order, limit }) : NOTHING,
  ]);
  const rows = [...new Map([...byKey.data, ...byWords.data].map((row) => [row.id, row])).values()];
  const hasMore = rows.length > most || Boolean(byKey.next ?? byWords.next);
  return { rows: rows.slice(0, most), isExact: byKey.data.length > 0, hasMore };
}
