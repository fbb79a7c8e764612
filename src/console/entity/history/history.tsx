import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { offers } from "../../model/model.ts";
import type { Kind } from "../../model/outline.ts";
import { isOfKind, useChanges } from "../../state/changes.ts";
import { useLoad } from "../../state/use-load.ts";
import { Pager } from "../../ui/pager.tsx";
import { Loaded } from "../../ui/states.tsx";
import type { Editor } from "../editing/use-editor.ts";
import { descendantKinds, linksFromElsewhere } from "../related/relations.ts";
import { Change } from "./change.tsx";
import { PastVersion } from "./past-version.tsx";
import { type KnownHistories, readTimeline, type TimelineEntry } from "./read-timeline.ts";

const SHOWN = 10;

export function History({ kind, editor }: { kind: Kind; editor: Editor }): VNode {
  const row = editor.newer ?? editor.row;
  const [back, setBack] = useState(0);
  const [known] = useState<KnownHistories>(() => new Map());
  const [viewed, setViewed] = useState<TimelineEntry>();
  const others = [...descendantKinds(kind), ...linksFromElsewhere(kind).map(({ link }) => link)];
  const changes = useChanges((change) => others.some((other) => isOfKind(change, other)));
  const load = useLoad(
    `${back}`,
    async () => {
      const end = (back + 1) * SHOWN;
      const latest = await readTimeline({ kind, row }, end + 1, known);
      return { entries: latest.slice(end - SHOWN, end), hasOlder: latest.length > end, page: back };
    },
    `${row.version} ${changes}`,
  );
  return (
    <section class="card">
      <div class="card-head">
        <h2>History</h2>
      </div>
      <Loaded load={load}>
        {({ entries, hasOlder, page }) => (
          <>
            <ol class="history">
              {entries.map((entry) => (
                <Change key={`${entry.row.id} ${entry.version}`} entry={entry} isBelow={entry.kind !== kind}>
                  {entry.kind === kind && entry.version < editor.row.version && offers(kind, "findById") && (
                    <button type="button" class="quiet" onClick={() => setViewed(entry)}>
                      View version {entry.version}
                    </button>
                  )}
                </Change>
              ))}
            </ol>
            <Pager
              labels={["Newer", "Older"]}
              previous={page > 0 ? () => setBack(page - 1) : undefined}
              next={hasOlder ? () => setBack(page + 1) : undefined}
            />
          </>
        )}
      </Loaded>
      {viewed && <PastVersion entry={viewed} editor={editor} onClose={() => setViewed(undefined)} />}
    </section>
  );
}
