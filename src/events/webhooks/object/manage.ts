import { notFound, Problem } from "../../../model/problem.ts";
import { goneSince } from "../../../repository/write/write-once.ts";
import { BACKLOG, type Outbox } from "../../outbox/outbox.ts";
import { ASKED, bucketOf, type Delivery, FRESH } from "../../outbox/queue.ts";
import { newSecret } from "../signature.ts";
import { validSecrets, type Webhook } from "../webhook.ts";
import { doOnce, type KeyedRequest } from "./repeats.ts";
import { type ManagedWebhook, showDelivery, showWebhook } from "./show.ts";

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

interface Asked {
  readonly request?: KeyedRequest;
  readonly deliveryId: string;
}

export interface Answered {
  readonly answer: object;
  readonly isRepeat: boolean;
}

/** With the newest secret, which is the one that goes on signing. */
export async function showWithSecret(managed: ManagedWebhook, webhook: Webhook): Promise<object> {
  return { ...(await showWebhook(managed, webhook)), secret: webhook.secrets[0]?.secret };
}

function refuseFlood({ queue }: Outbox): void {
  if (queue.due(ASKED, ASKED, MOST_ASKED).length < MOST_ASKED && queue.counts.pending < BACKLOG + MOST_ASKED) return;
  throw new Problem("rate_limited", `${MOST_ASKED} tests and retries are waiting already.`, {
    headers: { "Retry-After": "10" },
  });
}

export const MANAGE = {
  read: (managed: ManagedWebhook): Promise<object> => showWebhook(managed, managed.webhook),

  update: async (managed: ManagedWebhook, changes: WebhookChanges): Promise<object> => {
    const { webhook, outbox } = managed;
    const isMended = changes.state === "active" || (changes.url ?? webhook.url) !== webhook.url;
    const state = changes.state ?? (isMended && webhook.state === "failing" ? "active" : webhook.state);
    const replaced = changes.events ? [{ events: webhook.events, until: new Date().toISOString() }] : [];
    const changed = {
      ...webhook,
      ...changes,
      state,
      disabledBy: state === webhook.state ? webhook.disabledBy : ("owner" as const),
      earlier: [...(webhook.earlier ?? []), ...replaced].slice(-MOST_EARLIER),
    };
    managed.save(changed);
    if (isMended) outbox.resetBackoff();
    if (isMended) outbox.queue.hasten(Date.now());
    await outbox.wake();
    return showWebhook(managed, changed);
  },

  rotate: async (managed: ManagedWebhook, { request }: Asked): Promise<Answered> => {
    let { webhook } = managed;
    const { isRepeat } = doOnce(managed.storage, request, () => {
      const older = validSecrets(webhook).map((old) => ({ until: Date.now() + OLD_SECRET_MS, ...old }));
      webhook = { ...webhook, secrets: [{ secret: newSecret() }, ...older].slice(0, MOST_SECRETS) };
      managed.save(webhook);
      return "";
    });
    return { answer: await showWithSecret(managed, webhook), isRepeat };
  },

  test: async ({ outbox, storage }: ManagedWebhook, { request }: Asked): Promise<Answered> => {
    const { note: id, isRepeat } = doOnce(storage, request, () => {
      refuseFlood(outbox);
      const test = { type: "webhook.test", seq: null, at: new Date().toISOString(), bucket: bucketOf(undefined) };
      return (outbox.queue.add([test], ASKED) as [Delivery])[0].id;
    });
    const delivery = outbox.queue.find(id);
    if (!delivery) throw goneSince("The test has left the log");
    await outbox.wake();
    return { answer: showDelivery(outbox, delivery), isRepeat };
  },

  retry: async ({ outbox, storage }: ManagedWebhook, { request, deliveryId: id }: Asked): Promise<Answered> => {
    const found = outbox.queue.find(id);
    const [[known, event] = []] = found ? await outbox.describe([found]) : [];
    const delivery = known && outbox.queue.find(id);
    if (!delivery) throw notFound("delivery", id);
    // One that was never tried keeps its place, behind the earlier events of its entity.
    const asked: Delivery = { ...delivery, state: "pending", dueAt: delivery.dueAt === FRESH ? FRESH : ASKED };
    const { isRepeat } = doOnce(storage, request, () => {
      refuseFlood(outbox);
      outbox.queue.save(asked);
      if (asked.dueAt === FRESH) outbox.resetBackoff();
      return id;
    });
    await outbox.wake();
    return { answer: showDelivery(outbox, isRepeat ? delivery : asked, event), isRepeat };
  },

  deliveries: async ({ outbox }: ManagedWebhook, { before, limit, state }: DeliveryQuery) => {
    const page = outbox.queue.before(before, limit + 1, state);
    const data = Array.from(await outbox.describe(page.slice(0, limit)), (pair) => showDelivery(outbox, ...pair));
    return { data, last: page.length > limit ? page[limit - 1]?.position : undefined };
  },
};
