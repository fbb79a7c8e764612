import { useLayoutEffect, useState } from "preact/hooks";
import { readPage } from "../api/related.ts";
import { readRights } from "../api/rights.ts";
import { kindOf } from "../model/model.ts";
import type { Kind, Page, Row } from "../model/outline.ts";
import { isOfKind, useChanges } from "../state/changes.ts";
import type { Route } from "../state/route.ts";
import { type Load, useLoad } from "../state/use-load.ts";
import { pageOf, pageSizeOf } from "./view-query.ts";

export interface Rows extends Page {
  readonly page: number;
  readonly size: number;
  /** The view that they were read for. */
  readonly view: string;
}

export interface LiveRows extends Load<Rows> {
  /** Shows a row as a write has answered it, until the list has caught up. */
  show(row: Row): void;
}

/** A page of a list, read again when others change its kind or a related one, except while `isHeld`. */
export function useRows(kind: Kind, { query, visit }: Route, path: string, isHeld: boolean): LiveRows {
  const watched = [kind, ...kind.relations.flatMap(({ target, link }) => [kindOf(target), kindOf(link)])];
  const changes = useChanges((change) => watched.some((one) => one && isOfKind(change, one)));
  const [heeded, heed] = useState(changes);
  const [written, setWritten] = useState<Row>();
  const view = `${visit} ${path}`;
  const load = useLoad(
    path,
    async (): Promise<Rows> => {
      const page = await readPage(kind, path);
      await readRights(page.data);
      return { ...page, page: pageOf(query), size: pageSizeOf(query), view };
    },
    `${visit} ${heeded}`,
  );
  // A change waits for the answer that is on its way, or a busy tenant's list would never get one.
  useLayoutEffect(() => {
    if (!load.isLoading && !isHeld) heed(changes);
  }, [load.isLoading, isHeld, changes]);
  const newest = (row: Row): Row => (row.id === written?.id && row.version < written.version ? written : row);
  const value = load.value && { ...load.value, data: load.value.data.map(newest) };
  return { ...load, value, isLoading: load.isLoading && value?.view !== view, show: setWritten };
}
