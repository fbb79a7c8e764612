import { notFound, Problem } from "../../model/problem.ts";
import type { StoredEvent } from "../outbox/load-events.ts";
import { BACKLOG, type Outbox } from "../outbox/outbox.ts";
import { ASKED, bucketOf, type Delivery, FRESH } from "../outbox/queue.ts";
import type { ShownDelivery, ShownWebhook } from "./outputs.ts";
import { newSecret } from "./signature.ts";
import { validSecrets, type Webhook } from "./webhook.ts";

// What an owner can ask of a webhook. It runs in the webhook's object.

const OLD_SECRET_MS = 24 * 3_600_000;
const MOST_SECRETS = 5;
const MOST_EARLIER = 10;
const MOST_ASKED = 100;

export type WebhookChanges = Partial<Pick<Webhook, "url" | "events" | "state">>;

export interface DeliveryQuery {
  readonly before: number;
  readonly limit: number;
  readonly state?: string | undefined;
}

export interface ManagedWebhook {
  readonly id: string;
  readonly webhook: Webhook;
  readonly outbox: Outbox;
  save(webhook: Webhook): void;
}

const instant = (time: number | null | undefined): string | null => (time ? new Date(time).toISOString() : null);

function showWebhook({ id, outbox }: ManagedWebhook, webhook: Webhook): Omit<ShownWebhook, "createdBy"> {
  const { url, events, version, state, createdAt } = webhook;
  const { failingSince, forgottenFailures, restoredAt } = outbox.progress;
  const health = { pending: outbox.queue.counts.pending, failingSince: instant(failingSince), forgottenFailures };
  return { id, url, events: [...events], version, state, ...health, restoredAt: instant(restoredAt), createdAt };
}

function showDelivery(delivery: Delivery, event?: StoredEvent): ShownDelivery {
  const { id, type, at, state, attempts, lastStatus, lastError, lastAttemptAt, dueAt } = delivery;
  const times = { lastAttemptAt: instant(lastAttemptAt), nextAttemptAt: instant(Math.max(dueAt ?? 0, 0)) };
  return { id, type, entityId: event?.entry.id ?? null, at, state, attempts, lastStatus, lastError, ...times };
}

function refuseFlood({ queue }: Outbox): void {
  if (queue.due(ASKED, ASKED, MOST_ASKED).length < MOST_ASKED && queue.counts.pending < BACKLOG + MOST_ASKED) return;
  throw new Problem("rate_limited", `${MOST_ASKED} tests and retries are waiting already.`, {
    headers: { "Retry-After": "10" },
  });
}

export const MANAGE = {
  read: (managed: ManagedWebhook): object => showWebhook(managed, managed.webhook),

  update: async (managed: ManagedWebhook, changes: WebhookChanges): Promise<object> => {
    const { webhook, outbox } = managed;
    const isMended = changes.state === "active" || (changes.url ?? webhook.url) !== webhook.url;
    const state = changes.state ?? (isMended && webhook.state === "failing" ? "active" : webhook.state);
    const replaced = changes.events ? [{ events: webhook.events, until: new Date().toISOString() }] : [];
    const changed = {
      ...webhook,
      ...changes,
      state,
      earlier: [...(webhook.earlier ?? []), ...replaced].slice(-MOST_EARLIER),
    };
    managed.save(changed);
    if (isMended) outbox.resetBackoff();
    if (isMended) outbox.queue.hasten(Date.now());
    await outbox.wake();
    return showWebhook(managed, changed);
  },

  rotate: (managed: ManagedWebhook): object => {
    const secret = newSecret();
    const older = validSecrets(managed.webhook).map((old) => ({ until: Date.now() + OLD_SECRET_MS, ...old }));
    managed.save({ ...managed.webhook, secrets: [{ secret }, ...older].slice(0, MOST_SECRETS) });
    return { ...showWebhook(managed, managed.webhook), secret };
  },

  test: async ({ outbox }: ManagedWebhook): Promise<object> => {
    refuseFlood(outbox);
    const test = { type: "webhook.test", seq: null, at: new Date().toISOString(), bucket: bucketOf(undefined) };
    const [delivery] = outbox.queue.add([test], ASKED) as [Delivery];
    await outbox.wake();
    return showDelivery(delivery);
  },

  retry: async ({ outbox }: ManagedWebhook, id: string): Promise<object> => {
    const found = outbox.queue.find(id);
    const [[known, event] = []] = found ? await outbox.describe([found]) : [];
    const delivery = known && outbox.queue.find(id);
    if (!delivery) throw notFound("delivery", id);
    refuseFlood(outbox);
    // One that was never tried keeps its place, behind the earlier events of its entity.
    const asked: Delivery = { ...delivery, state: "pending", dueAt: delivery.dueAt === FRESH ? FRESH : ASKED };
    outbox.queue.save(asked);
    if (asked.dueAt === FRESH) outbox.resetBackoff();
    await outbox.wake();
    return showDelivery(asked, event);
  },

  deliveries: async ({ outbox }: ManagedWebhook, { before, limit, state }: DeliveryQuery) => {
    const page = outbox.queue.before(before, limit + 1, state);
    const data = Array.from(await outbox.describe(page.slice(0, limit)), (pair) => showDelivery(...pair));
    return { data, last: page.length > limit ? page[limit - 1]?.position : undefined };
  },
};
