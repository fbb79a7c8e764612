import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Call } from "../api/call.ts";
import { type Failure, failureOf } from "../api/http.ts";
import { hasDeleteButton, readRights } from "../api/rights.ts";
import type { Texts } from "../form/typed-texts.ts";
import { may } from "../model/abilities.ts";
import { canReturn, isSureToUndo, stateOf, wayBack } from "../model/lifecycle.ts";
import { apiPath, offers, placeOf } from "../model/model.ts";
import { nameOf } from "../model/names.ts";
import type { Kind, Row } from "../model/outline.ts";
import { headingOf, wordsOf, wordsOfOption } from "../model/words.ts";
import { fieldsOfAction, type InputField, inputOf } from "../operations/input-fields.ts";
import { InputForm } from "../operations/input-form.tsx";
import { go, isStillHere } from "../state/route.ts";
import type { Outcome, Work, Write } from "../state/use-write.ts";
import { FormDialog } from "../ui/dialogs/form-dialog.tsx";
import { BinButtons, leavePageOf, restore } from "./deletion.tsx";
import type { Editor } from "./editing/use-editor.ts";
import { focusIfLost, focusTitle } from "./focus.ts";
import { isRestorable } from "./permissions.ts";
import { childLists } from "./related/relations.ts";

interface Question {
  readonly label: string;
  /** For an action that can't be undone, or a delete that reaches beyond the entity. */
  readonly warning: string | undefined;
  readonly fields: readonly InputField[];
  /** Bound to the version that was shown when it was asked, whatever has come in live since. */
  readonly write: (call: Call, body?: string) => ReturnType<Work>;
}

interface EntityButtonsProps {
  kind: Kind;
  editor: Editor;
  acting: Write;
  /** Told why a delete failed. */
  onRefused(failure: Failure): void;
}

/** What can be done to an entity now. While its form has unsaved text, that comes first. */
export function EntityButtons({ kind, editor, acting, onRefused }: EntityButtonsProps): VNode {
  const { row, isDirty } = editor;
  const [question, setQuestion] = useState<Question>();
  const place = placeOf(kind, row.id);
  const name = nameOf(kind, row);
  const isHere = isStillHere();
  const leave = (): void => leavePageOf(kind, row);
  const show = (next: Row): void => {
    editor.show(next);
    if (isHere()) focusTitle();
  };
  if (row.deletedAt) return <BinButtons kind={kind} row={row} onRestored={show} onPurged={leave} />;

  const move = async (call: Call, from: Row, action: string, body?: string): Promise<Outcome> => {
    const moved = await call<Row>(apiPath(`${place}/${action}`), { method: "POST", body, version: from.version });
    // The action stands even if this fails, and the page then asks again.
    await readRights([moved]).catch(() => {});
    show(moved);
    const back = from === row ? wayBack(kind, row, action) : undefined;
    return {
      text: `“${name}” is now ${wordsOfOption(stateOf(kind, moved))}.`,
      undo: back && moved.actions?.includes(back) ? (again) => move(again, moved, back) : undefined,
    };
  };
  const undoRemoval: Work = async (call) => {
    await restore(call, kind, row);
    go(place);
    return { text: `Restored “${name}”.` };
  };
  const remove = async (call: Call): Promise<Outcome> => {
    await call(apiPath(place), { method: "DELETE", version: row.version }).catch((error) => {
      onRefused(failureOf(error));
      throw error;
    });
    leave();
    return { text: `Deleted “${name}”.`, undo: isRestorable(kind) ? undoRemoval : undefined };
  };
  const button = (
    label: string,
    change: (call: Call, body?: string) => Promise<Outcome>,
    warning: string | undefined,
    fields: readonly InputField[],
    style?: string,
  ): VNode => {
    const write: Question["write"] = async (call, body) => {
      const outcome = await editor.attempt(() => change(call, body));
      if (!outcome) focusIfLost(".conflict");
      return outcome;
    };
    return (
      <button
        key={label}
        type="button"
        class={style}
        disabled={isDirty}
        aria-disabled={acting.isBusy}
        title={isDirty ? "Save or discard your changes first." : undefined}
        // The second half of a double click may land on the action that has taken this one's place.
        onClick={({ detail }) =>
          detail < 2 &&
          !acting.isBusy &&
          (warning || fields.length > 0
            ? setQuestion({ label, warning, fields, write })
            : acting.run((call) => write(call)))
        }
      >
        {label}
      </button>
    );
  };
  const actions = offers(kind, "act") ? row.actions?.filter((action) => may(kind, action)) : [];
  return (
    <>
      {actions?.map((action) =>
        button(
          labelOfAction(kind, action),
          (call, body) => move(call, row, action, body),
          warningOf(kind, row, action),
          fieldsOfAction(kind, action, row),
        ),
      )}
      {hasDeleteButton(kind, row) && button("Delete", remove, warningOfDeletion(kind), [], "danger")}
      {question && <QuestionDialog question={question} name={name} onClose={() => setQuestion(undefined)} />}
    </>
  );
}

function QuestionDialog({ question, name, onClose }: { question: Question; name: string; onClose(): void }): VNode {
  const { label, warning, fields, write } = question;
  const [texts, setTexts] = useState<Texts>({});
  return (
    <FormDialog
      title={`${label} “${name}”?`}
      action={label}
      isGrave={warning !== undefined}
      placed={fields.map((field) => field.name)}
      onSubmit={async (_values, call) => write(call, fields.length > 0 ? inputOf(fields, texts) : undefined)}
      onClose={onClose}
    >
      {(failure) => (
        <>
          {warning && <p>{warning}</p>}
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

/** Only for an action that may have no Undo. */
function warningOf(kind: Kind, row: Row, action: string): string | undefined {
  const next = kind.lifecycle?.actions[action]?.to;
  if (next === undefined || isSureToUndo(kind, row, action)) return undefined;
  const change = `The ${wordsOf(kind.name)} goes from ${wordsOfOption(stateOf(kind, row))} to ${wordsOfOption(next)}.`;
  return canReturn(kind, row, next) ? change : `${change} This can't be undone.`;
}

/** It goes by the kind, since a click meant for an order's last item would otherwise delete the order too. */
function warningOfDeletion(kind: Kind): string | undefined {
  const noun = wordsOf(kind.name);
  if (!isRestorable(kind)) return `The ${noun} is deleted with everything under it. This can't be undone.`;
  const lists = childLists(kind).map(({ name }) => wordsOf(name));
  return lists.length > 0
    ? `The ${noun} goes to the recycle bin, with any ${lists.join(" and ")} that it has.`
    : undefined;
}
