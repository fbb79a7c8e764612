import { Problem } from "../../model/problem.ts";
import type { TimeLeft } from "./deadline.ts";

// The database gives each tenant a few places, and refuses a transaction that finds them all taken: see
// `kindred.take_place`. The waiting is done here, where it holds no connection.

const FIRST_PAUSE_MS = 25;
/** With this, a wait of five seconds is about 13 round trips. Cloudflare's free plan allows a request 50. */
const LONGEST_PAUSE_MS = 500;

/** Runs `work` again until it gets a place. It stops at half of the time, to leave the work enough to finish. */
export async function withPlace<Result>(timeLeft: TimeLeft, work: () => Promise<Result>): Promise<Result> {
  const giveUpAt = Date.now() + timeLeft() / 2;
  for (let pauseMs = FIRST_PAUSE_MS; ; pauseMs = Math.min(3 * pauseMs, LONGEST_PAUSE_MS)) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof Problem && error.code === "busy") || Date.now() >= giveUpAt) throw error;
      // Random, so that those who were refused together don't return together.
      await new Promise((resume) => setTimeout(resume, pauseMs * (0.5 + Math.random())));
    }
  }
}
