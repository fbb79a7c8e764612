import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../api/call.ts";
import type { Texts } from "../form/typed-texts.ts";
import { may } from "../model/abilities.ts";
import { canReturn, stateOf } from "../model/lifecycle.ts";
import { apiPath, kindOf, offers, placeOf } from "../model/model.ts";
import { nameOf } from "../model/names.ts";
import type { Kind, Row } from "../model/outline.ts";
import { isDeletable } from "../model/row-rights.ts";
import { headingOf, wordsOf, wordsOfOption } from "../model/words.ts";
import { fieldsOfAction, type InputField, inputOf } from "../operations/input-fields.ts";
import { InputForm } from "../operations/input-form.tsx";
import { asLastSeen, go, isStillHere } from "../state/route.ts";
import type { Task } from "../state/use-task.ts";
import { FormDialog } from "../ui/dialogs/form-dialog.tsx";
import { announce } from "../ui/toast.tsx";
import { BinButtons, restore } from "./deletion.tsx";
import type { Editor } from "./editing/use-editor.ts";
import { focusIfLost, focusTitle } from "./focus.ts";

interface Question {
  readonly label: string;
  /** Only what can't be undone has one. */
  readonly consequence: string | undefined;
  readonly fields: readonly InputField[];
  /** Bound to the version that was shown when it was asked, whatever has come in live since. */
  readonly write: (body?: string) => Promise<void>;
}

/** What can be done to an entity now. While its form has unsaved text, that comes first. */
export function EntityButtons({ kind, editor, task }: { kind: Kind; editor: Editor; task: Task }): VNode {
  const { row, isDirty } = editor;
  const [question, setQuestion] = useState<Question>();
  const place = placeOf(kind, row.id);
  const name = nameOf(kind, row);
  const parent = kindOf(kind.parent);
  const isHere = isStillHere();
  const leave = (): void => {
    const above = parent && row.parentId && offers(parent, "findById") && placeOf(parent, row.parentId);
    if (isHere()) go(above || asLastSeen(kind.path), "replaceState");
  };
  const show = (next: Row): void => {
    editor.show(next);
    if (isHere()) focusTitle();
  };
  if (row.deletedAt) return <BinButtons kind={kind} row={row} onRestored={show} onPurged={leave} />;

  const act = async (action: string, body?: string): Promise<void> => {
    const moved = await call<Row>(apiPath(`${place}/${action}`), { method: "POST", body, version: row.version });
    show(moved);
    announce(`“${name}” is now ${wordsOfOption(stateOf(kind, moved))}.`);
  };
  const undo = async (): Promise<void> => {
    await restore(kind, row);
    go(place);
  };
  const remove = async (): Promise<void> => {
    await call(apiPath(place), { method: "DELETE", version: row.version });
    leave();
    announce(`Deleted “${name}”.`, isUndoable ? undo : undefined);
  };
  const button = (
    label: string,
    change: (body?: string) => Promise<void>,
    consequence: string | undefined,
    fields: readonly InputField[],
    style?: string,
  ): VNode => {
    const write = async (body?: string): Promise<void> => {
      if (!(await editor.attempt(() => change(body)))) focusIfLost(".conflict");
    };
    return (
      <button
        key={label}
        type="button"
        class={style}
        disabled={isDirty}
        title={isDirty ? "Save or discard your changes first." : undefined}
        // The second half of a double click may land on the action that has taken this one's place.
        onClick={({ detail }) =>
          detail < 2 &&
          (consequence || fields.length > 0 ? setQuestion({ label, consequence, fields, write }) : task.run(write))
        }
      >
        {label}
      </button>
    );
  };
  const isUndoable = kind.deletion === "soft" && offers(kind, "restore");
  const deletion = `The ${wordsOf(kind.name)} is deleted with everything under it.`;
  const actions = offers(kind, "act") ? row.actions?.filter((action) => may(kind, action)) : [];
  return (
    <>
      {actions?.map((action) =>
        button(
          labelOfAction(kind, action),
          (body) => act(action, body),
          warningOf(kind, row, action),
          fieldsOfAction(kind, action, row),
        ),
      )}
      {isDeletable(kind, row) && button("Delete", remove, isUndoable ? undefined : deletion, [], "danger")}
      {question && <QuestionDialog question={question} name={name} onClose={() => setQuestion(undefined)} />}
    </>
  );
}

function QuestionDialog({ question, name, onClose }: { question: Question; name: string; onClose(): void }): VNode {
  const { label, consequence, fields, write } = question;
  const [texts, setTexts] = useState<Texts>({});
  return (
    <FormDialog
      title={`${label} “${name}”?`}
      action={label}
      isGrave={consequence !== undefined}
      placed={fields.map((field) => field.name)}
      onSubmit={async () => write(fields.length > 0 ? inputOf(fields, texts) : undefined)}
      onClose={onClose}
    >
      {(failure) => (
        <>
          {consequence && <p>{consequence} This can't be undone.</p>}
          <InputForm fields={fields} texts={texts} failure={failure} onTexts={setTexts} />
        </>
      )}
    </FormDialog>
  );
}

/** A bare verb gets its object, so that "Cancel order" isn't taken for leaving the form. */
function labelOfAction(kind: Kind, action: string): string {
  const label = headingOf(action);
  return label.includes(" ") ? label : `${label} ${wordsOf(kind.name)}`;
}

/** Only for an action that can't be undone. */
function warningOf(kind: Kind, row: Row, action: string): string | undefined {
  const next = kind.lifecycle?.actions[action]?.to;
  if (next === undefined || canReturn(kind, row, next)) return undefined;
  return `The ${wordsOf(kind.name)} goes from ${wordsOfOption(stateOf(kind, row))} to ${wordsOfOption(next)}.`;
}
