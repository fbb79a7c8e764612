import type { VNode } from "preact";
import type { Write } from "../../state/use-write.ts";
import { FINDING_OUT, WORKING } from "../../state/writes.ts";
import { WriteError } from "../states.tsx";

/** How far a write is, or why it was refused. Errors of the fields in `placed` are shown at those fields instead. */
export function WriteStatus({ write, placed }: { write: Write; placed?: readonly string[] | undefined }): VNode {
  if (!write.isBusy) return <WriteError failure={write.failure} placed={placed} />;
  return (
    <p class={write.isUncertain ? "notice" : "faint"} role="status" aria-busy="true">
      {write.isUncertain ? FINDING_OUT : WORKING}
    </p>
  );
}
