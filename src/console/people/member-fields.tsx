import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { FormField } from "../admin/form-button.tsx";
import { inputFields } from "../entity/permissions.ts";
import { Control } from "../form/control.tsx";
import type { Field, Kind } from "../model/outline.ts";
import { labelOf } from "../model/words.ts";
import type { ControlAttributes } from "../ui/labelled.tsx";

/** The application's own columns, without which no member can be invited. */
export const requiredFields = (kind: Kind): Field[] =>
  inputFields(kind).filter(({ name, required }) => required && name !== "email" && name !== "roles");

export const formFieldOf = (field: Field): FormField => ({
  name: field.name,
  label: labelOf(field),
  isRequired: true,
  control: (tie) => <NamedControl tie={tie} field={field} />,
});

function NamedControl({ tie, field }: { tie: ControlAttributes; field: Field }): VNode {
  const [text, setText] = useState("");
  return (
    <>
      <Control tie={tie} field={field} text={text} onText={setText} />
      <input type="hidden" name={field.name} value={text} />
    </>
  );
}
