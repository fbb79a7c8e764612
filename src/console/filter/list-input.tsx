import type { VNode } from "preact";
import { Control } from "../form/control.tsx";
import type { Field } from "../model/outline.ts";
import type { ControlAttributes } from "../ui/labelled.tsx";
import { Chip, Operand, wordsOfOperand } from "./chip.tsx";
import { splitValues } from "./typed-values.ts";

/** `text` is what has been typed and is not a chip yet. */
export interface Members {
  readonly members: readonly string[];
  readonly text: string;
}

export const isPicked = ({ target, options, type }: Field): boolean => Boolean(target || options || type === "boolean");

interface ListInputProps extends Members {
  tie: ControlAttributes;
  field: Field;
  onChange(next: Members): void;
}

/** Takes values one at a time, or pasted from a spreadsheet, and shows each as a chip. */
export function ListInput({ tie, field, members, text, onChange }: ListInputProps): VNode {
  const add = (...more: string[]): void =>
    onChange({ members: [...new Set([...members, ...more.map((one) => one.trim()).filter(Boolean)])], text: "" });
  const addOnEnter = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" || event.isComposing || text.trim() === "") return;
    event.preventDefault();
    add(...splitValues(field, text));
  };
  const addPasted = (event: ClipboardEvent): void => {
    const pasted = event.clipboardData?.getData("text").split(/[\n\t]/) ?? [];
    if (pasted.length < 2) return;
    event.preventDefault();
    add(...splitValues(field, text), ...pasted);
  };
  const remove = (member: string): void => {
    onChange({ members: members.filter((one) => one !== member), text });
    document.getElementById(tie.id)?.focus();
  };
  return (
    <>
      {isPicked(field) ? (
        <Control tie={tie} field={{ ...field, nullable: false }} text="" onText={add} />
      ) : (
        <input
          {...tie}
          value={text}
          onInput={(event) => onChange({ members, text: event.currentTarget.value })}
          onKeyDown={addOnEnter}
          onPaste={addPasted}
        />
      )}
      <div class="chips">
        {members.map((member) => (
          <Chip key={member} removal={`Remove ${wordsOfOperand(field, member)}`} onRemove={() => remove(member)}>
            <Operand field={field} text={member} />
          </Chip>
        ))}
      </div>
    </>
  );
}
