import type { ComponentChildren, VNode } from "preact";
import { wallTimeOf } from "../form/zoned-time.ts";
import { timeZone } from "../model/abilities.ts";
import { kindOf } from "../model/model.ts";
import type { Field } from "../model/outline.ts";
import { wordsOfOption } from "../model/words.ts";
import { Icon } from "../ui/icon.tsx";
import { Reference } from "../ui/value.tsx";

interface ChipProps {
  /** Names the button that removes it. */
  removal: string;
  onRemove(): void;
  edit?: { readonly label: string; onEdit(): void };
  children: ComponentChildren;
}

export function Chip({ edit, ...props }: ChipProps): VNode {
  return (
    <span class="chip">
      <span>{props.children}</span>
      {edit && (
        <button type="button" aria-label={edit.label} onClick={edit.onEdit}>
          <u>Edit</u>
        </button>
      )}
      <button type="button" aria-label={props.removal} onClick={props.onRemove}>
        <Icon name="close" />
      </button>
    </span>
  );
}

/** A value to compare with: as it was typed, or by name where it is an id. */
export function Operand({ field, text }: { field: Field; text: string }): VNode {
  const target = kindOf(field.target);
  return <b>{target ? <Reference key={text} kind={target} id={text} /> : <bdi>{wordsOfOperand(field, text)}</bdi>}</b>;
}

export function wordsOfOperand(field: Field, text: string): string {
  if (field.type === "instant") return wallTimeOf(text, timeZone());
  return (field.element ?? field).options?.includes(text) ? wordsOfOption(text) : text;
}
