import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { LIMITS } from "../../../model/limits.ts";
import type { Call } from "../../api/call.ts";
import { Failure } from "../../api/http.ts";
import { writesBack } from "../../api/put-back.ts";
import { isEditable } from "../../api/rights.ts";
import { Control } from "../../form/control.tsx";
import { patchOf } from "../../form/merge-patch.ts";
import type { Texts } from "../../form/typed-texts.ts";
import { placeOf } from "../../model/model.ts";
import { nameOf } from "../../model/names.ts";
import type { Field, Kind, Row } from "../../model/outline.ts";
import { countOf, labelOf } from "../../model/words.ts";
import { fieldsOfAction, inputOf } from "../../operations/input-fields.ts";
import { InputForm } from "../../operations/input-form.tsx";
import type { Outcome } from "../../state/use-write.ts";
import { FormDialog } from "../../ui/dialogs/form-dialog.tsx";
import { errorAt } from "../../ui/dialogs/write-status.tsx";
import { Labelled } from "../../ui/labelled.tsx";
import { Select } from "../../ui/select.tsx";
import type { BulkAction } from "./bulk-actions.ts";
import { type BulkWrite, writeAll } from "./write-all.ts";

const MOST_NAMED = 5;
const EMPTY_IT = "Empty this field";

interface BulkDialogProps {
  kind: Kind;
  /** How many are selected, also those that it doesn't apply to. */
  selected: number;
  /** After the write, and after it is undone. */
  onWritten(rows: readonly Row[]): void;
  onClose(): void;
}

export function ActionDialog(props: BulkDialogProps & { action: BulkAction }): VNode {
  const { kind, action, onWritten } = props;
  const { verb, rows, outcome } = action;
  const count = countOf(rows.length, kind.name, kind.plural);
  const fields = fieldsOfAction(kind, action.action ?? "");
  const [texts, setTexts] = useState<Texts>({});
  const write: BulkWrite = {
    ...action.write,
    operationsOf: (row) =>
      action.write.operationsOf(row).map((one) => (fields.length > 0 ? { ...one, body: inputOf(fields, texts) } : one)),
  };
  return (
    <FormDialog
      title={`${verb} ${count}?`}
      action={`${verb} ${count}`}
      isGrave={action.warning !== undefined || verb === "Delete"}
      placed={fields.map(({ name }) => name)}
      onSubmit={(_, call) => writeAll(call, kind, rows, write, onWritten)}
      onClose={props.onClose}
    >
      {(failure) => (
        <>
          <Reach kind={kind} rows={rows} selected={props.selected} />
          <p>
            {rows.length === 1 ? "It" : "They"} will be {outcome}. {action.warning}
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
  const [draft, setDraft] = useState({ field: fields[0] as Field, text: "", isEmptied: false });
  const { field, text, isEmptied } = draft;
  const rows = props.rows.filter((row) => isEditable(row, field));
  const count = countOf(rows.length, kind.name, kind.plural);
  const canBeEmpty = field.nullable || field.type === "array" || (field.type === "text" && !field.required);
  const save = async (call: Call): Promise<Outcome> => {
    if (!isEmptied && text.trim() === "") {
      const message = canBeEmpty ? `Give a value, or tick “${EMPTY_IT}”.` : "Give a value.";
      throw new Failure({ detail: message, errors: [{ path: field.name, message }] });
    }
    const label = labelOf(field).toLowerCase();
    const before = new Map(rows.map((row) => [row.id, row]));
    const undo: BulkWrite = {
      operationsOf: (saved) => writesBack(kind, saved, before.get(saved.id) as Row, [field]),
      textOf: (done) => `Put back the ${label} of ${done}.`,
    };
    const texts = { [field.name]: isEmptied ? "" : text };
    const edit: BulkWrite = {
      operationsOf: (row) => [
        { method: "PATCH", path: placeOf(kind, row.id), version: row.version, body: patchOf([field], row, texts) },
      ],
      textOf: (done) => `${isEmptied ? "Emptied" : "Saved"} the ${label} of ${done}.`,
      undoFor: () => undo,
    };
    return writeAll(call, kind, rows, edit, props.onWritten);
  };
  return (
    <FormDialog
      title={`Edit ${count}`}
      action={`Save ${count}`}
      placed={isEmptied ? [] : [field.name]}
      onSubmit={(_, call) => save(call)}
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
                onPick={(name) =>
                  setDraft({ field: fields.find((one) => one.name === name) ?? field, text: "", isEmptied: false })
                }
              />
            )}
          </Labelled>
          {!isEmptied && (
            <Labelled key={field.name} label="New value" error={errorAt(failure, field.name)}>
              {(tie) => (
                <Control
                  tie={tie}
                  field={{ ...field, nullable: false }}
                  text={text}
                  onText={(next) => setDraft({ ...draft, text: next })}
                />
              )}
            </Labelled>
          )}
          {canBeEmpty && (
            <div class="column-choices">
              <label>
                <input
                  type="checkbox"
                  class="tick"
                  checked={isEmptied}
                  onChange={() => setDraft({ ...draft, isEmptied: !isEmptied })}
                />
                {EMPTY_IT}
              </label>
            </div>
          )}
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
      {rows.length > LIMITS.batchOperations && (
        <p class="faint">
          They are changed {LIMITS.batchOperations} at a time. If one is refused, the rest stay as they are.
        </p>
      )}
      {spared > 0 && (
        <p class="notice">
          This leaves out {spared} of the {selected} selected, whose state doesn't allow it.
        </p>
      )}
    </>
  );
}
