import { LIMITS } from "../../model/limits.ts";
import { prefixOf } from "../../model/storage/id.ts";
import { type FileRow, type ImportFile, throwIfDoubtful } from "../import-file.ts";
import { ChunkQueue } from "./chunk-queue.ts";
import { type ImportEntry, type ImportRun, type ImportTarget, isPlain, treeOf } from "./import-run.ts";
import type { ImportResult } from "./import-types.ts";
import { lookUpsOf } from "./look-ups/look-ups.ts";
import { type FoundIds, resolveLookUps } from "./look-ups/resolve.ts";
import { ownLookUps, partByWaiting, storeWaitingRows } from "./look-ups/waiting-rows.ts";
import { keyNames } from "./merge/find-entities.ts";
import { mergeRows } from "./merge/merge-rows.ts";
import { withoutTakenIds } from "./merge/taken-ids.ts";
import { arrangeByGivenPositions } from "./order/given-positions.ts";
import { ImportReport } from "./report.ts";
import { storeRows } from "./store-rows.ts";
import { Trial } from "./trial.ts";

/** Keeps a statement, and the rows that it gives back, far below what Neon and a Worker can hold. */
const CHUNK_BYTES = 512 * 1024;

const EXPORT_MARKS: readonly unknown[] = ["id", "version"];

/** Stores a file's rows a chunk at a time, or throws a problem that lists the bad ones. It must run in a transaction. */
export async function importRows(target: ImportTarget, file: ImportFile, isDryRun: boolean): Promise<ImportResult> {
  const run: ImportRun = {
    ...target,
    report: new ImportReport(file),
    warnings: file.warnings,
    trial: isDryRun ? new Trial() : undefined,
    counts: { created: 0, updated: 0, unchanged: 0 },
    reached: new Set(),
    positions: new Map(),
  };
  const lookUps = lookUpsOf(run.kind);
  const own = ownLookUps(run);
  const mayFindNewRows = !isPlain(run) || lookUps.some(({ relation }) => treeOf(run).includes(relation.target));
  const queue = new ChunkQueue(run.callerContext.session);
  const found: FoundIds = new Map();
  const later: ImportEntry[] = [];
  let read = 0;
  try {
    for (const rows of chunksOf(file)) {
      if (run.upsert || (mayFindNewRows && lookUps.length > 0)) await queue.finish();
      if (mayFindNewRows) found.clear();
      const entries = await rowsToWrite(
        run,
        rows.flatMap((row) => entryOf(run, row, read++) ?? []),
      );
      await resolveLookUps(run, lookUps, entries, { found, mayWait: (lookUp) => own.includes(lookUp) });
      const { ready, waiting } = partByWaiting(own, entries);
      later.push(...waiting);
      // A file with nothing to store has its path checked too.
      if (ready.length > 0 || read === (run.counts.skipped ?? 0))
        await queue.add((session) => storeRows({ ...run, callerContext: { ...run.callerContext, session } }, ready));
      // A parsed row may take ten times its size, so a large one is stored before the next is parsed.
      if (rows.some(({ bytes }) => bytes > CHUNK_BYTES)) {
        await queue.finish();
        rows.length = 0;
      }
    }
  } finally {
    await queue.finish();
  }
  await storeWaitingRows(run, later);
  run.report.throwIfAny();
  throwIfDoubtful(file);
  await arrangeByGivenPositions(run);
  return resultOf(run, file);
}

async function rowsToWrite(run: ImportRun, entries: readonly ImportEntry[]): Promise<readonly ImportEntry[]> {
  if (!run.upsert) return withoutTakenIds(run, entries);
  const ofKey = lookUpsOf(run.kind).filter(({ gives }) => keyNames(run).includes(gives));
  await resolveLookUps(run, ofKey, entries);
  return mergeRows(run, entries);
}

function resultOf({ counts, trial, upsert }: ImportRun, file: ImportFile): ImportResult {
  const columns = [...file.columns].map(
    ([heading, name]) => [heading, !upsert && EXPORT_MARKS.includes(name) ? null : name] as const,
  );
  const ignored = columns.flatMap(([heading, name]) => (name === null ? heading : []));
  const warnings = file.warnings.list();
  return {
    ...counts,
    ...(ignored.length > 0 && { ignored }),
    ...(warnings.length > 0 && { warnings }),
    ...(trial && { columns: Object.fromEntries(columns), preview: trial.preview, changes: trial.changes }),
  };
}

/** There is always one. */
function* chunksOf(file: ImportFile): Generator<FileRow[], undefined> {
  let [chunk, bytes] = [[] as FileRow[], 0];
  for (const row of file.rows()) {
    if (chunk.length === LIMITS.entitiesPerArray || (bytes > 0 && bytes + row.bytes > CHUNK_BYTES)) {
      yield chunk;
      [chunk, bytes] = [[], 0];
    }
    chunk.push(row);
    bytes += row.bytes;
    if (bytes > CHUNK_BYTES) {
      yield chunk;
      [chunk, bytes] = [[], 0];
    }
  }
  yield chunk;
}

/** Nothing for a row that is deleted, or can't be read at all. */
function entryOf({ kind, upsert, report, counts }: ImportRun, row: FileRow, index: number): ImportEntry | undefined {
  const { id, version, ...members } = row.members;
  if (id != null && upsert?.includes("id")) members.id = id;
  const entry = { ...row, members, index, exported: { id, version }, origins: {} };
  if (members.deletedAt != null) {
    counts.skipped = (counts.skipped ?? 0) + 1;
    return undefined;
  }
  // Another system's file may have anything under these two headings.
  const isForeign = !upsert?.includes("id") && prefixOf(id) !== kind.prefix;
  for (const issue of row.issues) if (!isForeign || !EXPORT_MARKS.includes(issue.path)) report.add(entry, issue);
  return row.issues.some(({ path }) => path === "") ? undefined : entry;
}
