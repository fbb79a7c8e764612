import type { VNode } from "preact";
import type { Failure } from "../../api/http.ts";
import { withPlace } from "../../api/plain-words.ts";
import type { Write } from "../../state/use-write.ts";
import { FINDING_OUT, WORKING } from "../../state/writes.ts";

/** How far a write is, or why it was refused. Errors of the fields in `placed` are shown at those fields instead. */
export function WriteStatus({ write, placed }: { write: Write; placed?: readonly string[] | undefined }): VNode {
  if (!write.isBusy) return <WriteError failure={write.failure} placed={placed} />;
  return (
    <p class={write.isUncertain ? "notice" : "faint"} role="status" aria-busy="true">
      {write.isUncertain ? FINDING_OUT : WORKING}
    </p>
  );
}

/** Why a write was refused. Errors of the fields in `placed` are shown at those fields instead. */
export function WriteError({ failure, placed = [] }: { failure: Failure | undefined; placed?: readonly string[] }) {
  if (!failure) return null;
  const isPlaced = failure.errors.length > 0 && failure.errors.every(({ path }) => placed.includes(headOf(path)));
  return (
    <p class={failure.status === 403 ? "notice" : "notice bad"} role="alert">
      {isPlaced ? "Nothing was saved. Mend the marked fields." : failure.message}
    </p>
  );
}

export function errorAt(failure: Failure | undefined, name: string): string {
  const own = failure?.errors.filter(({ path }) => headOf(path) === name) ?? [];
  return own.map((error) => (error.path === name ? error.message : withPlace(error))).join(" ");
}

const headOf = (path: string): string => path.split(".")[0] ?? "";
