import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { FormButton } from "../admin/form-button.tsx";
import { call } from "../api/call.ts";
import { Author } from "../entity/history/author.tsx";
import { apiPath } from "../model/model.ts";
import { countOf } from "../model/words.ts";
import { useChanges } from "../state/changes.ts";
import { go, isStillHere } from "../state/route.ts";
import { useLoad } from "../state/use-load.ts";
import { useTask } from "../state/use-task.ts";
import { ConfirmButton } from "../ui/dialogs/confirm-button.tsx";
import { Heading } from "../ui/heading.tsx";
import { Loaded } from "../ui/states.tsx";
import { announce, announceFailure } from "../ui/toast.tsx";
import { Instant } from "../ui/value.tsx";
import { Deliveries } from "./deliveries.tsx";
import { State, WEBHOOKS, type Webhook, webhookBody, webhookFields } from "./webhook.tsx";

const CRUMBS = [{ label: "Settings" }, { label: "Webhooks", place: WEBHOOKS }];
/** Nothing announces an attempt, so the page asks again while some are pending. */
const REFRESH_MS = 2_000;

export function WebhookPage({ id }: { id: string }): VNode {
  const path = apiPath(`${WEBHOOKS}/${id}`);
  const [refreshes, setRefreshes] = useState(0);
  const refresh = (): void => setRefreshes((count) => count + 1);
  const moment = refreshes + useChanges(() => true);
  const load = useLoad(`${path} ${moment}`, () => call<Webhook>(path));
  const task = useTask();
  const webhook = load.value;
  useEffect(() => {
    const timer = webhook?.pending ? setTimeout(refresh, REFRESH_MS) : undefined;
    return () => clearTimeout(timer);
  }, [webhook]);
  if (!webhook) {
    return (
      <>
        <Heading title="Webhook" crumbs={CRUMBS} />
        <Loaded load={load}>{() => null}</Loaded>
      </>
    );
  }
  const { url, events, state, version, createdBy } = webhook;
  const send = (method: string, below: string, body: object | undefined, done: string): Promise<void> =>
    task.run(() =>
      call(`${path}${below}`, { method, body: body && JSON.stringify(body) }).then(() => {
        refresh();
        announce(done);
      }, announceFailure),
    );
  const toggle = (): Promise<void> =>
    state === "active"
      ? send("PATCH", "", { state: "disabled" }, "Paused. Its events wait.")
      : send("PATCH", "", { state: "active" }, "Resumed.");
  const remove = async (): Promise<void> => {
    const isHere = isStillHere();
    await call(path, { method: "DELETE" });
    if (isHere()) go(WEBHOOKS, "replaceState");
    announce("Deleted the webhook.");
  };
  return (
    <>
      <Heading title={new URL(url).host} crumbs={[...CRUMBS, { label: id }]} badge={<State state={state} />}>
        <button type="button" onClick={() => send("POST", "/test", undefined, "A test event is on its way.")}>
          Send a test
        </button>
        <FormButton
          label="Edit"
          action="Save"
          fields={webhookFields(events)}
          values={{ url }}
          onSubmit={(values) => call(path, { method: "PATCH", body: webhookBody(values) })}
          onDone={refresh}
        />
        <FormButton
          label="New secret"
          action="Make it"
          about="The old secret goes on signing for a day, beside the new one."
          fields={[]}
          onSubmit={() => call(`${path}/rotate`, { method: "POST" })}
          onDone={refresh}
        />
        <button type="button" onClick={toggle}>
          {state === "active" ? "Pause" : "Resume"}
        </button>
        <ConfirmButton action="Delete" subject={new URL(url).host} onConfirm={remove}>
          The webhook is erased, with the events that it has not sent.
        </ConfirmButton>
      </Heading>
      <div class="stack">
        <p class="faint address">
          Sends <code>{events.join(", ")}</code> to <code>{url}</code>, as {version} shows them.
          {createdBy && (
            <>
              {" "}
              Set up by <Author actor={createdBy} self="you" />.
            </>
          )}
        </p>
        <Trouble webhook={webhook} />
        <Deliveries
          path={`${path}/deliveries`}
          moment={moment}
          onRetry={(delivery) => send("POST", `/deliveries/${delivery}/retry`, undefined, "It is on its way again.")}
        />
      </div>
    </>
  );
}

function Trouble({ webhook: { state, failingSince, forgottenFailures, restoredAt } }: { webhook: Webhook }): VNode {
  return (
    <>
      {failingSince && (
        <p class="notice bad">
          Every attempt since <Instant value={failingSince} /> has failed.
          {state === "failing" && " Its events wait until you resume it."}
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
