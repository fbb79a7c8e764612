import { useLayoutEffect, useState } from "preact/hooks";
import { Failure, failureOf } from "../../api/http.ts";
import { readOne } from "../../api/related.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { isStillHere, useLeaveGuard } from "../../state/route.ts";
import type { Outcome, Work } from "../../state/use-write.ts";
import { type Draft, EMPTY_DRAFT, hasChanges, remainderOf, type SetDraft } from "./draft.ts";
import { affectsEdits, findOvertakenChildren, rebased } from "./overtaken.ts";
import { saveDraft } from "./save-draft.ts";
import { findExistingLinks, lastingEffectsOf, undoOf } from "./undo-save.ts";

export interface Editor {
  /** The version that is on the screen, and that every write is made against. */
  readonly row: Row;
  readonly draft: Draft;
  readonly isDirty: boolean;
  /** After a conflict, the version that was on the screen before `row`. */
  readonly overtaken: Row | undefined;
  /** A later version, which is not shown because an edit is under way. */
  readonly newer: Row | undefined;
  readonly setDraft: SetDraft;
  discard(): void;
  show(row: Row): void;
  /** Has no outcome if someone else's write came first. */
  readonly save: Work;
  /** Makes a write. If someone else's came first, shows that instead, keeps the draft and gives no outcome. */
  attempt(write: () => Promise<Outcome>): Promise<Outcome | undefined>;
}

/** `latest` is the entity as it was last read. It takes the screen, unless that would change the fields under an edit. */
export function useEditor(kind: Kind, latest: Row): Editor {
  const [{ row, overtaken }, setShown] = useState<{ row: Row; overtaken?: Row }>({ row: latest });
  const [draft, setDraft] = useState(EMPTY_DRAFT);
  const isDirty = hasChanges(draft);
  const isHere = isStillHere();
  useLeaveGuard(isDirty);
  useLayoutEffect(() => {
    // Totals and allowed actions change while the version doesn't.
    if (latest.version === row.version) setShown((shown) => ({ ...shown, row: latest }));
    if (latest.version <= row.version) return;
    if (!isDirty) setShown({ row: latest });
    else if (!affectsEdits(kind, row, latest)) setShown((shown) => ({ ...shown, row: latest }));
  }, [latest, isDirty]);

  const show = (next: Row): void => setShown({ row: next });
  const showConflict = (change: () => void): undefined => {
    if (!isHere()) throw new Failure({ detail: "Nothing was saved, because someone else made a change first." });
    change();
  };
  /** The version that a write to `base` lost to. Any other failure is thrown again. */
  const readWinner = async (error: unknown, base: Row): Promise<Row> => {
    // To a write, an entity that someone has deleted is not found.
    if (![404, 412].includes(failureOf(error).status)) throw error;
    const current = await readOne(kind, base.id).catch(() => base);
    if (current.version === base.version) throw error;
    return current;
  };
  const attempt: Editor["attempt"] = (write) =>
    write().catch(async (error) => {
      const current = await readWinner(error, row);
      return showConflict(() => setShown({ row: current, overtaken: row }));
    });
  const save: Work = async (call) => {
    const edit = { ...draft, kind, row };
    const [changed, existingLinks] = await Promise.all([findOvertakenChildren(draft), findExistingLinks(edit)]);
    if (changed.length > 0) {
      // The entity's own conflict is shown with its children's, so that the next save settles all of them.
      const current = await readOne(kind, row.id);
      return showConflict(() => {
        setShown({ row: current, overtaken: affectsEdits(kind, row, current) ? row : overtaken });
        setDraft((now) => rebased(now, changed));
      });
    }
    for (let base = row; ; ) {
      try {
        const saved = await saveDraft(call, kind, base, draft);
        show(saved);
        setDraft((now) => remainderOf(now, draft, saved));
        const isUndoable = lastingEffectsOf(edit).length === 0;
        return { text: "Saved.", undo: isUndoable ? undoOf(edit, saved, show, existingLinks) : undefined };
      } catch (error) {
        const current = await readWinner(error, base);
        if (affectsEdits(kind, row, current)) return showConflict(() => setShown({ row: current, overtaken: row }));
        base = current;
      }
    }
  };
  return {
    row,
    draft,
    isDirty,
    overtaken,
    newer: isDirty && latest.version > row.version ? latest : undefined,
    setDraft,
    attempt,
    save,
    show,
    discard: () => {
      setDraft(EMPTY_DRAFT);
      setShown({ row });
    },
  };
}
