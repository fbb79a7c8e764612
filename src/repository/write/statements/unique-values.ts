import type { Field, Values } from "../../../model/graph/field.ts";
import { ancestorsOf, descendantsOf, fieldOf, type Kind } from "../../../model/graph/kind.ts";
import { memoize } from "../../../model/memoize.ts";
import { conflictRulesOf } from "../../../query/rules/conflict-rules.ts";

/** What a change does to the unique values of a kind. Only the counts 0, 1 and "more" matter. */
export interface UniqueUse {
  readonly kind: Kind;
  /** Values that it may have to wait for. */
  readonly taken: number;
  /** What others may have to wait for meanwhile, such as a value that it gives up. */
  readonly held: number;
  readonly isOneNewRow?: boolean;
}

/** `sources` also has the fields that decide whether a row must be unique. */
interface UniqueFields {
  readonly key: readonly Field[];
  readonly sources: readonly Field[];
}

const uniqueFieldsOf = memoize((kind: Kind): UniqueFields[] => [
  ...kind.unique.map((names) => names.map((name) => fieldOf(kind, name))).map((key) => ({ key, sources: key })),
  ...conflictRulesOf(kind).flatMap(({ equal, interval, sources }) => (interval ? [] : { key: equal, sources })),
]);

/**
 * Postgres adds a row to an exclusion constraint's index first, and then waits for those that it overlaps. So two writers
 * of one row each can deadlock. Any new version of a row may be added again, also one that a child's write causes.
 */
const intervalUses = memoize((kind: Kind): UniqueUse[] =>
  [...ancestorsOf(kind).filter(({ rollups }) => kind.ordered || Object.keys(rollups).length > 0), kind]
    .filter(({ noOverlap }) => noOverlap.length > 0)
    .map((one) => ({ kind: one, taken: 2, held: 1 })),
);

/** A number is drawn under its counter's lock, so no other writer has it. */
const isSequence = (key: readonly Field[]): boolean => key.some(({ rule }) => rule === "sequence");

export function usedByInsert(kind: Kind, rows: readonly { readonly values: Values }[]): UniqueUse[] {
  if (uniqueFieldsOf(kind).length === 0) return intervalUses(kind);
  // A key with a null in it is equal to no other. A copy is null only until Postgres fills it in.
  const isTaken = (key: readonly Field[]): boolean =>
    !isSequence(key) &&
    rows.some(
      ({ values }) => !key.some(({ name, origin, rule }) => origin === "input" && !rule && values[name] === null),
    );
  const keys = uniqueFieldsOf(kind)
    .map(({ key }) => key)
    .filter(isTaken);
  // The writer that has the value may be about to lock this row's group.
  const holdsGroup = kind.parent && keys.some((key) => !key.some(({ name }) => name === "parentId"));
  return [
    { kind, taken: keys.length * rows.length, held: holdsGroup ? 1 : 0, isOneNewRow: rows.length === 1 },
    ...intervalUses(kind),
  ];
}

/** For an update of the named fields. Postgres may compute a generated field or a copy from any of them. */
export function usedByUpdate(kind: Kind, names: readonly string[]): UniqueUse[] {
  const mayChange = ({ name, origin, rule }: Field): boolean =>
    names.includes(name) || origin === "generated" || rule === "copy";
  const moves = uniqueFieldsOf(kind).some(({ key, sources }) => !isSequence(key) && sources.some(mayChange));
  return [...(moves ? [{ kind, taken: 1, held: 1 }] : []), ...intervalUses(kind)];
}

export const usedByDelete = (top: Kind): UniqueUse[] => usedBySubtree(top, { taken: 0, held: 1 });

export const usedByRestore = (top: Kind): UniqueUse[] => usedBySubtree(top, { taken: 2, held: 0 });

function usedBySubtree(top: Kind, counts: Pick<UniqueUse, "taken" | "held">): UniqueUse[] {
  return [top, ...descendantsOf(top)].flatMap((kind) => [
    ...(uniqueFieldsOf(kind).length > 0 ? [{ kind, ...counts }] : []),
    ...intervalUses(kind),
  ]);
}
