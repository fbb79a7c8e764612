import { takeErasureStep, unfinishedErasures } from "../auth/erasure/erase-tenant.ts";
import type { Databases } from "../db/driver/databases.ts";
import { adminSession } from "../db/open-session.ts";
import type { Session } from "../db/session.ts";
import type { Key } from "../model/storage/id.ts";
import { purgeExpired, type Retention } from "../repository/retention.ts";
import { runTenantSteps } from "./entry-steps.ts";
import type { ApiRuntime } from "./runtime.ts";
import type { Settings } from "./settings.ts";

/** For all databases together. Each is a subrequest, of which the free plan allows 50, and entries need some too. */
const ROUND_TRIPS = 40;
const TENANTS_PER_RUN = 4;

/** The Cron run goes on erasing tenants, purges what has expired, and runs the entries' steps. The rest waits for the next run. */
export async function runUpkeep(
  { model, entries }: ApiRuntime,
  settings: Settings,
  databases: Databases,
  retention: Retention,
): Promise<void> {
  const share = Math.floor(ROUND_TRIPS / databases.all().length);
  const failures: unknown[] = [];
  const noteFailure = (error: unknown): void => void failures.push(error);
  for (const operator of databases.all().map(adminSession)) {
    const budget = { left: Math.max(4, Math.ceil(share * 0.75)) };
    const forRetention = share - budget.left;
    const eraseInEntries = (tenant: Key): Promise<void> =>
      runTenantSteps(entries, "onTenantErasure", { settings, databases, tenant });
    await continueErasures(operator, budget, eraseInEntries, noteFailure).catch(noteFailure);
    await purgeExpired(operator, model, retention, Math.max(1, forRetention + budget.left)).catch(noteFailure);
  }
  for (const entry of entries) await entry.onSchedule?.(settings, databases).catch(noteFailure);
  if (failures.length > 0) throw failures[0];
}

async function continueErasures(
  operator: Session,
  budget: { left: number },
  eraseInEntries: (tenant: Key) => Promise<void>,
  noteFailure: (error: unknown) => void,
): Promise<void> {
  budget.left--;
  for (const tenant of await unfinishedErasures(operator, TENANTS_PER_RUN)) {
    if (budget.left < 2) return;
    try {
      // The request that began the erasure may have ended before this.
      budget.left--;
      await eraseInEntries(tenant);
      for (let isGone = false; !isGone && budget.left > 0; ) {
        budget.left--;
        isGone = await takeErasureStep(operator, tenant);
      }
    } catch (error) {
      noteFailure(error);
    }
  }
}
