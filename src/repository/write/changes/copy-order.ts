import type { Values } from "../../../model/graph/field.ts";
import type { Kind, Relation } from "../../../model/graph/kind.ts";
import { IssueCollector } from "../../../model/input/issue-collector.ts";
import { joinPath } from "../../../model/problem.ts";
import { copiesOf } from "../../../model/rules/copies.ts";
import { decodeId, type Key } from "../../../model/storage/id.ts";
import type { ChangedEntity } from "../write-types.ts";

// A trigger takes a copy as the row is stored. If the same write creates the entity that is copied from, that entity has
// to be stored first.

export interface EntityValues {
  readonly kind: Kind;
  readonly path: string;
  readonly values: Values;
}

export type RowsOfKind = [Kind, ChangedEntity[]];

/** Reorders the kinds, and the rows of each, so that each row follows its parent and the new entities that it copies from. */
export function inCopyOrder(groups: readonly RowsOfKind[], newTargets: ReadonlySet<Key>): RowsOfKind[] {
  const byKind = new Map(groups);
  const byKey = new Map(groups.flatMap(([, rows]) => rows.map((row) => [row.key, row] as const)));
  const sourcesOf = (row: ChangedEntity): ChangedEntity[] =>
    [...copiedFrom(row).values()].flatMap((key) => byKey.get(key) ?? []);
  const sourceKindsOf = (kind: Kind): Kind[] => (byKind.get(kind) ?? []).flatMap(sourcesOf).map((row) => row.kind);
  const kinds = afterTheirNeeds(
    [...byKind.keys()],
    (kind) => [...new Set(sourceKindsOf(kind))],
    ({ parent }) => (parent && byKind.has(parent) ? parent : undefined),
  );
  const ordered = kinds.map(
    (kind): RowsOfKind => [
      kind,
      afterTheirNeeds(byKind.get(kind) ?? [], (row) => sourcesOf(row).filter((source) => source.kind === kind)),
    ],
  );
  refuseEarlyCopies(
    ordered.flatMap(([, rows]) => rows),
    newTargets,
  );
  return ordered;
}

/** Takes rows in the order in which they are stored, and refuses each that copies from a new target which isn't there yet. */
export function refuseEarlyCopies(
  rows: readonly (EntityValues & { readonly key?: Key })[],
  newTargets: ReadonlySet<Key>,
): void {
  const unstored = new Set<Key | undefined>(newTargets);
  IssueCollector.gather((issues) => {
    for (const row of rows) {
      for (const [{ field, target }, key] of copiedFrom(row)) {
        if (!unstored.has(key)) continue;
        const message = `A field is copied from this ${target.name}, so it must exist first. Create it, and then set the reference. A batch can do both.`;
        issues.add(joinPath(row.path, field.name), message);
      }
      unstored.delete(row.key);
    }
  });
}

function copiedFrom({ kind, values }: EntityValues): Map<Relation, Key> {
  const taken = copiesOf(kind).filter(({ field, isDefault }) => !isDefault || values[field.name] == null);
  return new Map(
    taken.flatMap(({ relation }) => {
      const key = decodeId(relation.target.prefix, values[relation.field.name]);
      return key === undefined ? [] : [[relation, key] as const];
    }),
  );
}

/** Each item comes after its parent, and after what it needs unless the needs form a circle. Otherwise the order stays. */
function afterTheirNeeds<Item>(
  items: readonly Item[],
  needsOf: (item: Item) => readonly Item[],
  parentOf: (item: Item) => Item | undefined = () => undefined,
): Item[] {
  const [visited, placed] = [new Set<Item>(), new Set<Item>()];
  const visit = (item: Item): void => {
    if (visited.has(item)) return;
    visited.add(item);
    const parent = parentOf(item);
    if (parent) visit(parent);
    for (const need of needsOf(item)) visit(need);
    place(item);
  };
  const place = (item: Item): void => {
    const parent = parentOf(item);
    if (parent) place(parent);
    placed.add(item);
  };
  items.forEach(visit);
  return [...placed];
}
