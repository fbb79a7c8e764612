import { adminSession } from "../../db/open-session.ts";
import type { Session } from "../../db/session.ts";
import type { TenantTask } from "../../http/entry-steps.ts";
import type { Settings } from "../../http/settings.ts";
import type { Problem } from "../../model/problem.ts";
import { type Key, prefixOf } from "../../model/storage/id.ts";
import { type Listener, readListeners, removeListener, type StoredListener } from "../listeners.ts";
import { callObject } from "../objects.ts";
import type { ShownWebhook } from "./outputs.ts";
import { WEBHOOK_PREFIX } from "./webhook.ts";

// A tenant's webhooks. The database lists them and knows their makers, and their objects hold the rest.

export async function readWebhookRows(session: Session, tenant: Key): Promise<StoredListener[]> {
  return (await readListeners(session, tenant)).filter(({ name }) => prefixOf(name) === WEBHOOK_PREFIX);
}

/** For a method of the object that answers with the webhook. */
export async function callWebhook(
  settings: Settings,
  row: Listener & Pick<StoredListener, "createdBy">,
  method: "create" | "read" | "update",
  ...args: unknown[]
): Promise<ShownWebhook> {
  return { ...(await callObject<ShownWebhook>(settings, row, method, ...args)), createdBy: row.createdBy };
}

/** A row with no object is of a creation that broke off, or came with a branch of another Worker's database. */
export async function showWebhooks(settings: Settings, rows: readonly StoredListener[]): Promise<ShownWebhook[]> {
  const found = rows.map((row) =>
    callWebhook(settings, row, "read").catch((error: Problem) => {
      if (error.code !== "not_found") throw error;
      return [];
    }),
  );
  return (await Promise.all(found)).flat();
}

/** The row goes last, so that a deletion which fails can be repeated. */
async function deleteWebhook(settings: Settings, session: Session, listener: Listener): Promise<void> {
  await callObject(settings, listener, "erase");
  await removeListener(session, listener);
}

/** This works as the operator, since the caller's own key may be among those just revoked. */
export async function webhooksMadeBy(
  { settings, databases, tenant }: TenantTask,
  { makers, cascade }: { readonly makers: ReadonlySet<string>; readonly cascade: boolean },
): Promise<ShownWebhook[]> {
  const session = adminSession(databases.of(tenant));
  const rows = (await readWebhookRows(session, tenant)).filter(({ createdBy }) => makers.has(createdBy ?? ""));
  const webhooks = await showWebhooks(settings, rows);
  if (cascade) for (const row of rows) await deleteWebhook(settings, session, row);
  return webhooks;
}
