import { sql } from "drizzle-orm";
import { type PgPolicy, pgPolicy } from "drizzle-orm/pg-core";

/**
 * Declares that a table of your own is shared by all tenants, although it has a `tenant_id` column. Kindred then doesn't
 * limit it to the caller's tenant, and erasing a tenant leaves its rows.
 *
 * @example
 * import { pgTable } from "drizzle-orm/pg-core";
 *
 * export const payments = pgTable("payments", { tenantId: text("tenant_id"), cents: integer() }, () => [globalTable()]);
 */
export function globalTable(): PgPolicy {
  // Only the name matters. As a policy, the declaration travels in the migration; as a restrictive one, it opens nothing.
  return pgPolicy("kindred_global_table", { as: "restrictive", using: sql`true` });
}
