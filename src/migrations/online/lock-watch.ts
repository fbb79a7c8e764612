import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "pg";

const POLL_MS = 50;
/** Several short waits in a row add up for the requests that queue behind the first lock. */
const MOST_QUEUEING_MS = 400;
const MOST_HOLDING_MS = 700;

/** Watches one transaction from a second connection, and cancels its statement if that holds requests up. */
export class LockWatch {
  /** The processes that the transaction was last seen to wait for. */
  blockers: readonly number[] = [];
  /** Why the statement was cancelled: it was waiting for another lock, or was itself slow. */
  cancelled: "waiting" | "slow" | undefined;
  /** When the running statement began, if it may be cancelled for being slow. */
  limitedSince: number | undefined;
  readonly #stopping = new AbortController();
  readonly #ended: Promise<void>;

  constructor(observer: Client, pid: number) {
    // Without the observer, `lock_timeout` still bounds each wait.
    this.#ended = this.#watch(observer, pid).catch(() => {});
  }

  /** No statement is cancelled after this. */
  stop(): Promise<void> {
    this.#stopping.abort();
    return this.#ended;
  }

  async #watch(observer: Client, pid: number): Promise<void> {
    const { signal } = this.#stopping;
    while (!this.cancelled) {
      await sleep(POLL_MS, undefined, { signal });
      const { rows } = await observer.query(`
        select pg_blocking_pids(${pid}) as blockers,
               (select 1000 * extract(epoch from clock_timestamp() - min(waitstart))::float from pg_locks
                where not granted and locktype <> 'advisory' and ${pid} = any(pg_blocking_pids(pid))) as queued`);
      const [{ blockers, queued }] = rows;
      const ranFor = Date.now() - (this.limitedSince ?? Date.now());
      if (blockers.length > 0) this.blockers = blockers;
      if (blockers.length > 0 && queued > MOST_QUEUEING_MS) this.cancelled = "waiting";
      else if (Math.min(queued, ranFor) > MOST_HOLDING_MS) this.cancelled = "slow";
    }
    if (!signal.aborted) await observer.query(`select pg_cancel_backend(${pid})`);
  }
}
