import { allKinds } from "../model/model.ts";
import type { Kind, Row } from "../model/outline.ts";
import type { Route } from "../state/route.ts";
import { useLoad } from "../state/use-load.ts";
import { findByKey } from "./find-entities.ts";
import { anyOf, isIdOf, keyConditions, wordConditions, wordParameters } from "./search-terms.ts";

export interface ListSearch {
  /** The API's parameters for the text in the search box. */
  readonly parameters: Readonly<Record<string, string>>;
  /** The one entity that has the text as its number or code. */
  readonly exact?: Row | undefined;
  /** The parameters may still change. */
  readonly isPending?: boolean;
}

/**
 * The API's `search` ignores accents and has an index, but can't be one side of an `or`. So it is used unless some
 * entity has the text as a key, which takes a request to find out.
 */
export function useListSearch(kind: Kind, { query }: Route): ListSearch {
  const text = query.get("q")?.trim() ?? "";
  const keys = text ? keyConditions(kind, text, allKinds()) : [];
  const isId = allKinds().some((one) => isIdOf(one, text));
  const mustAsk = kind.searchable && keys.length > 0 && !isId;
  const probe = useLoad(mustAsk ? text : "", async () =>
    mustAsk ? findByKey(kind, text, { limit: "2", deleted: "include" }) : undefined,
  );
  if (text === "") return { parameters: {} };
  if (isId && keys.length > 0) return { parameters: anyOf(keys) };
  const either = anyOf([...keys, ...wordConditions(kind, text)]);
  if (!kind.searchable) return { parameters: either };
  if (mustAsk && probe.isLoading) return { parameters: either, isPending: true };
  if (mustAsk && probe.failure) return { parameters: either };
  const hits = (mustAsk && probe.value?.data) || [];
  if (hits.length === 0) return { parameters: wordParameters(kind, text) };
  return { parameters: either, exact: hits.length === 1 ? hits[0] : undefined };
}
