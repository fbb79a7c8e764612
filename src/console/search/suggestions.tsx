import type { RefObject, VNode } from "preact";
import { useRef } from "preact/hooks";
import type { Hit } from "./find-entities.ts";
import { useCombobox } from "./use-combobox.ts";

interface SuggestionsProps {
  id: string;
  label: string;
  hits: readonly Hit[];
  input: RefObject<HTMLInputElement | null>;
  note: string;
  onPick(hit: Hit): void;
}

/** The list of a combobox. It floats by its parent, so that no dialog or table cuts it off. The focus stays in the box. */
export function Suggestions({ id, label, hits, input, note, onPick }: SuggestionsProps): VNode {
  const list = useRef<HTMLDivElement>(null);
  useCombobox(
    input,
    list,
    hits.map((hit) => hit.id),
  );
  const hasTwin = (hit: Hit): boolean => hits.some((other) => other !== hit && other.title === hit.title);
  const pick = (event: MouseEvent): void => {
    const hit = hits.find((one) => one.id === (event.target as HTMLElement).dataset.id);
    if (hit) onPick(hit);
  };
  return (
    // biome-ignore lint/a11y: the combobox has the keys, and this only keeps the focus there.
    <div class="suggestions" onMouseDown={(event) => event.preventDefault()} onClick={pick}>
      <div ref={list} id={id} role="listbox" aria-label={label} hidden={hits.length === 0}>
        {hits.map((hit) => (
          <div key={hit.id} id={`${id}-${hit.id}`} role="option" tabIndex={-1} dir="auto" data-id={hit.id}>
            {hasTwin(hit) ? `${hit.title} (${hit.id})` : hit.title}
          </div>
        ))}
      </div>
      <p class="note" role="status">
        {note}
      </p>
    </div>
  );
}
