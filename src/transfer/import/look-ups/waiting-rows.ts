import { LIMITS } from "../../../model/limits.ts";
import { equalityKey } from "../../../model/values/value-type.ts";
import type { ImportEntry, ImportRun } from "../import-run.ts";
import { storeRows } from "../store-rows.ts";
import { type LookUp, lookUpsOf, valuesIn } from "./look-ups.ts";
import { resolveLookUps } from "./resolve.ts";

// A row may name another of its own file, above it or below. It waits until that one is stored.

export function ownLookUps({ kind }: ImportRun): LookUp[] {
  return lookUpsOf(kind).filter(({ relation }) => relation.target === kind);
}

/** Stores the rows whose look-ups found nothing when they were read, each after those that it names. */
export async function storeWaitingRows(run: ImportRun, entries: readonly ImportEntry[]): Promise<void> {
  const lookUps = ownLookUps(run);
  const { rounds, circular } = inRounds(lookUps, entries);
  // A circle is stored open, and then closed by an update.
  const closing = circular.map((entry) => {
    const names = lookUps.map(({ name }) => name).filter((name) => name in entry.members);
    const members = Object.fromEntries(names.map((name) => [name, entry.members[name]]));
    for (const name of names) delete entry.members[name];
    entry.onStored = (id) => Object.assign(members, { id });
    return { ...entry, members, change: undefined };
  });
  // No row shows a computed value before it is stored, so a row that names one is tried until none more succeeds.
  let left = await storeResolved(run, rounds, true);
  for (let before = entries.length; left.length > 0 && left.length < before; ) {
    before = left.length;
    left = await storeResolved(run, [left], true);
  }
  await storeResolved(run, [left], false);
  const counts = { ...run.counts };
  const update = { ...run, upsert: ["id"], counts, trial: undefined };
  await storeResolved(update, [closing.filter(({ members }) => members.id)], false);
}

/** Gives back the rows that still wait. */
async function storeResolved(
  run: ImportRun,
  rounds: readonly (readonly ImportEntry[])[],
  mayWait: boolean,
): Promise<ImportEntry[]> {
  const lookUps = ownLookUps(run);
  const left: ImportEntry[] = [];
  for (const round of rounds) {
    for (let at = 0; at < round.length; at += LIMITS.entitiesPerArray) {
      const entries = round.slice(at, at + LIMITS.entitiesPerArray);
      await resolveLookUps(run, lookUps, entries, { mayWait: () => mayWait });
      const { ready, waiting } = partByWaiting(lookUps, entries);
      left.push(...waiting);
      if (ready.length > 0) await storeRows(run, ready);
    }
  }
  return left;
}

export function partByWaiting(
  lookUps: readonly LookUp[],
  entries: readonly ImportEntry[],
): Record<"ready" | "waiting", ImportEntry[]> {
  const { ready = [], waiting = [] } = Object.groupBy(entries, ({ members }) =>
    lookUps.some(({ name }) => name in members) ? "waiting" : "ready",
  );
  return { ready, waiting };
}

/** A row's round follows those of the rows that it names. One row of each circle is `circular`, and goes in the first. */
function inRounds(
  lookUps: readonly LookUp[],
  entries: readonly ImportEntry[],
): { rounds: ImportEntry[][]; circular: ImportEntry[] } {
  const owners = lookUps.map(
    ({ field }) => new Map(entries.map((entry) => [equalityKey(field.type, entry.members[field.name]), entry])),
  );
  const namedBy = ({ members }: ImportEntry): ImportEntry[] =>
    lookUps.flatMap((lookUp, at) =>
      valuesIn(members, lookUp).flatMap((value) => owners[at]?.get(equalityKey(lookUp.field.type, value)) ?? []),
    );
  const ON_PATH = -1;
  const roundOf = new Map<ImportEntry, number>();
  const circular: ImportEntry[] = [];
  // A chain may be as long as the file, which is too deep for recursion.
  for (const start of entries) {
    const path = roundOf.has(start) ? [] : [start];
    for (let entry = path.at(-1); entry; entry = path.at(-1)) {
      roundOf.set(entry, ON_PATH);
      const named = namedBy(entry);
      const unseen = named.find((other) => !roundOf.has(other));
      if (unseen) {
        path.push(unseen);
        continue;
      }
      const earlier = named.map((other) => roundOf.get(other) as number);
      if (earlier.includes(ON_PATH)) circular.push(entry);
      roundOf.set(entry, earlier.includes(ON_PATH) ? 0 : Math.max(-1, ...earlier) + 1);
      path.pop();
    }
  }
  const rounds: ImportEntry[][] = [];
  for (const [round, members] of Map.groupBy(entries, (entry) => roundOf.get(entry) as number)) rounds[round] = members;
  return { rounds, circular };
}
