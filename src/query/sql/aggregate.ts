import { type SQL, sql } from "drizzle-orm";
import type { AggregatePlan, AggregateTerm } from "../aggregate.ts";
import { conditionSql, matchSql } from "./condition.ts";
import { orderBy } from "./keyset.ts";
import { pathColumn, tableWithJoins } from "./relation.ts";
import { commaList, inDictionaryOrder, sourceFor, sourceOf, type TableSource, type View } from "./table-source.ts";

/** One group more than the page holds, which tells whether another page follows. */
export function selectGroups(view: View, plan: AggregatePlan): SQL {
  const order = plan.sort.length > 0 ? sql`order by ${orderBy(sourceOf(plan.groups, view), plan.sort)}` : undefined;
  return sql`select * ${fromGroups(view, plan)} ${order} limit ${plan.limit + 1} offset ${plan.offset}`;
}

export function selectGroupCount(view: View, plan: AggregatePlan): SQL {
  return sql`select count(*) as total ${fromGroups(view, plan)}`;
}

function fromGroups(view: View, { match, terms, groups, having, timeZone }: AggregatePlan): SQL {
  const source = sourceFor(match, view);
  const outer = sourceOf(groups, view);
  const columns = terms.map((term, at) => sql`${termSql(source, term, timeZone)} as ${sql.identifier(`~${at}`)}`);
  const positions = terms.flatMap((term, at) => (term.role === "group" ? at + 1 : []));
  return sql`
    from (
      select ${commaList([...columns, sql`count(*)`])}
      from ${tableWithJoins(source, terms)}
      where ${matchSql(source, match)}
      group by ${sql.raw(positions.join(", ") || "()")}
    ) as ${sql.raw(outer.alias)}
    where ${conditionSql(outer, having)}`;
}

function termSql(source: TableSource, term: AggregateTerm, timeZone: SQL | undefined): SQL {
  const value = pathColumn(source, term);
  const { type } = term.field;
  const exact = type.name === "float" ? sql`${value}::text::numeric` : value;
  switch (term.role) {
    case "group": {
      if (!term.bucket) return value;
      const instant = type.sql === "timestamp" ? sql`${value} at time zone 'UTC'` : value;
      const local = sql`${instant} at time zone (select ${timeZone})`;
      return sql`date_trunc(${term.bucket}, ${type.name === "date" ? sql`${value}::timestamp` : local})::date`;
    }
    case "sum":
      return sql`coalesce(sum(${exact}), round(0, ${type.numeric?.scale ?? 0}::integer))`;
    case "avg":
      // Postgres rounds a quotient to about 16 digits in all, unless an operand has more decimal places than that leaves.
      return sql`trim_scale(avg(${exact} + 0.0000000000000000))`;
    case "countDistinct":
      return sql`count(distinct ${value})`;
    default:
      return sql`${sql.raw(term.role)}(${inDictionaryOrder(value, type)})`;
  }
}
