import { LIMITS } from "../../model/limits.ts";
import type { Doubt, ImportError, ImportWarning } from "./import-types.ts";

type Tally<Note> = Map<string, { first: Note; count: number }>;

/**
 * Gathers what was left out of a file, and the doubts about it. The first note of each cause in each column is kept and
 * the rest are counted, so that no cause crowds out another.
 */
export class Warnings {
  readonly #leftOut: Tally<ImportWarning> = new Map();
  readonly #doubts: Tally<ImportError> = new Map();
  readonly #accepted: readonly Doubt[];

  /** `accepted` are the doubts that the caller has confirmed. */
  constructor(accepted: readonly Doubt[] = []) {
    this.#accepted = accepted;
  }

  /** Notes something that was left out. */
  add(warning: ImportWarning): void {
    count(this.#leftOut, warning.message, warning);
  }

  /** Notes something that can be stored, but looks wrong. */
  doubt(accept: Doubt, note: Omit<ImportError, "path" | "accept">, cause = note.message): void {
    if (!this.#accepted.includes(accept)) count(this.#doubts, cause, { path: "", ...note, accept });
  }

  list(): ImportWarning[] {
    const all = summarize(this.#leftOut);
    const [next, ...rest] = all.splice(LIMITS.reportedErrors);
    return next ? [...all, { line: next.line, message: `${rest.length + 1} more warnings are not listed.` }] : all;
  }

  /** The doubts that have not been confirmed. */
  doubts(): ImportError[] {
    return summarize(this.#doubts);
  }
}

function count<Note extends ImportWarning>(tally: Tally<Note>, cause: string, note: Note): void {
  const key = JSON.stringify([cause, note.column]);
  const known = tally.get(key) ?? { first: note, count: 0 };
  known.count++;
  tally.set(key, known);
}

function summarize<Note extends ImportWarning>(tally: Tally<Note>): Note[] {
  const notes = [...tally.values()].map(({ first, count }) => {
    const others = `The same problem is on ${count - 1} other ${count === 2 ? "line" : "lines"}.`;
    return count === 1 ? first : { ...first, message: `${first.message} ${others}` };
  });
  return notes.sort((a, b) => a.line - b.line);
}
