import { type SQL, sql } from "drizzle-orm";
import * as v from "valibot";
import type { Cells } from "../../db/statement.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { qualifiedName } from "../../model/graph/model.ts";
import { invalidQuery } from "../../model/problem.ts";
import { encodeId, type Key } from "../../model/storage/id.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { packCursor, unpackCursor } from "../../query/cursor.ts";
import { checkOptions, NAMES, option, planPaging } from "../../query/options.ts";
import { refuseBypass, type View } from "../../query/sql/table-source.ts";
import type { CallerContext } from "../context.ts";
import { decodeLandmark, LANDMARK, type Landmark, selectIfLandmarkHolds, selectLandmark } from "./feed-landmark.ts";
import { removalEntries, visibleEntries } from "./feed-visibility.ts";
import { decodeStamp, type HistoryEntry } from "./history.ts";

export interface FeedChange extends Omit<HistoryEntry, "changes"> {
  kind: string;
  id: string;
  /** On a `delete` that erased the entity for good. */
  purged?: true;
  hidden?: undefined;
}

/** Tells a caller to drop its copy of an entity whose history it may not read, and tells it nothing more. */
export interface FeedRemoval {
  kind: string;
  id: string;
  action: "delete";
  /** The entity was erased for good. */
  purged?: true;
  /** The entity was changed, and the caller may not see it any more. */
  hidden?: true;
  version?: undefined;
  at?: undefined;
  by?: undefined;
}

export type FeedEntry = FeedChange | FeedRemoval;

export interface Feed {
  data: FeedEntry[];
  /** Always a cursor to resume from. A page that isn't full means that you have caught up. */
  next: string;
}

/**
 * A sequence number can't be a cursor, since a lower one may commit later. So the feed moves from one snapshot to the
 * next: a window is the entries whose transactions had committed by `until` but not by `since`. Within a window they
 * are read by sequence number, which for any one entity is the order of its versions.
 */
const SNAPSHOT = v.pipe(v.string(), v.regex(/^\d+:\d+:[\d,]*$/));
const CURSOR = v.strictTuple([
  v.nullable(SNAPSHOT),
  v.nullable(v.strictTuple([SNAPSHOT, v.pipe(v.string(), v.digits())])),
  LANDMARK,
]);
/** The landmark is that of the later snapshot. Only a position that nothing has been read up to has none. */
export type FeedPosition = [
  since: string | null,
  halfRead: [until: string, lastSeq: string] | null,
  landmark?: Landmark,
];

export async function changes(callerContext: CallerContext, given: unknown): Promise<Feed> {
  const options = checkOptions(given, ["cursor", "limit", "kinds"]);
  const kinds = feedKinds(callerContext, options.kinds);
  const { cursor } = options;
  const position = cursor === "now" ? cursor : positionOf(callerContext.view.tenant, cursor);
  const { rows, next } = await readFeed(callerContext, kinds, position, planPaging(options).limit);
  return { data: rows.map((cells) => (cells.is_visible === "t" ? decodeEntry : decodeRemoval)(kinds, cells)), next };
}

/** The kinds with these names, which the caller must be allowed to follow. With no names, all that it may list. */
export function feedKinds({ model, view }: Pick<CallerContext, "model" | "view">, given: unknown): Kind[] {
  const names = option({ kinds: given }, "kinds", NAMES) ?? [];
  if (names.length === 0) return model.kinds.filter((kind) => view.allows(kind, "list"));
  const isNamed = (kind: Kind, name: string): boolean => name === kind.name || name === qualifiedName(kind);
  const unknownName = names.find((name) => !model.kinds.some((kind) => isNamed(kind, name)));
  if (unknownName !== undefined)
    throw invalidQuery(
      "kinds",
      unknownNameMessage(
        "kind",
        unknownName,
        model.kinds.map(({ name }) => name),
      ),
    );
  const kinds = model.kinds.filter((kind) => names.some((name) => isNamed(kind, name)));
  for (const kind of kinds) for (const permission of ["list", "history"] as const) view.require(kind, permission);
  for (const kind of kinds) refuseBypass(view, kind, "changes");
  return kinds;
}

const purposeOf = (tenant: Key): string => `changes ${tenant}`;

/** Where a cursor stands. With none, that is before the first change. */
export function positionOf(tenant: Key, cursor: unknown): FeedPosition {
  return cursor == null ? [null, null] : unpackCursor(purposeOf(tenant), cursor, CURSOR);
}

/** The position that leads to the transactions which this snapshot doesn't see. */
export const positionAfter = (snapshot: string): FeedPosition => [snapshot, null];

export async function readFeed(
  { view, session }: CallerContext,
  kinds: readonly Kind[],
  position: FeedPosition | "now",
  limit: number,
): Promise<{ rows: Cells[]; next: string }> {
  const purpose = purposeOf(view.tenant);
  const selectPresent = sql`
    select pg_current_snapshot() as now, * from (${selectLandmark(view.tenant, sql`pg_current_snapshot()`)}) landmark`;
  if (position === "now") {
    const [[present = {}] = []] = await session.read([selectPresent]);
    return { rows: [], next: packCursor(purpose, [present.now, null, decodeLandmark(present)]) };
  }
  const [since, halfRead, landmark] = position;
  const select = (from: string | null, until: SQL, afterSeq?: string): SQL =>
    selectWindow(view, kinds, from, until, afterSeq, limit);
  const latest = halfRead?.[0] ?? since;
  const fresh = select(latest, sql`pg_current_snapshot()`);
  const [[present = {}] = [], [holds] = [], page = []] = await session.read([
    selectPresent,
    latest && landmark ? selectIfLandmarkHolds(view.tenant, latest, landmark) : sql`select true as holds`,
    halfRead ? selectRestThenFresh(select(since, sql`${halfRead[0]}::pg_snapshot`, halfRead[1]), fresh, limit) : fresh,
  ]);
  const now = String(present.now);
  if (!holds || (latest && horizonOf(latest) > horizonOf(now))) {
    throw invalidQuery(
      "cursor",
      "Is from before the database or the tenant was restored. Read the feed from the start.",
    );
  }

  const lastSeq = String(page.at(-1)?.seq);
  const next: FeedPosition =
    page.length < limit
      ? [now, null, decodeLandmark(present)]
      : halfRead && page.at(-1)?.is_fresh === "f"
        ? [since, [halfRead[0], lastSeq], landmark]
        : [latest, [now, lastSeq], decodeLandmark(present)];
  return { rows: page, next: packCursor(purpose, next) };
}

/** Finding where the next window starts reads all of that window, so it waits until the half-read one runs out. */
function selectRestThenFresh(rest: SQL, fresh: SQL, limit: number): SQL {
  return sql`
    with rest as materialized (${rest})
    select *, false as is_fresh from rest
    union all select *, true from (${fresh}) fresh where (select count(*) from rest) < ${limit}
    order by is_fresh, seq limit ${limit}`;
}

/** The first transaction that a snapshot knows nothing of. In one database it only grows. */
function horizonOf(snapshot: string): bigint {
  return BigInt(snapshot.split(":")[1] ?? 0);
}

/** The entries of a caller's feed that had committed by the snapshot `until`, but not by `since`. */
export function selectWindow(
  view: View,
  kinds: readonly Kind[],
  since: string | null,
  until: SQL,
  afterSeq: string | undefined,
  limit: number,
): SQL {
  const ofCaller = sql`tenant_id = ${view.tenant}`;
  const isNew = since === null ? sql`true` : sql`not pg_visible_in_snapshot(xid, ${since}::pg_snapshot)`;
  // `+ 0` keeps Postgres from finding the minimum by walking all of the tenant's history in order.
  const first = sql`(select min(seq + 0) from kindred.history where ${ofCaller} and xid >= pg_snapshot_xmin(${since}::pg_snapshot) and ${isNew})`;
  const start = afterSeq !== undefined ? sql`seq > ${afterSeq}` : since === null ? sql`true` : sql`seq >= ${first}`;
  const isVisible = visibleEntries(view, kinds);
  // A reader that starts at the first change has no copy yet of what was hidden before.
  const isRemoval = removalEntries(view, kinds, since !== null);
  // A single kind's entity is there from the start, so its making is no change.
  const singles = kinds.filter(({ single }) => single).map(({ prefix }) => prefix);
  const isChange =
    singles.length > 0 ? sql`not (action = 'create' and by = 'system' and prefix in ${singles})` : sql`true`;
  return sql`
    select seq, prefix, entity_id, version, action, at, by, (${isVisible}) as is_visible from kindred.history entry
    where ${ofCaller} and ${start} and ${isNew} and pg_visible_in_snapshot(xid, ${until}) and ${isChange}
      and (${isVisible} or ${isRemoval})
    order by seq limit ${limit}`;
}

export function decodeEntry(kinds: readonly Kind[], cells: Cells): FeedChange {
  const prefix = String(cells.prefix);
  return {
    kind: String(kinds.find((kind) => kind.prefix === prefix)?.name),
    id: encodeId(prefix, String(cells.entity_id)),
    ...decodeStamp(cells),
    ...(cells.action === "purge" && { action: "delete", purged: true }),
  };
}

function decodeRemoval(kinds: readonly Kind[], cells: Cells): FeedRemoval {
  const { kind, id, purged } = decodeEntry(kinds, cells);
  return { kind, id, action: "delete", ...(purged ? { purged } : { hidden: true }) };
}
