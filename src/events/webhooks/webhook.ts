import { isLocalStack } from "../../auth/local-stack.ts";
import type { ApiRuntime } from "../../http/runtime.ts";
import type { Settings } from "../../http/settings.ts";
import { offers } from "../../model/declare/options/operations.ts";
import { showChanges, showEntity } from "../../repository/access/shown-output.ts";
import { kindsMatching, matches, typeOf } from "../event-types.ts";
import type { StoredEvent } from "../outbox/load-events.ts";
import type { Recipient } from "../outbox/outbox-types.ts";
import type { Delivery } from "../outbox/queue.ts";
import type { Outcome } from "../outbox/retries.ts";
import { post } from "./post.ts";
import type { KindNames } from "./renames.ts";
import { urlMistake } from "./url.ts";

export const WEBHOOK_PREFIX = "whk";
export const WEBHOOK_STATES = ["active", "disabled", "failing"] as const;

const GONE = 410;

/** As its object stores it. */
export interface Webhook {
  readonly url: string;
  readonly events: readonly string[];
  /** What `events` was until each change to it, the oldest first. A change may not have been read by then. */
  readonly earlier?: readonly { readonly events: readonly string[]; readonly until: string }[];
  /** What the kinds were called when `events` and `earlier` were last written. Release 0.1 stored none. */
  readonly names?: KindNames;
  /** Of the API, which its events are shown in. */
  readonly version: string;
  readonly state: (typeof WEBHOOK_STATES)[number];
  /** Who disabled it, if it is disabled. A receiver does so by answering 410. */
  readonly disabledBy?: "owner" | "receiver" | undefined;
  /** The newest first. Each of the others signs until a time. */
  readonly secrets: readonly { readonly secret: string; readonly until?: number }[];
  readonly createdAt: string;
}

export function validSecrets({ secrets }: Webhook): Webhook["secrets"] {
  return secrets.filter(({ until }) => until === undefined || until > Date.now());
}

/** The webhook with all its patterns rewritten for these names. */
export function withPatterns(
  webhook: Webhook,
  names: KindNames,
  rewrite: (events: readonly string[]) => string[],
): Webhook {
  const earlier = webhook.earlier?.map(({ events, until }) => ({ events: rewrite(events), until }));
  return { ...webhook, names, events: rewrite(webhook.events), earlier };
}

/** `setState` changes the state only if it is still `from`. */
export function webhookAsRecipient(
  runtime: ApiRuntime,
  settings: Settings,
  webhook: Webhook,
  setState: (from: Webhook["state"], to: Webhook["state"]) => void,
): Recipient {
  const attempt = async (delivery: Delivery, event: StoredEvent | undefined): Promise<Outcome> => {
    const mistake = urlMistake(webhook.url, isLocalStack(settings));
    if (mistake) return { isDelivered: false, error: `The URL is refused. ${mistake}` };
    let body: string;
    try {
      const data = event ? showEvent(runtime, webhook, event) : {};
      // The kind may have been renamed since the delivery was queued.
      const type = event ? typeOf(event.kind, event.entry.action) : delivery.type;
      body = JSON.stringify({ type, timestamp: delivery.at, data });
    } catch {
      return { isDelivered: false, error: `The event can't be shown in the API's version ${webhook.version}.` };
    }
    const secrets = validSecrets(webhook).map(({ secret }) => secret);
    return post(webhook.url, secrets, delivery.id, body);
  };
  const { earlier = [] } = webhook;
  return {
    isActive: webhook.state === "active",
    get kinds() {
      return kindsMatching(
        runtime.model.kinds,
        [webhook, ...earlier].flatMap(({ events }) => events),
      );
    },
    batchSize: 40,
    wants: (type, { at }) =>
      (earlier.find(({ until }) => at < until) ?? webhook).events.some((pattern) => matches(pattern, type)),
    send: async (delivery, event) => {
      const outcome = await attempt(delivery, event);
      if (outcome.status === GONE) setState(webhook.state, "disabled");
      if (outcome.isDelivered) setState("failing", "active");
      return outcome;
    },
    onFailing: () => setState("active", "failing"),
  };
}

/** No more than the version's routes would show an owner. */
function showEvent(
  { versions, extensions }: ApiRuntime,
  { version }: Webhook,
  { kind, entry, links, changes }: StoredEvent,
): object {
  const shown = versions.modelOf(version)?.kindOf(kind.entity);
  if (!shown) throw new Error(`There is no version ${version}.`);
  const data = { ...showEntity(shown, links), ...entry };
  if (!offers(kind, "history") || !extensions.isOpen(kind, "changes")) return { ...data, changes: {} };
  return changes ? { ...data, changes: showChanges(shown, changes) } : { ...data, changes: {}, truncated: true };
}
