import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { failureOf, newIdempotencyKey } from "../../api/http.ts";
import { readOne } from "../../api/related.ts";
import type { Kind, Row } from "../../model/outline.ts";
import { useLeaveGuard } from "../../state/route.ts";
import { type Draft, EMPTY_DRAFT, hasChanges, isChanged, remainderOf, type SetDraft } from "./draft.ts";
import { saveDraft } from "./save-draft.ts";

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
  /** Says whether it was saved. */
  save(): Promise<boolean>;
  /** Makes a write. If someone else's came first, shows that instead, keeps the draft and answers false. */
  attempt(write: () => Promise<unknown>): Promise<boolean>;
}

/** `latest` is the entity as it was last read. It takes the screen, unless that would change the version under an edit. */
export function useEditor(kind: Kind, latest: Row): Editor {
  const [{ row, overtaken }, setShown] = useState<{ row: Row; overtaken?: Row }>({ row: latest });
  const [draft, setDraft] = useState(EMPTY_DRAFT);
  const isDirty = hasChanges(draft);
  const idempotencyKey = useMemo(newIdempotencyKey, [draft, row.version]);
  useLeaveGuard(isDirty);
  useLayoutEffect(() => {
    // Totals and allowed actions change while the version doesn't.
    if (latest.version === row.version) setShown((shown) => ({ ...shown, row: latest }));
    else if (latest.version > row.version && !isDirty) setShown({ row: latest });
  }, [latest, isDirty]);

  const attempt: Editor["attempt"] = async (write) => {
    try {
      await write();
      return true;
    } catch (error) {
      // To a write, an entity that someone has deleted is not found.
      if (![404, 412].includes(failureOf(error).status)) throw error;
      const current = await readOne(kind, row.id);
      if (current.version === row.version) throw error;
      setShown({ row: current, overtaken: row });
      return false;
    }
  };
  const save = async (): Promise<boolean> => {
    const changed = await findOvertakenChildren(draft);
    if (changed.length > 0) {
      setDraft((now) => rebased(now, changed));
      return false;
    }
    return attempt(async () => {
      const saved = await saveDraft(kind, row, draft, idempotencyKey);
      setShown({ row: saved });
      setDraft((now) => remainderOf(now, draft, saved));
    });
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
    show: (next) => setShown({ row: next }),
    discard: () => {
      setDraft(EMPTY_DRAFT);
      setShown({ row });
    },
  };
}

/** A child's write doesn't move its parent's version, and a tree's `delete` takes no version. So they are read first. */
async function findOvertakenChildren({ children }: Draft): Promise<Row[]> {
  const found = children.filter(isChanged).map(async ({ kind, row }) => {
    const current = row && (await readOne(kind, row.id).catch(() => undefined));
    return current && current.version !== row?.version ? [current] : [];
  });
  return (await Promise.all(found)).flat();
}

function rebased(draft: Draft, changed: readonly Row[]): Draft {
  const children = draft.children.map((child) => {
    const row = changed.find(({ id }) => id === child.key);
    return row ? { ...child, row, overtaken: child.row, isRemoved: child.isRemoved && !row.deletedAt } : child;
  });
  return { ...draft, children };
}
