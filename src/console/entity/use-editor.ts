import { useState } from "preact/hooks";
import { call } from "../api/call.ts";
import { failureOf } from "../api/http.ts";
import { apiPath, ownFields, placeOf } from "../api/model.ts";
import type { Field, Kind, Row } from "../api/outline.ts";
import { readOne } from "../api/related.ts";
import { patchOf } from "../form/merge-patch.ts";
import { type Texts, textOf } from "../form/typed-texts.ts";
import { useLeaveGuard } from "../state/route.ts";

export interface Editor {
  /** The version that is on the screen, and that every write is made against. */
  readonly row: Row;
  readonly texts: Texts;
  readonly isDirty: boolean;
  /** After a conflict, the version that was on the screen before `row`. */
  readonly overtaken: Row | undefined;
  type(field: Field, text: string): void;
  discard(): void;
  show(row: Row): void;
  /** Says whether it was saved. */
  save(): Promise<boolean>;
  /** Makes a write. If someone else's came first, shows that instead, keeps the typed text and answers false. */
  attempt(write: () => Promise<unknown>): Promise<boolean>;
}

export function useEditor(kind: Kind, loaded: Row): Editor {
  const [{ row, overtaken }, setShown] = useState<{ row: Row; overtaken?: Row }>({ row: loaded });
  const [texts, setTexts] = useState<Texts>({});
  const isDirty = Object.keys(texts).length > 0;
  useLeaveGuard(isDirty);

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
  const write = async (): Promise<void> => {
    const body = patchOf(ownFields(kind), row, texts);
    setShown({
      row: await call(apiPath(placeOf(kind, row.id)), { method: "PATCH", body, version: row.version }),
    });
    // What was typed while it was on its way is still unsaved.
    setTexts((now) => Object.fromEntries(Object.entries(now).filter(([name, text]) => texts[name] !== text)));
  };
  return {
    row,
    texts,
    isDirty,
    overtaken,
    attempt,
    save: () => attempt(write),
    show: (next) => setShown({ row: next }),
    type: (field, text) =>
      setTexts(({ [field.name]: _before, ...others }) =>
        text === textOf(field, row[field.name]) ? others : { ...others, [field.name]: text },
      ),
    discard: () => {
      setTexts({});
      setShown({ row });
    },
  };
}
