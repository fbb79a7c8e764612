import type { VNode } from "preact";
import type { Webhook } from "../../client/caller.ts";
import type { FormField, FormValues } from "../admin/form-button.tsx";
import { ListPicker, wordsIn } from "../admin/list-picker.tsx";
import { allKinds } from "../model/model.ts";

export type { Webhook };

export const WEBHOOKS = "/webhooks";

const ACTIONS = ["*", "create", "update", "delete", "restore"];
const TONES: Readonly<Record<string, string>> = {
  active: "tone-3",
  delivered: "tone-3",
  pending: "tone-2",
  waiting: "tone-2",
  retrying: "tone-4",
  stopped: "tone-4",
  failing: "tone-4",
  failed: "tone-4",
};

export function webhookFields(events?: readonly string[]): FormField[] {
  const types = allKinds().flatMap(({ id, domain }) => [`${domain}.*`, ...ACTIONS.map((action) => `${id}.${action}`)]);
  const choices = ["*", ...new Set(types)];
  return [
    { name: "url", label: "URL", isRequired: true, hint: "It must be https, and public." },
    {
      name: "events",
      label: "Events",
      isRequired: true,
      hint: "* stands for all.",
      control: (tie) => <ListPicker tie={tie} name="events" choices={choices} initial={events} />,
    },
  ];
}

export function webhookBody({ url = "", events }: FormValues): Record<string, unknown> {
  return { url: url.trim(), events: wordsIn(events) };
}

const STATES_BY_REASON = { paused: "paused", gone: "stopped", retry_after: "waiting", attempts_failed: "retrying" };

/** A webhook is called active only while its events arrive. */
export function stateOf({ state, reason }: Webhook): string {
  return reason && state !== "failing" ? STATES_BY_REASON[reason] : state;
}

export function pendingOf({ pending, hasMorePending }: Webhook): string {
  return `${pending.toLocaleString()}${hasMorePending ? " or more" : ""}`;
}

/** Of a webhook or a delivery. */
export function State({ state }: { state: string }): VNode {
  return <span class={`badge ${TONES[state] ?? ""}`}>{state}</span>;
}
