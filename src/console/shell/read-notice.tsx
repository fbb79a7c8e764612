import type { VNode } from "preact";
import { mayPass, queries } from "../state/queries.ts";
import { reportedFailures } from "../state/use-load.ts";
import { causeOf, SignInAgain } from "../ui/states.tsx";

/** Says, once for the whole page, that what is on screen may be out of date. */
export function ReadNotice(): VNode | null {
  const [failure] = reportedFailures.value;
  if (!failure) return null;
  const tryNow = (): Promise<void> => queries.refetchQueries({ predicate: ({ state }) => state.status === "error" });
  return (
    <div class="notice read-notice" role="alert">
      <p>
        <strong>{causeOf(failure) ?? "This page could not be refreshed"}.</strong>{" "}
        {!causeOf(failure) && `${failure.message} `}
        What you see may be out of date.{mayPass(failure) && " The console keeps trying."}
      </p>
      {failure.status === 401 ? (
        <SignInAgain />
      ) : (
        <button type="button" onClick={tryNow}>
          Try now
        </button>
      )}
    </div>
  );
}
