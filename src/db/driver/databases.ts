import type { Key } from "../../model/storage/id.ts";
import type { Driver } from "./neon-driver.ts";

/** Where tenants live. A tenant's row, keys and entities are all in one database. */
export interface Databases {
  of(tenant: Key): Driver;
  all(): Driver[];
}
