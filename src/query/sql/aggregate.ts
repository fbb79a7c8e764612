import { type SQL, sql } from "drizzle-orm";
import type { AggregatePlan } from "../aggregate.ts";
import { selectFilled, termColumn, zeroOf } from "../reports/fill.ts";
import { termSources } from "../reports/term-sources.ts";
import type { AggregateTerm } from "../reports/terms.ts";
import { conditionSql, matchSql } from "./condition.ts";
import { orderBy } from "./keyset.ts";
import { commaList, inDictionaryOrder, sourceFor, sourceOf, trustedView, type View } from "./table-source.ts";

/** One group more than the page holds, which tells whether another page follows. */
export function selectGroups(view: View, plan: AggregatePlan): SQL {
  const order =
    plan.sort.length > 0
      ? sql`order by ${orderBy(sourceOf(plan.groups, trustedView(view.tenant)), plan.sort)}`
      : undefined;
  return sql`select * ${fromGroups(view, plan)} ${order} limit ${plan.limit + 1} offset ${plan.offset}`;
}

export function selectGroupCount(view: View, plan: AggregatePlan): SQL {
  return sql`select count(*) as total ${fromGroups(view, plan)}`;
}

function fromGroups(view: View, { match, terms, groups, having, timeZone, fill }: AggregatePlan): SQL {
  const source = sourceFor(match, view);
  const outer = sourceOf(groups, trustedView(view.tenant));
  const { tables, values } = termSources(source, terms, timeZone);
  const columns = terms.map((term, at) => sql`${termSql(term, values[at] as SQL)} as ${termColumn(at)}`);
  const positions = terms.flatMap((term, at) => (term.role === "group" ? at + 1 : []));
  const found = sql`
    select ${commaList([...columns, sql`count(*)`])}
    from ${tables}
    where ${matchSql(source, match)}
    group by ${sql.raw(positions.join(", ") || "()")}`;
  return sql`
    from (${fill ? selectFilled(found, terms, fill) : found}) as ${sql.raw(outer.alias)}
    where ${conditionSql(outer, having)}`;
}

function termSql(term: AggregateTerm, value: SQL): SQL {
  const { type } = term.field;
  const exact = type.name === "float" ? sql`${value}::text::numeric` : value;
  switch (term.role) {
    case "group":
      return value;
    case "sum":
      return sql`coalesce(sum(${exact}), ${zeroOf(term)})`;
    case "avg":
      // Postgres rounds a quotient to about 16 digits in all, unless an operand has more decimal places than that leaves.
      return sql`trim_scale(avg(${exact} + 0.0000000000000000))`;
    case "countDistinct":
      return sql`count(distinct ${value})`;
    default:
      return sql`${sql.raw(term.role)}(${inDictionaryOrder(value, type)})`;
  }
}
