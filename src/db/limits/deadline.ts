import { Problem } from "../../model/problem.ts";
import type { Driver } from "../driver/neon-driver.ts";

export const TIMED_OUT =
  "The request ran out of time at the database, and its unfinished work was undone. Narrow it, or index what it needs.";

/** The whole milliseconds that a call still has. It throws `timed_out` if there are none. */
export type TimeLeft = () => number;

/**
 * How long a session may spend on the database: on its statements, its retries and its waits for a turn. The clock stands
 * still between calls, so a slow upload or a call to another service uses none of it. Calls that overlap count once.
 */
export class Deadline {
  readonly #limitMs: number;
  #spentMs = 0;
  #callsUnderWay = 0;
  #runningSince = 0;
  #isPerCall = false;

  constructor(limitMs: number) {
    this.#limitMs = limitMs;
  }

  /** From now on each call has the whole time. This is for work that has no bound on its size, such as a file or a script. */
  applyToEachCall(): void {
    this.#isPerCall = true;
  }

  async spend<Result>(call: (timeLeft: TimeLeft) => Promise<Result>): Promise<Result> {
    if (this.#isPerCall) return new Deadline(this.#limitMs).spend(call);
    if (this.#callsUnderWay++ === 0) this.#runningSince = Date.now();
    try {
      return await call(this.#timeLeft);
    } finally {
      if (--this.#callsUnderWay === 0) this.#spentMs += Date.now() - this.#runningSince;
    }
  }

  readonly #timeLeft: TimeLeft = () => {
    const left = this.#limitMs - this.#spentMs - (Date.now() - this.#runningSince);
    if (left < 1) throw new Problem("timed_out", TIMED_OUT);
    return left;
  };
}

/** A sleeping database takes a moment to wake, and Postgres's own limit starts only then. */
const GRACE_MS = 5_000;

/** The same driver, giving up an HTTP round trip that is unanswered a little after the time has run out. */
export function givingUpAfter(timeLeft: TimeLeft, driver: Driver): Driver {
  return {
    ...driver,
    batch: (statements, mode) => driver.batch(statements, { ...mode, timeoutMs: timeLeft() + GRACE_MS }),
    value: (statement) => driver.value(statement, timeLeft() + GRACE_MS),
  };
}
