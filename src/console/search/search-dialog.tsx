import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { findRelated } from "../api/related.ts";
import { kindOf, placeOf } from "../model/model.ts";
import { nameOf } from "../model/names.ts";
import type { Kind, Row } from "../model/outline.ts";
import { headingOf, wordsOf } from "../model/words.ts";
import { hrefOf, withQuery } from "../state/route.ts";
import { useLoad } from "../state/use-load.ts";
import { Dialog } from "../ui/dialogs/dialog.tsx";
import { Icon } from "../ui/icon.tsx";
import { type Findings, findEverywhere } from "./find-everywhere.ts";
import { usePaused } from "./use-paused.ts";

/** The arrow keys move through the results, and Enter in the box opens the first, once it has arrived. */
export function SearchDialog({ onClose }: { onClose(): void }): VNode {
  const [typed, setTyped] = useState("");
  const [isEntered, setEntered] = useState(false);
  const text = usePaused(typed.trim());
  const load = useLoad(text, async () => (text ? findEverywhere(text) : undefined));
  const isBusy = load.isLoading || text !== typed.trim();
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => {
    if (!isEntered || isBusy) return;
    setEntered(false);
    form.current?.querySelector("a")?.click();
  }, [isEntered, isBusy]);
  const step = (event: KeyboardEvent): void => {
    // In a search box, the browser would only empty it.
    if (event.key === "Escape") onClose();
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    const stops = [...(form.current?.querySelectorAll<HTMLElement>("input, a") ?? [])];
    stops.at((stops.indexOf(event.target as HTMLElement) + by) % stops.length)?.focus();
  };
  const enter = (event: Event): void => {
    event.preventDefault();
    setEntered(true);
  };
  const count = load.value?.groups.reduce((sum, { rows }) => sum + rows.length, 0);
  return (
    <Dialog title="Search everything" onClose={onClose}>
      <form ref={form} class="findings" onKeyDown={step} onSubmit={enter}>
        <div class="search">
          <Icon name="search" />
          <input
            type="search"
            aria-label="Words, a number, a code or an id"
            placeholder="Words, a number, a code or an id"
            value={typed}
            onInput={(event) => setTyped(event.currentTarget.value)}
          />
        </div>
        <p class="note" role="status">
          {count === undefined ? "Looks in every kind that you may read." : summaryOf(count)}
        </p>
        <div aria-busy={isBusy}>{load.value && <Results findings={load.value} text={text} onPick={onClose} />}</div>
        <div class="buttons end">
          <button type="button" onClick={onClose}>
            Close
          </button>
        </div>
      </form>
    </Dialog>
  );
}

const summaryOf = (count: number): string => (count ? `${count} shown. Enter opens the first.` : "Nothing matches.");

function Results({ findings, text, onPick }: { findings: Findings; text: string; onPick(): void }): VNode {
  const { groups, missed, reason } = findings;
  return (
    <>
      {groups.map(({ kind, rows, hasMore }) => (
        <div key={kind.id}>
          <h3 class="overline">{headingOf(kind.plural)}</h3>
          <ul>
            {rows.map((row) => (
              <li key={row.id}>
                <a href={hrefOf(placeOf(kind, row.id))} onClick={onPick}>
                  <bdi>{nameOf(kind, row)}</bdi> <Whereabouts kind={kind} row={row} />
                </a>
              </li>
            ))}
            {hasMore && (
              <li>
                <a class="more" href={hrefOf(withQuery(kind.path, { q: text }))} onClick={onPick}>
                  All matching {wordsOf(kind.plural)}
                </a>
              </li>
            )}
          </ul>
        </div>
      ))}
      {reason && (
        <p class="notice bad" role="alert">
          Not searched: {missed.map(({ plural }) => wordsOf(plural)).join(", ")}. {reason}
        </p>
      )}
    </>
  );
}

/** Children often share a name, and their parents tell them apart. */
function Whereabouts({ kind, row }: { kind: Kind; row: Row }): VNode {
  const above = kindOf(kind.parent);
  const { value } = useLoad(row.id, async () => (above && row.parentId ? findRelated(above, row.parentId) : undefined));
  const parent = above && value ? `in ${nameOf(above, value)}` : "";
  return <span class="faint">{row.deletedAt ? "in the recycle bin" : parent}</span>;
}
