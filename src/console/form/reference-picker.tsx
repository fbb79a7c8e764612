import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { findRelated } from "../api/related.ts";
import { menuNameOf, offers } from "../model/model.ts";
import { nameOf } from "../model/names.ts";
import type { Kind } from "../model/outline.ts";
import { wordsOf } from "../model/words.ts";
import { findEntities, type Hit } from "../search/find-entities.ts";
import { Suggestions } from "../search/suggestions.tsx";
import { usePaused } from "../search/use-paused.ts";
import { useTypedChoice } from "../search/use-typed-choice.ts";
import { useLoad, useLookUp } from "../state/use-load.ts";
import type { ControlAttributes } from "../ui/labelled.tsx";
import type { Choice } from "../ui/select.tsx";
import { Select } from "../ui/select.tsx";

const MOST_CHOICES = 50;

interface PickerProps {
  tie: ControlAttributes;
  kind: Kind;
  /** The choice of nothing, if there is one. Emptying the box makes it. */
  none: readonly Choice[];
  id: string;
  onPick(id: string): void;
}

/** Finds an entity by its name, code or id. Where the caller may not list them, it takes an id. */
export function ReferencePicker(props: PickerProps): VNode {
  const { tie, kind, none, id, onPick } = props;
  if (offers(kind, "findMany")) return <Combobox {...props} />;
  if (kind.singleId)
    return <Select {...tie} choices={[...none, [kind.singleId, menuNameOf(kind)]]} value={id} onPick={onPick} />;
  return (
    <input
      {...tie}
      value={id}
      placeholder={`${kind.prefix}_…`}
      onInput={(event) => onPick(event.currentTarget.value)}
    />
  );
}

function Combobox({ tie, kind, none, id, onPick }: PickerProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  const [isOpen, setOpen] = useState(false);
  const [picked, setPicked] = useState<Hit>();
  const close = (): void => setOpen(false);
  const pick = (hit: Hit): void => {
    setPicked(hit);
    choice.type(undefined);
    close();
    onPick(hit.id);
  };
  const choice = useTypedChoice(kind, input, pick);
  const typed = choice.typed?.trim() ?? "";
  const text = usePaused(typed);
  const found = useLoad(`${kind.id} ${isOpen} ${text}`, async () =>
    isOpen ? { text, ...(await findEntities(kind, text, MOST_CHOICES)) } : undefined,
  );
  const answer = isOpen && found.value?.text === typed ? found.value : undefined;
  const hits = answer?.data.filter(({ deleted }) => !deleted) ?? [];
  const stored = useLookUp(id, async () => (id && picked?.id !== id ? findRelated(kind, id) : undefined)).value;
  const title = picked?.id === id ? picked.title : stored?.id === id ? nameOf(kind, stored) : id;
  // The name may arrive after the box was focused, and typing must still replace all of it.
  useLayoutEffect(() => {
    if (choice.typed === undefined && document.activeElement === input.current) input.current?.select();
  }, [title]);

  const type = (value: string): void => {
    choice.type(value === "" ? undefined : value);
    setOpen(true);
    if (value.trim() === "" && id !== "") onPick("");
  };
  /** Opens and closes the list. Moving in it and picking from it are done before the key bubbles up to here. */
  const press = (event: KeyboardEvent): void => {
    if (event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") setOpen(true);
    else if (event.key === "Enter" && event.defaultPrevented) close();
    else if (event.key === "Enter" && typed) void choice.settle();
    else if (event.key === "Escape" && isOpen) close();
    else if (event.key === "Escape" && typed) choice.type(undefined);
    else return;
    // The dialog or the form around the box has its own use for these keys.
    event.preventDefault();
    event.stopPropagation();
  };
  const leave = (): void => {
    close();
    void choice.settle();
  };
  const plural = wordsOf(kind.plural);
  const summary = answer?.truncated.length ? "Type to narrow the list." : hits.length ? "" : `No ${plural} match.`;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the keys are pressed in the input.
    <div class="combobox" onKeyDown={press} aria-busy={isOpen && !answer && !found.failure}>
      <input
        {...tie}
        ref={input}
        role="combobox"
        autocomplete="off"
        spellcheck={false}
        aria-autocomplete="list"
        aria-expanded={false}
        aria-controls={`${tie.id}-choices`}
        aria-invalid={choice.problem ? true : tie["aria-invalid"]}
        aria-describedby={choice.problem ? `${tie.id}-problem` : tie["aria-describedby"]}
        placeholder={none.length > 0 ? "None" : `Find among ${plural}`}
        value={choice.typed ?? title}
        onInput={(event) => type(event.currentTarget.value)}
        onClick={() => setOpen(true)}
        onFocus={(event) => event.currentTarget.select()}
        onBlur={leave}
      />
      {choice.problem && (
        <p id={`${tie.id}-problem`} class="note bad" role="alert">
          {choice.problem}
        </p>
      )}
      {isOpen && (
        <Suggestions
          id={`${tie.id}-choices`}
          label={`Matching ${plural}`}
          hits={hits}
          input={input}
          note={answer ? summary : (found.failure?.message ?? "Searching…")}
          onPick={pick}
        />
      )}
    </div>
  );
}
