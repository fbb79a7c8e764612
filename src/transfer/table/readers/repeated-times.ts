/** The values of the parameter `repeatedTime`, in the order of the two instants. */
export const REPEATED_TIMES = ["earlier", "later"] as const;

interface TimedRow {
  readonly line: number;
  /** Two, in order, for a time that the clocks repeat. */
  readonly instants: readonly string[];
}

/** Rows in the same repeated hour are closer together than this. */
const SAME_NIGHT_MS = 12 * 3_600_000;

const timeOf = (row: TimedRow | undefined): number => Date.parse(row?.instants[0] ?? "");

/**
 * Tells by line which instant a repeated time is, where the order of the rows shows it. The column must be sorted by time,
 * up or down, and must step back exactly once within the repeated hour: 00:30, 01:00, 01:30, 01:00, 01:30, 02:00.
 */
export function settleByOrder(rows: Iterable<TimedRow>): Map<number, string> {
  const nights: TimedRow[][] = [];
  /** The signs of the steps from one row to the next, except within a repeated hour. */
  const steps = new Set<number>();
  let previous: TimedRow | undefined;
  for (const row of rows) {
    const step = timeOf(row) - timeOf(previous);
    const isRepeated = row.instants.length > 1;
    if (isRepeated && previous?.instants.length === 2 && Math.abs(step) < SAME_NIGHT_MS) nights.at(-1)?.push(row);
    else {
      if (isRepeated) nights.push([row]);
      if (!Number.isNaN(step)) steps.add(Math.sign(step));
    }
    previous = row;
  }
  if (steps.has(1) === steps.has(-1)) return new Map();
  const inOrder = steps.has(1) ? nights : nights.map((night) => night.toReversed());
  return new Map(inOrder.flatMap((night) => settleNight(night, steps.has(0))));
}

/** Where rows share a time elsewhere in the column, two equal times don't show that the clocks went back. */
function settleNight(rows: readonly TimedRow[], hasTies: boolean): [number, string][] {
  const steps = rows.map((row, at) => timeOf(row) - timeOf(rows[at - 1]));
  const back = steps.flatMap((step, at) => (step < 0 ? at : []));
  const ties = steps.flatMap((step, at) => (step === 0 ? at : []));
  const [change, another] = back.length > 0 || hasTies ? back : ties;
  if (change === undefined || another !== undefined) return [];
  return rows.map(({ line, instants }, at) => [line, instants[at < change ? 0 : 1] as string]);
}
