import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { namingFields } from "../model/naming-fields.ts";
import type { Kind } from "../model/outline.ts";
import { wordsOf } from "../model/words.ts";
import { FormDialog } from "../ui/dialogs/form-dialog.tsx";
import { Icon } from "../ui/icon.tsx";
import { ConditionEditor, type Draft, newDraft, parameterOf } from "./condition-editor.tsx";
import type { Parameter } from "./filter-parameters.ts";
import { ownSubjects, relatedSubjects, type Subject } from "./subjects.ts";

interface FilterDialogProps {
  kind: Kind;
  onAdd(alternatives: readonly Parameter[]): void;
  onClose(): void;
}

/** Builds one filter: a condition, or several of which one must hold. */
export function FilterDialog({ kind, onAdd, onClose }: FilterDialogProps): VNode {
  const own = ownSubjects(kind);
  const subjects = [...own, ...relatedSubjects(kind)];
  const first = own.find(({ field }) => field === namingFields(kind)[0]) ?? (own[0] as Subject);
  const [drafts, setDrafts] = useState<readonly Draft[]>([newDraft(first)]);
  const last = useRef<HTMLFieldSetElement>(null);
  useLayoutEffect(() => last.current?.querySelector("select")?.focus(), [drafts.length]);
  const add = async (): Promise<void> => onAdd(drafts.map(parameterOf));
  return (
    <FormDialog title={`Filter ${wordsOf(kind.plural)}`} action="Apply" onSubmit={add} onClose={onClose}>
      {() => (
        <>
          {drafts.map((draft, at) => (
            <fieldset key={at} ref={at === drafts.length - 1 ? last : undefined} class="stack alternative">
              {at > 0 && <legend>Or</legend>}
              <ConditionEditor
                subjects={subjects}
                draft={draft}
                onChange={(next) => setDrafts(drafts.with(at, next))}
              />
            </fieldset>
          ))}
          <div class="buttons">
            <button type="button" onClick={() => setDrafts([...drafts, newDraft(drafts.at(-1)?.subject ?? first)])}>
              <Icon name="plus" />
              Add an alternative
            </button>
            {drafts.length > 1 && (
              <button type="button" class="quiet" onClick={() => setDrafts(drafts.slice(0, -1))}>
                Remove the last
              </button>
            )}
          </div>
        </>
      )}
    </FormDialog>
  );
}
