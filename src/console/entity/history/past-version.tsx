import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { call as read } from "../../api/call.ts";
import { isEditable } from "../../api/rights.ts";
import { apiPath, placeOf } from "../../model/model.ts";
import type { Field, Row } from "../../model/outline.ts";
import { labelOf } from "../../model/words.ts";
import { withQuery } from "../../state/route.ts";
import { useLoad } from "../../state/use-load.ts";
import { useWrite } from "../../state/use-write.ts";
import { Dialog } from "../../ui/dialogs/dialog.tsx";
import { WriteStatus } from "../../ui/dialogs/write-status.tsx";
import { Loaded } from "../../ui/states.tsx";
import { headsOf, Table } from "../../ui/table.tsx";
import { FieldValue, Instant } from "../../ui/value.tsx";
import { EMPTY_DRAFT } from "../editing/draft.ts";
import { undoOf } from "../editing/undo-save.ts";
import type { Editor } from "../editing/use-editor.ts";
import { focusIfLost, focusTitle } from "../focus.ts";
import { readableFields } from "../permissions.ts";
import { childKinds } from "../related/relations.ts";
import { Author } from "./author.tsx";
import type { TimelineEntry } from "./read-timeline.ts";
import { revert } from "./revert.ts";

interface PastVersionProps {
  entry: TimelineEntry;
  editor: Editor;
  onClose(): void;
}

/** An entity as it was, beside what it is. Reverting is an ordinary edit, which makes a new version. */
export function PastVersion({ entry: { kind, at, by, version }, editor, onClose }: PastVersionProps): VNode {
  // A live change must not alter what the button is about to overwrite.
  const [{ row, attempt, show, isDirty }] = useState(editor);
  const path = apiPath(placeOf(kind, row.id));
  const load = useLoad(at, () => read<Row>(withQuery(path, { asOf: at, deleted: "include" })));
  const write = useWrite();
  const past = load.value;
  const fields = past ? readableFields(kind, past) : [];
  const differing = fields.filter(({ name }) => JSON.stringify(past?.[name]) !== JSON.stringify(row[name]));
  const reverted = differing.filter((field) => isEditable(row, field));
  const namesOf = (some: readonly Field[]): string => some.map((field) => labelOf(field).toLowerCase()).join(", ");

  const revertTo = (then: Row): void =>
    void write.run(async (call) => {
      const outcome = await attempt(async () => {
        const { saved, exceptions } = await revert(call, kind, row, then);
        show(saved);
        const text = `Reverted to version ${then.version}.${exceptions}`;
        return { text, undo: undoOf({ ...EMPTY_DRAFT, kind, row }, saved, show) };
      });
      onClose();
      if (outcome) focusTitle();
      else focusIfLost(".conflict");
      return outcome;
    });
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
                    <FieldValue field={field} row={then} />
                  </td>
                  <td>
                    {differing.includes(field) ? (
                      <FieldValue field={field} row={row} />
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
        <WriteStatus write={write} />
        <div class="buttons end">
          <button type="button" onClick={onClose}>
            Close
          </button>
          {past && reverted.length > 0 && (
            <button
              type="button"
              class="primary"
              disabled={isDirty}
              aria-disabled={write.isBusy}
              onClick={() => revertTo(past)}
            >
              Revert to this version
            </button>
          )}
        </div>
      </div>
    </Dialog>
  );
}
