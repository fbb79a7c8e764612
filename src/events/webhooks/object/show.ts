import type { StoredEvent } from "../../outbox/load-events.ts";
import type { Outbox } from "../../outbox/outbox.ts";
import type { Delivery } from "../../outbox/queue.ts";
import type { ObjectStorage } from "../../platform.ts";
import type { ShownDelivery, ShownWebhook } from "../outputs.ts";
import type { Webhook } from "../webhook.ts";

export interface ManagedWebhook {
  readonly id: string;
  readonly webhook: Webhook;
  readonly outbox: Outbox;
  readonly storage: ObjectStorage;
  save(webhook: Webhook): void;
}

const instant = (time: number | null | undefined): string | null => (time ? new Date(time).toISOString() : null);

/** Release 0.1 did not store who disabled a webhook, but its log has the answer. The log is searched only once. */
function recoverDisabler({ storage, outbox, save }: ManagedWebhook): Webhook["disabledBy"] {
  const disabledBy = outbox.queue.hasStandingAnswer(410) ? "receiver" : "owner";
  const stored = storage.kv.get<Webhook>("webhook");
  if (stored) save({ ...stored, disabledBy: stored.disabledBy ?? disabledBy });
  return disabledBy;
}

function reasonOf({ state, disabledBy }: Webhook, managed: ManagedWebhook): ShownWebhook["reason"] {
  const { progress } = managed.outbox;
  if (state === "disabled") return (disabledBy ?? recoverDisabler(managed)) === "receiver" ? "gone" : "paused";
  if (state === "active" && progress.wasAskedToWait && progress.heldUntil > Date.now()) return "retry_after";
  return state === "failing" || progress.failingSince ? "attempts_failed" : null;
}

export async function showWebhook(managed: ManagedWebhook, webhook: Webhook): Promise<Omit<ShownWebhook, "createdBy">> {
  const { id, outbox } = managed;
  const { url, events, version, state, createdAt } = webhook;
  const { failingSince, lastStatus, lastError, forgottenFailures, restoredAt } = outbox.progress;
  const health = {
    reason: reasonOf(webhook, managed),
    nextAttemptAt: instant(outbox.nextAttemptAt(outbox.queue.nextDueAt())),
    failingSince: instant(failingSince),
    lastStatus: (failingSince && lastStatus) || null,
    lastError: (failingSince && lastError) || null,
    forgottenFailures,
    restoredAt: instant(restoredAt),
  };
  return { id, url, events: [...events], version, state, ...health, ...(await outbox.countPending()), createdAt };
}

export function showDelivery(outbox: Outbox, delivery: Delivery, event?: StoredEvent): ShownDelivery {
  const { id, type, at, state, attempts, lastStatus, lastError, lastAttemptAt, dueAt } = delivery;
  const times = { lastAttemptAt: instant(lastAttemptAt), nextAttemptAt: instant(outbox.nextAttemptAt(dueAt)) };
  return { id, type, entityId: event?.entry.id ?? null, at, state, attempts, lastStatus, lastError, ...times };
}
