import type { ComponentChildren, VNode } from "preact";
import { kindOf } from "../model/model.ts";
import type { Field } from "../model/outline.ts";
import { wordsOfOption } from "../model/words.ts";
import { Icon } from "../ui/icon.tsx";
import { Reference } from "../ui/value.tsx";

/** `removal` names the button that removes it. */
export function Chip(props: { removal: string; onRemove(): void; children: ComponentChildren }): VNode {
  return (
    <span class="chip">
      <span>{props.children}</span>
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

export const wordsOfOperand = (field: Field, text: string): string =>
  (field.element ?? field).options?.includes(text) ? wordsOfOption(text) : text;
