import type { Kind } from "../../../model/graph/kind.ts";
import type { CallerContext } from "../../../repository/context.ts";
import { type Listener, readListeners } from "../../listeners.ts";
import { loadEvents } from "../../outbox/load-events.ts";
import type { Queue } from "../../outbox/queue.ts";
import type { ObjectStorage } from "../../platform.ts";
import { allMatch, followRenames, namesOf, recoverPatterns } from "../renames.ts";
import { type Webhook, withPatterns } from "../webhook.ts";

/** Brings the stored webhook, if there is one, in step with the names of the deployed model. */
export function updatePatterns({ kv }: ObjectStorage, kinds: readonly Kind[]): void {
  const webhook = kv.get<Webhook>("webhook");
  if (!webhook) return;
  const now = namesOf(kinds);
  const before = webhook.names ?? (allMatch(webhook.events, now) ? now : undefined);
  if (before && JSON.stringify(webhook.names) !== JSON.stringify(now))
    kv.put(
      "webhook",
      withPatterns(webhook, now, (events) => followRenames(events, before, now)),
    );
}

/** For the webhook that `updatePatterns` had to leave: it was stored without names, and something has been renamed. */
export async function recoverNames(
  { kv }: ObjectStorage,
  listener: Listener,
  queue: Queue,
  openTenant: () => CallerContext,
): Promise<void> {
  const readUnnamed = (): Webhook | undefined => [kv.get<Webhook>("webhook")].find((stored) => !stored?.names);
  if (!readUnnamed()) return;
  const tenant = openTenant();
  const [row] = await readListeners(tenant.session, listener.tenant, listener.name);
  const events = await loadEvents(tenant, queue.latestOfEachType(), false);
  const logged = Object.fromEntries(
    Array.from(events, ([{ type }, { kind }]) => [kind.prefix, type.replace(/\.\w+$/, "")]),
  );
  const [clues, now] = [{ logged, prefixes: row?.prefixes ?? null }, namesOf(tenant.model.kinds)];
  // An owner may have changed or deleted the webhook meanwhile.
  const webhook = readUnnamed();
  if (webhook)
    kv.put(
      "webhook",
      withPatterns(webhook, now, (patterns) => recoverPatterns(patterns, clues, now)),
    );
}
