import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { FormButton } from "../admin/form-button.tsx";
import { patch } from "../admin/patch.ts";
import { type Call, call as read } from "../api/call.ts";
import { Author } from "../entity/history/author.tsx";
import { apiPath } from "../model/model.ts";
import { useChanges } from "../state/changes.ts";
import { go, isStillHere } from "../state/route.ts";
import { useLoad } from "../state/use-load.ts";
import { type Outcome, useWrite } from "../state/use-write.ts";
import { ConfirmButton } from "../ui/dialogs/confirm-button.tsx";
import { WriteStatus } from "../ui/dialogs/write-status.tsx";
import { Heading } from "../ui/heading.tsx";
import { Loaded } from "../ui/states.tsx";
import { Deliveries } from "./deliveries.tsx";
import { Trouble } from "./trouble.tsx";
import { State, stateOf, WEBHOOKS, type Webhook, webhookBody, webhookFields } from "./webhook.tsx";

const CRUMBS = [{ label: "Settings" }, { label: "Webhooks", place: WEBHOOKS }];
/** Nothing announces an attempt, so the page asks again while some are pending, and once after each change. */
const REFRESH_MS = 2_000;

export function WebhookPage({ id }: { id: string }): VNode {
  const path = apiPath(`${WEBHOOKS}/${id}`);
  const [refreshes, setRefreshes] = useState(0);
  const refresh = (): void => setRefreshes((count) => count + 1);
  const [polls, setPolls] = useState(0);
  const changes = refreshes + useChanges(() => true);
  const moment = changes + polls;
  const load = useLoad(path, () => read<Webhook>(path), moment);
  const write = useWrite();
  const webhook = load.value;
  const pollSoon = (): (() => void) => {
    const timer = setTimeout(() => setPolls((count) => count + 1), REFRESH_MS);
    return () => clearTimeout(timer);
  };
  useEffect(pollSoon, [changes]);
  useEffect(() => (webhook?.pending && webhook.state === "active" ? pollSoon() : undefined), [webhook]);
  if (!webhook) {
    return (
      <>
        <Heading title="Webhook" crumbs={CRUMBS} />
        <Loaded load={load}>{() => null}</Loaded>
      </>
    );
  }
  const { url, events, state, version, createdBy } = webhook;
  const ask = (below: string, text: string): Promise<boolean> =>
    write.run(async (call) => {
      await call(`${path}${below}`, { method: "POST" });
      refresh();
      return { text };
    });
  const toggle = (call: Call): Promise<Outcome> => {
    const [from, to, text] =
      state === "active" ? ["active", "disabled", "Paused. Its events wait."] : ["disabled", "active", "Resumed."];
    return patch(call, { path, from: { state: from }, to: { state: to }, text, onDone: refresh });
  };
  const remove = async (call: Call): Promise<Outcome> => {
    const isHere = isStillHere();
    await call(path, { method: "DELETE" });
    if (isHere()) go(WEBHOOKS, "replaceState");
    return { text: "Deleted the webhook." };
  };
  return (
    <>
      <Heading title={new URL(url).host} crumbs={[...CRUMBS, { label: id }]} badge={<State state={stateOf(webhook)} />}>
        <button type="button" aria-disabled={write.isBusy} onClick={() => ask("/test", "A test event is on its way.")}>
          Send a test
        </button>
        <FormButton
          label="Edit"
          action="Save"
          fields={webhookFields(events)}
          values={{ url, events: events.join(" ") }}
          onSubmit={(values, call, initial) =>
            patch(call, { path, from: webhookBody(initial), to: webhookBody(values), text: "Saved.", onDone: refresh })
          }
        />
        <FormButton
          label="New secret"
          action="Make it"
          about="The old secret goes on signing for a day, beside the new one."
          fields={[]}
          onSubmit={(_values, call) => call<{ secret: string }>(`${path}/rotate`, { method: "POST" })}
        />
        <button type="button" aria-disabled={write.isBusy} onClick={() => write.run(toggle)}>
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
        <WriteStatus write={write} />
        <Trouble webhook={webhook} />
        <Deliveries
          path={`${path}/deliveries`}
          moment={moment}
          onRetry={(delivery) => ask(`/deliveries/${delivery}/retry`, "It is on its way again.")}
        />
      </div>
    </>
  );
}
