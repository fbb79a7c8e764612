import type { VNode } from "preact";
import type { Kind } from "../model/outline.ts";
import { wordsOf } from "../model/words.ts";
import { Instant } from "../ui/value.tsx";
import { Conflict } from "./editing/conflict.tsx";
import type { Editor } from "./editing/use-editor.ts";

interface NoticesProps {
  kind: Kind;
  editor: Editor;
  freezer: Kind | undefined;
  isGone: boolean | undefined;
}

/** Why an entity can't be changed, or why a write was not made. */
export function Notices({ kind, editor: { row, overtaken, draft, isDirty }, freezer, isGone }: NoticesProps): VNode {
  const noun = wordsOf(kind.name);
  return (
    <>
      {isGone && (
        <p class="notice bad" role="alert">
          This {noun} has been erased, or you may no longer see it.
        </p>
      )}
      {row.deletedAt && (
        <p class="notice">
          This {noun} has been in the recycle bin since <Instant value={row.deletedAt} />.
        </p>
      )}
      {freezer && (
        <p class="notice">
          The state of its {wordsOf(freezer.name)} keeps this {noun} from changing.
        </p>
      )}
      {overtaken && <Conflict kind={kind} before={overtaken} row={row} texts={draft.texts} isDirty={isDirty} />}
    </>
  );
}
