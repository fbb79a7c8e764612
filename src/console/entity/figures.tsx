import type { VNode } from "preact";
import type { Field, Row } from "../model/outline.ts";
import { labelOf } from "../model/words.ts";
import { FieldValue } from "../ui/value.tsx";

/** Totals and running numbers, which stand above the form. */
export const isFigure = ({ rule }: Field): boolean => rule === "rollup" || rule === "sequence";

export function Figures({ fields, row }: { fields: readonly Field[]; row: Row }): VNode | null {
  if (fields.length === 0) return null;
  return (
    <dl class="card entity-figures">
      {fields.map((field) => (
        <div key={field.name}>
          <dt>{labelOf(field)}</dt>
          <dd>
            <FieldValue field={field} row={row} />
          </dd>
        </div>
      ))}
    </dl>
  );
}
