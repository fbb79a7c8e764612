import { useRef } from "preact/hooks";
import { failureOf } from "../api/http.ts";
import { type Ancestor, findAncestors, readOne } from "../api/related.ts";
import { readRights } from "../api/rights.ts";
import { kindOf } from "../model/model.ts";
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

/** Reads an entity again when it changes, or an ancestor that may freeze it, or an entity that its totals may count. */
export function useLiveEntity(kind: Kind, id: string): Load<LiveEntity> {
  const last = useRef<LiveEntity | undefined>(undefined);
  const hasTotals = kind.fields.some(({ rule }) => rule === "rollup");
  const referring = kind.relations.flatMap(({ type, target }) => (type === "referrers" && kindOf(target)) || []);
  const counted = hasTotals ? [...referring, ...[kind, ...referring].flatMap(descendantKinds)] : [];
  const changes = useChanges(
    (change) =>
      [last.current?.latest ?? { id }, ...(last.current?.ancestors ?? [])].some((one) => one.id === change.id) ||
      counted.some((one) => isOfKind(change, one)),
  );
  const load = useLoad(
    id,
    async (): Promise<LiveEntity> => {
      const before = last.current;
      if (before) return readAgain(kind, before);
      const latest = await readOne(kind, id);
      const [ancestors] = await Promise.all([findAncestors(kind, latest.parentId), readRights([latest])]);
      return { latest, ancestors };
    },
    changes,
  );
  last.current = load.value;
  return load;
}

/** An entity that is gone stays on the page, which may hold an edit. */
async function readAgain(kind: Kind, before: LiveEntity): Promise<LiveEntity> {
  const ancestors = before.ancestors.map(async (above) => ({
    ...above,
    row: above.row && ((await readUnlessGone(above.kind, above.id)) ?? above.row),
  }));
  const [latest, above] = await Promise.all([readUnlessGone(kind, before.latest.id), Promise.all(ancestors)]);
  await readRights([before.latest]);
  return latest ? { latest, ancestors: above } : { ...before, isGone: true };
}

export const readUnlessGone = (kind: Kind, id: string): Promise<Row | undefined> =>
  readOne(kind, id).catch((error: unknown) => (failureOf(error).status === 404 ? undefined : Promise.reject(error)));
