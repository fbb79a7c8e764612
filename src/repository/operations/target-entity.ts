import { sql } from "drizzle-orm";
import type { Values } from "../../model/graph/field.ts";
import { type EntityKey, entityNotFound } from "../../model/graph/kind.ts";
import { matchOne } from "../../query/conditions/match-by-key.ts";
import { wholeSelection } from "../../query/selection.ts";
import { selectAll } from "../../query/sql/select.ts";
import { isSeenOtherwise, outOfReach } from "../access/alternatives/choose.ts";
import type { CallerContext } from "../context.ts";
import { wholeEntityReader } from "../read/rows.ts";
import { lockGroupsOf } from "../write/statements/locks.ts";

/** A live entity among the caller's rows, or else a 404. With `lock`, its group or its row is locked first. */
export async function readTarget(
  callerContext: CallerContext,
  target: EntityKey,
  ancestors: readonly EntityKey[],
  lock: "group" | "row" | undefined,
): Promise<Values> {
  const { session, view } = callerContext;
  const match = matchOne(target, ancestors);
  const row = selectAll(view, match, { ...wholeSelection(target.kind), isForHooks: true });
  const locks = lockGroupsOf(view.tenant, lock === "group" ? [match] : []);
  const cells = (await session.read([...locks, lock ? sql`${row} for no key update` : row])).at(-1)?.[0];
  if (!cells) {
    const isSeen = isSeenOtherwise(view, match);
    const [seen = []] = isSeen ? await session.read([sql`select where ${isSeen}`]) : [];
    throw seen.length > 0 ? outOfReach(target) : entityNotFound(target);
  }
  return wholeEntityReader(callerContext, target.kind)(cells);
}
