import { type SQL, sql } from "drizzle-orm";
import { isPostgresError } from "../../db/errors/postgres-error.ts";
import { LIMITS } from "../../model/limits.ts";
import { invalidQuery } from "../../model/problem.ts";
import type { Match } from "../plan.ts";
import { commaList } from "../sql/table-source.ts";
import { type DayRange, dayRangeOf } from "./day-range.ts";
import type { AggregateTerm } from "./terms.ts";

/** The term whose empty buckets are listed, and how far the filter says that they reach. */
export interface Fill extends DayRange {
  readonly term: AggregateTerm;
}

/** Raised by `kindred.buckets`. */
const TOO_MANY_BUCKETS = "KD400";

export function planFill(terms: readonly AggregateTerm[], { condition }: Match, timeZone: SQL | undefined): Fill {
  const [term, another] = terms.filter(({ bucket }) => bucket);
  if (!term || another)
    throw invalidQuery("fill", "Needs exactly one date bucket in groupBy, such as createdAt.month.");
  return { term, ...dayRangeOf(condition, term, timeZone) };
}

/** Goes before the groups' query, so that a range that is too long fails before any row is read. */
export function checkRange(fill: Fill | undefined): SQL[] {
  if (!fill?.first || !fill.last) return [];
  return [
    sql`select count(*) from kindred.buckets(${fill.first}, ${fill.last}, ${fill.term.bucket}, ${LIMITS.filledBuckets})`,
  ];
}

export function explainFill(error: unknown): never {
  const cause = error instanceof Error ? error.cause : undefined;
  if (!isPostgresError(cause) || cause.code !== TOO_MANY_BUCKETS) throw error;
  throw invalidQuery(
    "fill",
    `Would give more than ${LIMITS.filledBuckets} buckets, or more than ${LIMITS.filledGroups} groups. Filter by a shorter range, or use longer buckets.`,
  );
}

/** The sum of no values, with its field's decimal places. */
export function zeroOf({ field }: AggregateTerm): SQL {
  return sql`round(0, ${field.type.numeric?.scale ?? 0}::integer)`;
}

export const termColumn = (at: number): SQL => sql`${sql.identifier(`~${at}`)}`;

/** The groups that `found` selects, and for each combination of their other values the buckets that it lacks. */
export function selectFilled(found: SQL, terms: readonly AggregateTerm[], { term, first, last }: Fill): SQL {
  const groups = terms.flatMap(({ role }, at) => (role === "group" ? termColumn(at) : []));
  const place = terms.indexOf(term);
  const bucket = termColumn(place);
  const others = groups.toSpliced(place, 1);
  const ofRows = (name: string): SQL =>
    sql`(select ${sql.raw(name)}(${bucket}) from "~found" where isfinite(${bucket}))`;
  const most = sql`least(${LIMITS.filledBuckets}, ${LIMITS.filledGroups} / (select greatest(count(*), 1) from "~others"))`;
  const empty = terms.map((one, at) => {
    if (one.role === "group") return termColumn(at);
    return one.role === "sum" ? zeroOf(one) : sql.raw(one.role === "countDistinct" ? "0" : "null");
  });
  return sql`
    with "~found" as materialized (${found}),
      "~others" as (${others.length > 0 ? sql`select distinct ${commaList(others)} from "~found"` : sql`select`})
    select * from "~found"
    union all
    select ${commaList(empty)}, 0 from (
      select ${commaList(groups)}
      from "~others", kindred.buckets(${first ?? ofRows("min")}, ${last ?? ofRows("max")}, ${term.bucket}, ${most}) as bucket (${bucket})
      ${first && last && sql`where ${first} <= ${last}`}
      except
      select ${commaList(groups)} from "~found"
    ) as missing`;
}
