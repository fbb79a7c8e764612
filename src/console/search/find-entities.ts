import type { Hit, SearchResult } from "../../repository/types/store-types.ts";
import { call } from "../api/call.ts";
import { allKinds, apiPath } from "../model/model.ts";
import type { Kind } from "../model/outline.ts";
import { withQuery } from "../state/route.ts";

export type { Hit, SearchResult };

/** What the server's search calls the kind. */
export const searchNameOf = ({ domain, name }: Kind): string => `${domain}.${name}`;

export const kindOfHit = (hit: Hit): Kind | undefined => allKinds().find((kind) => searchNameOf(kind) === hit.kind);

export const findEverywhere = (q: string): Promise<SearchResult> => call(apiPath(withQuery("/me/search", { q })));

export const findEntities = (kind: Kind, q: string, limit: number): Promise<SearchResult> =>
  call(apiPath(withQuery("/me/search", { q, kinds: searchNameOf(kind), limit: String(limit) })));
