import type { VNode } from "preact";
import { call } from "../api/call.ts";
import { apiPath, offers, placeOf } from "../model/model.ts";
import { nameOf } from "../model/names.ts";
import type { Kind, Row } from "../model/outline.ts";
import { wordsOf } from "../model/words.ts";
import { useTask } from "../state/use-task.ts";
import { ConfirmButton } from "../ui/dialogs/confirm-button.tsx";
import { announce, announceFailure } from "../ui/toast.tsx";

export async function restore(kind: Kind, row: Row): Promise<Row> {
  const restored = await call<Row>(apiPath(`${placeOf(kind, row.id)}/restore`), { method: "POST" });
  announce(`Restored “${nameOf(kind, restored)}”.`);
  return restored;
}

interface BinButtonsProps {
  kind: Kind;
  row: Row;
  onRestored(row: Row): void;
  onPurged(): void;
}

/** What can be done to a deleted entity. */
export function BinButtons({ kind, row, onRestored, onPurged }: BinButtonsProps): VNode {
  const task = useTask();
  const purge = async (): Promise<void> => {
    // The version spares an entity that someone has restored since it was shown.
    await call(apiPath(`${placeOf(kind, row.id)}?purge=true`), { method: "DELETE", version: row.version });
    onPurged();
    announce(`Purged “${nameOf(kind, row)}”.`);
  };
  return (
    <>
      {offers(kind, "restore") && (
        <button type="button" onClick={() => task.run(() => restore(kind, row).then(onRestored, announceFailure))}>
          Restore
        </button>
      )}
      {offers(kind, "purge") && (
        <ConfirmButton action="Purge" subject={nameOf(kind, row)} onConfirm={purge}>
          The {wordsOf(kind.name)} is erased, with everything under it and all their history.
        </ConfirmButton>
      )}
    </>
  );
}
