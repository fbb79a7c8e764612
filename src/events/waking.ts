import { sql } from "drizzle-orm";
import type { Databases } from "../db/driver/databases.ts";
import { retrying } from "../db/errors/retry.ts";
import { adminSession } from "../db/open-session.ts";
import type { Session, WriteWatcher } from "../db/session.ts";
import type { TenantTask } from "../http/entry-steps.ts";
import type { Invocation } from "../http/invocation.ts";
import type { ApiRuntime } from "../http/runtime.ts";
import type { Settings } from "../http/settings.ts";
import type { Key } from "../model/storage/id.ts";
import { arrayLiteral } from "../model/values/array.ts";
import { inTurns } from "./in-turns.ts";
import { decodeNames, isSubscriber, type Listener, readListeners, selectListenersToWake } from "./listeners.ts";
import { logFault } from "./log.ts";
import { callObject, isOverloaded, namespaceOf, requireNamespace } from "./objects.ts";
import { deploymentOf } from "./settings.ts";

// History is the outbox, so a wake carries no event, and one that is lost only makes its events late.

/** A Cron Trigger may call 1,000 objects. The rest wait for the next run. */
const MOST_IN_A_SWEEP = 900;
/** For the database to come back, and for a commit that was under way to end. */
const UNKNOWN_OUTCOME_PAUSE_MS = 2_000;

/** Says whether the object took note. */
async function wake(settings: Settings, listener: Listener, cronMinute?: number): Promise<boolean> {
  try {
    // A sweep has no calls to spare for a second try.
    if (cronMinute !== undefined) await callObject(settings, listener, "wake", cronMinute);
    else
      await retrying(
        (error) => !isOverloaded(error),
        () => callObject(settings, listener, "wake"),
      );
    return true;
  } catch (error) {
    logFault(settings, listener, "It could not be woken. The Cron Trigger will try again.", error);
    return false;
  }
}

/** A script has no binding, and the Cron Trigger finds what it wrote. Its writes still start the subscribers. */
export function watchWrites(
  runtime: ApiRuntime,
  subscribers: readonly string[],
  { settings, waitUntil }: Invocation,
  tenant: Key,
): WriteWatcher {
  const wakeAll = (names: readonly string[]): Promise<unknown> => {
    const declared = names.filter((name) => !isSubscriber(name) || subscribers.includes(name));
    return Promise.all(declared.map((name) => wake(settings, { tenant, name })));
  };
  const wakeAllLater = async (): Promise<void> => {
    await new Promise((resume) => setTimeout(resume, UNKNOWN_OUTCOME_PAUSE_MS));
    const listeners = await readListeners(adminSession(runtime.connect(settings).of(tenant)), tenant).catch(() => []);
    await wakeAll(listeners.map(({ name }) => name));
  };
  const isBound = namespaceOf(settings) !== undefined;
  return {
    last: selectListenersToWake(subscribers, subscribers.length > 0 ? deploymentOf(settings) : null),
    onCommit: async ([row]) => {
      const names = isBound ? decodeNames(row?.names) : [];
      if (names.length === 0) return;
      if (waitUntil) waitUntil(wakeAll(names));
      else await wakeAll(names);
    },
    onUnknownOutcome: () => {
      if (isBound) waitUntil?.(wakeAllLater());
    },
  };
}

/**
 * Without this, a new tenant's subscribers would start with its first write through Kindred, and miss what SQL wrote before.
 * A failure is only logged: the tenant exists, and its creator must still be given its key.
 */
export async function startSubscribers(
  { settings, databases, tenant }: TenantTask,
  subscribers: readonly string[],
): Promise<void> {
  if (subscribers.length === 0) return;
  const start = sql`
    select kindred.start_subscribers(
      array[${tenant}::bigint], ${arrayLiteral(subscribers)}, ${deploymentOf(settings)}, pg_current_snapshot())`;
  await adminSession(databases.of(tenant))
    .write([start])
    .catch((error: unknown) => {
      for (const name of subscribers)
        logFault(settings, { tenant, name }, "It starts with the tenant's first write.", error);
    });
}

/** Fails unless every one of the tenant's objects has done it. */
export async function callListeners(
  { settings, databases, tenant }: TenantTask,
  method: "wake" | "erase",
): Promise<void> {
  const listeners = await readListeners(adminSession(databases.of(tenant)), tenant);
  await inTurns(listeners, (listener) => callObject(settings, listener, method));
}

/** Wakes the listeners of every tenant that has changed since the last sweep. */
export async function sweep(settings: Settings, databases: Databases, subscribers: readonly string[]): Promise<void> {
  requireNamespace(settings);
  const sessions = databases.all().map(adminSession);
  const most = Math.ceil(MOST_IN_A_SWEEP / sessions.length);
  await inTurns(sessions, (session) => sweepOne(settings, session, subscribers, most));
}

async function sweepOne(
  settings: Settings,
  session: Session,
  subscribers: readonly string[],
  most: number,
): Promise<void> {
  const [due = []] = await session.write([
    sql`select * from kindred.listeners_to_sweep(${arrayLiteral(subscribers)}, ${most}, ${deploymentOf(settings)})`,
  ]);
  const woken: typeof due = [];
  const cronMinute = new Date(Date.now()).getUTCMinutes();
  await inTurns(due, async (row) => {
    if (await wake(settings, { tenant: String(row.tenant), name: String(row.listener) }, cronMinute)) woken.push(row);
  });
  if (woken.length === 0) return;
  await session.write([
    sql`
      update kindred.listeners set swept = horizon
      from jsonb_to_recordset(${JSON.stringify(woken)}) as woken (tenant bigint, listener text, horizon xid8)
      where tenant_id = tenant and name = listener`,
  ]);
}
