import { changed } from "../state/route.ts";

/**
 * The address holds the API's own parameters, and these of the console's. A filter that the console writes always
 * spells out its operator, so a field may have any of these names.
 */
const OF_THE_VIEW = ["q", "sort", "page", "cursor", "limit", "by", "sum", "columns", "finder"];
/** Goes before the name of a finder's parameter, which may be a field's too. */
export const OF_THE_FINDER = "finder:";

export const PAGE_SIZE = 25;
export const PAGE_SIZES = [10, PAGE_SIZE, 50, 100];
/** The API's limit. Past it only a cursor leads on. */
export const LARGEST_OFFSET = 10_000;

export const filtersOf = (query: URLSearchParams): [string, string][] =>
  [...query].filter(([name]) => !OF_THE_VIEW.includes(name) && !name.startsWith(OF_THE_FINDER));

/** What chooses the entities: the filters and the search. */
export const matchOf = (query: URLSearchParams): URLSearchParams =>
  changed(new URLSearchParams(filtersOf(query)), { q: query.get("q")?.trim() });

/** The query with these parameters in place of the text in the search box. */
export const withSearch = (query: URLSearchParams, search: Readonly<Record<string, string>>): URLSearchParams =>
  new URLSearchParams([...changed(query, { q: "" }), ...Object.entries(search)]);

export const finderValuesOf = (query: URLSearchParams): Record<string, string> =>
  Object.fromEntries(
    [...query].flatMap(([name, value]) =>
      name.startsWith(OF_THE_FINDER) ? [[name.slice(OF_THE_FINDER.length), value]] : [],
    ),
  );

export const withoutFinder = (query: URLSearchParams): URLSearchParams =>
  new URLSearchParams([...query].filter(([name]) => name !== "finder" && !name.startsWith(OF_THE_FINDER)));

export const pageOf = (query: URLSearchParams): number => Math.max(1, Math.trunc(Number(query.get("page"))) || 1);

export const pageSizeOf = (query: URLSearchParams): number =>
  PAGE_SIZES.find((size) => String(size) === query.get("limit")) ?? PAGE_SIZE;

export const fromFirstPage = (query: URLSearchParams): URLSearchParams => changed(query, { page: "", cursor: "" });

export function listQuery(query: URLSearchParams, isBin: boolean): URLSearchParams {
  const cursor = query.get("cursor") ?? "";
  const skipped = (pageOf(query) - 1) * pageSizeOf(query);
  return changed(matchOf(query), {
    ...finderValuesOf(query),
    ...(isBin && { deleted: "only" }),
    sort: query.get("sort") ?? (isBin ? "-deletedAt" : ""),
    limit: String(pageSizeOf(query)),
    cursor,
    offset: cursor || skipped === 0 ? "" : String(skipped),
    count: "true",
  });
}
