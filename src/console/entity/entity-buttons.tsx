import type { VNode } from "preact";
import { call } from "../api/call.ts";
import { apiPath, kindOf, nameOf, offers, placeOf, rulesOf } from "../api/model.ts";
import type { Kind, Row } from "../api/outline.ts";
import { headingOf, wordsOf } from "../api/words.ts";
import { asLastSeen, go, isStillHere } from "../state/route.ts";
import type { Task } from "../state/use-task.ts";
import { ConfirmButton } from "../ui/dialogs/confirm-button.tsx";
import { announce } from "../ui/toast.tsx";
import { BinButtons, restore } from "./deletion.tsx";
import type { Editor } from "./use-editor.ts";

/** What can be done to an entity now. While its form has unsaved text, that comes first. */
export function EntityButtons({ kind, editor, task }: { kind: Kind; editor: Editor; task: Task }): VNode {
  const { row, isDirty } = editor;
  const place = placeOf(kind, row.id);
  const name = nameOf(kind, row);
  const parent = kindOf(kind.parent);
  const isHere = isStillHere();
  const leave = (): void => {
    if (isHere()) go(parent && row.parentId ? placeOf(parent, row.parentId) : asLastSeen(kind.path), "replaceState");
  };
  if (row.deletedAt) return <BinButtons kind={kind} row={row} onRestored={editor.show} onPurged={leave} />;

  const act = async (action: string): Promise<void> => {
    const moved = await call<Row>(apiPath(`${place}/${action}`), { method: "POST", version: row.version });
    editor.show(moved);
    announce(`“${name}” is now ${moved[kind.lifecycle?.field ?? ""]}.`);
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
  const button = (label: string, write: () => Promise<void>, style?: string): VNode => (
    <button
      key={label}
      type="button"
      class={style}
      disabled={isDirty}
      title={isDirty ? "Save or discard your changes first." : undefined}
      // The second half of a double click may land on the action that has taken this one's place.
      onClick={({ detail }) => detail < 2 && task.run(() => editor.attempt(write))}
    >
      {label}
    </button>
  );
  const isUndoable = kind.deletion === "soft" && offers(kind, "restore");
  const isDeletable = offers(kind, "delete") && rulesOf(kind, row)?.deletable !== false;
  return (
    <>
      {offers(kind, "act") && row.actions?.map((action) => button(labelOfAction(kind, action), () => act(action)))}
      {isDeletable && isUndoable && button("Delete", remove, "danger")}
      {isDeletable && !isUndoable && !isDirty && (
        <ConfirmButton action="Delete" subject={name} onConfirm={() => editor.attempt(remove)}>
          The {wordsOf(kind.name)} is deleted with everything under it.
        </ConfirmButton>
      )}
    </>
  );
}

/** A bare verb gets its object, so that "Cancel order" isn't taken for leaving the form. */
function labelOfAction(kind: Kind, action: string): string {
  const label = headingOf(action);
  return label.includes(" ") ? label : `${label} ${wordsOf(kind.name)}`;
}
