import { findRelated } from "../api/related.ts";
import { fieldOf, kindOf } from "../model/model.ts";
import type { Kind } from "../model/outline.ts";
import { useLoad } from "../state/use-load.ts";
import type { Texts } from "./typed-texts.ts";

/**
 * The values that the API will copy from the references that have been picked, such as an article's price. They are
 * shown and not sent, so the API still takes them as it stores the entity.
 */
export function useCopies(kind: Kind, texts: Texts): Record<string, unknown> {
  const copies = kind.fields.flatMap(({ name, type, copyOf }) => {
    const target = copyOf && kindOf(fieldOf(kind, copyOf.reference)?.target);
    const id = copyOf && texts[copyOf.reference];
    if (!target || !id?.startsWith(`${target.prefix}_`) || type === "mapped") return [];
    return { name, target, id, source: copyOf?.field ?? "" };
  });
  const ids = copies.map(({ id }) => id);
  const { value } = useLoad(ids.join(), () => Promise.all(copies.map(({ target, id }) => findRelated(target, id))));
  return Object.fromEntries(
    copies.flatMap(({ name, id, source }) => {
      const row = value?.find((one) => one?.id === id);
      return row ? [[name, row[source]]] : [];
    }),
  );
}
