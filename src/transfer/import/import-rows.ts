import { LIMITS } from "../../model/limits.ts";
import { quote } from "../../model/problem.ts";
import type { FileRow, ImportFile } from "../import-file.ts";
import { ChunkQueue } from "./chunk-queue.ts";
import type { ImportResult } from "./import-types.ts";
import { findIds, type LookUp, lookUpsOf } from "./look-ups.ts";
import { type ImportEntry, ImportReport } from "./report.ts";
import { type ImportRun, isPlain, storeRows, treeOf } from "./store-rows.ts";

/** Keeps a statement, and the rows that it gives back, far below what Neon and a Worker can hold. */
const CHUNK_BYTES = 512 * 1024;

/** What each look-up gave for the chunk before, by value. Most files name the same few entities again and again. */
type FoundIds = Map<LookUp, ReadonlyMap<unknown, unknown>>;

/** Stores a file's rows a chunk at a time, or throws a problem that lists the bad ones. It must run in a transaction. */
export async function importRows(
  into: Omit<ImportRun, "report" | "counts" | "reached" | "preview">,
  file: ImportFile,
  isDryRun: boolean,
): Promise<ImportResult> {
  const run: ImportRun = {
    ...into,
    report: new ImportReport(file),
    preview: isDryRun ? [] : undefined,
    counts: { created: 0, updated: 0, unchanged: 0 },
    reached: new Set(),
  };
  const lookUps = lookUpsOf(into.kind);
  const mayFindNewRows = !isPlain(run) || lookUps.some(({ relation }) => treeOf(run).includes(relation.target));
  const queue = new ChunkQueue(into.callerContext.session);
  const found: FoundIds = new Map();
  let read = 0;
  try {
    for (const rows of chunksOf(file)) {
      const entries = rows.flatMap((row) => entryOf(run, row, read++) ?? []);
      do {
        if (mayFindNewRows && lookUps.length > 0) {
          await queue.finish();
          found.clear();
        }
        const ready = entries.splice(0, await resolveLookUps(run, lookUps, entries, found));
        await queue.add((session) => storeRows({ ...run, callerContext: { ...run.callerContext, session } }, ready));
      } while (entries.length > 0);
      // A parsed row may take ten times its size, so a large one is stored before the next is parsed.
      if (rows.some(({ bytes }) => bytes > CHUNK_BYTES)) {
        await queue.finish();
        rows.length = 0;
      }
    }
  } finally {
    await queue.finish();
  }
  run.report.throwIfAny();
  return resultOf(run, file);
}

function resultOf({ counts, preview }: ImportRun, file: ImportFile): ImportResult {
  const ignored = [...file.columns].flatMap(([heading, name]) => (name === null ? heading : []));
  const warnings = file.warnings.list();
  return {
    ...counts,
    ...(ignored.length > 0 && { ignored }),
    ...(warnings.length > 0 && { warnings }),
    ...(preview && { columns: Object.fromEntries(file.columns), preview }),
  };
}

/** There is always one, so that a file with no rows has its path checked too. */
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
function entryOf({ upsert, report, counts }: ImportRun, row: FileRow, index: number): ImportEntry | undefined {
  // An export's `version` is stale as soon as the file has been imported once.
  const { id, version: _version, ...members } = row.members;
  if (id != null && upsert?.includes("id")) members.id = id;
  const entry = { ...row, members, index, origins: new Map() };
  if (members.deletedAt != null) {
    counts.skipped = (counts.skipped ?? 0) + 1;
    return undefined;
  }
  for (const issue of row.issues) report.add(entry, issue);
  return row.issues.some(({ path }) => path === "") ? undefined : entry;
}

/**
 * Turns look-ups into ids, and says how many of the entries are ready. That is all of them, unless one refers to its
 * own kind and finds nothing: it may mean a row above it, which has to be stored first.
 */
async function resolveLookUps(
  run: ImportRun,
  lookUps: readonly LookUp[],
  entries: readonly ImportEntry[],
  found: FoundIds,
): Promise<number> {
  const { callerContext, kind, report } = run;
  let ready = entries.length;
  const searches = lookUps.map(async (lookUp) => {
    const values = entries.flatMap(({ members }) => (members[lookUp.name] == null ? [] : [members[lookUp.name]]));
    const ids = await findIds(callerContext, lookUp, values, found.get(lookUp));
    found.set(lookUp, ids);
    return { ...lookUp, ids };
  });
  for (const { name, relation, field, ids } of await Promise.all(searches)) {
    for (const [at, entry] of entries.entries()) {
      const { members, origins } = entry;
      if (entry.issues.some(({ path }) => path === name)) origins.set(relation.field.name, name);
      if (!(name in members)) continue;
      const [value, given] = [members[name], members[relation.field.name]];
      const id = value === null ? null : ids.get(value);
      if (id === undefined && relation.target === kind && at > 0) {
        ready = Math.min(ready, at);
        continue;
      }
      delete members[name];
      origins.set(relation.field.name, name);
      members[relation.field.name] = given ?? id;
      if (id === undefined)
        report.add(entry, { path: name, message: `No ${relation.target.name} has the ${field.name} ${quote(value)}.` });
      else if (id && given && id !== given)
        report.add(entry, { path: name, message: `Finds another ${relation.target.name} than the row names besides.` });
    }
  }
  return ready;
}
