import type { Delivery } from "./queue.ts";
import { type Clock, HOUR, MINUTE, nextCronRun, type Outcome, RETRY_PERIOD_MS, SECOND } from "./retries.ts";

// A recipient that keeps failing is slowed down: it is sent one delivery at a time, called a probe, with a hold after each.

const FAILURES_BEFORE_SLOWING = 10;
/** Nothing waits longer on a recipient's account. */
const LONGEST_HOLD_MS = HOUR;
/** A hold that would be longer than this ends with the next Cron run. */
const LONGEST_SHORT_HOLD_MS = 15 * MINUTE;
/** A recipient that rejects events may well accept the next one, so a new event waits no longer than this. */
const NEW_EVENT_HOLD_MS = 5 * SECOND;
/** Failures that are further apart than any two attempts of a delivery don't add up. */
const LONGEST_GAP_MS = 30 * HOUR;

/** How a recipient has been answering. */
export interface Health {
  /** Nothing is tried before this, but for what is asked for. */
  readonly heldUntil: number;
  /** A new event shortens the hold to this time. */
  readonly newEventsHeldUntil?: number | undefined;
  /** The first and the last failure since the last success. */
  readonly failingSince: number | undefined;
  readonly failedAt: number | undefined;
  /** Failures since the last success. An event that is rejected again and again counts once. */
  readonly timesDown: number;
  /** Which event to probe with. Unless this is set, the recipient is down or healthy, and gets the oldest. */
  readonly probe?: "newest" | "random" | undefined;
}

export const HEALTHY: Health = {
  heldUntil: 0,
  newEventsHeldUntil: undefined,
  failingSince: undefined,
  failedAt: undefined,
  timesDown: 0,
  probe: undefined,
};

export const isSlowed = ({ timesDown }: Health): boolean => timesDown >= FAILURES_BEFORE_SLOWING;

/** The recipient has accepted nothing for as long as a delivery is tried, and one bad event doesn't explain that. */
export function isFailing({ failingSince = 0, failedAt = 0, timesDown }: Health): boolean {
  return timesDown > 1 && failedAt - failingSince >= RETRY_PERIOD_MS;
}

/** Until when to leave alone what has been failing since this time. */
export function endOfHold(failingSince: number, { now, cronMinute }: Clock): number {
  const hold = Math.max((now - failingSince) / 2, SECOND);
  return hold <= LONGEST_SHORT_HOLD_MS ? now + Math.round(hold) : nextCronRun(now, cronMinute);
}

/** `delivery` is as it was before the attempt. */
export function healthAfter(before: Health, delivery: Delivery, outcome: Outcome, clock: Clock): Health {
  const { heldUntil, newEventsHeldUntil = heldUntil } = before;
  // A success lifts no hold, which another attempt beside it may have been asked for.
  if (outcome.isDelivered) return { ...HEALTHY, heldUntil, newEventsHeldUntil: before.newEventsHeldUntil };

  const { now } = clock;
  const streak = now - (before.failedAt ?? now) > LONGEST_GAP_MS ? HEALTHY : before;
  const { failingSince = now } = streak;
  const isCounted = outcome.isUnavailable || (delivery.lastAttemptAt ?? 0) < failingSince;
  const failed = { ...HEALTHY, failingSince, failedAt: now, timesDown: streak.timesDown + (isCounted ? 1 : 0) };
  const asked = outcome.retryAfterMs ? now + Math.min(outcome.retryAfterMs, LONGEST_HOLD_MS) : 0;
  const slowed = isSlowed(failed) ? endOfHold(failingSince, clock) : 0;
  const slowedForNew = outcome.isUnavailable ? slowed : Math.min(slowed, now + NEW_EVENT_HOLD_MS);
  // Attempts that were under way when the hold began are no probes.
  const wasProbe = isSlowed(streak) && heldUntil <= now;
  return {
    ...failed,
    heldUntil: Math.max(heldUntil, asked, slowed),
    newEventsHeldUntil: Math.max(newEventsHeldUntil, asked, slowedForNew),
    probe: outcome.isUnavailable ? undefined : wasProbe ? "random" : "newest",
  };
}

/** What changes when new events have been queued. */
export function healthWithNewEvents({ heldUntil, newEventsHeldUntil = heldUntil, probe }: Health): Partial<Health> {
  return { heldUntil: Math.min(heldUntil, newEventsHeldUntil), probe: probe && "newest" };
}
