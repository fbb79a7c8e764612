import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { newId } from "../../model/storage/new-key.ts";
import { findAncestors } from "../api/related.ts";
import { EntityForm } from "../form/entity-form.tsx";
import { Fields } from "../form/fields.tsx";
import type { Texts } from "../form/typed-texts.ts";
import { useCopies } from "../form/use-copies.ts";
import { fieldOf, kindOf, offers, placeOf } from "../model/model.ts";
import { nameOf } from "../model/names.ts";
import type { Field, Kind } from "../model/outline.ts";
import { wordsOf } from "../model/words.ts";
import { go, hrefOf, isStillHere, useLeaveGuard } from "../state/route.ts";
import { useLookUp } from "../state/use-load.ts";
import { useWrite, type Work } from "../state/use-write.ts";
import { FormDialog } from "../ui/dialogs/form-dialog.tsx";
import { Heading } from "../ui/heading.tsx";
import { crumbsOf } from "./breadcrumbs.ts";
import { canUndoByDeleting, undoByDeleting } from "./deletion.tsx";
import { changedDescendants, EMPTY_DRAFT } from "./editing/draft.ts";
import { placesInLists } from "./editing/error-places.ts";
import { saveDraft } from "./editing/save-draft.ts";
import { CONTROLS, focusIfLost } from "./focus.ts";
import { defaultsOf, inputFields } from "./permissions.ts";
import { FormLists } from "./related/form-lists.tsx";

/**
 * Only what is typed is sent, so every other field gets its default from the API. The address may fill in references,
 * as `?customerId=…`.
 */
export function CreatePage({ kind, query }: { kind: Kind; query: URLSearchParams }): VNode {
  const parent = kind.parent ? fieldOf(kind, "parentId") : undefined;
  const fields = [...(parent ? [{ ...parent, required: true }] : []), ...inputFields(kind)];
  const filled = fields.filter(({ name, target }) => target && query.get(name));
  const given: Texts = Object.fromEntries(filled.map(({ name }) => [name, query.get(name) ?? ""]));
  const [draft, setDraft] = useState(EMPTY_DRAFT);
  const [id] = useState(() => newId(kind.prefix));
  const write = useWrite();
  const [isAsking, setAsking] = useState(false);
  const texts = { ...given, ...draft.texts };
  const copies = useCopies(kind, texts, (shown) => setDraft((now) => ({ ...now, copies: shown })));
  const isDirty = [draft, ...changedDescendants(draft)].some(
    (one) => one.links.length > 0 || Object.values(one.texts).some(Boolean),
  );
  const release = useLeaveGuard(isDirty);
  const crumbs = crumbsOf(kind, useLookUp("ancestors", () => findAncestors(kind, given.parentId)).value);
  useLayoutEffect(() => focusIfLost(`.entity-form ${CONTROLS}`), []);

  const create: Work = async (call) => {
    const isHere = isStillHere();
    const row = await saveDraft(call, kind, id, { ...draft, texts });
    if (isHere()) {
      release();
      go(offers(kind, "findById") ? placeOf(kind, row.id) : "/", "replaceState");
    }
    return {
      text: `Created “${nameOf(kind, row)}”.`,
      undo: canUndoByDeleting(kind) ? undoByDeleting(kind, row) : undefined,
    };
  };
  const submit = (): void => {
    if (canUndoByDeleting(kind)) void write.run(create);
    else if (!write.isBusy) setAsking(true);
  };
  const buttons = (
    <>
      <button type="submit" class="primary" aria-disabled={write.isBusy}>
        Create {wordsOf(kind.name)}
      </button>
      <a class="button quiet" href={hrefOf(originOf(filled[0], given) ?? kind.path)}>
        {write.isBusy ? "Close" : "Cancel"}
      </a>
    </>
  );
  return (
    <div class="narrow">
      <Heading title={`New ${wordsOf(kind.name)}`} crumbs={crumbs} />
      <EntityForm
        write={write}
        placed={[
          ...fields.map(({ name }) => name).filter((name) => name !== "parentId" || !given.parentId),
          ...placesInLists(draft),
        ]}
        isDirty={isDirty}
        buttons={buttons}
        onSubmit={submit}
      >
        <Fields
          fields={fields}
          values={{ ...defaultsOf(kind), ...copies, ...given }}
          texts={draft.texts}
          isEditable={({ name }) => name !== "parentId" || !given.parentId}
          failure={write.failure}
          onText={({ name }, text) => setDraft((now) => ({ ...now, texts: { ...now.texts, [name]: text } }))}
        />
        <FormLists kind={kind} draft={draft} setDraft={setDraft} failure={write.failure} isSavable isFrozen={false} />
      </EntityForm>
      {isAsking && (
        <FormDialog
          title={`Create this ${wordsOf(kind.name)}?`}
          action="Create"
          onSubmit={async () => void write.run(create)}
          onClose={() => setAsking(false)}
        >
          {() => <p>There is no Undo for a new {wordsOf(kind.name)}.</p>}
        </FormDialog>
      )}
    </div>
  );
}

/** The entity whose page filled in this reference. */
function originOf(field: Field | undefined, given: Texts): string | undefined {
  const target = kindOf(field?.target);
  return field && target && placeOf(target, given[field.name] ?? "");
}
