import type { VNode } from "preact";
import { Failure } from "../api/http.ts";
import { Control } from "../form/control.tsx";
import { skippedTimeMessage } from "../form/zoned-time.ts";
import { timeZone } from "../model/abilities.ts";
import { type ControlAttributes, Labelled } from "../ui/labelled.tsx";
import { Select } from "../ui/select.tsx";
import { joinList, type Parameter } from "./filter-parameters.ts";
import { isPicked, ListInput, type Members } from "./list-input.tsx";
import { COMPARISONS, isNullTest, operatorChoices, takesList } from "./operators.ts";
import type { Subject } from "./subjects.ts";

/** A condition as far as it has been filled in. */
export interface Draft extends Members {
  readonly subject: Subject;
  readonly operator: string;
  /** The upper end, for `between`. */
  readonly until: string;
}

export function newDraft(subject: Subject): Draft {
  const { type, operators } = subject.field;
  const operator = type === "text" && operators.includes("contains") ? "contains" : "eq";
  return { subject, operator, text: "", until: "", members: [] };
}

export function parameterOf({ subject: { path, field }, operator, text, until, members }: Draft): Parameter {
  if (isNullTest(operator)) return [`${path}.null`, String(operator === "null")];
  const listed = [...members, text.trim()].filter(Boolean);
  const values = operator === "between" ? [text, until] : takesList(operator) ? listed : [text];
  if (values.length === 0 || values.includes("")) throw new Failure({ detail: "Give a value to compare with." });
  const skipped = field.type === "instant" && values.map((one) => skippedTimeMessage(one, timeZone())).find(Boolean);
  if (skipped) throw new Failure({ detail: skipped });
  return [`${path}.${operator}`, takesList(operator) ? joinList(values) : text];
}

interface EditorProps {
  subjects: readonly Subject[];
  draft: Draft;
  onChange(draft: Draft): void;
}

export function ConditionEditor({ subjects, draft, onChange }: EditorProps): VNode {
  const { subject, operator } = draft;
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
      {!isNullTest(operator) && <Operands key={subject.path} draft={draft} onChange={onChange} />}
    </>
  );
}

function Operands({ draft, onChange }: Omit<EditorProps, "subjects">): VNode {
  const { operator, subject } = draft;
  const field = { ...subject.field, nullable: false };
  const control = (part: "text" | "until") => (tie: ControlAttributes) => (
    <Control tie={tie} field={field} text={draft[part]} onText={(text) => onChange({ ...draft, [part]: text })} />
  );
  if (operator === "between") {
    return (
      <>
        <Labelled label="From">{control("text")}</Labelled>
        <Labelled label="To">{control("until")}</Labelled>
      </>
    );
  }
  if (takesList(operator)) {
    return (
      <Labelled label="Values" hint={isPicked(field) ? undefined : "Press Enter after each, or paste a column."}>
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
  const isComparison = COMPARISONS.includes(operator);
  if (isComparison && field.type !== "array") return <Labelled label="Value">{control("text")}</Labelled>;
  return (
    <Labelled label="Value" hint={isComparison ? "Separate the values with commas." : undefined}>
      {(tie) => (
        <input
          {...tie}
          value={draft.text}
          onInput={(event) => onChange({ ...draft, text: event.currentTarget.value })}
        />
      )}
    </Labelled>
  );
}
