import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isEditable } from "../api/rights.ts";
import { BinButtons } from "../entity/deletion.tsx";
import { placeOf } from "../model/model.ts";
import { nameOf } from "../model/names.ts";
import type { Field, Kind, Row } from "../model/outline.ts";
import { changed, go, hrefOf, mayLeave, type Route, withQuery } from "../state/route.ts";
import { Loaded } from "../ui/states.tsx";
import { EntityTable } from "./entity-table.tsx";
import type { Matches } from "./read-matches.ts";
import { isSelectable } from "./selection/bulk-actions.ts";
import { SelectionBar } from "./selection/selection-bar.tsx";
import { useSelection } from "./selection/use-selection.ts";
import type { Editing } from "./table/cell.tsx";
import { ListPager } from "./table/list-pager.tsx";
import { moveByArrows } from "./table/move-by-arrows.ts";
import { NoRows } from "./table/no-rows.tsx";
import { useRows } from "./use-rows.ts";
import { finderValuesOf, fromFirstPage, matchOf } from "./view-query.ts";

interface ListingProps {
  kind: Kind;
  route: Route;
  /** The API's path for this view. */
  path: string;
  matches: Matches;
  columns: readonly Field[];
  isBin: boolean;
  /** The entity whose number or code was searched for. */
  exact: Row | undefined;
}

export function Listing({ kind, route, path, matches, columns, isBin, exact }: ListingProps): VNode {
  const { query } = route;
  const [open, setOpen] = useState<Editing["open"]>();
  const load = useRows(kind, route, path, open !== undefined);
  const scope = JSON.stringify([route.path, [...matchOf(query)], finderValuesOf(query)]);
  const selection = useSelection(kind, matches, scope, load.isLoading ? undefined : load.value);
  const box = useRef<HTMLDivElement>(null);
  const hasActed = useRef(false);
  useLayoutEffect(() => setOpen(undefined), [route.visit]);
  const focus = (): void => box.current?.focus({ preventScroll: true });
  // What was pressed may go, at once or with its row when the list has been read again.
  useLayoutEffect(() => {
    if (hasActed.current) setTimeout(() => document.activeElement === document.body && focus());
  });
  const readAgain = (): void => {
    hasActed.current = true;
    load.reload();
  };
  const change = (changes: Record<string, string>): void => {
    go(withQuery(route.path, changed(fromFirstPage(query), changes)));
    if ((box.current?.getBoundingClientRect().top ?? 0) >= 0) return;
    box.current?.scrollIntoView();
    if (!("sort" in changes)) focus();
  };
  const { data = [] } = load.value ?? {};
  const editing: Editing = {
    open,
    allows: isEditable,
    onOpen: (cell) => (!cell || mayLeave()) && setOpen(cell),
    onWritten: (row) => {
      load.show(row);
      readAgain();
    },
  };
  const clear = (): void => {
    hasActed.current = true;
    selection.clear();
  };
  const letGo = (rows: readonly Row[]): void => {
    selection.remove(rows);
    readAgain();
  };
  const binButtons = (row: Row): VNode => (
    <BinButtons kind={kind} row={row} onRestored={() => letGo([row])} onPurged={() => letGo([row])} />
  );
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the keys are pressed on the controls inside it.
    <div ref={box} class="listing" tabIndex={-1} onKeyDown={moveByArrows}>
      {exact && data.length > 1 && !isBin && !exact.deletedAt && (
        <p class="exact-match">
          Exact match: <a href={hrefOf(placeOf(kind, exact.id))}>{nameOf(kind, exact)}</a>
        </p>
      )}
      <Loaded load={load}>
        {(rows) =>
          data.length === 0 ? (
            <NoRows kind={kind} route={route} isBin={isBin} />
          ) : (
            <>
              <EntityTable
                kind={kind}
                rows={data}
                columns={columns}
                sort={query.get("sort") ?? ""}
                onSort={(sort) => change({ sort })}
                buttons={isBin ? binButtons : undefined}
                selection={isSelectable(kind, isBin) ? selection : undefined}
                editing={isBin ? undefined : editing}
                isSticky
              />
              <ListPager kind={kind} rows={rows} onChange={change} />
            </>
          )
        }
      </Loaded>
      <SelectionBar
        kind={kind}
        selection={selection}
        total={load.value?.total ?? 0}
        isBin={isBin}
        onClear={clear}
        onWritten={letGo}
        onClosed={() => {
          selection.refresh();
          readAgain();
        }}
      />
    </div>
  );
}
