import type { Values } from "../../../model/graph/field.ts";
import { idOf, isEditable, type Kind } from "../../../model/graph/kind.ts";
import { isKnownMember } from "../../../model/input/field-values.ts";
import { type ProblemCode, quote } from "../../../model/problem.ts";
import { isImportable } from "../headings.ts";
import type { ImportEntry, ImportRun } from "../import-run.ts";
import type { ImportChange } from "../import-types.ts";
import { lookUpsOf, valuesIn } from "../look-ups/look-ups.ts";
import type { RowIssue } from "../report.ts";
import { type Merged, mergeList, mergeValue, type StoredCell } from "./compare.ts";
import { keyNames } from "./find-entities.ts";
import type { CellsOf, Updated } from "./stored-cells.ts";

/** What one row does to its entity. */
export interface MergedRow {
  isEdited: boolean;
  /** The row without the cells that were not edited. */
  readonly members: Values;
  readonly change: ImportChange;
  readonly refusals: (RowIssue & { readonly code?: ProblemCode })[];
  readonly doubts: { readonly name: string; readonly message: string }[];
  /** The name of a `position` cell that differs from the stored one, and was left out. */
  stalePosition?: string;
}

export function mergeRow(
  run: ImportRun,
  entry: ImportEntry,
  { cells, isVersioned }: Updated,
  cellsOf: CellsOf,
): MergedRow {
  const { kind } = run;
  const change: ImportChange = { line: entry.line, id: idOf({ kind, key: String(cells.id) }), fields: {} };
  const row: MergedRow = { isEdited: false, members: {}, change, refusals: [], doubts: [] };
  for (const [name, cell] of Object.entries(entry.members)) {
    const stored = cellsOf(name);
    const merged = mergeCell(kind, entry.members, name, stored);
    if (merged?.outcome === "same") continue;
    // Shifts leave no history, so an edited position can't be told from one that has shifted since the export.
    if (isVersioned && kind.fields.get(name)?.rule === "order") {
      row.stalePosition = name;
      continue;
    }
    row.members[name] = merged?.list ?? cell;
    row.isEdited ||= merged !== undefined || !isIgnored(kind, name);
    if (!merged) continue;
    change.fields[name] = { from: stored.current, to: merged.value };
    if (merged.outcome === "conflict") row.refusals.push(conflictOver(name, merged.value, stored.current));
    else if (merged.unsettled?.length) row.doubts.push({ name, message: unsettledMessage(merged.unsettled) });
    else if (kind.fields.get(name)?.rule === "sequence")
      row.refusals.push({ path: name, message: "Is given by a sequence, and can't be changed." });
  }
  for (const name of keyNames(run)) if (name in entry.members) row.members[name] = entry.members[name];
  return row;
}

/** Nothing for a member that is no cell of an export, such as a list of children or an unknown name. */
function mergeCell(kind: Kind, members: Values, name: string, stored: StoredCell): Merged | undefined {
  const field = kind.fields.get(name);
  if (field) return isImportable(field) ? mergeValue(field, members[name], stored) : undefined;
  const lookUp = lookUpsOf(kind).find((one) => one.name === name);
  if (lookUp?.relation.link) return mergeList(lookUp.field, valuesIn(members, lookUp), stored);
  // In any case, it finds the same target.
  return lookUp && mergeValue({ ...lookUp.field, foldedColumn: undefined }, members[name], stored);
}

/** Whether a write passes over it, as it does a stamp. */
function isIgnored(kind: Kind, name: string): boolean {
  const relation = kind.relations.get(name);
  return isKnownMember(kind, name) && !(relation && isEditable(relation));
}

const shown = (value: unknown): string =>
  value === null ? "no value" : quote(typeof value === "object" ? JSON.stringify(value) : value);

function conflictOver(field: string, yours: unknown, theirs: unknown): MergedRow["refusals"][number] {
  return {
    path: field,
    code: "stale_version",
    message: `The file changes ${field} to ${shown(yours)}, but since the export someone else has changed it to ${shown(theirs)}.`,
    conflict: { field, yours, theirs },
  };
}

function unsettledMessage(members: readonly unknown[]): string {
  return `Someone may have added or removed ${members.map(quote).join(", ")} after the export, and this cell would undo that.`;
}
