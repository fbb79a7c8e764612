import { type Health, isSlowed } from "./health.ts";
import { type Delivery, FRESH, type Queue } from "./queue.ts";

/** The events to try next, for a recipient that is not on hold. */
export function nextBatch(queue: Queue, health: Health, size: number): Delivery[] {
  if (isSlowed(health)) return nextProbe(queue, health);
  // Retries get half of a batch, so that neither they nor fresh events can keep the others out.
  const retries = queue.due(FRESH + 1, Date.now(), size / 2);
  const fresh = queue.due(FRESH, FRESH, size - retries.length);
  return [...fresh.flatMap((one, at) => [one, ...retries.slice(at, at + 1)]), ...retries.slice(fresh.length)];
}

/** A run of events that are rejected must not keep back those behind it, so a probe may be taken from further on. */
function nextProbe(queue: Queue, { probe }: Health): Delivery[] {
  const [oldest] = queue.due(FRESH, Date.now(), 1);
  if (!oldest) return [];
  // Without its bucket, a delivery may be an earlier event of any entity.
  if (!probe || oldest.dueAt !== FRESH || oldest.bucket === null) return [oldest];
  const newest = queue.lastFresh(Number.MAX_SAFE_INTEGER) ?? oldest;
  const anywhere = oldest.position + Math.round(Math.random() * (newest.position - oldest.position));
  return [queue.firstFreshInBucket(probe === "newest" ? newest : (queue.lastFresh(anywhere) ?? oldest))];
}
