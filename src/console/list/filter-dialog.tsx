import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Failure } from "../api/http.ts";
import { namingField, ownFields } from "../api/model.ts";
import type { Field, Kind } from "../api/outline.ts";
import { labelOf, wordsOf } from "../api/words.ts";
import { Control } from "../form/control.tsx";
import { FormDialog } from "../ui/dialogs/form-dialog.tsx";
import { Labelled } from "../ui/labelled.tsx";
import { type Choice, Select } from "../ui/select.tsx";

const OPERATORS: Readonly<Record<string, string>> = {
  eq: "is",
  ne: "is not",
  gt: "is above",
  gte: "is at least",
  lt: "is below",
  lte: "is at most",
  between: "is between",
  in: "is one of",
  nin: "is none of",
  ieq: "is, in any case,",
  null: "is empty",
};
const LISTS = ["between", "in", "nin"];
/** The operators whose operand is one value of the field. */
const COMPARISONS = ["eq", "ne", "gt", "gte", "lt", "lte"];
/** The console's name for `null=false`. */
const NOT_NULL = "!null";

export const wordsOfOperator = (name: string): string =>
  Object.hasOwn(OPERATORS, name) ? String(OPERATORS[name]) : wordsOf(name);

interface FilterDialogProps {
  kind: Kind;
  onAdd(name: string, value: string): void;
  onClose(): void;
}

export function FilterDialog({ kind, onAdd, onClose }: FilterDialogProps): VNode {
  const fields = [...new Set([...ownFields(kind), ...kind.fields])].filter(({ operators }) => operators.length > 0);
  const start = (field: Field) => ({ field, operator: field.type === "text" ? "contains" : "eq", value: "" });
  const [draft, setDraft] = useState(start(namingField(kind) ?? (fields[0] as Field)));
  const { field, operator, value } = draft;
  const isNullTest = operator === "null" || operator === NOT_NULL;
  const takesList = LISTS.includes(operator) || (field.type === "array" && COMPARISONS.includes(operator));
  const add = async (): Promise<void> => {
    if (isNullTest) return onAdd(`${field.name}.null`, String(operator === "null"));
    if (value === "") throw new Failure({ detail: "Give a value to compare with." });
    onAdd(`${field.name}.${operator}`, value);
  };
  const type = (text: string): void => setDraft({ ...draft, value: text });
  return (
    <FormDialog title={`Filter ${wordsOf(kind.plural)}`} action="Apply" onSubmit={add} onClose={onClose}>
      {() => (
        <>
          <Labelled label="Field">
            {(tie) => (
              <Select
                {...tie}
                choices={fields.map((one) => [one.name, labelOf(one)])}
                value={field.name}
                onPick={(name) => setDraft(start(fields.find((one) => one.name === name) ?? field))}
              />
            )}
          </Labelled>
          <Labelled label="Condition">
            {(tie) => (
              <Select
                {...tie}
                choices={choicesOf(field)}
                value={operator}
                onPick={(one) => setDraft({ ...draft, operator: one })}
              />
            )}
          </Labelled>
          {!isNullTest && (
            <Labelled label="Value" hint={takesList ? "Separate the values with commas." : undefined}>
              {(tie) =>
                COMPARISONS.includes(operator) && !takesList ? (
                  <Control
                    key={field.name}
                    tie={tie}
                    field={{ ...field, nullable: false }}
                    text={value}
                    onText={type}
                  />
                ) : (
                  <input {...tie} value={value} onInput={(event) => type(event.currentTarget.value)} />
                )
              }
            </Labelled>
          )}
        </>
      )}
    </FormDialog>
  );
}

function choicesOf({ operators, nullable }: Field): Choice[] {
  return operators.flatMap((name): Choice[] => {
    const choice: Choice = [name, wordsOfOperator(name)];
    if (name !== "null") return [choice];
    return nullable ? [choice, [NOT_NULL, "is not empty"]] : [];
  });
}
