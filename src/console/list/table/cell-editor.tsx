import type { VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { callBatch } from "../../api/batch.ts";
import type { Call } from "../../api/call.ts";
import { Failure, failureOf } from "../../api/http.ts";
import { writesBack } from "../../api/put-back.ts";
import { readOne } from "../../api/related.ts";
import { Control } from "../../form/control.tsx";
import { patchOf } from "../../form/merge-patch.ts";
import { textOf } from "../../form/typed-texts.ts";
import { apiPath, placeOf } from "../../model/model.ts";
import { nameOf } from "../../model/names.ts";
import type { Field, Kind, Row } from "../../model/outline.ts";
import { labelOf, wordsOf } from "../../model/words.ts";
import { useLeaveGuard } from "../../state/route.ts";
import { type Outcome, useWrite } from "../../state/use-write.ts";
import { errorAt, WriteStatus } from "../../ui/dialogs/write-status.tsx";
import { FieldValue } from "../../ui/value.tsx";

const OVERTAKEN = 412;

interface CellEditorProps {
  kind: Kind;
  row: Row;
  field: Field;
  /** After the save, and after it is undone. */
  onWritten(row: Row): void;
  onClose(): void;
}

/** Saves one field against the version that was shown. If someone else has written since, it says so first. */
export function CellEditor({ kind, row, field, onWritten, onClose }: CellEditorProps): VNode {
  const [seen, setSeen] = useState(row);
  const [text, setText] = useState(textOf(field, row[field.name]));
  const before = textOf(field, seen[field.name]);
  const write = useWrite();
  const id = useId();
  const form = useRef<HTMLFormElement>(null);
  useLeaveGuard(text !== before && !write.isBusy);
  useLayoutEffect(() => {
    const control = form.current?.querySelector<HTMLInputElement>("input, select, textarea");
    control?.focus();
    control?.select?.();
  }, []);

  const subject = `${labelOf(field).toLowerCase()} of “${nameOf(kind, seen)}”`;
  const save = async (call: Call): Promise<Outcome> => {
    try {
      const request = { method: "PATCH", body: patchOf([field], seen, { [field.name]: text }), version: seen.version };
      const saved = await call<Row>(apiPath(placeOf(kind, row.id)), request);
      onWritten(saved);
      const undo = async (again: Call): Promise<Outcome> => {
        onWritten((await callBatch(again, writesBack(kind, saved, seen, [field]))).at(-1) ?? saved);
        return { text: `Put back the ${subject}.` };
      };
      return { text: `Saved the ${subject}.`, undo };
    } catch (error) {
      if (![404, 412].includes(failureOf(error).status)) throw error;
      const current = await readOne(kind, row.id);
      if (current.deletedAt) throw new Failure({ detail: `Someone else deleted this ${wordsOf(kind.name)}.` });
      setSeen(current);
      throw new Failure({ status: OVERTAKEN, detail: `The ${subject} was not saved: someone else changed it first.` });
    }
  };
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (write.isBusy) return;
    if (text === before) return onClose();
    // By then another cell may be open.
    if ((await write.run(save)) && form.current) onClose();
  };
  const { failure } = write;
  const isOvertaken = failure?.status === OVERTAKEN;
  const error = failure && !isOvertaken ? errorAt(failure, field.name) || failure.message : "";
  const tie = { id, "aria-invalid": error ? true : undefined, "aria-describedby": `${id}-note` };
  return (
    <form ref={form} class="cell-editor" onSubmit={submit} onKeyDown={({ key }) => key === "Escape" && onClose()}>
      <label for={id} class="unseen">
        {labelOf(field)}
      </label>
      <Control tie={tie} field={field} text={text} onText={setText} />
      <p id={`${id}-note`} class="note bad" role="alert">
        {error ||
          (isOvertaken && (
            <>
              Someone else changed this {wordsOf(kind.name)}. It now has <FieldValue field={field} row={seen} /> here.
              Save again to put yours on top.
            </>
          ))}
      </p>
      {write.isBusy && <WriteStatus write={write} />}
      <div class="buttons">
        <button type="submit" class="primary" aria-disabled={write.isBusy}>
          Save
        </button>
        <button type="button" onClick={onClose}>
          {write.isBusy ? "Close" : "Cancel"}
        </button>
      </div>
    </form>
  );
}
