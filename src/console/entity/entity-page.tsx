import type { VNode } from "preact";
import { apiPath, fieldOf, nameOf, offers, ownFields, placeOf, rulesOf } from "../api/model.ts";
import type { Field, Kind, Row } from "../api/outline.ts";
import { type Ancestor, findAncestors, readOne } from "../api/related.ts";
import { headingOf, wordsOf } from "../api/words.ts";
import { EntityForm } from "../form/entity-form.tsx";
import { useLoad } from "../state/use-load.ts";
import { useTask } from "../state/use-task.ts";
import { CopyCurl } from "../ui/copy-curl.tsx";
import { Heading } from "../ui/heading.tsx";
import { Loaded, WriteError } from "../ui/states.tsx";
import { announce } from "../ui/toast.tsx";
import { Instant, Value } from "../ui/value.tsx";
import { crumbsOf } from "./breadcrumbs.ts";
import { Children } from "./children.tsx";
import { Conflict } from "./conflict.tsx";
import { Details } from "./details.tsx";
import { EntityButtons } from "./entity-buttons.tsx";
import { History } from "./history.tsx";
import { useEditor } from "./use-editor.ts";

export function EntityPage({ kind, id }: { kind: Kind; id: string }): VNode {
  const load = useLoad(id, async () => {
    const loaded = await readOne(kind, id);
    return { loaded, ancestors: await findAncestors(kind, loaded.parentId) };
  });
  if (load.value) return <Entity kind={kind} {...load.value} />;
  return (
    <>
      <Heading title={headingOf(kind.name)} crumbs={crumbsOf(kind)} />
      <div class="card">
        <Loaded load={load}>{() => null}</Loaded>
      </div>
    </>
  );
}

function Entity({ kind, loaded, ancestors }: { kind: Kind; loaded: Row; ancestors: readonly Ancestor[] }): VNode {
  const editor = useEditor(kind, loaded);
  const { row, isDirty, overtaken } = editor;
  const saving = useTask();
  const acting = useTask();
  const rules = rulesOf(kind, row);
  const state = kind.lifecycle?.field;
  const freezer = ancestors.find((above) => above.row && rulesOf(above.kind, above.row)?.freezesDescendants);
  const isLocked = Boolean(freezer || row.deletedAt);
  const isEditable = ({ name, readOnly }: Field): boolean =>
    offers(kind, "update") && !isLocked && !readOnly && (rules?.editable?.includes(name) ?? true);
  const save = async (): Promise<void> => {
    if (isDirty && (await editor.save())) announce("Saved.");
  };
  const discard = (): void => {
    editor.discard();
    saving.clear();
  };
  return (
    <>
      <Heading
        title={nameOf(kind, row)}
        crumbs={crumbsOf(kind, ancestors)}
        badge={state && <Value field={fieldOf(kind, state)} value={row[state]} />}
      >
        <CopyCurl path={apiPath(placeOf(kind, row.id)) + (row.deletedAt ? "?deleted=include" : "")} />
        {!freezer && <EntityButtons kind={kind} editor={editor} task={acting} />}
      </Heading>
      <div class="entity">
        <div class="stack">
          <WriteError failure={acting.failure} />
          {row.deletedAt && (
            <p class="notice">
              This {wordsOf(kind.name)} has been in the recycle bin since <Instant value={row.deletedAt} />.
            </p>
          )}
          {freezer && (
            <p class="notice">
              The state of its {wordsOf(freezer.kind.name)} keeps this {wordsOf(kind.name)} from changing.
            </p>
          )}
          {overtaken && <Conflict kind={kind} before={overtaken} editor={editor} />}
          <EntityForm
            fields={ownFields(kind).filter(({ name }) => name !== state && name !== "parentId")}
            values={row}
            texts={editor.texts}
            isEditable={isEditable}
            failure={saving.failure}
            onText={editor.type}
            onSubmit={() => saving.run(save)}
          >
            <button type="submit" class="primary" aria-disabled={!isDirty || saving.isBusy}>
              {overtaken && isDirty ? "Save mine on top" : "Save"}
            </button>
            {isDirty && (
              <button type="button" class="quiet" onClick={discard}>
                Discard my changes
              </button>
            )}
          </EntityForm>
          <Children kind={kind} row={row} isFrozen={isLocked || Boolean(rules?.freezesDescendants)} />
        </div>
        <div class="stack">
          <Details kind={kind} row={row} />
          {offers(kind, "history") && <History key={row.version} kind={kind} row={row} />}
        </div>
      </div>
    </>
  );
}
