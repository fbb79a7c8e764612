import { useRef } from "preact/hooks";
import { failureOf } from "../api/http.ts";
import { type Ancestor, findAncestors, readOne } from "../api/related.ts";
import type { Kind, Row } from "../model/outline.ts";
import { isOfKind, useChanges } from "../state/changes.ts";
import { type Load, useLoad } from "../state/use-load.ts";
import { descendantKinds } from "./related/relations.ts";

export interface LiveEntity {
  readonly latest: Row;
  readonly ancestors: readonly Ancestor[];
  /** Whether it has been purged, or put out of the caller's sight, since it was read. */
  readonly isGone?: boolean;
}

/** Reads an entity again when it changes, or an ancestor that may freeze it, or a descendant that its totals count. */
export function useLiveEntity(kind: Kind, id: string): Load<LiveEntity> {
  const last = useRef<LiveEntity | undefined>(undefined);
  const hasTotals = kind.fields.some(({ rule }) => rule === "rollup");
  const changes = useChanges(
    (change) =>
      [last.current?.latest ?? { id }, ...(last.current?.ancestors ?? [])].some((one) => one.id === change.id) ||
      (hasTotals && descendantKinds(kind).some((below) => isOfKind(change, below))),
  );
  const load = useLoad(`${id} ${changes}`, async (): Promise<LiveEntity> => {
    const before = last.current;
    if (before) return readAgain(kind, before);
    const latest = await readOne(kind, id);
    return { latest, ancestors: await findAncestors(kind, latest.parentId) };
  });
  last.current = load.value;
  return load;
}

/** It never fails, since the page may hold an edit. */
async function readAgain(kind: Kind, before: LiveEntity): Promise<LiveEntity> {
  const ancestors = before.ancestors.map(async (above) => ({
    ...above,
    row: above.row && (await readOne(above.kind, above.id).catch(() => above.row)),
  }));
  try {
    return { latest: await readOne(kind, before.latest.id), ancestors: await Promise.all(ancestors) };
  } catch (error) {
    return { ...before, isGone: before.isGone || failureOf(error).status === 404 };
  }
}
