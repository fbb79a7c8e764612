import type { Outline as SentOutline } from "../../openapi/outline/outline-types.ts";
import type { Outline } from "./outline.ts";

/** Gives each field its operators, which the API leaves out where they are those of the field's type. */
export function completeOutline(outline: SentOutline): Outline {
  const kinds = outline.kinds.map((kind) => ({
    ...kind,
    fields: kind.fields.map((field) => ({
      ...field,
      operators: field.operators ?? outline.operators[field.type] ?? [],
    })),
  }));
  return { ...outline, kinds };
}
