import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { isEditable, rightsTo } from "../../api/rights.ts";
import { EntityForm } from "../../form/entity-form.tsx";
import { Fields } from "../../form/fields.tsx";
import { withText } from "../../form/typed-texts.ts";
import { useCopies } from "../../form/use-copies.ts";
import type { Field, Kind } from "../../model/outline.ts";
import { useWrite } from "../../state/use-write.ts";
import { FormDialog } from "../../ui/dialogs/form-dialog.tsx";
import { focusIfLost } from "../focus.ts";
import { FormLists } from "../related/form-lists.tsx";
import { childLists, linkLists } from "../related/relations.ts";
import { changedDescendants } from "./draft.ts";
import { placesInLists } from "./error-places.ts";
import { lastingEffectsOf } from "./undo-save.ts";
import type { Editor } from "./use-editor.ts";

const SAVE = '.entity-form [type="submit"]';

interface EditFormProps {
  kind: Kind;
  fields: readonly Field[];
  editor: Editor;
  isInUse: boolean;
}

/** A stored entity's fields, links and children, under one Save. */
export function EditForm({ kind, fields, editor, isInUse }: EditFormProps): VNode {
  const { row, draft, setDraft, isDirty, newer } = editor;
  const saving = useWrite();
  const [isAsking, setAsking] = useState(false);
  // A picker keeps unmatched text to itself, so a discard draws the fields anew.
  const [discards, setDiscards] = useState(0);
  const values = { ...row, ...useCopies(kind, draft.texts, (copies) => setDraft((now) => ({ ...now, copies }))) };
  const lastingEffects = lastingEffectsOf({ ...draft, kind, row });
  const rights = rightsTo(row);
  const isSavable = rights?.updatable ?? false;
  const isFrozen = !rights || rights.freezesDescendants || Boolean(row.deletedAt);
  const editable = fields.filter((field) => isEditable(row, field));
  const hasLists = linkLists(kind).length > 0 || (!isFrozen && childLists(kind).length > 0);
  const isOvertaken = editor.overtaken || changedDescendants(draft).some(({ overtaken }) => overtaken);
  const save = (): void =>
    void saving.run(async (call, send) => {
      const outcome = await editor.save(call, send);
      if (outcome) focusIfLost(SAVE);
      return outcome;
    });
  const submit = (): void => {
    if (!isDirty || saving.isBusy) return;
    if (lastingEffects.length > 0) setAsking(true);
    else save();
  };
  const discard = (): void => {
    editor.discard();
    setDiscards(discards + 1);
    saving.clear();
    focusIfLost(SAVE);
  };
  const buttons = (
    <>
      <button type="submit" class="primary" aria-disabled={!isDirty || saving.isBusy}>
        {isOvertaken && isDirty ? "Save mine on top" : "Save"}
      </button>
      {isDirty && (
        <button type="button" class="quiet" disabled={saving.isBusy} onClick={discard}>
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
    <>
      <EntityForm
        write={saving}
        placed={[...editable.map(({ name }) => name), ...Object.keys(draft.texts), ...placesInLists(draft)]}
        isDirty={isDirty}
        buttons={(isDirty || editable.length > 0 || (isSavable && hasLists)) && buttons}
        onSubmit={submit}
      >
        <Fields
          key={discards}
          fields={fields}
          values={values}
          texts={draft.texts}
          isEditable={(field) => editable.includes(field)}
          failure={saving.failure}
          onText={(field, text) => setDraft((now) => ({ ...now, texts: withText(now.texts, field, text, values) }))}
        />
        <FormLists
          kind={kind}
          row={row}
          draft={draft}
          setDraft={setDraft}
          failure={saving.failure}
          isSavable={isSavable}
          isFrozen={isFrozen}
          isInUse={isInUse}
        />
      </EntityForm>
      {isAsking && (
        <FormDialog
          title="Save these changes?"
          action="Save"
          isGrave
          onSubmit={async () => save()}
          onClose={() => setAsking(false)}
        >
          {() => <p>{lastingEffects.join(" ")} This can't be undone.</p>}
        </FormDialog>
      )}
    </>
  );
}
