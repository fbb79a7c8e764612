import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { findRelated } from "../api/related.ts";
import { kindOf, placeOf } from "../model/model.ts";
import { nameOf } from "../model/names.ts";
import type { Kind } from "../model/outline.ts";
import { headingOf, wordsOf } from "../model/words.ts";
import { hrefOf, withQuery } from "../state/route.ts";
import { useLoad, useLookUp } from "../state/use-load.ts";
import { Dialog } from "../ui/dialogs/dialog.tsx";
import { Icon } from "../ui/icon.tsx";
import { findEverywhere, type Hit, kindOfHit, type SearchResult, searchNameOf } from "./find-entities.ts";
import { useCombobox } from "./use-combobox.ts";
import { usePaused } from "./use-paused.ts";

/** The arrow keys move through the results, and Enter in the box opens the first, once it has arrived. */
export function SearchDialog({ onClose }: { onClose(): void }): VNode {
  const [typed, setTyped] = useState("");
  const [isEntered, setEntered] = useState(false);
  const text = usePaused(typed.trim());
  const load = useLoad(text, async () => (text ? findEverywhere(text) : undefined));
  const isBusy = load.isLoading || text !== typed.trim();
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!isEntered || isBusy) return;
    setEntered(false);
    if (!load.failure) list.current?.querySelector("a")?.click();
  }, [isEntered, isBusy]);
  const input = useRef<HTMLInputElement>(null);
  useCombobox(input, list, load.value?.data.map(({ id }) => id) ?? []);
  const enter = (event: Event): void => {
    event.preventDefault();
    setEntered(true);
  };
  const count = load.value?.data.length;
  return (
    <Dialog title="Search everything" onClose={onClose}>
      <form class="findings" onSubmit={enter}>
        <div class="search">
          <Icon name="search" />
          <input
            ref={input}
            role="combobox"
            autocomplete="off"
            aria-expanded={false}
            aria-label="Words, a number, a code or an id"
            placeholder="Words, a number, a code or an id"
            value={typed}
            onInput={(event) => setTyped(event.currentTarget.value)}
          />
        </div>
        <p class="note" role="status">
          {count === undefined ? "Looks in every kind that you may read." : summaryOf(count)}
        </p>
        {load.failure && (
          <p class="notice bad" role="alert">
            The search failed. {load.failure.message}
          </p>
        )}
        <div aria-busy={isBusy}>
          <div ref={list} role="listbox" aria-label="Results" hidden={!count}>
            {load.value && <Results findings={load.value} text={text} onPick={onClose} />}
          </div>
        </div>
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

function Results({ findings, text, onPick }: { findings: SearchResult; text: string; onPick(): void }): VNode {
  const groups = [...Map.groupBy(findings.data, kindOfHit)];
  return (
    <>
      {groups.map(
        ([kind, hits]) =>
          kind && (
            // biome-ignore lint/a11y/useSemanticElements: a listbox can't hold a fieldset.
            <div key={kind.id} role="group" aria-label={headingOf(kind.plural)}>
              <div class="overline" aria-hidden="true">
                {headingOf(kind.plural)}
              </div>
              {hits.map((hit) => (
                <a key={hit.id} role="option" href={hrefOf(placeOf(kind, hit.id))} onClick={onPick}>
                  <bdi>{hit.title}</bdi> <Whereabouts kind={kind} hit={hit} />
                </a>
              ))}
              {findings.truncated.includes(searchNameOf(kind)) && (
                <a role="option" class="more" href={hrefOf(withQuery(kind.path, { q: text }))} onClick={onPick}>
                  All matching {wordsOf(kind.plural)}
                </a>
              )}
            </div>
          ),
      )}
    </>
  );
}

/** Children often share a name, and their parents tell them apart. */
function Whereabouts({ kind, hit }: { kind: Kind; hit: Hit }): VNode {
  const above = kindOf(kind.parent);
  const { value } = useLookUp(hit.id, async () =>
    above && hit.parentId ? findRelated(above, hit.parentId) : undefined,
  );
  const parent = above && value ? `in ${nameOf(above, value)}` : "";
  return <span class="faint">{hit.deleted ? "in the recycle bin" : parent}</span>;
}
