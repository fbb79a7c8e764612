import type { VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { call } from "../../api/call.ts";
import { Failure, failureOf } from "../../api/http.ts";
import { readOne } from "../../api/related.ts";
import { Control } from "../../form/control.tsx";
import { patchOf } from "../../form/merge-patch.ts";
import { textOf } from "../../form/typed-texts.ts";
import { apiPath, placeOf } from "../../model/model.ts";
import { nameOf } from "../../model/names.ts";
import type { Field, Kind, Row } from "../../model/outline.ts";
import { labelOf, wordsOf } from "../../model/words.ts";
import { useLeaveGuard } from "../../state/route.ts";
import { useTask } from "../../state/use-task.ts";
import { errorAt } from "../../ui/states.tsx";
import { announce } from "../../ui/toast.tsx";
import { Value } from "../../ui/value.tsx";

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
  const [{ seen, isOvertaken }, setSeen] = useState({ seen: row, isOvertaken: false });
  const [text, setText] = useState(textOf(field, row[field.name]));
  const before = textOf(field, seen[field.name]);
  const task = useTask();
  const id = useId();
  const form = useRef<HTMLFormElement>(null);
  useLeaveGuard(text !== before);
  useLayoutEffect(() => {
    const control = form.current?.querySelector<HTMLInputElement>("input, select, textarea");
    control?.focus();
    control?.select?.();
  }, []);

  const write = async (onto: Row, value: string): Promise<Row> => {
    const body = patchOf([field], onto, { [field.name]: value });
    const saved = await call<Row>(apiPath(placeOf(kind, row.id)), { method: "PATCH", body, version: onto.version });
    onWritten(saved);
    return saved;
  };
  const save = async (): Promise<void> => {
    if (text === before) return onClose();
    try {
      const saved = await write(seen, text);
      const subject = `${labelOf(field).toLowerCase()} of “${nameOf(kind, saved)}”`;
      announce(`Saved the ${subject}.`, () => write(saved, before).then(() => announce(`Put back the ${subject}.`)));
      onClose();
    } catch (error) {
      if (![404, 412].includes(failureOf(error).status)) throw error;
      const current = await readOne(kind, row.id);
      if (current.deletedAt) throw new Failure({ detail: `Someone else deleted this ${wordsOf(kind.name)}.` });
      setSeen({ seen: current, isOvertaken: true });
    }
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    void task.run(save);
  };
  const error = task.failure && (errorAt(task.failure, field.name) || task.failure.message);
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
              Someone else changed this {wordsOf(kind.name)}. It now has{" "}
              <Value field={field} value={seen[field.name]} /> here. Save again to put yours on top.
            </>
          ))}
      </p>
      <div class="buttons">
        <button type="submit" class="primary">
          Save
        </button>
        <button type="button" onClick={onClose}>
          Cancel
        </button>
      </div>
    </form>
  );
}
