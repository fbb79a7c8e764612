import { findRelated } from "../api/related.ts";
import { fieldOf } from "../model/model.ts";
import type { Kind, Row } from "../model/outline.ts";
import type { Route } from "../state/route.ts";
import { useLookUp } from "../state/use-load.ts";
import { findEntities } from "./find-entities.ts";

export interface ListSearch {
  /** The API's parameters for the text in the search box. */
  readonly parameters: Readonly<Record<string, string>>;
  /** The one entity that has the text as its number or code. */
  readonly exact?: Row | undefined;
}

export function useListSearch(kind: Kind, { query }: Route): ListSearch {
  const text = query.get("q")?.trim() ?? "";
  const { value } = useLookUp(`${kind.id} ${text}`, async () => {
    const [hit, another] = text ? (await findEntities(kind, text, 2)).data.filter(({ exact }) => exact) : [];
    return { text, exact: hit && !another ? await findRelated(kind, hit.id) : undefined };
  });
  if (text === "") return { parameters: {} };
  // A field that has the name of a parameter takes its place.
  const parameter = ["lookup", "search"].find((name) => !fieldOf(kind, name)) ?? "q";
  return { parameters: { [parameter]: text }, exact: value?.text === text ? value.exact : undefined };
}
