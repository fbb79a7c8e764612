import type { VNode } from "preact";
import { mayPass, queries } from "../state/queries.ts";
import { failedRefreshes } from "../state/use-load.ts";

/** Says, once for the whole page, that what is on screen may be out of date. */
export function ReadNotice(): VNode | null {
  const [failure] = failedRefreshes.value;
  if (!failure) return null;
  const tryAgain = (): Promise<void> => queries.refetchQueries({ predicate: ({ state }) => state.status === "error" });
  return (
    <div class="notice read-notice" role="alert">
      <p>
        <strong>This page could not be refreshed, so it may be out of date.</strong> {failure.message}
        {mayPass(failure) && " The console keeps trying."}
      </p>
      <button type="button" onClick={tryAgain}>
        Try now
      </button>
    </div>
  );
}
