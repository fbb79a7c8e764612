import type { VNode } from "preact";
import type { Call } from "../api/call.ts";
import { hasDeleteButton } from "../api/rights.ts";
import { holdsMembers } from "../model/abilities.ts";
import { apiPath, kindOf, offers, placeOf } from "../model/model.ts";
import { nameOf } from "../model/names.ts";
import type { Kind, Row } from "../model/outline.ts";
import { wordsOf } from "../model/words.ts";
import { asLastSeen, go, route } from "../state/route.ts";
import { useWrite, type Work } from "../state/use-write.ts";
import { ConfirmButton } from "../ui/dialogs/confirm-button.tsx";
import { WriteStatus } from "../ui/dialogs/write-status.tsx";

export const restore = (call: Call, kind: Kind, row: Row): Promise<Row> =>
  call<Row>(apiPath(`${placeOf(kind, row.id)}/restore`), { method: "POST" });

/** If the page of an entity that has just gone is open, leaves it for its parent's page or its list. */
export function leavePageOf(kind: Kind, row: Row): void {
  const parent = kindOf(kind.parent);
  const above = parent && row.parentId && offers(parent, "findById") && placeOf(parent, row.parentId);
  if (route.value.path === placeOf(kind, row.id)) go(above || asLastSeen(kind.path), "replaceState");
}

/**
 * Whether deleting an entity that was just created or restored takes that back, and loses nothing else. Without a recycle
 * bin, a delete would also erase any child or link that someone has added since.
 */
export const canUndoByDeleting = (kind: Kind, restored?: Row): boolean =>
  (restored ? hasDeleteButton(kind, restored) : kind.deletesNew && !holdsMembers(kind)) &&
  (kind.deletion === "soft" || kind.relations.every(({ type }) => type !== "children" && type !== "manyToMany"));

/** The undo of a create or a restore. */
export function undoByDeleting(kind: Kind, row: Row, onDeleted?: () => void): Work {
  return async (call) => {
    await call(apiPath(placeOf(kind, row.id)), { method: "DELETE", version: row.version });
    leavePageOf(kind, row);
    onDeleted?.();
    return { text: `“${nameOf(kind, row)}” is ${kind.deletion === "soft" ? "in the recycle bin" : "deleted"}.` };
  };
}

interface BinButtonsProps {
  kind: Kind;
  row: Row;
  onRestored(row: Row): void;
  /** Also called when a restore is undone. */
  onPurged(): void;
}

/** What can be done to a deleted entity. */
export function BinButtons({ kind, row, onRestored, onPurged }: BinButtonsProps): VNode {
  const write = useWrite();
  const bringBack = async (call: Call): ReturnType<Work> => {
    const restored = await restore(call, kind, row);
    onRestored(restored);
    const undo = canUndoByDeleting(kind, row) ? undoByDeleting(kind, restored, onPurged) : undefined;
    return { text: `Restored “${nameOf(kind, restored)}”.`, undo };
  };
  const purge = async (call: Call): ReturnType<Work> => {
    // The version spares an entity that someone has restored since it was shown.
    await call(apiPath(`${placeOf(kind, row.id)}?purge=true`), { method: "DELETE", version: row.version });
    onPurged();
    return { text: `Purged “${nameOf(kind, row)}”.` };
  };
  return (
    <>
      {offers(kind, "restore") && !canUndoByDeleting(kind, row) && (
        <ConfirmButton action="Restore" subject={nameOf(kind, row)} onConfirm={bringBack}>
          The {wordsOf(kind.name)} is restored, and you may not delete it again.
        </ConfirmButton>
      )}
      {offers(kind, "restore") && canUndoByDeleting(kind, row) && (
        <button type="button" onClick={() => write.run(bringBack)} aria-disabled={write.isBusy}>
          Restore
        </button>
      )}
      {offers(kind, "purge") && (
        <ConfirmButton action="Purge" subject={nameOf(kind, row)} onConfirm={purge}>
          The {wordsOf(kind.name)} is erased, with everything under it and all their history.
        </ConfirmButton>
      )}
      <WriteStatus write={write} />
    </>
  );
}
