import { showProblem, showWritten } from "../../repository/access/shown-output.ts";
import { storedInput } from "../../repository/access/stored-input.ts";
import { createRepository } from "../../repository/repository.ts";
import type { Upserted } from "../../repository/write/changes/upsert.ts";
import { sparingBadRows } from "./bad-rows.ts";
import { type ImportEntry, type ImportRun, isPlain, repositoryContextOf } from "./import-run.ts";
import { notePosition, positionIn } from "./order/given-positions.ts";

/** Writes the rows through the caller's repository, and reports those that it refuses. */
export async function storeRows(run: ImportRun, entries: readonly ImportEntry[]): Promise<void> {
  const { callerContext, kind, counts, trial } = run;
  const outcomes = await sparingBadRows(run, entries, async (some) => {
    // The savepoint undoes whatever an overriding method wrote before it failed.
    const written = await (isPlain(run)
      ? write(run, some)
      : callerContext.session.transaction((session) =>
          write({ ...run, callerContext: { ...callerContext, session } }, some),
        ));
    return written.map((outcome, at) => ({ ...outcome, entry: some[at] }));
  });
  for (const { created, data, entry } of outcomes) {
    counts[created ? "created" : "updated"]++;
    entry?.onStored?.(data.id);
    if (entry) notePosition(run, entry, data.id, true);
    if (!trial) continue;
    const { id: _id, ...unsaved } = data;
    if (trial.wantsRows) trial.preview.push(showWritten(kind, created ? unsaved : data));
    if (entry?.change) trial.addChange(entry.change);
  }
}

async function write(run: ImportRun, entries: readonly ImportEntry[]): Promise<Upserted[]> {
  const { kind, upsert, trial } = run;
  const needsId = (entry: ImportEntry): unknown => entry.onStored ?? positionIn(run, entry);
  const repository = createRepository({
    ...repositoryContextOf(run),
    isAnswerUnused: !upsert && isPlain(run) && !trial?.wantsRows && !entries.some(needsId),
  });
  const members = entries.map((entry) => entry.members);
  const inputs = storedInput(kind, members);
  try {
    if (!upsert) return (await repository.createMany(inputs)).map((data) => ({ created: true, data }));
    return await repository.upsertMany(upsert, inputs);
  } catch (error) {
    throw showProblem(kind, error);
  }
}
