import type { RoundTripMeter } from "../../db/driver/round-trip-meter.ts";
import { LIMITS } from "../../model/limits.ts";
import { Problem } from "../../model/problem.ts";
import type { CallerContext } from "../../repository/context.ts";
import { inTurns } from "../in-turns.ts";
import { SECOND_LOOK_MS } from "../listeners.ts";
import { logFault } from "../log.ts";
import { type FeedPage, readNextPage, readPageAfterRestore, wantedIn } from "./feed-page.ts";
import { endOfHold, HEALTHY, healthAfter, healthWithNewEvents, isFailing } from "./health.ts";
import { loadEvents, type StoredEvent } from "./load-events.ts";
import { nextBatch } from "./next-batch.ts";
import type { OutboxParts, Progress, Recipient } from "./outbox-types.ts";
import { ASKED, bucketOf, type Delivery, FRESH, Queue } from "./queue.ts";
import { afterAttempt, type Clock, type Outcome } from "./retries.ts";

/** With this many pending, the feed is not read. The rest wait in history. */
export const BACKLOG = 10_000;
/** No attempt starts later after its event was read, so a suspension or a purge takes hold within this time. */
const BATCH_MS = 2_000;
/** A batch leaves an alarm this many subrequests for the database. Waiting for a busy one takes more, and shortens the batch. */
const SPARE_ROUND_TRIPS = 8;

/** Follows the feed for one recipient, and delivers each of its events at least once. All its work runs under the alarm. */
export class Outbox {
  readonly queue: Queue;
  readonly #parts: OutboxParts;
  readonly #meter: RoundTripMeter = { roundTrips: 0, milliseconds: 0 };
  #isClosed = false;
  #wakes = 0;
  #newStarts = 0;

  constructor(parts: OutboxParts) {
    this.#parts = parts;
    this.queue = new Queue(parts.storage);
  }

  get progress(): Progress {
    return this.#parts.storage.kv.get("progress") ?? { ...HEALTHY, forgottenFailures: 0 };
  }

  get #clock(): Clock {
    return { now: Date.now(), cronMinute: this.progress.cronMinute ?? 0 };
  }

  #update(change: Partial<Progress>): void {
    const { progress } = this;
    if (Object.entries(change).some(([name, value]) => progress[name as keyof Progress] !== value))
      this.#parts.storage.kv.put("progress", { ...progress, ...change });
  }

  /** There may be more in the feed. The Cron Trigger also says when it runs. */
  async wake(cronMinute = this.progress.cronMinute): Promise<void> {
    this.#wakes += 1;
    this.#update({ readAt: FRESH, cronMinute });
    await this.#schedule();
  }

  /** Gives the recipient a new start, as after it was mended. */
  resetBackoff(): void {
    this.#newStarts += 1;
    this.#update(HEALTHY);
  }

  /** Nothing that has been written so far will ever be sent. */
  skipBacklog(): void {
    this.queue.removePending();
    this.#update({ cursor: undefined, readAt: undefined, notBefore: new Date().toISOString() });
  }

  /** Its storage is about to be erased. Attempts that are under way record nothing. */
  close(): void {
    this.#isClosed = true;
  }

  /** When a delivery with this `dueAt` is tried. Nothing if that is at once, or not before the recipient is resumed. */
  nextAttemptAt(dueAt: number | null | undefined): number | undefined {
    if (dueAt == null || dueAt === ASKED || !this.#parts.recipient()?.isActive) return undefined;
    const { heldUntil } = this.progress;
    return Math.max(dueAt, heldUntil > Date.now() ? heldUntil : 0) || undefined;
  }

  /** While the feed is not being read, events wait there as well as in the queue. One page of the feed is counted. */
  async countPending(): Promise<{ pending: number; hasMorePending: boolean }> {
    const { pending } = this.queue.counts;
    const recipient = this.#parts.recipient();
    if (!recipient || this.#canRead()) return { pending, hasMorePending: false };
    try {
      const tenant = this.#parts.openTenant({ roundTrips: 0, milliseconds: 0 });
      const page = await readNextPage(this.#parts, tenant, recipient.kinds, this.progress.cursor);
      const unread = wantedIn(page, recipient, this.progress.notBefore).length;
      return { pending: pending + unread, hasMorePending: page.isFull };
    } catch (error) {
      // The tenant may be suspended, or the database restored. The webhook must still be shown.
      if (!(error instanceof Problem)) throw error;
      return { pending, hasMorePending: true };
    }
  }

  /** The alarm. The platform would repeat a failed one only six times, so this never fails. */
  async run(): Promise<void> {
    const wakes = this.#wakes;
    this.#meter.roundTrips = 0;
    try {
      await this.#parts.prepare(this.queue, () => this.#parts.openTenant(this.#meter));
      await this.#readFeed();
      await this.#deliver();
      if (this.#isClosed) return;
      this.#update({ faultSince: undefined });
      await this.#schedule();
    } catch (error) {
      if (this.#isClosed) return;
      // Resuming the tenant wakes it, which may have happened meanwhile.
      const isPaused = error instanceof Problem && ["tenant_suspended", "unauthenticated"].includes(error.code);
      if (isPaused) return wakes === this.#wakes ? undefined : this.#schedule();
      const { faultSince = Date.now() } = this.progress;
      this.#update({ faultSince });
      logFault(this.#parts.settings, this.#parts.listener, "Its events could not be read. It will try again.", error);
      await this.#parts.storage.setAlarm(endOfHold(faultSince, this.#clock));
    }
  }

  async #schedule(): Promise<void> {
    const recipient = this.#parts.recipient();
    const { readAt, heldUntil } = this.progress;
    const dueAt = this.queue.nextDueAt();
    const times = [
      dueAt === ASKED ? 0 : undefined,
      recipient?.isActive && dueAt !== undefined ? Math.max(dueAt, heldUntil) : undefined,
      readAt !== undefined && this.#canRead() ? readAt : undefined,
    ].filter((time) => time !== undefined);
    if (recipient && times.length > 0) await this.#parts.storage.setAlarm(Math.max(Math.min(...times), Date.now()));
  }

  #canRead(): boolean {
    return this.#parts.recipient()?.isActive === true && this.queue.counts.pending <= BACKLOG - LIMITS.pageSize;
  }

  async #readFeed(): Promise<void> {
    const { readAt, cursor } = this.progress;
    const recipient = this.#parts.recipient();
    if (!recipient || readAt === undefined || readAt > Date.now() || !this.#canRead()) return;
    const [tenant, wakes, began] = [this.#parts.openTenant(this.#meter), this.#wakes, new Date().toISOString()];
    const page = await this.#readPage(tenant, recipient, cursor);
    const purged = page.entries.flatMap(({ change }) => (change.purged ? change.id : []));
    const suspects = purged.length > 0 && !this.#isClosed ? this.queue.mayBeAbout(purged) : [];
    if (suspects.length > 0) await this.describe(suspects);
    if (this.#isClosed) return;

    const wanted = wantedIn(page, recipient, this.progress.notBefore);
    const isBehind = page.isFull || wakes !== this.#wakes;
    this.#parts.storage.transactionSync(() => {
      this.queue.add(wanted);
      this.#update({
        ...(wanted.length > 0 && healthWithNewEvents(this.progress)),
        cursor: page.next,
        readUpTo: page.isFull ? page.entries.at(-1)?.change.at : began,
        readAt: isBehind ? FRESH : page.isFirst ? Date.now() + SECOND_LOOK_MS : undefined,
      });
    });
  }

  async #readPage(tenant: CallerContext, { kinds }: Recipient, cursor: string | undefined): Promise<FeedPage> {
    try {
      return await readNextPage(this.#parts, tenant, kinds, cursor);
    } catch (error) {
      if (!(error instanceof Problem) || error.code !== "invalid_query") throw error;
      const { settings, listener } = this.#parts;
      const page = await readPageAfterRestore(this.#parts, tenant, kinds, this.progress.readUpTo);
      logFault(settings, listener, "The database was restored, and may have lost changes that this was told of.");
      if (!this.#isClosed) this.#update({ restoredAt: Date.now(), notBefore: this.progress.readUpTo });
      return page;
    }
  }

  /** What these deliveries are about. Those of an entity that has been purged are erased. */
  async describe(
    deliveries: readonly Delivery[],
    withChanges = false,
  ): Promise<Map<Delivery, StoredEvent | undefined>> {
    const events = await loadEvents(this.#parts.openTenant(this.#meter), deliveries, withChanges);
    const isPurged = (delivery: Delivery): boolean => delivery.seq !== null && !events.has(delivery);
    const kept = new Map(deliveries.filter((one) => !isPurged(one)).map((one) => [one, events.get(one)]));
    if (this.#isClosed) return kept;
    this.queue.remove(deliveries.filter(isPurged));
    for (const [delivery, event] of kept)
      if (delivery.bucket === null) this.queue.setBucket(delivery, bucketOf(event?.entry.id));
    return kept;
  }

  #isOpenTo({ dueAt }: Pick<Delivery, "dueAt">): boolean {
    const recipient = this.#isClosed ? undefined : this.#parts.recipient();
    return (
      recipient !== undefined && (dueAt === ASKED || (recipient.isActive && this.progress.heldUntil <= Date.now()))
    );
  }

  #nextBatch(size: number): Delivery[] {
    const asked = this.queue.due(ASKED, ASKED, size);
    if (!this.#isOpenTo({ dueAt: FRESH })) return asked;
    return [...asked, ...nextBatch(this.queue, this.progress, size)].slice(0, size);
  }

  async #deliver(): Promise<void> {
    const size = this.#isClosed ? 0 : (this.#parts.recipient()?.batchSize ?? 0);
    const batch = size > 0 ? this.#nextBatch(size) : [];
    if (batch.length === 0) return;
    const events = await this.describe(batch, true);
    const deadline = Date.now() + BATCH_MS;
    const affordable = [...events].slice(
      0,
      Math.max(size - Math.max(this.#meter.roundTrips - SPARE_ROUND_TRIPS, 0), 0),
    );
    // One entity's events go one after the other.
    const byEntity = Map.groupBy(affordable, ([delivery, event]) => event?.entry.id ?? delivery.id);
    await inTurns(byEntity.values(), async (ofEntity) => {
      for (const [delivery, event] of ofEntity) {
        const recipient = Date.now() < deadline && this.#isOpenTo(delivery) && this.#parts.recipient();
        if (!recipient) return;
        const newStarts = this.#newStarts;
        const outcome = await recipient.send(delivery, event);
        if (this.#isClosed) return;
        // How a recipient answered before it was mended says nothing of it now.
        const isOutdated = newStarts !== this.#newStarts;
        const clock = this.#clock;
        this.#record(delivery, afterAttempt(delivery, outcome, clock), isOutdated);
        if (!isOutdated) this.#updateHealth(recipient, delivery, outcome, clock);
      }
    });
  }

  #record(delivery: Delivery, attempted: Delivery, isOutdated: boolean): void {
    const { id, type, seq, state } = attempted;
    const wasAskedFor = delivery.dueAt !== ASKED && this.queue.find(id)?.dueAt === ASKED;
    if (state !== "delivered" && (wasAskedFor || isOutdated)) {
      this.queue.save({ ...attempted, state: "pending", dueAt: wasAskedFor ? ASKED : Date.now() });
      return;
    }
    const forgotten = this.queue.save(attempted);
    if (forgotten > 0) this.#update({ forgottenFailures: this.progress.forgottenFailures + forgotten });
    if (state === "failed" && seq !== null)
      logFault(this.#parts.settings, this.#parts.listener, `The delivery ${id} of ${type} has failed for good.`);
  }

  /** A failed test says nothing of the events. A success that was asked for shows that the recipient is back. */
  #updateHealth(recipient: Recipient, delivery: Delivery, outcome: Outcome, clock: Clock): void {
    if (delivery.seq === null && !outcome.isDelivered) return;
    const isBack = outcome.isDelivered && delivery.dueAt === ASKED;
    const health = isBack ? HEALTHY : healthAfter(this.progress, delivery, outcome, clock);
    const { isDelivered, status: lastStatus, error: lastError, retryAfterMs } = outcome;
    this.#update({ ...health, ...(!isDelivered && { lastStatus, lastError, wasAskedToWait: Boolean(retryAfterMs) }) });
    if (isFailing(health)) recipient.onFailing();
  }
}
