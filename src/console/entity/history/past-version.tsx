import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call } from "../../api/call.ts";
import { difference } from "../../form/merge-patch.ts";
import { apiPath, placeOf } from "../../model/model.ts";
import type { Field, Row } from "../../model/outline.ts";
import { isEditable } from "../../model/row-rights.ts";
import { labelOf } from "../../model/words.ts";
import { withQuery } from "../../state/route.ts";
import { useLoad } from "../../state/use-load.ts";
import { useTask } from "../../state/use-task.ts";
import { Dialog } from "../../ui/dialogs/dialog.tsx";
import { Loaded, WriteError } from "../../ui/states.tsx";
import { headsOf, Table } from "../../ui/table.tsx";
import { announce } from "../../ui/toast.tsx";
import { Instant, Value } from "../../ui/value.tsx";
import type { Editor } from "../editing/use-editor.ts";
import { focusIfLost, focusTitle } from "../focus.ts";
import { readableFields } from "../permissions.ts";
import { childKinds } from "../related/relations.ts";
import { Author } from "./author.tsx";
import type { TimelineEntry } from "./read-timeline.ts";

interface PastVersionProps {
  entry: TimelineEntry;
  editor: Editor;
  isLocked: boolean;
  onClose(): void;
}

/** An entity as it was, beside what it is. Reverting is an ordinary edit, which makes a new version. */
export function PastVersion({ entry: { kind, at, by, version }, editor, isLocked, onClose }: PastVersionProps): VNode {
  // A live change must not alter what the button is about to overwrite.
  const [{ row, attempt, show, isDirty }] = useState(editor);
  const path = apiPath(placeOf(kind, row.id));
  const load = useLoad(at, () => call<Row>(withQuery(path, { asOf: at, deleted: "include" })));
  const task = useTask();
  const past = load.value;
  const fields = past ? readableFields(kind, past) : [];
  const differing = fields.filter(({ name }) => JSON.stringify(past?.[name]) !== JSON.stringify(row[name]));
  const reverted = isLocked ? [] : differing.filter((field) => isEditable(kind, row, field));
  const namesOf = (some: readonly Field[]): string => some.map((field) => labelOf(field).toLowerCase()).join(", ");

  const revert = async (to: Row): Promise<void> => {
    const body = JSON.stringify(
      Object.fromEntries(reverted.map(({ name }) => [name, difference(row[name], to[name], name)])),
    );
    const isDone = await attempt(async () =>
      show(await call<Row>(path, { method: "PATCH", body, version: row.version })),
    );
    onClose();
    if (!isDone) return focusIfLost(".conflict");
    announce(`Reverted to version ${to.version}.`);
    focusTitle();
  };
  return (
    <Dialog title={`Version ${past?.version ?? version}`} onClose={onClose}>
      <div class="stack past">
        <p class="faint">
          <Author actor={by} /> · <Instant value={at} />
          {past && past.version !== version && `. It replaced version ${version} in the same instant.`}
        </p>
        <Loaded load={load}>
          {(then) => (
            <Table label="Then and now" heads={headsOf("Field", "Then", "Now")}>
              {fields.map((field) => (
                <tr key={field.name} class={differing.includes(field) ? "edited" : undefined}>
                  <th scope="row">{labelOf(field)}</th>
                  <td>
                    <Value field={field} value={then[field.name]} />
                  </td>
                  <td>
                    {differing.includes(field) ? (
                      <Value field={field} value={row[field.name]} />
                    ) : (
                      <span class="faint">Same</span>
                    )}
                  </td>
                </tr>
              ))}
            </Table>
          )}
        </Loaded>
        {reverted.length > 0 && (
          <p>
            Reverting sets only: {namesOf(reverted)}.{" "}
            {childKinds(kind).length > 0 && "What is under it stays as it is. "}
            {isDirty && "Save or discard your changes first."}
          </p>
        )}
        <WriteError failure={task.failure} />
        <div class="buttons end">
          <button type="button" onClick={onClose}>
            Close
          </button>
          {past && reverted.length > 0 && (
            <button type="button" class="primary" disabled={isDirty} onClick={() => task.run(() => revert(past))}>
              Revert to this version
            </button>
          )}
        </div>
      </div>
    </Dialog>
  );
}
