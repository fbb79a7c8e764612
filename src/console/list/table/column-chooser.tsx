import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Kind } from "../../model/outline.ts";
import { labelOf } from "../../model/words.ts";
import { Dialog } from "../../ui/dialogs/dialog.tsx";
import { allColumnsOf } from "./columns.ts";
import type { Columns } from "./use-columns.ts";

/** The first column leads to the entity, and so stays. */
export function ColumnChooser({ kind, columns: { shown, choose } }: { kind: Kind; columns: Columns }): VNode {
  const [isOpen, setOpen] = useState(false);
  const all = allColumnsOf(kind);
  const names = shown.map(({ name }) => name);
  const toggle = (name: string): void =>
    choose(names.includes(name) ? names.filter((one) => one !== name) : [...names, name]);
  return (
    <>
      <button type="button" class="column-chooser" onClick={() => setOpen(true)}>
        Columns
      </button>
      {isOpen && (
        <Dialog title="Columns to show" onClose={() => setOpen(false)}>
          <form method="dialog" class="stack">
            <div class="column-choices">
              {all.map((field, at) => (
                <label key={field.name}>
                  <input
                    type="checkbox"
                    class="tick"
                    checked={names.includes(field.name)}
                    disabled={at === 0}
                    onChange={() => toggle(field.name)}
                  />
                  {labelOf(field)}
                </label>
              ))}
            </div>
            <div class="buttons end">
              <button type="button" onClick={() => choose()}>
                Reset
              </button>
              <button type="submit" class="primary">
                Done
              </button>
            </div>
          </form>
        </Dialog>
      )}
    </>
  );
}
