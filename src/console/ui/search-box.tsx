import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Kind } from "../model/outline.ts";
import { wordsOf } from "../model/words.ts";
import { describeSearch } from "../search/search-terms.ts";
import { PAUSE_MS } from "../search/use-paused.ts";
import { Icon } from "./icon.tsx";

interface SearchBoxProps {
  kind: Kind;
  value: string;
  onSearch(text: string): void;
}

/** Searches once the typing pauses, or on Enter, and says which fields it looks in. */
export function SearchBox({ kind, value, onSearch }: SearchBoxProps): VNode {
  const [text, setText] = useState(value);
  // A list that redraws as others write must not put the search off.
  const latest = useRef(onSearch);
  latest.current = onSearch;
  useLayoutEffect(() => setText(value), [value]);
  useLayoutEffect(() => {
    const timer = text === value ? undefined : setTimeout(() => latest.current(text), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text, value]);
  const searchOnEnter = (event: KeyboardEvent): void => {
    if (event.key !== "Enter") return;
    // The form around it, if there is one, is not for searching.
    event.preventDefault();
    if (text !== value) onSearch(text);
  };
  const searched = describeSearch(kind);
  return (
    <div class="search">
      <Icon name="search" />
      <input
        type="search"
        aria-label={`Search ${wordsOf(kind.plural)}`}
        placeholder={searched.replace(/^./, (first) => first.toUpperCase())}
        title={`Search by ${searched}`}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
        onKeyDown={searchOnEnter}
      />
    </div>
  );
}
