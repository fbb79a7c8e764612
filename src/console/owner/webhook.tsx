import type { VNode } from "preact";
import type { FormField } from "../admin/form-button.tsx";
import { ListPicker, wordsIn } from "../admin/list-picker.tsx";
import { allKinds } from "../model/model.ts";

export type { Webhook } from "../../client/caller.ts";

export const WEBHOOKS = "/webhooks";

const ACTIONS = ["*", "create", "update", "delete", "restore"];
const TONES: Readonly<Record<string, string>> = {
  active: "tone-3",
  delivered: "tone-3",
  pending: "tone-2",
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

export const webhookBody = ({ url = "", events }: Record<string, string>): string =>
  JSON.stringify({ url: url.trim(), events: wordsIn(events) });

/** Of a webhook or a delivery. */
export function State({ state }: { state: string }): VNode {
  return <span class={`badge ${TONES[state] ?? ""}`}>{state}</span>;
}
