import type { Session } from "../db/session.ts";
import type { Cells, Step } from "../db/statement.ts";

/** A session that sends as one round trip the reads that are asked for before the caller next awaits. */
export function gatheringReads(session: Session): Session {
  let waiting: { readonly steps: Step[]; readonly results: Promise<Cells[][]> } | undefined;
  const begin = (steps: Step[]): NonNullable<typeof waiting> => ({
    steps,
    results: Promise.resolve().then(() => {
      waiting = undefined;
      return session.read(steps);
    }),
  });
  return {
    isTransaction: session.isTransaction,
    write: (steps) => session.write(steps),
    transaction: (work, isolation) => session.transaction(work, isolation),
    read: async (steps) => {
      waiting ??= begin([]);
      const end = waiting.steps.push(...steps);
      return (await waiting.results).slice(end - steps.length, end);
    },
  };
}
