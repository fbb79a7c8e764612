import type { Databases } from "../db/driver/databases.ts";
import type { WriteWatcher } from "../db/session.ts";
import type { Key } from "../model/storage/id.ts";
import type { Settings } from "./settings.ts";

/** The Worker's environment, and in a request the means to go on working after the response. */
export interface Invocation {
  readonly settings: Settings;
  waitUntil?(work: Promise<unknown>): void;
}

/** What `kindred-api/events` adds to an API. */
export interface EventsModule {
  /** Throws unless the Worker is set up for events. */
  checkSettings(settings: Settings): void;
  watchWrites(invocation: Invocation, tenant: Key): WriteWatcher | undefined;
  /** For when a tenant has been created or imported. It never fails. */
  startTenant(settings: Settings, databases: Databases, tenant: Key): Promise<void>;
  /** For when a tenant has been suspended or resumed. */
  wakeTenant(settings: Settings, databases: Databases, tenant: Key): Promise<void>;
  /** The tenant must be suspended, and not yet erased from its database. */
  eraseTenant(settings: Settings, databases: Databases, tenant: Key): Promise<void>;
  /** The tenant's webhooks that one of these actors made. With `cascade` they are deleted. */
  webhooksMadeBy(
    settings: Settings,
    databases: Databases,
    tenant: Key,
    revoked: { readonly makers: ReadonlySet<string>; readonly cascade: boolean },
  ): Promise<object[]>;
  /** For the Cron Trigger. */
  sweep(settings: Settings, databases: Databases): Promise<void>;
}
