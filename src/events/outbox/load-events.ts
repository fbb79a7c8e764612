import { sql } from "drizzle-orm";
import type { Cells } from "../../db/statement.ts";
import type { Values } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { arrayLiteral } from "../../model/values/array.ts";
import type { CallerContext } from "../../repository/context.ts";
import { decodeEntry, type FeedChange } from "../../repository/read/change-feed.ts";
import { decodeChanges } from "../../repository/read/history.ts";
import { decodeLinks, selectLinks } from "./event-links.ts";
import type { Delivery } from "./queue.ts";

/** So that a whole batch fits in one answer from the database. */
const LARGEST_CHANGES_BYTES = 200_000;

export interface StoredEvent {
  readonly kind: Kind;
  readonly entry: FeedChange;
  /** A child's `parentId`, and the two ends of a link, under the stored names. */
  readonly links: Values;
  /** Under the stored names, hidden fields included. Nothing if they are too large. */
  readonly changes: Values | undefined;
}

/**
 * Reads from history what the deliveries are about. An object keeps only an entry's number, so a purge leaves it nothing
 * of the entity: that delivery is then missing here.
 */
export async function loadEvents(
  { model, view, session }: CallerContext,
  deliveries: readonly Delivery[],
  withChanges: boolean,
): Promise<Map<Delivery, StoredEvent>> {
  const numbers = arrayLiteral(deliveries.flatMap(({ seq }) => seq ?? []));
  const values = sql`
    left join lateral (select hstore_to_json(before)::text as before, hstore_to_json(after)::text as after offset 0) recorded
      on octet_length(to_json(recorded)::text) <= ${LARGEST_CHANGES_BYTES}`;
  const [rows = []] = await session.read([
    sql`
      select seq, prefix, entity_id, version, action, at, by
        ${withChanges ? sql`, recorded.*, ${selectLinks(model.kinds, view)} as links` : undefined}
      from kindred.history entry ${withChanges ? values : undefined}
      where tenant_id = ${view.tenant} and seq = any(${numbers}::bigint[])`,
  ]);
  const bySeq = new Map(rows.map((cells) => [cells.seq, cells]));
  const eventOf = (cells: Cells | undefined): StoredEvent | undefined => {
    const kind = model.kinds.find(({ prefix }) => prefix === cells?.prefix);
    if (!cells || !kind) return undefined;
    const isTooLarge = cells.before == null && cells.after == null;
    return {
      kind,
      entry: decodeEntry([kind], cells),
      links: decodeLinks(kind, cells.links),
      // Parsed JSON can take ten times the memory of its text, so a batch is held as text.
      get changes() {
        return cells.action === "purge" ? {} : isTooLarge ? undefined : decodeChanges(kind, cells);
      },
    };
  };
  const found = deliveries.flatMap((delivery) => {
    const event = eventOf(bySeq.get(delivery.seq));
    // A database that was restored gives the same numbers to other entries.
    return event?.entry.at === delivery.at ? [[delivery, event] as const] : [];
  });
  return new Map(found);
}
