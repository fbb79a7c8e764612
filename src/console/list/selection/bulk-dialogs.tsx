import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Control } from "../../form/control.tsx";
import { patchOf } from "../../form/merge-patch.ts";
import type { Texts } from "../../form/typed-texts.ts";
import { nameOf } from "../../model/names.ts";
import type { Field, Kind, Row } from "../../model/outline.ts";
import { isEditable } from "../../model/row-rights.ts";
import { countOf, labelOf } from "../../model/words.ts";
import { fieldsOfAction, inputOf } from "../../operations/input-fields.ts";
import { InputForm } from "../../operations/input-form.tsx";
import { FormDialog } from "../../ui/dialogs/form-dialog.tsx";
import { Labelled } from "../../ui/labelled.tsx";
import { Select } from "../../ui/select.tsx";
import { errorAt } from "../../ui/states.tsx";
import { announce } from "../../ui/toast.tsx";
import type { BulkAction } from "./bulk-actions.ts";
import { writeAll } from "./write-all.ts";

const MOST_NAMED = 5;

interface BulkDialogProps {
  kind: Kind;
  /** How many are selected, also those that it doesn't apply to. */
  selected: number;
  /** After the write, and after it is undone. */
  onWritten(): void;
  onClose(): void;
}

export function ActionDialog(props: BulkDialogProps & { action: BulkAction }): VNode {
  const { kind, action, onWritten } = props;
  const { verb, rows, undo, outcome } = action;
  const count = countOf(rows.length, kind.name, kind.plural);
  const fields = fieldsOfAction(kind, action.write.action ?? "");
  const [texts, setTexts] = useState<Texts>({});
  const run = async (): Promise<void> => {
    await writeAll(kind, rows, { ...action.write, ...(fields.length > 0 && { bodyOf: () => inputOf(fields, texts) }) });
    const takeBack = async (): Promise<void> => {
      if (undo) await writeAll(kind, rows, undo);
      announce(`Restored ${count}.`);
      onWritten();
    };
    announce(`${count} ${rows.length === 1 ? "is" : "are"} now ${outcome}.`, undo && takeBack);
    onWritten();
  };
  return (
    <FormDialog
      title={`${verb} ${count}?`}
      action={`${verb} ${count}`}
      isGrave={action.isFinal || verb === "Delete"}
      placed={fields.map(({ name }) => name)}
      onSubmit={run}
      onClose={props.onClose}
    >
      {(failure) => (
        <>
          <Reach kind={kind} rows={rows} selected={props.selected} />
          <p>
            {rows.length === 1 ? "It" : "They"} will be {outcome}. {action.isFinal && "This can't be undone."}
          </p>
          <InputForm fields={fields} texts={texts} failure={failure} onTexts={setTexts} />
        </>
      )}
    </FormDialog>
  );
}

/** Gives one field the same value in every row whose state allows it. */
export function EditDialog(props: BulkDialogProps & { rows: readonly Row[]; fields: readonly Field[] }): VNode {
  const { kind, fields } = props;
  const [{ field, text }, setDraft] = useState({ field: fields[0] as Field, text: "" });
  const rows = props.rows.filter((row) => isEditable(kind, row, field));
  const count = countOf(rows.length, kind.name, kind.plural);
  const save = async (): Promise<void> => {
    await writeAll(kind, rows, { method: "PATCH", bodyOf: (row) => patchOf([field], row, { [field.name]: text }) });
    announce(`Saved the ${labelOf(field).toLowerCase()} of ${count}.`);
    props.onWritten();
  };
  return (
    <FormDialog
      title={`Edit ${count}`}
      action={`Save ${count}`}
      placed={[field.name]}
      onSubmit={save}
      onClose={props.onClose}
    >
      {(failure) => (
        <>
          <Reach kind={kind} rows={rows} selected={props.selected} />
          <Labelled label="Field">
            {(tie) => (
              <Select
                {...tie}
                choices={fields.map((one) => [one.name, labelOf(one)])}
                value={field.name}
                onPick={(name) => setDraft({ field: fields.find((one) => one.name === name) ?? field, text: "" })}
              />
            )}
          </Labelled>
          <Labelled
            key={field.name}
            label="New value"
            hint={field.nullable ? "A blank empties the field." : undefined}
            error={errorAt(failure, field.name)}
          >
            {(tie) => (
              <Control tie={tie} field={field} text={text} onText={(next) => setDraft({ field, text: next })} />
            )}
          </Labelled>
        </>
      )}
    </FormDialog>
  );
}

function Reach({ kind, rows, selected }: { kind: Kind; rows: readonly Row[]; selected: number }): VNode {
  const named = rows.slice(0, MOST_NAMED).map((row) => nameOf(kind, row));
  const spared = selected - rows.length;
  return (
    <>
      <p class="faint">
        {named.join(", ")}
        {rows.length > MOST_NAMED && ` and ${rows.length - MOST_NAMED} more`}
      </p>
      {spared > 0 && (
        <p class="notice">
          This leaves out {spared} of the {selected} selected, whose state doesn't allow it.
        </p>
      )}
    </>
  );
}
