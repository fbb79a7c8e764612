import { useLayoutEffect } from "preact/hooks";
import { findRelated } from "../api/related.ts";
import { fieldOf, kindOf } from "../model/model.ts";
import type { Field, Kind } from "../model/outline.ts";
import { useLookUp } from "../state/use-load.ts";
import { type Texts, textOf } from "./typed-texts.ts";

interface Source {
  readonly field: Field;
  readonly target: Kind;
  readonly id: string;
  /** The name of the target's field. */
  readonly name: string;
}

/** The fields that are copied or suggested from the references that have been picked. */
export function sourcesOf(kind: Kind, texts: Texts): Source[] {
  return kind.fields.flatMap((field) => {
    const from = field.copyOf ?? (field.readOnly ? undefined : field.suggestion);
    const target = from && kindOf(fieldOf(kind, from.reference)?.target);
    const id = from && texts[from.reference];
    if (!from || !target || !id?.startsWith(`${target.prefix}_`) || field.type === "mapped") return [];
    return { field, target, id, name: from.field };
  });
}

/**
 * The values that are taken from the references that have been picked, such as an article's price. A value is undefined
 * until it has been read. `onShown` gets their texts, so that a save can store what is on screen.
 */
export function useCopies(kind: Kind, texts: Texts, onShown: (copies: Texts) => void): Record<string, unknown> {
  const sources = sourcesOf(kind, texts);
  const { value } = useLookUp(sources.map(({ id }) => id).join(), async () => {
    const read = sources.map(async ({ target, id }) => [id, await findRelated(target, id)] as const);
    return new Map(await Promise.all(read));
  });
  // With nothing to suggest, a field keeps what it had.
  const taken = sources.filter(
    ({ field, id, name }) => field.copyOf || !value?.has(id) || value.get(id)?.[name] != null,
  );
  const values = Object.fromEntries(taken.map(({ field, id, name }) => [field.name, value?.get(id)?.[name]]));
  const shown = Object.fromEntries(taken.map(({ field }) => [field.name, textOf(field, values[field.name])]));
  useLayoutEffect(() => onShown(shown), [JSON.stringify(shown)]);
  return values;
}
