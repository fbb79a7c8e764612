import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Failure } from "../api/http.ts";
import type { Field } from "../api/outline.ts";
import { labelOf } from "../api/words.ts";
import { Labelled } from "../ui/labelled.tsx";
import { errorAt, WriteError } from "../ui/states.tsx";
import { Value } from "../ui/value.tsx";
import { Control } from "./control.tsx";
import { type Texts, textOf } from "./typed-texts.ts";

interface EntityFormProps {
  fields: readonly Field[];
  /** What each field holds until something is typed. */
  values: Readonly<Record<string, unknown>>;
  texts: Texts;
  isEditable(field: Field): boolean;
  failure: Failure | undefined;
  onText(field: Field, text: string): void;
  onSubmit(): void;
  /** The buttons. */
  children: ComponentChildren;
}

export function EntityForm(props: EntityFormProps): VNode {
  const { fields, values, texts, failure } = props;
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => form.current?.querySelector<HTMLElement>("[aria-invalid]")?.focus(), [failure]);
  // What has been typed stays in its control, even if the field has been locked since.
  const editable = fields.filter((field) => props.isEditable(field) || Object.hasOwn(texts, field.name));
  const submit = (event: Event): void => {
    event.preventDefault();
    props.onSubmit();
  };
  return (
    <form ref={form} class="card" autocomplete="off" onSubmit={submit}>
      <div class="fields">
        {fields.map((field) =>
          editable.includes(field) ? (
            <Labelled
              key={field.name}
              label={labelOf(field)}
              isRequired={field.required}
              error={errorAt(failure, field.name)}
            >
              {(tie) => (
                <Control
                  tie={tie}
                  field={field}
                  text={texts[field.name] ?? textOf(field, values[field.name])}
                  onText={(text) => props.onText(field, text)}
                />
              )}
            </Labelled>
          ) : (
            <dl key={field.name} class="labelled">
              <dt class="label">{labelOf(field)}</dt>
              <dd class="fixed">
                <Value field={field} value={values[field.name]} />
              </dd>
            </dl>
          ),
        )}
      </div>
      {(editable.length > 0 || fields.length === 0) && (
        <div class="form-foot">
          <WriteError failure={failure} placed={editable.map(({ name }) => name)} />
          <div class="buttons">{props.children}</div>
        </div>
      )}
    </form>
  );
}
