import { type Issue, Problem } from "../../model/problem.ts";
import type { ImportEntry, ImportRun } from "./import-run.ts";

/** Problems that rows can cause. Any other, such as a missing parent in the path, is the request's own. */
const ROW_STATUSES = [403, 409, 413, 422];

/**
 * Gives `attempt` the rows until it has taken all but the bad ones, which are reported. A refusal names only rows with
 * one kind of error, so the rest are tried again. Where it names none, halving finds them.
 */
export async function sparingBadRows<Result>(
  run: ImportRun,
  entries: readonly ImportEntry[],
  attempt: (entries: readonly ImportEntry[]) => Promise<Result[]>,
): Promise<Result[]> {
  try {
    return await attempt(entries);
  } catch (problem) {
    if (!(problem instanceof Problem) || !ROW_STATUSES.includes(problem.status) || !entries[0]) throw problem;
    const results: Result[] = [];
    for (const part of partsToTryAgain(run, entries, problem))
      results.push(...(await sparingBadRows(run, part, attempt)));
    return results;
  }
}

function partsToTryAgain({ report }: ImportRun, entries: readonly ImportEntry[], problem: Problem): ImportEntry[][] {
  const named = problem.errors.flatMap((issue) => entriesNamedBy(entries, issue));
  if (named.length > 0) {
    for (const { entry, issue } of named) report.add(entry, issue, problem.code);
    const rest = entries.filter((entry) => !named.some((bad) => bad.entry === entry));
    return rest.length > 0 ? [rest] : [];
  }
  if (entries.length > 1) return [entries.slice(0, entries.length >> 1), entries.slice(entries.length >> 1)];
  const issues = problem.errors.length > 0 ? problem.errors : [{ path: "", message: problem.message }];
  for (const issue of issues) report.add(entries[0] as ImportEntry, issue, problem.code);
  return [];
}

function entriesNamedBy(
  entries: readonly ImportEntry[],
  { path, message }: Issue,
): { entry: ImportEntry; issue: Issue }[] {
  const [, place, rest = ""] = /^(\d+)(?:\.(.*))?$/s.exec(path) ?? [];
  const entry = entries[Number(place)];
  return entry ? [{ entry, issue: { path: rest, message } }] : [];
}
