import type { ExplainedParameter } from "../../routes/me/explain-filters.ts";
import { call } from "../api/call.ts";
import { filtersOf } from "../list/view-query.ts";
import { apiPath } from "../model/model.ts";
import type { Kind } from "../model/outline.ts";
import { withQuery } from "../state/route.ts";
import { useLookUp } from "../state/use-load.ts";

/** A filter, as its alternatives. */
export type Filter = readonly ExplainedParameter[];

/** The address's filters, as the server reads them. If it can't be asked, each parameter stands as it was written. */
export function useFilters(kind: Kind, query: URLSearchParams): { filters: readonly Filter[]; isLoading: boolean } {
  const given = filtersOf(query);
  const path = apiPath(withQuery("/me/filters", { kind: kind.id, query: String(new URLSearchParams(given)) }));
  const { value, failure, isLoading } = useLookUp(path, async () => ({
    kind,
    data: given.length > 0 ? (await call<{ data: Filter[] }>(path)).data : [],
  }));
  if (failure)
    return { filters: given.map(([name, value]) => [{ name, value, path: name, comparison: null }]), isLoading };
  // Until the next answer comes, those that are still in the address stay.
  const known = value?.kind.id === kind.id ? value.data : [];
  return { filters: known.filter((filter) => filter.every(({ name, value }) => query.has(name, value))), isLoading };
}
