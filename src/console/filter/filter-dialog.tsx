import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Failure, failureOf } from "../api/http.ts";
import { namingFields } from "../model/naming-fields.ts";
import type { Kind } from "../model/outline.ts";
import { wordsOf } from "../model/words.ts";
import { FormDialog } from "../ui/dialogs/form-dialog.tsx";
import { Icon } from "../ui/icon.tsx";
import { ConditionEditor } from "./condition-editor.tsx";
import { type Draft, draftOf, newDraft, parameterOf } from "./draft.ts";
import type { Parameter } from "./filter-parameters.ts";
import { ownSubjects, relatedSubjects, type Subject } from "./subjects.ts";
import type { Filter } from "./use-filters.ts";

interface FilterDialogProps {
  kind: Kind;
  /** The filter to edit. With no alternatives, it is a new one. */
  given: Filter;
  onApply(alternatives: readonly Parameter[]): void;
  onClose(): void;
}

const pathAt = (at: number): string => `value${at}`;

function parameterAt(draft: Draft, at: number): Parameter {
  try {
    return parameterOf(draft);
  } catch (error) {
    const { message } = failureOf(error);
    throw new Failure({
      detail: "The filter was not applied. Correct the marked value.",
      errors: [{ path: pathAt(at), message }],
    });
  }
}

/** Builds one filter: a condition, or several of which one must hold. */
export function FilterDialog({ kind, given, onApply, onClose }: FilterDialogProps): VNode {
  const own = ownSubjects(kind);
  const subjects = [...own, ...relatedSubjects(kind)];
  const first = own.find(({ field }) => field === namingFields(kind)[0]) ?? (own[0] as Subject);
  const [drafts, setDrafts] = useState<readonly Draft[]>(
    given.length > 0 ? given.map((parameter) => draftOf(kind, parameter)) : [newDraft(first)],
  );
  const last = useRef<HTMLFieldSetElement>(null);
  useLayoutEffect(() => last.current?.querySelector("select")?.focus(), [drafts.length]);
  const apply = async (): Promise<void> => onApply(drafts.map(parameterAt));
  return (
    <FormDialog title={`Filter ${wordsOf(kind.plural)}`} action="Apply" onSubmit={apply} onClose={onClose}>
      {(failure) => (
        <>
          {drafts.map((draft, at) => (
            <fieldset key={at} ref={at === drafts.length - 1 ? last : undefined} class="stack alternative">
              {at > 0 && <legend>Or</legend>}
              <ConditionEditor
                subjects={subjects}
                draft={draft}
                error={failure?.errors.find(({ path }) => path === pathAt(at))?.message ?? ""}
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
