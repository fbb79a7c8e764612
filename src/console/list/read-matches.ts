import { LIMITS } from "../../model/limits.ts";
import { Failure } from "../api/http.ts";
import { readPage } from "../api/related.ts";
import { parametersFor } from "../filter/filter-parameters.ts";
import { apiPath } from "../model/model.ts";
import type { Kind, Row } from "../model/outline.ts";
import { changed, withQuery } from "../state/route.ts";

/** The most entities that are selected together, or charted from a finder. */
export const MOST_MATCHES = 5_000;
const LARGEST_PAGE = 500;

/** A list or a finder, with the API's parameters that choose and order its entities. */
export interface Matches {
  readonly place: string;
  readonly query: URLSearchParams;
}

/** The query, narrowed to these entities. Give at least one id. */
export function withIds(query: URLSearchParams, ids: readonly string[]): URLSearchParams {
  const lists = [...Map.groupBy(ids, (_, at) => Math.floor(at / LIMITS.listValues)).values()];
  const narrowed = new URLSearchParams(query);
  for (const [name, value] of parametersFor(
    lists.map((list) => ["id.in", list.join()]),
    query,
  ))
    narrowed.append(name, value);
  return narrowed;
}

/** Reads every page. It fails rather than give only some of the matches. */
export async function readMatches(kind: Kind, { place, query }: Matches, read = readPage): Promise<Row[]> {
  const rows: Row[] = [];
  let cursor: string | null = "";
  while (cursor !== null) {
    if (rows.length >= MOST_MATCHES)
      throw new Failure({ status: 400, detail: `More than ${MOST_MATCHES.toLocaleString()} match. Add a filter.` });
    const paging = { limit: String(LARGEST_PAGE), cursor, offset: "", count: "" };
    const page = await read(kind, apiPath(withQuery(place, changed(query, paging))));
    rows.push(...page.data);
    cursor = page.next;
  }
  return rows;
}
