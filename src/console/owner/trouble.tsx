import type { VNode } from "preact";
import { countOf } from "../model/words.ts";
import { Instant } from "../ui/value.tsx";
import { pendingOf, type Webhook } from "./webhook.tsx";

/** Why a webhook's events are not arriving, and what happens next. */
export function Trouble({ webhook }: { webhook: Webhook }): VNode {
  const { reason, state, nextAttemptAt, forgottenFailures, restoredAt } = webhook;
  return (
    <>
      {reason && (
        <p class={reason === "paused" ? "notice" : "notice bad"}>
          <Reason webhook={webhook} /> Events waiting: {pendingOf(webhook)}.{" "}
          {state !== "active" && "They are sent when you resume the webhook."}
          {nextAttemptAt && (
            <>
              The next attempt is on <Instant value={nextAttemptAt} />.
            </>
          )}
        </p>
      )}
      {forgottenFailures > 0 && (
        <p class="notice">
          The log no longer has {countOf(forgottenFailures, "failed delivery", "failed deliveries")}.
        </p>
      )}
      {restoredAt && (
        <p class="notice">
          The database was found restored on <Instant value={restoredAt} />. Changes that were sent before may be
          undone.
        </p>
      )}
    </>
  );
}

function Reason({ webhook: { reason, failingSince, lastStatus, lastError } }: { webhook: Webhook }): VNode {
  if (reason === "paused") return <>This webhook is paused.</>;
  if (reason === "gone") return <>The receiver answered 410, which means that it wants no more events.</>;
  return (
    <>
      {failingSince && (
        <>
          Every attempt since <Instant value={failingSince} /> has failed.{" "}
        </>
      )}
      {lastStatus ? `The last answer was ${lastStatus}.` : lastError}
      {reason === "retry_after" && " The receiver asked for a wait."}
    </>
  );
}
