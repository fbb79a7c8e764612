import type { FunctionComponent, VNode } from "preact";
import { useState } from "preact/hooks";
import type { Field } from "../model/outline.ts";
import { labelOf } from "../model/words.ts";
import { Icon } from "../ui/icon.tsx";
import type { ControlProps } from "./control-props.ts";
import { jsonOf, textOf } from "./typed-texts.ts";

interface Entry {
  readonly text: string;
  /** None for one that was left blank. A stored empty text has it, and so stays until it is changed. */
  readonly json?: string | undefined;
}

const BLANK: Entry = { text: "" };

interface ArrayInputProps extends ControlProps {
  member: Field;
  MemberControl: FunctionComponent<ControlProps>;
}

/** A control for each of an array's values, so that none needs quotes. `text` is the array's JSON. */
export function ArrayInput({ tie, field, text, onText, member, MemberControl }: ArrayInputProps): VNode {
  const [typed, setTyped] = useState<{ readonly text: string; readonly entries: readonly Entry[] }>();
  const held = typed?.text === text ? typed.entries : entriesOf(member, text);
  const entries = held.length > 0 ? held : [BLANK];
  const idOf = (at: number): string => (at === 0 ? tie.id : `${tie.id}-${at}`);
  const focus = (at: number): void => void requestAnimationFrame(() => document.getElementById(idOf(at))?.focus());
  const change = (next: readonly Entry[]): void => {
    const values = next.flatMap(({ json }) => json ?? []);
    const whole = values.length === 0 && field.nullable ? "" : `[${values.join()}]`;
    setTyped({ text: whole, entries: next });
    onText(whole);
  };
  const type = (at: number, value: string): void =>
    change(entries.with(at, { text: value, json: value.trim() === "" ? undefined : jsonOf(member, value) }));
  const remove = (at: number): void => {
    change(entries.toSpliced(at, 1));
    focus(Math.max(0, at - 1));
  };
  const add = (): void => {
    setTyped({ text, entries: [...entries, BLANK] });
    focus(entries.length);
  };
  const label = labelOf(field);
  return (
    <div class="array">
      {entries.map((entry, at) => (
        <div key={at}>
          <MemberControl
            tie={at === 0 ? tie : { ...tie, id: idOf(at), "aria-label": `${label} ${at + 1}` }}
            field={member}
            text={entry.text}
            onText={(value) => type(at, value)}
          />
          {entry.json === '""' && <span class="note">Empty text</span>}
          {(entries.length > 1 || entry.json) && (
            <button
              type="button"
              class="quiet"
              aria-label={`Remove ${label.toLowerCase()} ${at + 1}`}
              onClick={() => remove(at)}
            >
              <Icon name="close" />
            </button>
          )}
        </div>
      ))}
      <button type="button" class="quiet" aria-label={`Add a value to ${label.toLowerCase()}`} onClick={add}>
        <Icon name="plus" />
        Add a value
      </button>
    </div>
  );
}

function entriesOf(member: Field, text: string): Entry[] {
  const values: unknown[] = JSON.parse(text || "[]");
  return values.map((value) => ({ text: textOf(member, value), json: JSON.stringify(value) }));
}
