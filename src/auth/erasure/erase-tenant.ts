import { sql } from "drizzle-orm";
import type { Session } from "../../db/session.ts";
import { notFound } from "../../model/problem.ts";
import type { Key } from "../../model/storage/id.ts";
import type { Idempotency } from "../../repository/write/idempotency.ts";
import { NO_TENANT, writeOnce } from "../../repository/write/write-once.ts";
import { OPERATOR } from "../actors.ts";
import { tenantId } from "../credential.ts";

/** About how long one step works. A step is one transaction, and one round trip. */
const STEP_MS = 1_500;

/** Suspends the tenant for good, and notes that it is to be erased. A repeat spares a tenant that was imported since. */
export async function beginErasure(operator: Session, tenant: Key, idempotency?: Idempotency): Promise<void> {
  const begin = {
    offenders: sql`select where not kindred.begin_erasure(${tenant})`,
    refuse: () => notFound("tenant", tenantId(tenant)),
  };
  await writeOnce(operator, { tenant: NO_TENANT, actor: OPERATOR, idempotency }, {}, [begin]);
}

/** Takes one step, and says whether the tenant is gone. */
export async function takeErasureStep(operator: Session, tenant: Key): Promise<boolean> {
  const [[row] = []] = await operator.write([sql`select kindred.erase_tenant(${tenant}, ${STEP_MS}) as is_gone`]);
  return row?.is_gone === "t";
}

/** Takes up to so many steps, and says whether the tenant is gone. */
export async function continueErasure(operator: Session, tenant: Key, steps: number): Promise<boolean> {
  for (let step = 0; step < steps; step++) if (await takeErasureStep(operator, tenant)) return true;
  return false;
}

/** The order is random, so that erasures which keep failing can't keep the others from their turn. */
export async function unfinishedErasures(operator: Session, most: number): Promise<Key[]> {
  const [rows = []] = await operator.read([
    sql`select tenant_id from kindred.erasures order by random() limit ${most}`,
  ]);
  return rows.map((row) => String(row.tenant_id));
}
