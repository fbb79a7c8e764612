import type { VNode } from "preact";
import type { Failure } from "../../api/http.ts";
import { Fields } from "../../form/fields.tsx";
import { withText } from "../../form/typed-texts.ts";
import { nameOf } from "../../model/names.ts";
import type { Field } from "../../model/outline.ts";
import { isEditable } from "../../model/row-rights.ts";
import { wordsOf } from "../../model/words.ts";
import { Conflict } from "../editing/conflict.tsx";
import { type ChildDraft, isChanged, type SetDraft, withChild } from "../editing/draft.ts";
import { failureOfChild } from "../editing/save-draft.ts";
import { defaultsOf, inputFields } from "../permissions.ts";

interface ChildFieldsProps {
  child: ChildDraft;
  /** Among the new ones. */
  number: number;
  failure: Failure | undefined;
  setDraft: SetDraft;
  onDrop(): void;
}

/** What the next save does to one child. */
export function ChildFields({ child, number, failure, setDraft, onDrop }: ChildFieldsProps): VNode {
  const { key, kind, row, overtaken, texts, isRemoved } = child;
  const title = row ? nameOf(kind, row) : `New ${wordsOf(kind.name)} ${number}`;
  const type = (field: Field, text: string): void =>
    setDraft((now) => {
      const before = now.children.find((one) => one.key === key);
      return before ? withChild(now, { ...before, texts: withText(before.texts, field, text, row) }) : now;
    });
  return (
    <fieldset class="child" data-child={key} aria-label={title}>
      <div class="child-head">
        <strong>{isRemoved ? `“${title}” is deleted when you save.` : title}</strong>
        <button type="button" class="quiet" onClick={onDrop}>
          {isRemoved ? "Keep" : "Discard"}
        </button>
      </div>
      {row && overtaken && (
        <Conflict kind={kind} before={overtaken} row={row} texts={texts} isDirty={isChanged(child)} />
      )}
      {!isRemoved && (
        <Fields
          fields={inputFields(kind)}
          values={row ?? defaultsOf(kind)}
          texts={texts}
          isEditable={(field) => !row || isEditable(kind, row, field)}
          failure={failureOfChild(failure, key)}
          onText={type}
        />
      )}
    </fieldset>
  );
}
