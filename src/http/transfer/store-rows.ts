import { idOf, type Kind, type Locator } from "../../model/kind.ts";
import { type Issue, Problem } from "../../model/problem.ts";
import type { Tenancy } from "../../repository/context.ts";
import { createStore } from "../../repository/store.ts";
import { storedInput } from "../../repository/view/input.ts";
import { shownPath } from "../../repository/view/names.ts";
import { showProblem } from "../../repository/view/output.ts";
import type { Entry, Report } from "./report.ts";

/** One import, inside its transaction. */
export interface Loading {
  readonly tenancy: Tenancy;
  readonly kind: Kind;
  readonly ancestors: readonly Locator[];
  readonly upsert: readonly string[] | undefined;
  readonly report: Report;
  readonly counts: { created: number; updated: number; skipped?: number };
  /** The ids that an upsert has reached. */
  readonly reached: Set<unknown>;
}

/** Problems that rows can cause. Any other, such as a missing parent in the path, is the request's own. */
const ROW_STATUSES = [403, 409, 413, 422];

/**
 * Writes the rows through the caller's repository. A refusal names only rows with one kind of fault, so those are
 * reported and the rest are tried again. Where it names none, halving finds them.
 */
export async function storeRows(loading: Loading, entries: readonly Entry[]): Promise<void> {
  const problem = await attempt(loading, entries);
  if (!problem) return;
  const blamed = problem.errors.flatMap((issue) => blame(entries, issue));
  if (blamed.length > 0) {
    for (const { entry, issue } of blamed) loading.report.add(entry, issue, problem.code);
    const rest = entries.filter((entry) => !blamed.some((culprit) => culprit.entry === entry));
    if (rest.length > 0) await storeRows(loading, rest);
  } else if (entries.length > 1) {
    await storeRows(loading, entries.slice(0, entries.length >> 1));
    await storeRows(loading, entries.slice(entries.length >> 1));
  } else {
    if (!entries[0]) throw problem;
    const issues = problem.errors.length > 0 ? problem.errors : [{ path: "", message: problem.message }];
    for (const issue of issues) loading.report.add(entries[0], issue, problem.code);
  }
}

function blame(entries: readonly Entry[], { path, message }: Issue): { entry: Entry; issue: Issue }[] {
  const [, place, rest = ""] = /^(\d+)(?:\.(.*))?$/s.exec(path) ?? [];
  const entry = entries[Number(place)];
  return entry ? [{ entry, issue: { path: rest, message } }] : [];
}

async function attempt(loading: Loading, entries: readonly Entry[]): Promise<Problem | undefined> {
  const { tenancy, report, counts, reached } = loading;
  let outcomes: Outcome[];
  try {
    // The savepoint undoes whatever an overriding method wrote before it failed.
    outcomes = await tenancy.session.transaction((session) =>
      write({ ...loading, tenancy: { ...tenancy, session } }, entries),
    );
  } catch (error) {
    if (error instanceof Problem && ROW_STATUSES.includes(error.status)) return error;
    throw error;
  }
  for (const [at, { created, id }] of outcomes.entries()) {
    counts[created ? "created" : "updated"]++;
    if (id === undefined) continue;
    // The repository sees only the repeats within one call.
    if (reached.has(id)) report.add(entries[at] as Entry, { path: keyOf(loading), message: REPEATED });
    reached.add(id);
  }
  return undefined;
}

const REPEATED = "An earlier entry has the same value.";

function keyOf({ kind, upsert = [] }: Loading): string {
  return shownPath(kind, upsert.at(-1) ?? "").path;
}

interface Outcome {
  readonly created: boolean;
  readonly id?: unknown;
}

async function write({ tenancy, kind, ancestors, upsert }: Loading, entries: readonly Entry[]): Promise<Outcome[]> {
  const repository = createStore(tenancy)
    .repo(kind.entity)
    .under(...ancestors.map(idOf));
  const members = entries.map((entry) => entry.members);
  const inputs = storedInput(kind, members);
  try {
    if (!upsert) return (await repository.createMany(inputs)).map(() => ({ created: true }));
    return (await repository.upsertMany(upsert, inputs)).map(({ created, data }) => ({ created, id: data.id }));
  } catch (error) {
    throw showProblem(kind, error);
  }
}
