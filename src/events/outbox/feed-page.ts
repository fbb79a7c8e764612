import type { Kind } from "../../model/graph/kind.ts";
import { LIMITS } from "../../model/limits.ts";
import type { CallerContext } from "../../repository/context.ts";
import {
  decodeEntry,
  type FeedChange,
  type FeedPosition,
  positionAfter,
  positionOf,
  readFeed,
} from "../../repository/read/change-feed.ts";
import { typeOf } from "../event-types.ts";
import { readStart, readStartAt } from "../listeners.ts";
import { deploymentOf } from "../settings.ts";
import type { OutboxParts, Recipient } from "./outbox-types.ts";
import { bucketOf, type NewDelivery } from "./queue.ts";

/** One page of the feed, for a recipient's kinds. */
export interface FeedPage {
  readonly entries: readonly { readonly change: FeedChange; readonly type: string; readonly seq: string }[];
  readonly next: string | undefined;
  readonly isFull: boolean;
  /** It was read from the listener's start, and not from a cursor. */
  readonly isFirst?: boolean;
}

/** Without a cursor, it reads from where the listener began. A cursor that a restore has outdated is `invalid_query`. */
export async function readNextPage(
  { listener, settings }: OutboxParts,
  tenant: CallerContext,
  kinds: readonly Kind[],
  cursor: string | undefined,
): Promise<FeedPage> {
  if (cursor) return readFrom(tenant, kinds, positionOf(listener.tenant, cursor));
  const start = await readStart(tenant.session, listener, deploymentOf(settings));
  if (!start) return { entries: [], next: undefined, isFull: false };
  return { ...(await readFrom(tenant, kinds, positionAfter(start))), isFirst: true };
}

/** Finds the place in a restored database's feed by the time up to which it had been read. */
export async function readPageAfterRestore(
  { listener }: OutboxParts,
  tenant: CallerContext,
  kinds: readonly Kind[],
  readUpTo: string | undefined,
): Promise<FeedPage> {
  return readFrom(tenant, kinds, positionAfter(await readStartAt(tenant.session, listener, readUpTo)));
}

async function readFrom(tenant: CallerContext, kinds: readonly Kind[], position: FeedPosition): Promise<FeedPage> {
  const { rows, next } = await readFeed(tenant, kinds, position, LIMITS.pageSize);
  const entries = rows.map((cells) => {
    const change = decodeEntry(kinds, cells);
    const type = typeOf(kinds.find(({ prefix }) => prefix === cells.prefix) as Kind, change.action);
    return { change, type, seq: String(cells.seq) };
  });
  return { entries, next, isFull: rows.length === LIMITS.pageSize };
}

export function wantedIn({ entries }: FeedPage, recipient: Recipient, notBefore = ""): NewDelivery[] {
  return entries
    .filter(({ change, type }) => change.at >= notBefore && recipient.wants(type, change))
    .map(({ change, type, seq }) => ({ type, seq, at: change.at, bucket: bucketOf(change.id) }));
}
