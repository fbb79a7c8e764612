import type { FunctionComponent, VNode } from "preact";
import { isEditable, rightsTo } from "../../api/rights.ts";
import { Fields } from "../../form/fields.tsx";
import { withText } from "../../form/typed-texts.ts";
import { useCopies } from "../../form/use-copies.ts";
import { ownFields } from "../../model/model.ts";
import { nameOf } from "../../model/names.ts";
import { wordsOf } from "../../model/words.ts";
import { errorAt } from "../../ui/dialogs/write-status.tsx";
import { Conflict } from "../editing/conflict.tsx";
import { type ChildDraft, isChanged, type SetDraft, withChild } from "../editing/draft.ts";
import { failureOfEntry } from "../editing/error-places.ts";
import { defaultsOf, inputFields } from "../permissions.ts";
import type { FormListProps } from "./form-list.ts";

interface ChildFieldsProps {
  child: ChildDraft;
  /** Among the new ones. */
  number: number;
  /** What the list that holds the child was given. */
  parent: FormListProps;
  Lists: FunctionComponent<FormListProps>;
  onDrop(): void;
}

/** What the next save does to one child, and to the child's own lists. */
export function ChildFields({ child, number, parent, Lists, onDrop }: ChildFieldsProps): VNode {
  const { id, kind, row, overtaken, texts, isRemoved } = child;
  const title = row ? nameOf(kind, row) : `New ${wordsOf(kind.name)} ${number}`;
  const setDraft: SetDraft = (change) =>
    parent.setDraft((now) => {
      const before = now.children.find((one) => one.id === id);
      return before ? withChild(now, { ...before, ...change(before) }) : now;
    });
  const copies = useCopies(kind, texts, (shown) => setDraft((now) => ({ ...now, copies: shown })));
  const values = { ...(row ?? defaultsOf(kind)), ...copies };
  const inputs = inputFields(kind);
  const failure = failureOfEntry(parent.failure, child);
  const problem = errorAt(failure, "");
  return (
    <fieldset class="child" data-child={id} aria-label={title}>
      <div class="child-head">
        <strong>{isRemoved ? `“${title}” is deleted when you save.` : title}</strong>
        <button type="button" class="quiet" onClick={onDrop}>
          {isRemoved ? "Keep" : "Discard"}
        </button>
      </div>
      {problem && (
        <p class="notice bad" tabIndex={-1} data-problem>
          {problem}
        </p>
      )}
      {row && overtaken && (
        <Conflict kind={kind} before={overtaken} row={row} texts={texts} isDirty={isChanged(child)} />
      )}
      {!isRemoved && (
        <>
          <Fields
            fields={ownFields(kind).filter((field) => inputs.includes(field) || Object.hasOwn(copies, field.name))}
            values={values}
            texts={texts}
            isEditable={(field) => (row ? isEditable(row, field) : inputs.includes(field))}
            failure={failure}
            onText={(field, text) => setDraft((now) => ({ ...now, texts: withText(now.texts, field, text, values) }))}
          />
          <Lists
            kind={kind}
            row={row}
            draft={child}
            setDraft={setDraft}
            failure={parent.failure}
            isSavable={parent.isSavable && !row?.deletedAt}
            isFrozen={parent.isFrozen || Boolean(row && rightsTo(row)?.freezesDescendants)}
          />
        </>
      )}
    </fieldset>
  );
}
