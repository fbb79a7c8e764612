import type { VNode } from "preact";
import { kindOf, memberFieldOf } from "../model/model.ts";
import { wordsOfOption } from "../model/words.ts";
import { type Choice, Select } from "../ui/select.tsx";
import { ArrayInput } from "./array-input.tsx";
import type { ControlProps } from "./control-props.ts";
import { InstantInput } from "./instant-input.tsx";
import { ReferencePicker } from "./reference-picker.tsx";
import { isHeldAsJson } from "./typed-texts.ts";

const YES_OR_NO: readonly Choice[] = [
  ["true", "Yes"],
  ["false", "No"],
];

/** The input that suits a field's type. */
export function Control({ tie, field, text, onText }: ControlProps): VNode {
  const none: Choice[] = field.nullable ? [["", "—"]] : [];
  const target = kindOf(field.target);
  if (target) return <ReferencePicker tie={tie} kind={target} none={none} id={text} onPick={onText} />;

  const member = memberFieldOf(field);
  if (member) {
    return <ArrayInput tie={tie} field={field} text={text} onText={onText} member={member} MemberControl={Control} />;
  }

  const choices =
    field.type === "boolean" ? YES_OR_NO : field.options?.map((option): Choice => [option, wordsOfOption(option)]);
  if (choices) return <Select {...tie} choices={[...none, ...choices]} value={text} onPick={onText} />;

  if (field.type === "instant") return <InstantInput tie={tie} text={text} onText={onText} />;

  const shared = {
    ...tie,
    value: text,
    onInput: (event: Event) => onText((event.currentTarget as HTMLInputElement).value),
  };
  if (isHeldAsJson(field)) return <textarea {...shared} class="json" rows={3} spellcheck={false} placeholder="JSON" />;
  // An `input` would drop the line breaks that any text may hold.
  if (field.type === "text") return <textarea {...shared} rows={1} dir="auto" onKeyDown={submitOnEnter} />;
  if (field.type === "date") return <input {...shared} type="date" />;
  return <input {...shared} placeholder={field.type === "time" ? "09:30:00" : undefined} spellcheck={false} />;
}

/** As in an `input`, unless Shift is held or the text has several lines already. */
function submitOnEnter(event: KeyboardEvent): void {
  const { value, form } = event.currentTarget as HTMLTextAreaElement;
  if (event.key !== "Enter" || event.shiftKey || event.isComposing || value.includes("\n")) return;
  event.preventDefault();
  form?.requestSubmit();
}
