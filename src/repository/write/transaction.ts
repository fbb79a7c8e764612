import { sql } from "drizzle-orm";
import type { Isolation, Session, TransactionSession } from "../../db/session.ts";
import type { CallerContext } from "../context.ts";
import { transactionInTurn } from "./statements/turns.ts";

/** Runs `work` in a transaction, or under a savepoint if the session is in one already. */
export function inTransaction<Result>(
  callerContext: CallerContext,
  work: (session: TransactionSession) => Promise<Result>,
  isolation?: Isolation,
): Promise<Result> {
  return transactionInTurn(callerContext)(async (session) => {
    const result = await work(session);
    if (session.isOutermost && session.isolation !== "read committed")
      await assertGroupsUntouched(callerContext, session);
    return result;
  }, isolation);
}

/**
 * Above read committed, a transaction keeps its first snapshot, so the rules that it checked under a group's lock may
 * have been checked against the past: it could delete an order and miss an item that was added since. Postgres notices
 * only where both wrote the same row. So before committing, and with the locks still held, this looks from outside for
 * other writes to the groups that it wrote, and fails the transaction in the way that has it run again.
 */
async function assertGroupsUntouched({ session, view }: CallerContext, transaction: Session): Promise<void> {
  const entries = sql`kindred.history where tenant_id = ${view.tenant}`;
  const [[{ snapshot, roots } = {}] = []] = await transaction.read([
    sql`
      select pg_current_snapshot() as snapshot, array_agg(distinct root_id) as roots
      from ${entries} and xid = pg_current_xact_id_if_assigned()`,
  ]);
  if (!roots) return;
  const [unseen = []] = await (session.outside ?? session).read([
    sql`
      select seq from ${entries} and root_id = any(${roots}::bigint[])
        and xid >= pg_snapshot_xmin(${snapshot}::pg_snapshot) and not pg_visible_in_snapshot(xid, ${snapshot}::pg_snapshot)
      limit 1`,
  ]);
  if (unseen.length > 0) await transaction.write([sql`do $$ begin raise serialization_failure; end $$`]);
}

/** The problem that committing now would cause, as by a check on a rollup. The transaction can go on as if it hadn't been asked. */
export async function problemOfCommit(session: Session): Promise<Error | undefined> {
  const undo = new Error("Undoes the judging.");
  const failure: Error = await session
    .transaction((inner) => inner.write([sql`set constraints all immediate`]).then(() => Promise.reject(undo)))
    .catch((error) => error);
  return failure === undo ? undefined : failure;
}
