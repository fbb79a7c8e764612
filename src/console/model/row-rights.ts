import { findAncestors } from "../api/related.ts";
import { holdsMembers } from "./abilities.ts";
import { kindOf, offers, rulesOf } from "./model.ts";
import type { Field, Kind, Row } from "./outline.ts";

function canBeFrozen({ parent }: Kind): boolean {
  const above = kindOf(parent);
  const states = Object.values(above?.lifecycle?.states ?? {});
  return above !== undefined && (states.some(({ freezesDescendants }) => freezesDescendants) || canBeFrozen(above));
}

/** The ids of the rows that an ancestor's state keeps from changing. */
export async function findFrozen(kind: Kind, rows: readonly Row[]): Promise<ReadonlySet<string>> {
  if (!canBeFrozen(kind) || !(offers(kind, "update") || offers(kind, "delete"))) return new Set();
  const lines = await Promise.all(rows.map(({ parentId }) => findAncestors(kind, parentId)));
  const frozen = rows.filter((_, at) =>
    lines[at]?.some(({ kind, row }) => row && rulesOf(kind, row)?.freezesDescendants),
  );
  return new Set(frozen.map(({ id }) => id));
}

/** Whether the field may change, by the caller's rights and the entity's own state. A value that isn't shown may not. */
export function isEditable(kind: Kind, row: Row, { name, readOnly }: Field): boolean {
  if (!Object.hasOwn(row, name)) return false;
  if (readOnly || name === kind.lifecycle?.field || row.deletedAt || !offers(kind, "update")) return false;
  return rulesOf(kind, row)?.editable?.includes(name) ?? true;
}

/** A member is removed from the list of members, which asks first: a restore would only invite the person again. */
export const isDeletable = (kind: Kind, row: Row): boolean =>
  offers(kind, "delete") && !holdsMembers(kind) && rulesOf(kind, row)?.deletable !== false;
