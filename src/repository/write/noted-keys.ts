import { type SQL, sql } from "drizzle-orm";
import type { Assertion } from "../../db/statement.ts";
import type { Kind } from "../../model/kind.ts";
import { ALWAYS } from "../../query/plan.ts";
import { column, ofTenant, type Source, table, type View } from "../../query/sql/source.ts";
import { assertInSight } from "./confinement.ts";

// Within one batch, the Worker can't tell a later statement which rows an earlier one chose. A setting can.

const NOTED = sql`select unnest(current_setting('kindred.chosen')::bigint[])`;

export const NOTHING_NOTED = sql`current_setting('kindred.chosen') = '{}'`;

export function noteKeys(source: Source, chosen: SQL): SQL {
  return sql`
    select set_config('kindred.chosen', coalesce(array_agg(${column(source, "id")}), '{}')::text, true) is null
    from ${table(source)} where ${chosen}`;
}

/** To narrow what another condition finds. It is a look-up in a hash table. */
export function isNoted(source: Source): SQL {
  return sql`(${column(source, "id")} in (${NOTED})) is true`;
}

/** To find the rows by their keys. */
export function notedRows(source: Source): SQL {
  return sql`${ofTenant(source)} and ${column(source, "id")} = any(array(${NOTED}))`;
}

export function assertNotedInSight(view: View, kind: Kind): Assertion[] {
  return assertInSight(view, { kind, ancestors: [], condition: ALWAYS }, notedRows);
}
