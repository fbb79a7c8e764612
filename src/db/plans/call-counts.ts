const FIRST_REPORT = 64;
const MOST_BETWEEN_REPORTS = 4_096;
const LONGEST_SILENCE_MS = 15 * 60_000;

/**
 * How often this isolate has called each kept function since it last told the database, which keeps the most used ones.
 * The counts go along with the next offer. If there is none for long, one call is sent as an offer in its place.
 */
export class CallCounts {
  #counts: Record<string, number> = {};
  #total = 0;
  #most = FIRST_REPORT;
  #firstAt = 0;

  add(name: string): void {
    if (this.#total++ === 0) this.#firstAt = Date.now();
    this.#counts[name] = (this.#counts[name] ?? 0) + 1;
  }

  get isDue(): boolean {
    return (
      this.#total >= this.#most || (this.#total >= FIRST_REPORT && Date.now() - this.#firstAt > LONGEST_SILENCE_MS)
    );
  }

  /** Gives the counts as JSON, and starts again. They are estimates, so a report that is lost is not sent again. */
  take(): string {
    const report = JSON.stringify(this.#counts);
    if (this.#total >= this.#most) this.#most = Math.min(4 * this.#most, MOST_BETWEEN_REPORTS);
    [this.#counts, this.#total] = [{}, 0];
    return report;
  }
}
