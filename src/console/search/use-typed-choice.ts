import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { failureOf } from "../api/http.ts";
import type { Kind } from "../model/outline.ts";
import { wordsOf } from "../model/words.ts";
import { findEntities, type Hit } from "./find-entities.ts";

const MOST_NAMESAKES = 100;
const SPELLING = new Intl.Collator("en", { sensitivity: "base" });

export interface TypedChoice {
  /** The text that was typed and is not a choice yet. */
  readonly typed: string | undefined;
  readonly problem: string | undefined;
  type(text: string | undefined): void;
  /** Picks the one entity that the text names, or else says why there is none. */
  settle(): Promise<boolean>;
}

/** Keeps typed text from passing for no choice: the input's form is not submitted until the text names one entity. */
export function useTypedChoice(
  kind: Kind,
  input: RefObject<HTMLInputElement | null>,
  onPick: (hit: Hit) => void,
): TypedChoice {
  const [{ typed, problem }, setState] = useState<{ typed?: string | undefined; problem?: string }>({});
  const latest = useRef({ typed, onPick });
  latest.current.onPick = onPick;
  const type = (text: string | undefined): void => {
    latest.current.typed = text;
    setState({ typed: text });
  };
  const settle = async (): Promise<boolean> => {
    const text = latest.current.typed;
    if (!text?.trim()) return true;
    const outcome = await entityNamed(kind, text.trim()).catch((error: unknown) => failureOf(error).message);
    if (latest.current.typed !== text) return latest.current.typed === undefined;
    if (typeof outcome === "string") {
      setState({ typed: text, problem: outcome });
      return false;
    }
    type(undefined);
    latest.current.onPick(outcome);
    return true;
  };
  useLayoutEffect(() => {
    const form = input.current?.form;
    let isWaiting = false;
    const holdBack = async (event: SubmitEvent): Promise<void> => {
      if (!latest.current.typed?.trim()) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      if (isWaiting) return;
      isWaiting = true;
      const isSettled = await settle();
      isWaiting = false;
      if (!isSettled) return input.current?.focus();
      // The form has to draw the choice before it can submit it.
      setTimeout(() => form?.isConnected && form.requestSubmit(event.submitter?.isConnected ? event.submitter : null));
    };
    const drop = (): void => type(undefined);
    form?.addEventListener("submit", holdBack, true);
    form?.addEventListener("reset", drop);
    return () => {
      form?.removeEventListener("submit", holdBack, true);
      form?.removeEventListener("reset", drop);
    };
  }, [kind.id]);
  return { typed, problem, type, settle };
}

/** A part of a name is not enough: "Ann" must not pick Joanna. */
async function entityNamed(kind: Kind, text: string): Promise<Hit | string> {
  const { data } = await findEntities(kind, text, MOST_NAMESAKES);
  const isCalled = ({ title }: Hit): boolean =>
    [title, title.replace(/ \([^()]*\)$/, "")].some((name) => SPELLING.compare(name, text) === 0);
  const [hit, another] = data.filter((one) => !one.deleted && (one.exact || isCalled(one)));
  if (another) return `Several ${wordsOf(kind.plural)} are called “${text}”. Pick one from the list.`;
  return hit ?? `No ${wordsOf(kind.name)} is called “${text}”. Pick one from the list, or empty the field.`;
}
