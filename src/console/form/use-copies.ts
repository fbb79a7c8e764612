import { useLayoutEffect } from "preact/hooks";
import { findRelated } from "../api/related.ts";
import { fieldOf, kindOf } from "../model/model.ts";
import type { Kind } from "../model/outline.ts";
import { useLoad } from "../state/use-load.ts";
import { type Texts, textOf } from "./typed-texts.ts";

/**
 * The values that are copied from the references that have been picked, such as an article's price. A value is undefined
 * until it has been read. `onShown` gets their texts, so that a save can store what is on screen.
 */
export function useCopies(kind: Kind, texts: Texts, onShown: (copies: Texts) => void): Record<string, unknown> {
  const copies = kind.fields.flatMap((field) => {
    const { type, copyOf } = field;
    const target = copyOf && kindOf(fieldOf(kind, copyOf.reference)?.target);
    const id = copyOf && texts[copyOf.reference];
    if (!target || !id?.startsWith(`${target.prefix}_`) || type === "mapped") return [];
    return { field, target, id, source: copyOf?.field ?? "" };
  });
  const ids = copies.map(({ id }) => id);
  const { value } = useLoad(ids.join(), () => Promise.all(copies.map(({ target, id }) => findRelated(target, id))));
  const values = Object.fromEntries(
    copies.map(({ field, id, source }) => [field.name, value?.find((one) => one?.id === id)?.[source]]),
  );
  const shown = Object.fromEntries(copies.map(({ field }) => [field.name, textOf(field, values[field.name])]));
  useLayoutEffect(() => onShown(shown), [JSON.stringify(shown)]);
  return values;
}
