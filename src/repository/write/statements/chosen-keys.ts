import { type SQL, sql } from "drizzle-orm";
import type { Assertion } from "../../../db/statement.ts";
import type { Kind } from "../../../model/graph/kind.ts";
import { ALWAYS } from "../../../query/plan.ts";
import { column, ofTenant, type TableSource, table, type View } from "../../../query/sql/table-source.ts";
import { assertVisible } from "../../access/write-access.ts";

// Within one batch, the Worker can't tell a later statement which rows an earlier one chose. A setting can.

// A write that keeps several sets at once gives each a slot.

const settingOf = (slot: string): SQL => sql.raw(`'kindred.chosen${slot}'`);
const chosenKeys = (slot = ""): SQL => sql`select unnest(current_setting(${settingOf(slot)})::bigint[])`;

export const NOTHING_CHOSEN = sql`current_setting('kindred.chosen') = '{}'`;

export function saveChosenKeys(source: TableSource, chosen: SQL, slot = ""): SQL {
  return sql`
    select set_config(${settingOf(slot)}, coalesce(array_agg(${column(source, "id")}), '{}')::text, true) is null
    from ${table(source)} where ${chosen}`;
}

/** To narrow what another condition finds. It is a look-up in a hash table. */
export function wasChosen(source: TableSource, slot = ""): SQL {
  return sql`(${column(source, "id")} in (${chosenKeys(slot)})) is true`;
}

/** To find the rows by their keys. */
export function chosenRows(source: TableSource, slot = ""): SQL {
  return sql`${ofTenant(source)} and ${column(source, "id")} = any(array(${chosenKeys(slot)}))`;
}

export function assertChosenVisible(view: View, kind: Kind): Assertion[] {
  return assertVisible(view, { kind, ancestors: [], condition: ALWAYS }, chosenRows);
}
