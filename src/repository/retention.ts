import { type SQL, sql } from "drizzle-orm";
import type { Session } from "../db/session.ts";
import { offers } from "../model/declare/options/operations.ts";
import { rootColumnOf, rootKindOf } from "../model/graph/kind.ts";
import type { Model } from "../model/graph/model.ts";
import { quoteName } from "../model/storage/sql-names.ts";
import { subtreeKinds } from "./write/changes/subtree.ts";

export interface Retention {
  /** Deletions older than this are purged. Without it they are kept for ever. */
  readonly deletedDays?: number;
}

const DELETIONS_PER_STEP = 200;
const KEYS_PER_STEP = 5_000;

/** Purges old deletions and spent idempotency keys of all tenants, in at most so many short transactions. */
export async function purgeExpired(
  session: Session,
  model: Model,
  { deletedDays }: Retention,
  steps = 40,
): Promise<void> {
  const purgeable =
    deletedDays === undefined
      ? []
      : model.kinds.filter((kind) => subtreeKinds(kind).every((member) => offers(member, "purge")));
  let due: { most: number; step: SQL }[] = [
    { most: KEYS_PER_STEP, step: sql`select kindred.purge_idempotency_keys(${KEYS_PER_STEP}) as purged` },
    ...purgeable.map((kind) => ({
      most: DELETIONS_PER_STEP,
      step: sql`select kindred.purge_deleted(
        ${quoteName(kind.table)}, ${quoteName(rootKindOf(kind).table)}, ${rootColumnOf(kind)},
        ${deletedDays} * interval '1 day', ${DELETIONS_PER_STEP}) as purged`,
    })),
  ];
  for (let step = 0; step < steps && due.length > 0; step++) {
    const results = await session.write(due.map((task) => task.step));
    due = due.filter(({ most }, at) => Number(results[at]?.[0]?.purged) === most);
  }
}
