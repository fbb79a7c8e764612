import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { readPage } from "../../api/related.ts";
import { readRights } from "../../api/rights.ts";
import { apiPath } from "../../model/model.ts";
import type { Kind, Page } from "../../model/outline.ts";
import { isOfKind, useChanges } from "../../state/changes.ts";
import { withQuery } from "../../state/route.ts";
import { type Load, useLoad } from "../../state/use-load.ts";
import { Pager } from "../../ui/pager.tsx";

interface MembersQuery {
  /** None for the list of an entity that is not stored yet. */
  readonly path: string | undefined;
  readonly query?: Record<string, string>;
  readonly size: number;
  /** The members' kind, and then others. A change to an entity of any of them reads the list again. */
  readonly kinds: readonly [Kind, ...Kind[]];
  /** So does a new version of its owner, which tells of a save where there are no live changes. */
  readonly version: number | undefined;
  /** Set where the members can be changed, and so their rights are read too. */
  readonly isEdited?: boolean;
}

/** One of an entity's lists, a page at a time, kept up to date. */
export function useMembers({ path, query, size, kinds, version, isEdited }: MembersQuery): {
  load: Load<Page>;
  pager: VNode;
  offset: number;
} {
  const [offset, setOffset] = useState(0);
  const changes = useChanges((change) => kinds.some((kind) => isOfKind(change, kind)));
  const url = path && apiPath(withQuery(path, { ...query, limit: `${size}`, offset: `${offset}`, count: "true" }));
  const load = useLoad<Page>(
    `${url}`,
    async () => {
      const page = url ? await readPage(kinds[0], url) : { data: [], next: null };
      if (isEdited) await readRights(page.data);
      return page;
    },
    `${version} ${changes}`,
  );
  const { data, next, total = 0 } = load.value ?? {};
  useLayoutEffect(() => {
    if (data?.length === 0) setOffset(Math.max(0, Math.ceil(total / size) - 1) * size);
  }, [data]);
  const pager = (
    <Pager
      previous={offset > 0 ? () => setOffset(offset - size) : undefined}
      next={next ? () => setOffset(offset + size) : undefined}
    >
      {total > size && `${offset + 1}–${Math.min(offset + size, total)} of ${total.toLocaleString()}`}
    </Pager>
  );
  return { load, pager, offset };
}
