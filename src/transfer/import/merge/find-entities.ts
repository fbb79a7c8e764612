import type { Cells } from "../../../db/statement.ts";
import type { Field, Values } from "../../../model/graph/field.ts";
import { fieldOf } from "../../../model/graph/kind.ts";
import { Problem } from "../../../model/problem.ts";
import { matchValues } from "../../../query/conditions/match-by-key.ts";
import { decodeRow, wholeSelection } from "../../../query/selection.ts";
import { selectAll } from "../../../query/sql/select.ts";
import { focusOn } from "../../../repository/access/alternatives/combined-view.ts";
import { shownField } from "../../../repository/access/shown-names.ts";
import { storedInput } from "../../../repository/access/stored-input.ts";
import { assertAncestors } from "../../../repository/ancestors.ts";
import type { RepositoryContext } from "../../../repository/context.ts";
import { parseUpsertEntries, uniqueValueKey } from "../../../repository/write/changes/upsert-entries.ts";
import { lockGroups } from "../../../repository/write/statements/locks.ts";
import { type ImportEntry, type ImportRun, repositoryContextOf } from "../import-run.ts";

/** A row, and the live entity that has its values of `upsert`, if the caller sees one. */
export interface Found {
  readonly entry: ImportEntry;
  /** Those values as one text, unless one of them is missing or not valid. */
  readonly key: string | undefined;
  readonly cells: Cells | undefined;
}

/** The caller's names of the fields of `upsert`. */
export function keyNames({ kind, upsert = [] }: ImportRun): string[] {
  return upsert.map((name) => shownField(kind, name)?.name ?? name);
}

/** Finds what the repository's upsert would. With `locks`, it stays so until the import ends. */
export async function findEntities(run: ImportRun, entries: readonly ImportEntry[], locks: boolean): Promise<Found[]> {
  const context = repositoryContextOf(run);
  const { kind, view, session, ancestors } = context;
  const fields = (run.upsert ?? []).map((name) => fieldOf(kind, name));
  const names = keyNames(run);
  const keys = entries.map(({ members }) =>
    keyOf(run, context, fields, Object.fromEntries(names.map((name) => [name, members[name]]))),
  );
  const sought = keys.filter((key) => key !== undefined);
  const match = matchValues(kind, fields, sought, ancestors);
  // A list may show less of an entity than a read by id does. A cell that the export left empty for that reason is no edit.
  const views = view.alternatives ? [view, focusOn(view, kind, ["list"])] : [view];
  const steps = [
    ...(locks ? lockGroups(view, [match]) : assertAncestors(context)),
    ...views.map((one) => selectAll(one, match, { ...wholeSelection(kind), isForHooks: true })),
  ];
  const [rows = [], listed = []] =
    sought.length > 0 ? (await session[locks ? "write" : "read"](steps)).slice(-views.length) : [];
  const asListed = new Map(listed.map((row) => [row.id, row]));
  const byKey = new Map(
    rows.map((row) => [uniqueValueKey(fields, Object.values(decodeRow({ fields }, row))), asListed.get(row.id) ?? row]),
  );
  return entries.map((entry, at) => {
    const key = keys[at] && uniqueValueKey(fields, keys[at]);
    return { entry, key, cells: key === undefined ? undefined : byKey.get(key) };
  });
}

function keyOf(
  { kind }: ImportRun,
  context: RepositoryContext,
  fields: readonly Field[],
  members: Values,
): readonly unknown[] | undefined {
  try {
    return parseUpsertEntries(context, fields, [["", storedInput(kind, members)]])[0]?.key;
  } catch (error) {
    // The repository says what is wrong with it.
    if (error instanceof Problem) return undefined;
    throw error;
  }
}
