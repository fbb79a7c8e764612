import { sql } from "drizzle-orm";
import type { Databases } from "../db/driver/databases.ts";
import { readEveryDatabase } from "../db/open-session.ts";
import { PUBLIC } from "../model/caller.ts";
import { prefixOf } from "../model/storage/id.ts";
import { KEY_PREFIX, SHARE_PREFIX } from "./credential.ts";

/** The actor of the admin routes. */
export const OPERATOR = "operator";

/** `system` is the default of `api.store()`, and `system:…` is kept for the names of the application's jobs. */
const KINDREDS_OWN = new RegExp(`^(system|retention|${OPERATOR})$|^(system|subscriber|${PUBLIC}):`, "i");

/** The actors that no JWT may name. Stamps would credit them with its writes, and an access rule would give it their rows. */
export class ReservedActors {
  readonly #memberPrefix: string | undefined;
  #databaseRoles: ReadonlySet<string> | undefined;

  constructor(memberPrefix?: string) {
    this.#memberPrefix = memberPrefix;
  }

  async includes(actor: string, databases: Databases): Promise<boolean> {
    if (KINDREDS_OWN.test(actor) || [KEY_PREFIX, SHARE_PREFIX].includes(prefixOf(actor) ?? "")) return true;
    if (this.#memberPrefix !== undefined && prefixOf(actor) === this.#memberPrefix) return true;
    this.#databaseRoles ??= await readDatabaseRoles(databases);
    return this.#databaseRoles.has(actor);
  }
}

/** SQL that runs outside a tenant's session, such as a data migration, is stamped with the role that signed in. */
async function readDatabaseRoles(databases: Databases): Promise<Set<string>> {
  const query = sql`select rolname from pg_roles where rolcanlogin`;
  const rows = await readEveryDatabase(databases, query);
  return new Set(rows.map(({ rolname }) => String(rolname)));
}
