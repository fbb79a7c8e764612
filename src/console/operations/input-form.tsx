import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Failure } from "../api/http.ts";
import { Control } from "../form/control.tsx";
import type { Texts } from "../form/typed-texts.ts";
import { labelOf } from "../model/words.ts";
import { errorAt } from "../ui/dialogs/write-status.tsx";
import { Labelled } from "../ui/labelled.tsx";
import { type InputField, textIn } from "./input-fields.ts";

interface InputFormProps {
  fields: readonly InputField[];
  texts: Texts;
  failure: Failure | undefined;
  onTexts(texts: Texts): void;
}

/** The controls for an operation's or an action's input. After a failure, the first marked one takes the focus. */
export function InputForm({ fields, texts, failure, onTexts }: InputFormProps): VNode | null {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const marked = box.current?.querySelector<HTMLElement>("[aria-invalid]");
    marked?.focus();
    // In a long form, the focus alone would leave the label out of view.
    marked?.scrollIntoView({ block: "center" });
  }, [failure]);
  if (fields.length === 0) return null;
  return (
    <div ref={box} class="stack">
      {fields.map((field) => (
        <Labelled
          key={field.name}
          label={labelOf(field)}
          hint={field.hint}
          isRequired={field.required}
          error={errorAt(failure, field.name)}
        >
          {(tie) => (
            <Control
              tie={tie}
              field={field}
              text={textIn(texts, field)}
              onText={(text) => onTexts({ ...texts, [field.name]: text })}
            />
          )}
        </Labelled>
      ))}
    </div>
  );
}
