const ATTEMPTS = 4;
const FIRST_PAUSE_MS = 20;

/** Runs `work` again, a bounded number of times, while it fails in a way that is safe to repeat. */
export async function retrying<T>(isSafe: (error: unknown) => boolean, work: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      if (attempt === ATTEMPTS || !isSafe(error)) throw error;
      // Random, so that two writers that collided don't collide again.
      await new Promise((resume) => setTimeout(resume, FIRST_PAUSE_MS * 2 ** attempt * Math.random()));
    }
  }
}
