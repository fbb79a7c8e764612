import type { Values } from "../../model/graph/field.ts";
import { descendantsOf, type EntityKey, idOf, type Kind } from "../../model/graph/kind.ts";
import { type Issue, Problem } from "../../model/problem.ts";
import { shownPath } from "../../repository/access/shown-names.ts";
import { showProblem, showWritten } from "../../repository/access/shown-output.ts";
import { storedInput } from "../../repository/access/stored-input.ts";
import { narrowToAncestors } from "../../repository/ancestors.ts";
import { type CallerContext, contextFor } from "../../repository/context.ts";
import { createRepository } from "../../repository/repository.ts";
import type { Upserted } from "../../repository/write/changes/upsert.ts";
import type { ImportEntry, ImportReport } from "./report.ts";

/** One import, inside its transaction. */
export interface ImportRun {
  readonly callerContext: CallerContext;
  readonly kind: Kind;
  readonly ancestors: readonly EntityKey[];
  readonly upsert: readonly string[] | undefined;
  readonly report: ImportReport;
  readonly counts: { created: number; updated: number; unchanged: number; skipped?: number };
  /** Set in a dry run: the first rows, as they were stored. */
  readonly preview: Values[] | undefined;
  /** The ids that an upsert has reached. */
  readonly reached: Set<unknown>;
}

const PREVIEW_ROWS = 10;

/** Problems that rows can cause. Any other, such as a missing parent in the path, is the request's own. */
const ROW_STATUSES = [403, 409, 413, 422];

/**
 * Writes the rows through the caller's repository. A refusal names only rows with one kind of error, so those are
 * reported and the rest are tried again. Where it names none, halving finds them.
 */
export async function storeRows(run: ImportRun, entries: readonly ImportEntry[]): Promise<void> {
  const problem = await tryToStore(run, entries);
  if (!problem) return;
  const named = problem.errors.flatMap((issue) => entriesNamedBy(entries, issue));
  if (named.length > 0) {
    for (const { entry, issue } of named) run.report.add(entry, issue, problem.code);
    const rest = entries.filter((entry) => !named.some((bad) => bad.entry === entry));
    if (rest.length > 0) await storeRows(run, rest);
  } else if (entries.length > 1) {
    await storeRows(run, entries.slice(0, entries.length >> 1));
    await storeRows(run, entries.slice(entries.length >> 1));
  } else {
    if (!entries[0]) throw problem;
    const issues = problem.errors.length > 0 ? problem.errors : [{ path: "", message: problem.message }];
    for (const issue of issues) run.report.add(entries[0], issue, problem.code);
  }
}

function entriesNamedBy(
  entries: readonly ImportEntry[],
  { path, message }: Issue,
): { entry: ImportEntry; issue: Issue }[] {
  const [, place, rest = ""] = /^(\d+)(?:\.(.*))?$/s.exec(path) ?? [];
  const entry = entries[Number(place)];
  return entry ? [{ entry, issue: { path: rest, message } }] : [];
}

async function tryToStore(run: ImportRun, entries: readonly ImportEntry[]): Promise<Problem | undefined> {
  const { callerContext, kind, upsert, report, counts, reached, preview } = run;
  let outcomes: Upserted[];
  try {
    // The savepoint undoes whatever an overriding method wrote before it failed.
    outcomes = await (isPlain(run)
      ? write(run, entries)
      : callerContext.session.transaction((session) =>
          write({ ...run, callerContext: { ...callerContext, session } }, entries),
        ));
  } catch (error) {
    if (error instanceof Problem && ROW_STATUSES.includes(error.status)) return error;
    throw error;
  }
  for (const [at, { created, data }] of outcomes.entries()) {
    counts[created ? "created" : "updated"]++;
    const { id, ...unsaved } = data;
    if (preview && preview.length < PREVIEW_ROWS) preview.push(showWritten(kind, created ? unsaved : data));
    if (!upsert) continue;
    // The repository sees only the repeats within one call.
    if (reached.has(id)) report.add(entries[at] as ImportEntry, { path: keyOf(run), message: REPEATED });
    reached.add(id);
  }
  return undefined;
}

const REPEATED = "An earlier entry has the same value.";

function keyOf({ kind, upsert = [] }: ImportRun): string {
  return shownPath(kind, upsert.at(-1) ?? "").path;
}

/** The kinds that a row may hold. */
export const treeOf = ({ kind }: ImportRun): Kind[] => [kind, ...descendantsOf(kind)];

/** Whether none of the application's hooks or methods would see the rows. */
export function isPlain(run: ImportRun): boolean {
  return treeOf(run).every((kind) =>
    run.callerContext.extensions.of(kind).every(({ hooks, methods }) => !hooks && !methods),
  );
}

async function write(run: ImportRun, entries: readonly ImportEntry[]): Promise<Upserted[]> {
  const { callerContext, kind, ancestors, upsert, preview } = run;
  const context = narrowToAncestors(contextFor(callerContext, kind.entity), ancestors.map(idOf));
  const repository = createRepository({
    ...context,
    isAnswerUnused: !upsert && isPlain(run) && (!preview || preview.length === PREVIEW_ROWS),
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
