import { type SQL, sql } from "drizzle-orm";
import type { ListPlan, Match, Selection } from "../plan.ts";
import { matchSql } from "./condition.ts";
import { tableWithJoins } from "./relation.ts";
import { inOrder, selectList } from "./select.ts";
import { column, lookedUpByKey, ofTenant, sourceFor, table, type View } from "./table-source.ts";

/** The keys of a list's first `limit` rows, in the list's order. */
export function selectKeys(view: View, { match, sort }: ListPlan, limit: number): SQL {
  const source = sourceFor(match, view);
  const rows = sql`select ${column(source, "id")} from ${tableWithJoins(source, sort)} where ${matchSql(source, match)}`;
  return sql`${inOrder(source, rows, sort, undefined, limit)} limit ${limit}`;
}

/**
 * The rows with these keys that match, in the order of the keys. Whatever its statistics say, `offset 0` has Postgres
 * look each row up by its key and then test it alone. So the cost doesn't depend on how many other rows match.
 */
export function selectByKeys(view: View, match: Match, selection: Selection, keys: BigInt64Array): SQL {
  const source = { ...lookedUpByKey(sourceFor(match, view)), testsEachRow: true };
  return sql`
    select found.* from unnest(${`{${keys.join()}}`}::bigint[]) with ordinality as listed (key, place),
    lateral (
      select ${selectList(source, selection)}
      from (
        select * from ${table(source)} where ${ofTenant(source)} and ${column(source, "id")} = listed.key offset 0
      ) as ${sql.raw(source.alias)}
      where ${matchSql(source, match)} offset 0
    ) as found
    order by listed.place`;
}
