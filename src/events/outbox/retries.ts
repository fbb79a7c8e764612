import type { Delivery } from "./queue.ts";

export const [SECOND, MINUTE, HOUR] = [1_000, 60_000, 3_600_000];

/** The pause after each attempt but the last. This is the schedule that Standard Webhooks gives as its example. */
const PAUSES = [5 * SECOND, 5 * MINUTE, 30 * MINUTE, ...[2, 5, 10, 14, 20, 24].map((hours) => hours * HOUR)];

/** From the first attempt of a delivery to its last, at least: a little over three days. */
export const RETRY_PERIOD_MS = PAUSES.reduce((sum, pause) => sum + pause);

/** How an attempt ended. */
export interface Outcome {
  readonly isDelivered: boolean;
  readonly status?: number;
  readonly error?: string;
  /** The recipient as a whole is down, so it has not judged this event. */
  readonly isUnavailable?: boolean;
  readonly retryAfterMs?: number | undefined;
}

export interface Clock {
  readonly now: number;
  /** The minute of the hour in which the Cron Trigger was last seen to run. */
  readonly cronMinute: number;
}

/**
 * Every attempt reads its event from Postgres. So long waits end when the Cron Trigger wakes the database anyway, and
 * the database can sleep in between, however many deliveries and listeners are waiting.
 */
export function nextCronRun(after: number, cronMinute: number): number {
  const offset = cronMinute * MINUTE;
  return (Math.floor((after - offset) / HOUR) + 1) * HOUR + offset;
}

function retryTime(pause: number, { now, cronMinute }: Clock): number {
  // Up to a tenth more, so that what failed together doesn't return together.
  const time = now + Math.round(pause * (1 + Math.random() / 10));
  return pause < HOUR ? time : nextCronRun(time, cronMinute);
}

/** The delivery after an attempt. A test gets only one. */
export function afterAttempt(delivery: Delivery, { isDelivered, status, error }: Outcome, clock: Clock): Delivery {
  const pause = isDelivered || delivery.seq === null ? undefined : PAUSES[delivery.attempts];
  return {
    ...delivery,
    state: isDelivered ? "delivered" : pause ? "pending" : "failed",
    attempts: delivery.attempts + 1,
    dueAt: pause ? retryTime(pause, clock) : null,
    lastStatus: status ?? null,
    lastError: error ?? null,
    lastAttemptAt: clock.now,
  };
}
