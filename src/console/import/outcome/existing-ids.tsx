import type { VNode } from "preact";
import { mayImport } from "../../model/abilities.ts";
import type { Kind } from "../../model/outline.ts";
import { wordsOf } from "../../model/words.ts";
import { type Draft, makesCopies } from "../draft.ts";

interface ExistingIdsProps {
  kind: Kind;
  draft: Draft;
  onUpsert(key: string): void;
}

/** Says what is done with a file that has the ids of existing entities, and offers the other way. */
export function ExistingIds({ kind, draft, onUpsert }: ExistingIdsProps): VNode | null {
  if (draft.idHeading === undefined || draft.options.has("upsert")) return null;
  const isCopying = makesCopies(draft);
  return (
    <div class="notice import-ids">
      <p role="status">
        <b>The file has the ids of existing {wordsOf(kind.plural)}.</b>{" "}
        {isCopying ? "The ids are skipped, so each row makes a new copy." : "Importing updates them."}
      </p>
      {mayImport(kind, "create") && (
        <button type="button" onClick={() => onUpsert(isCopying ? "id" : "")}>
          {isCopying ? "Update them instead" : "Make new copies instead"}
        </button>
      )}
    </div>
  );
}
