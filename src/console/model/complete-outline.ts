import type { Outline as SentOutline } from "../../openapi/outline/outline-types.ts";
import type { Outline } from "./outline.ts";

/** The API gives the stamps, and each type's operators, only once. This gives them to each kind and field. */
export function completeOutline(outline: SentOutline): Outline {
  const kinds = outline.kinds.map((kind) => ({
    ...kind,
    fields: [...kind.fields, ...outline.stamps].map((field) => ({
      ...field,
      operators: field.operators ?? outline.operators[field.type] ?? [],
    })),
  }));
  return { ...outline, kinds };
}
