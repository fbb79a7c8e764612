import type { Field, Values } from "../../../model/graph/field.ts";
import { descendantsOf, fieldOf, type Kind } from "../../../model/graph/kind.ts";

/** What a change does to the unique values of a kind. Only the counts 0, 1 and "more" matter. */
export interface UniqueUse {
  readonly kind: Kind;
  /** Values that it may have to wait for. */
  readonly taken: number;
  /** What others may have to wait for meanwhile, such as a value that it gives up. */
  readonly held: number;
  readonly isOneNewRow?: boolean;
}

const keysOf = (kind: Kind): Field[][] => kind.unique.map((names) => names.map((name) => fieldOf(kind, name)));
/** A number is drawn under its counter's lock, so no other writer has it. */
const isSequence = (key: readonly Field[]): boolean => key.some(({ rule }) => rule === "sequence");

export function usedByInsert(kind: Kind, rows: readonly { readonly values: Values }[]): UniqueUse[] {
  if (kind.unique.length === 0) return [];
  // A key with a null in it is equal to no other. A copy is null only until Postgres fills it in.
  const isTaken = (key: readonly Field[]): boolean =>
    !isSequence(key) &&
    rows.some(
      ({ values }) => !key.some(({ name, origin, rule }) => origin === "input" && !rule && values[name] === null),
    );
  const keys = keysOf(kind).filter(isTaken);
  // The writer that has the value may be about to lock this row's group.
  const holdsGroup = kind.parent && keys.some((key) => !key.some(({ name }) => name === "parentId"));
  return [{ kind, taken: keys.length * rows.length, held: holdsGroup ? 1 : 0, isOneNewRow: rows.length === 1 }];
}

/** For an update of the named fields. Postgres may compute a generated field or a copy from any of them. */
export function usedByUpdate(kind: Kind, names: readonly string[]): UniqueUse[] {
  const mayChange = ({ name, origin, rule }: Field): boolean =>
    names.includes(name) || origin === "generated" || rule === "copy";
  return keysOf(kind).some((key) => !isSequence(key) && key.some(mayChange)) ? [{ kind, taken: 1, held: 1 }] : [];
}

export const usedByDelete = (top: Kind): UniqueUse[] => usedBySubtree(top, { taken: 0, held: 1 });

export const usedByRestore = (top: Kind): UniqueUse[] => usedBySubtree(top, { taken: 2, held: 0 });

function usedBySubtree(top: Kind, counts: Pick<UniqueUse, "taken" | "held">): UniqueUse[] {
  return [top, ...descendantsOf(top)].flatMap((kind) => (kind.unique.length > 0 ? { kind, ...counts } : []));
}
