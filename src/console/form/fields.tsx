import type { VNode } from "preact";
import type { Failure } from "../api/http.ts";
import { kindOf, offers } from "../model/model.ts";
import type { Field } from "../model/outline.ts";
import { labelOf } from "../model/words.ts";
import { errorAt } from "../ui/dialogs/write-status.tsx";
import { Labelled } from "../ui/labelled.tsx";
import { FieldValue, Value } from "../ui/value.tsx";
import { Control } from "./control.tsx";
import { type Texts, textOf } from "./typed-texts.ts";

interface FieldsProps {
  fields: readonly Field[];
  /** What each field holds until something is typed. */
  values: Readonly<Record<string, unknown>>;
  texts: Texts;
  isEditable(field: Field): boolean;
  failure: Failure | undefined;
  onText(field: Field, text: string): void;
}

/** What has been typed stays in its control, even if the field has been locked since. */
export function Fields({ fields, values, texts, isEditable, failure, onText }: FieldsProps): VNode | null {
  if (fields.length === 0) return null;
  const editable = (field: Field): VNode => {
    const text = texts[field.name] ?? textOf(field, values[field.name]);
    const target = kindOf(field.target);
    return (
      <Labelled
        key={field.name}
        label={labelOf(field)}
        isRequired={field.required}
        error={errorAt(failure, field.name)}
      >
        {(tie) => (
          <>
            <Control tie={tie} field={field} text={text} onText={(typed) => onText(field, typed)} />
            {target && offers(target, "findById") && /^\w+_\w{13}$/.test(text) && (
              <p class="note referent">
                Open <Value field={field} value={text} />
              </p>
            )}
          </>
        )}
      </Labelled>
    );
  };
  const fixed = (field: Field): VNode => (
    <dl key={field.name} class="labelled">
      <dt class="label">{labelOf(field)}</dt>
      <dd class="fixed">
        <FieldValue field={field} row={values} />
      </dd>
      {errorAt(failure, field.name) && <dd class="note bad">{errorAt(failure, field.name)}</dd>}
    </dl>
  );
  return (
    <div class="fields">
      {fields.map((field) => (isEditable(field) || Object.hasOwn(texts, field.name) ? editable(field) : fixed(field)))}
    </div>
  );
}
