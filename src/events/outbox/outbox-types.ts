import type { RoundTripMeter } from "../../db/driver/round-trip-meter.ts";
import type { Settings } from "../../http/settings.ts";
import type { Kind } from "../../model/graph/kind.ts";
import type { CallerContext } from "../../repository/context.ts";
import type { FeedChange } from "../../repository/read/change-feed.ts";
import type { Listener } from "../listeners.ts";
import type { ObjectStorage } from "../platform.ts";
import type { Health } from "./health.ts";
import type { StoredEvent } from "./load-events.ts";
import type { Delivery, Queue } from "./queue.ts";
import type { Outcome } from "./retries.ts";

/** A webhook or a subscriber. */
export interface Recipient {
  /** Otherwise it is sent only what is asked for, and its events wait. */
  readonly isActive: boolean;
  readonly kinds: readonly Kind[];
  /** Attempts for one run of the alarm, which may make 50 requests on the free plan. */
  readonly batchSize: number;
  wants(type: string, entry: FeedChange): boolean;
  /** Never throws. A test has no event. */
  send(delivery: Delivery, event: StoredEvent | undefined): Promise<Outcome>;
  /** It has taken nothing for three days. */
  onFailing(): void;
}

export interface Progress extends Health {
  readonly cursor?: string;
  /** About where in time the cursor stands. */
  readonly readUpTo?: string;
  /** When to read the feed next. */
  readonly readAt?: number | undefined;
  /** Entries from before this are not sent. They were read before a restore, or written while subscribers were off. */
  readonly notBefore?: string | undefined;
  /** Since when the database has not answered. */
  readonly faultSince?: number | undefined;
  /** The minute of the hour in which the Cron Trigger last woke the listener. */
  readonly cronMinute?: number;
  /** How the last attempt that failed was answered. */
  readonly lastStatus?: number | undefined;
  readonly lastError?: string | undefined;
  readonly wasAskedToWait?: boolean;
  /** Failed deliveries that the log no longer has. */
  readonly forgottenFailures: number;
  /** When it was found that the database had been restored, which may have taken back changes that were sent. */
  readonly restoredAt?: number;
}

export interface OutboxParts {
  readonly listener: Listener;
  readonly storage: ObjectStorage;
  readonly settings: Settings;
  /** The tenant, as the application's own code sees it. */
  openTenant(meter: RoundTripMeter): CallerContext;
  /** Runs before the feed is read. */
  prepare(queue: Queue, openTenant: () => CallerContext): Promise<void>;
  /** Nothing once it is gone. */
  recipient(): Recipient | undefined;
}
