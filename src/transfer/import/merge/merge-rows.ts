import { decodeId } from "../../../model/storage/id.ts";
import { sparingBadRows } from "../bad-rows.ts";
import type { ImportEntry, ImportRun } from "../import-run.ts";
import { lookUpsOf } from "../look-ups/look-ups.ts";
import { notePosition } from "../order/given-positions.ts";
import { type Found, findEntities, keyNames } from "./find-entities.ts";
import { type MergedRow, mergeRow } from "./merge-row.ts";
import { type CellsOf, readStoredCells, type Updated } from "./stored-cells.ts";
import { withoutTakenIds } from "./taken-ids.ts";

/** A row, and what it does to its entity, if it has one. */
type Compared = Omit<Found, "cells"> & { readonly merged?: MergedRow | undefined };

const POSITION_LEFT_OUT =
  "The position was left as it is, since the list may have changed after the export. To reorder by a file, leave out the version column.";

/** Gives the rows that an upsert has to write, each with only its key and the cells that were edited. */
export async function mergeRows(run: ImportRun, entries: readonly ImportEntry[]): Promise<ImportEntry[]> {
  const compareAll = (some: readonly ImportEntry[], locks: boolean): Promise<Compared[]> =>
    sparingBadRows(run, some, (part) => compare(run, part, locks));
  // Most rows of an export are not edited. Only the others are locked, and are then compared again.
  const glanced = (await compareAll(entries, false)).filter((row) => isFirstOfItsKey(run, row));
  const { edited = [], others = [] } = Object.groupBy(glanced, ({ merged }) =>
    merged?.isEdited ? "edited" : "others",
  );
  const locked = await compareAll(
    edited.map(({ entry }) => entry),
    true,
  );
  const rows = [...others, ...locked];
  const fresh = await withoutTakenIds(
    run,
    rows.flatMap(({ entry, merged }) => (merged ? [] : entry)),
  );
  const updates = rows.flatMap(({ entry, merged }) => (merged ? accept(run, entry, merged) : []));
  return [...fresh, ...updates].sort((a, b) => a.index - b.index);
}

async function compare(run: ImportRun, entries: readonly ImportEntry[], locks: boolean): Promise<Compared[]> {
  const found = await findEntities(run, entries, locks);
  // An id of another entity here makes a row no update. One from another tenant says nothing, and nor does its version.
  const isOwn = ({ entry, cells }: Found): boolean => decodeId(run.kind.prefix, entry.exported.id) === cells?.id;
  const matched = found.filter(({ cells }) => cells);
  const strangers = matched.filter((row) => !isOwn(row)).map(({ entry }) => entry);
  const free = new Set(await withoutTakenIds(run, strangers));
  const updates = matched.filter((row) => isOwn(row) || free.has(row.entry));
  const updated = updates.map((row) => updatedBy(run, row, isOwn(row)));
  const lookUps = lookUpsOf(run.kind).filter(({ name }) => updates.some(({ entry }) => name in entry.members));
  const stored = await readStoredCells(run, updated, lookUps);
  const merged = new Map(
    updates.map(({ entry }, at) => [entry, mergeRow(run, entry, updated[at] as Updated, stored[at] as CellsOf)]),
  );
  return found.map(({ entry, key }) => ({ entry, key, merged: merged.get(entry) }));
}

function updatedBy({ kind, report }: ImportRun, { entry, cells = {} }: Found, isOwn: boolean): Updated {
  const [given, current] = [isOwn ? entry.exported.version : undefined, Number(cells.version)];
  if (Number.isInteger(given) && Number(given) >= 1 && Number(given) <= current)
    return { cells, version: Number(given), isVersioned: true };
  if (given != null)
    report.add(entry, {
      path: "version",
      message: `The ${kind.name} has had no such version. Leave it as it was exported.`,
    });
  return { cells, version: current, isVersioned: false };
}

function isFirstOfItsKey(run: ImportRun, { entry, key }: Compared): boolean {
  if (key === undefined) return true;
  const isFirst = !run.reached.has(key);
  if (!isFirst)
    run.report.add(entry, { path: keyNames(run).at(-1) ?? "", message: "An earlier entry has the same value." });
  run.reached.add(key);
  return isFirst;
}

function accept(run: ImportRun, entry: ImportEntry, merged: MergedRow): ImportEntry[] {
  const { report, warnings, counts } = run;
  const { isEdited, members, change, refusals, doubts, stalePosition } = merged;
  for (const { code, ...issue } of refusals) report.add(entry, issue, code);
  for (const { name, message } of doubts)
    warnings.doubt("changedList", { line: entry.line, column: report.headingOf(name), message }, "changedList");
  if (stalePosition)
    warnings.add({ line: entry.line, column: report.headingOf(stalePosition), message: POSITION_LEFT_OUT });
  // A row that is where the file wants it may be shifted by a later one.
  if (entry.exported.version == null) notePosition(run, entry, change.id, false);
  if (!isEdited) counts.unchanged++;
  return isEdited && refusals.length === 0 ? [{ ...entry, members, change }] : [];
}
