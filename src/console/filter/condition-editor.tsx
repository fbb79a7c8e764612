import type { VNode } from "preact";
import { Control } from "../form/control.tsx";
import { timeZone } from "../model/abilities.ts";
import { type ControlAttributes, Labelled } from "../ui/labelled.tsx";
import { Select } from "../ui/select.tsx";
import { type Draft, newDraft } from "./draft.ts";
import { isPicked, ListInput } from "./list-input.tsx";
import { COMPARISONS, isNullTest, isTreeTest, operatorChoices, takesList } from "./operators.ts";
import type { Subject } from "./subjects.ts";

const LIST_HINT = 'Separate them with commas, or paste a column. Put "quotes" around one that holds a comma.';

interface EditorProps {
  subjects: readonly Subject[];
  draft: Draft;
  /** What is wrong with its value. */
  error: string;
  onChange(draft: Draft): void;
}

export function ConditionEditor({ subjects: usual, draft, error, onChange }: EditorProps): VNode {
  const { subject, operator } = draft;
  const subjects = usual.some(({ path }) => path === subject.path) ? usual : [subject, ...usual];
  return (
    <>
      <Labelled label="Field">
        {(tie) => (
          <Select
            {...tie}
            choices={subjects.map(({ path, label }) => [path, label])}
            value={subject.path}
            onPick={(path) => onChange(newDraft(subjects.find((one) => one.path === path) ?? subject))}
          />
        )}
      </Labelled>
      {operator !== "" && (
        <Labelled label="Condition">
          {(tie) => (
            <Select
              {...tie}
              choices={operatorChoices(subject.field)}
              value={operator}
              onPick={(one) => onChange({ ...draft, operator: one })}
            />
          )}
        </Labelled>
      )}
      {!isNullTest(operator) && <Operands key={subject.path} draft={draft} error={error} onChange={onChange} />}
    </>
  );
}

function Operands({ draft, error, onChange }: Omit<EditorProps, "subjects">): VNode {
  const { operator, subject } = draft;
  const field = { ...subject.field, nullable: false };
  if (takesList(operator) && operator !== "between") {
    return (
      <Labelled label="Values" hint={isPicked(field) ? undefined : LIST_HINT} error={error}>
        {(tie) => (
          <ListInput
            tie={tie}
            field={field}
            members={draft.members}
            text={draft.text}
            onChange={(next) => onChange({ ...draft, ...next })}
          />
        )}
      </Labelled>
    );
  }
  const isComparison = operator === "between" || COMPARISONS.includes(operator) || isTreeTest(operator);
  const hints: Partial<Record<string, string>> = {
    array: "Separate the values with commas.",
    instant: `A whole day, such as 2026-01-31 or today, or a day and a time, in ${timeZone() ?? "local time"}.`,
  };
  const hint = isComparison ? hints[field.type] : undefined;
  const control = (part: "text" | "until") => (tie: ControlAttributes) => {
    const onText = (text: string): void => onChange({ ...draft, [part]: text });
    if (isComparison && !hint) return <Control tie={tie} field={field} text={draft[part]} onText={onText} />;
    return <input {...tie} value={draft[part]} onInput={(event) => onText(event.currentTarget.value)} />;
  };
  return (
    <>
      {operator === "between" && <Labelled label="From">{control("text")}</Labelled>}
      <Labelled label={operator === "between" ? "To" : "Value"} hint={hint} error={error}>
        {control(operator === "between" ? "until" : "text")}
      </Labelled>
    </>
  );
}
