import type { VNode } from "preact";
import { EntityForm } from "../../form/entity-form.tsx";
import { Fields } from "../../form/fields.tsx";
import { withText } from "../../form/typed-texts.ts";
import { offers, rulesOf } from "../../model/model.ts";
import type { Field, Kind } from "../../model/outline.ts";
import { isEditable } from "../../model/row-rights.ts";
import { useTask } from "../../state/use-task.ts";
import { announce } from "../../ui/toast.tsx";
import { focusIfLost } from "../focus.ts";
import { FormLists } from "../related/form-lists.tsx";
import { childLists, linkLists } from "../related/relations.ts";
import { childPaths } from "./save-draft.ts";
import type { Editor } from "./use-editor.ts";

const SAVE = '.entity-form [type="submit"]';

interface EditFormProps {
  kind: Kind;
  fields: readonly Field[];
  editor: Editor;
  isLocked: boolean;
}

/** A stored entity's fields, links and children, under one Save. */
export function EditForm({ kind, fields, editor, isLocked }: EditFormProps): VNode {
  const { row, draft, setDraft, isDirty, newer } = editor;
  const saving = useTask();
  const isSavable = offers(kind, "update") && !isLocked;
  const isFrozen = isLocked || Boolean(rulesOf(kind, row)?.freezesDescendants);
  const editable = fields.filter((field) => !isLocked && isEditable(kind, row, field));
  const hasLists = linkLists(kind).length > 0 || (!isFrozen && childLists(kind).length > 0);
  const isOvertaken = editor.overtaken || draft.children.some(({ overtaken }) => overtaken);
  const save = async (): Promise<void> => {
    if (!isDirty || !(await editor.save())) return;
    announce("Saved.");
    focusIfLost(SAVE);
  };
  const discard = (): void => {
    editor.discard();
    saving.clear();
    focusIfLost(SAVE);
  };
  const buttons = (
    <>
      <button type="submit" class="primary" aria-disabled={!isDirty || saving.isBusy}>
        {isOvertaken && isDirty ? "Save mine on top" : "Save"}
      </button>
      {isDirty && (
        <button type="button" class="quiet" onClick={discard}>
          Discard my changes
        </button>
      )}
      {newer && !saving.isBusy && (
        <p class="newer" role="status">
          It has been {newer.deletedAt ? "deleted" : "changed"} since you began. Save shows how, before anything is
          written.
        </p>
      )}
    </>
  );
  return (
    <EntityForm
      failure={saving.failure}
      placed={[...editable.map(({ name }) => name), ...Object.keys(draft.texts), ...childPaths(draft)]}
      isDirty={isDirty}
      buttons={(isDirty || editable.length > 0 || (isSavable && hasLists)) && buttons}
      onSubmit={() => saving.run(save)}
    >
      <Fields
        fields={fields}
        values={row}
        texts={draft.texts}
        isEditable={(field) => editable.includes(field)}
        failure={saving.failure}
        onText={(field, text) => setDraft((now) => ({ ...now, texts: withText(now.texts, field, text, row) }))}
      />
      <FormLists
        kind={kind}
        row={row}
        draft={draft}
        setDraft={setDraft}
        failure={saving.failure}
        isSavable={isSavable}
        isFrozen={isFrozen}
      />
    </EntityForm>
  );
}
