import { ancestorsOf, type Kind } from "../graph/kind.ts";
import { copiesOf } from "./copies.ts";
import { rollupsOf } from "./rollups.ts";
import type { Place } from "./sources.ts";

/** What a role, or a caller, may read. */
export interface Sight {
  allows(kind: Kind, permission: "get" | "list" | "aggregate"): boolean;
  /** Whether a condition of the kind's own hides some of its rows. */
  isConfined(kind: Kind): boolean;
  readonly isInOneGroup?: boolean;
}

/** The other entities that a rollup or a copy reads. */
export interface SourceRows {
  readonly kind: Kind;
  /** Any of these would give the same value. */
  readonly permissions: readonly Parameters<Sight["allows"]>[1][];
  /** The kinds whose conditions could hide such a row from someone who sees the field's own entity. */
  readonly confining: readonly Kind[];
  /** Whether they may belong to another entity group. */
  readonly leavesGroup?: boolean;
}

export function sourceRowsOf([kind, field]: Place): SourceRows | undefined {
  if (!field.rule) return undefined;
  const rollup = rollupsOf(kind).find((one) => one.field === field);
  if (rollup) {
    const { source, path, reference } = rollup;
    const confining = reference ? [...ancestorsOf(source), source] : path;
    return { kind: source, permissions: ["list", "aggregate"], confining, leavesGroup: reference !== undefined };
  }
  const relation = copiesOf(kind).find((one) => one.field === field)?.relation;
  if (!relation) return undefined;
  const { type, target } = relation;
  // Whoever sees a child passes the conditions on its ancestors.
  const confining = type === "parent" ? [] : [...ancestorsOf(target), target];
  return { kind: target, permissions: ["get", "list"], confining, leavesGroup: type !== "parent" };
}

export function seesAll({ kind, permissions, confining, leavesGroup }: SourceRows, sight: Sight): boolean {
  if (leavesGroup && sight.isInOneGroup) return false;
  return permissions.some((one) => sight.allows(kind, one)) && !confining.some(sight.isConfined);
}

export function readsUnseenRows(place: Place, sight: Sight): boolean {
  const rows = sourceRowsOf(place);
  return rows !== undefined && !seesAll(rows, sight);
}
