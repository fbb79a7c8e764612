import { quote } from "../../../model/problem.ts";
import type { ImportEntry, ImportRun } from "../import-run.ts";
import { findIds, type LookUp, valuesIn } from "./look-ups.ts";

/** What each look-up gave for the chunk before, by value. Most files name the same few entities again and again. */
export type FoundIds = Map<LookUp, ReadonlyMap<unknown, unknown>>;

interface ResolveOptions {
  readonly found?: FoundIds;
  /** Whether a value that finds nothing may be that of a row which is not stored yet. Such a look-up stays in its row. */
  readonly mayWait?: (lookUp: LookUp) => boolean;
}

/** Turns the rows' look-ups into ids, and reports those that find nothing. */
export async function resolveLookUps(
  run: ImportRun,
  lookUps: readonly LookUp[],
  entries: readonly ImportEntry[],
  { found = new Map(), mayWait }: ResolveOptions = {},
): Promise<void> {
  const searches = lookUps.map(async (lookUp) => {
    const values = entries.flatMap(({ members }) => valuesIn(members, lookUp));
    const ids = await findIds(run.callerContext, lookUp, values, found.get(lookUp));
    found.set(lookUp, ids);
    return { lookUp, ids };
  });
  for (const { lookUp, ids } of await Promise.all(searches)) {
    const { name, gives } = lookUp;
    const isPatient = mayWait?.(lookUp);
    for (const entry of entries) {
      if (entry.issues.some(({ path }) => path === name)) entry.origins[gives] = name;
      if (!(name in entry.members)) continue;
      const values = valuesIn(entry.members, lookUp);
      const lost = values.find((value) => ids.get(value) === undefined);
      if (lost !== undefined && isPatient) continue;
      if (lost !== undefined) {
        const message = `No ${lookUp.relation.target.name} has the ${lookUp.field.name} ${quote(lost)}.`;
        run.report.add(entry, { path: name, message });
      }
      const targets = values.map((value) => ids.get(value));
      give(run, entry, lookUp, lookUp.relation.link ? targets.filter(Boolean) : values.length > 0 ? targets[0] : null);
    }
  }
}

function give({ report }: ImportRun, entry: ImportEntry, { name, gives, relation }: LookUp, ids: unknown): void {
  const { members, origins } = entry;
  const given = members[gives];
  if (ids && given && String([ids].flat().sort()) !== String([given].flat().sort()))
    report.add(entry, { path: name, message: `Finds another ${relation.target.name} than the row names besides.` });
  delete members[name];
  origins[gives] = name;
  members[gives] = given ?? ids;
}
