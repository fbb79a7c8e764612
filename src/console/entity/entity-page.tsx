import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { readRights, rightsTo } from "../api/rights.ts";
import { may } from "../model/abilities.ts";
import { apiPath, fieldOf, kindOf, offers, placeOf } from "../model/model.ts";
import { nameOf } from "../model/names.ts";
import { operationsOn } from "../model/operations.ts";
import type { Kind } from "../model/outline.ts";
import { headingOf } from "../model/words.ts";
import { OperationButtons } from "../operations/operation-buttons.tsx";
import { Shares } from "../people/shares.tsx";
import { useLookUp } from "../state/use-load.ts";
import { useWrite } from "../state/use-write.ts";
import { CopyCurl } from "../ui/copy-curl.tsx";
import { WriteStatus } from "../ui/dialogs/write-status.tsx";
import { Heading } from "../ui/heading.tsx";
import { Loaded } from "../ui/states.tsx";
import { Value } from "../ui/value.tsx";
import { crumbsOf } from "./breadcrumbs.ts";
import { Details } from "./details.tsx";
import { EditForm } from "./editing/edit-form.tsx";
import { useEditor } from "./editing/use-editor.ts";
import { EntityButtons } from "./entity-buttons.tsx";
import { Figures, isFigure } from "./figures.tsx";
import { History } from "./history/history.tsx";
import { Notices } from "./notices.tsx";
import { shownFields } from "./permissions.ts";
import { Referrers } from "./related/referrers.tsx";
import { type LiveEntity, useLiveEntity } from "./use-live-entity.ts";

export function EntityPage({ kind, id }: { kind: Kind; id: string }): VNode {
  const load = useLiveEntity(kind, id);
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

function Entity({ kind, latest, ancestors, isGone }: { kind: Kind } & LiveEntity): VNode {
  const editor = useEditor(kind, latest);
  const { row } = editor;
  const acting = useWrite();
  const [isInUse, setInUse] = useState(false);
  const state = kind.lifecycle?.field;
  const fields = shownFields(kind).filter(({ name }) => name !== state);
  const rights = rightsTo(row);
  // A write's answer has no rights in it.
  useLookUp(`${row.id} ${row.version}`, async () => rights && rights.version < row.version && readRights([row]));
  const freezer = kindOf(rights?.frozenBy);
  return (
    <>
      <Heading
        title={nameOf(kind, row)}
        crumbs={crumbsOf(kind, ancestors)}
        badge={state && <Value field={fieldOf(kind, state)} value={row[state]} />}
      >
        <CopyCurl path={apiPath(placeOf(kind, row.id)) + (row.deletedAt ? "?deleted=include" : "")} />
        {!row.deletedAt && !isGone && (
          <OperationButtons
            operations={operationsOn(kind, "entity")}
            target={{ place: placeOf(kind, row.id), name: nameOf(kind, row), version: row.version }}
            isDirty={editor.isDirty}
          />
        )}
        {!freezer && !isGone && (
          <EntityButtons
            kind={kind}
            editor={editor}
            acting={acting}
            onRefused={({ code }) => setInUse(code === "still_referenced")}
          />
        )}
      </Heading>
      <div class="entity">
        <div class="stack">
          <WriteStatus write={acting} />
          <Notices kind={kind} editor={editor} freezer={freezer} isGone={isGone} />
          <Figures fields={fields.filter(isFigure)} row={editor.newer ?? row} />
          <EditForm kind={kind} fields={fields.filter((field) => !isFigure(field))} editor={editor} isInUse={isInUse} />
          <Referrers kind={kind} row={row} />
        </div>
        <div class="stack">
          <Details row={row} />
          {may(kind, "share") && !row.deletedAt && !isGone && <Shares kind={kind} row={row} />}
          {offers(kind, "history") && !isGone && <History kind={kind} editor={editor} />}
        </div>
      </div>
    </>
  );
}
