import type { SQL } from "drizzle-orm";
import type { EntityKey, Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { offeredPermissions, type Permission, permissionsFor } from "../../model/roles/permissions.ts";
import { decodeId } from "../../model/storage/id.ts";
import { isRecord } from "../../model/values/json.ts";
import { matchKeys } from "../../query/conditions/match-by-key.ts";
import { selectCount } from "../../query/sql/select.ts";
import { keysParameter } from "../../query/sql/table-source.ts";
import type { CallerContext } from "../context.ts";

// Which entities an answer shows, so that a purge can erase it, and a replay can check that the caller still sees them.

/** A call whose result the pipeline didn't make: a read in a batch, an override, or an application's operation. */
export interface DescribedCall {
  /** The entity that its result tells of, though the result may not name it. */
  readonly about?: EntityKey | undefined;
  /** Set if the result may come from any entities, as an aggregate's does. */
  readonly isSummary?: boolean;
  /** What the caller still needs, to be given the result again. */
  readonly needs?: { readonly kind: Kind; readonly permissions: readonly Permission[] };
}

export function describeMethodCall(kind: Kind, method: string, args: readonly unknown[]): DescribedCall {
  const key = method === "history" ? decodeId(kind.prefix, args[0]) : undefined;
  return {
    about: key === undefined ? undefined : { kind, key },
    isSummary: method === "aggregate",
    needs: { kind, permissions: method === "blank" ? [] : permissionsFor(method, args[1]) },
  };
}

/** Among the keys of a kept answer, it makes every purge in the tenant erase that answer. */
const ANY_ENTITY = "-1";

/** For the column `entities`. */
export function keysShownIn(model: Model, answer: unknown, calls: readonly DescribedCall[]): SQL {
  const keys = new Set(entitiesShownIn(model, answer, calls).map(({ key }) => key));
  return keysParameter([...keys, ...(calls.some(({ isSummary }) => isSummary) ? [ANY_ENTITY] : [])]);
}

/** Whether the caller may still make the calls, and see each entity in their answer. A deleted entity counts. */
export async function maySeeAgain(
  { model, view, session, extensions }: CallerContext,
  answer: unknown,
  calls: readonly DescribedCall[],
): Promise<boolean> {
  const mayCall = ({ needs }: DescribedCall): boolean =>
    !needs || needs.permissions.every((permission) => view.allows(needs.kind, permission));
  const mayReach = (kind: Kind): boolean =>
    offeredPermissions(kind).some((one) => view.allows(kind, one)) ||
    extensions.operations.of(kind).some((one) => !view.operationRefusal?.(one));
  const shown = [...Map.groupBy(entitiesShownIn(model, answer, calls), ({ kind }) => kind)].map(
    ([kind, members]) => [kind, [...new Set(members.map(({ key }) => key))]] as const,
  );
  if (!calls.every(mayCall) || !shown.every(([kind]) => mayReach(kind))) return false;
  if (shown.length === 0) return true;
  const counts = await session.read(
    shown.map(([kind, keys]) => selectCount(view, { ...matchKeys(kind, keys), deleted: "include" })),
  );
  return shown.every(([, keys], at) => Number(counts[at]?.[0]?.total) === keys.length);
}

function entitiesShownIn(model: Model, answer: unknown, calls: readonly DescribedCall[]): EntityKey[] {
  return [...entitiesIn(model, answer), ...calls.flatMap(({ about }) => about ?? [])];
}

/** Within an entity only its relations are followed, because a JSON field may hold anything that looks like one. */
function entitiesIn(model: Model, value: unknown): EntityKey[] {
  if (Array.isArray(value)) return value.flatMap((member) => entitiesIn(model, member));
  if (!isRecord(value) || holdsOnlyValues(value)) return [];
  const kind = model.kindOfId(value.id);
  const key = kind && decodeId(kind.prefix, value.id);
  if (!kind || key === undefined) return entitiesIn(model, Object.values(value));
  const related = [...kind.relations.keys()].map((name) => value[name]);
  return [{ kind, key }, ...entitiesIn(model, related)];
}

/** An entry of a history, or a group of an aggregate. */
const holdsOnlyValues = (value: object): boolean => !("id" in value) && ("changes" in value || "group" in value);
