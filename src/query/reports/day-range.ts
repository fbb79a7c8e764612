import { type SQL, sql } from "drizzle-orm";
import { isDate } from "../../model/values/time.ts";
import type { ValueType } from "../../model/values/value-type.ts";
import { parameter } from "../conditions/operators.ts";
import type { Comparison, Condition, FieldPath } from "../plan.ts";
import { commaList } from "../sql/table-source.ts";

/** The first and the last day that a filter allows. An end that it leaves open is absent. */
export interface DayRange {
  readonly first?: SQL | undefined;
  readonly last?: SQL | undefined;
}

/** A date or an instant, as a timestamp on the clocks of the zone. */
export function localTime(value: SQL, type: ValueType, timeZone: SQL | undefined): SQL {
  if (type.name === "date") return sql`${value}::timestamp`;
  const instant = type.sql === "timestamp" ? sql`${value} at time zone 'UTC'` : value;
  return sql`${instant} at time zone (select ${timeZone})`;
}

/** What the condition says of the date or instant at the end of a path. */
export function dayRangeOf(condition: Condition, path: FieldPath, timeZone: SQL | undefined): DayRange {
  const [relation, ...via] = path.via;
  switch (condition.type) {
    case "and":
    case "or": {
      const ranges = condition.conditions.map((member) => dayRangeOf(member, path, timeZone));
      return condition.type === "and" ? overlapOf(ranges) : spanOf(ranges);
    }
    case "related":
      // A filter on a list chooses its holders, and leaves each holder all of its members.
      return condition.relation === relation && !relation.link
        ? dayRangeOf(condition.condition, { ...path, via }, timeZone)
        : {};
    case "compare":
      return !relation && condition.field === path.field ? rangeOfComparison(condition, timeZone) : {};
    default:
      return {};
  }
}

function rangeOfComparison({ field: { type }, asked, value }: Comparison, timeZone: SQL | undefined): DayRange {
  const [given, values] = [[asked?.given].flat(), [value].flat()];
  /** `step` is 1 for the next date or instant after the operand, and -1 for the one before it. */
  const day = (at: number, step = 0): SQL => {
    if (isDate(given[at])) return sql`(${given[at]}::date + ${step}::integer)`;
    if (type.name === "date") return sql`(${parameter(values[at], type)} + ${step}::integer)`;
    const instant = sql`(${parameter(values[at], type)} + ${step}::integer * interval '1 millisecond')`;
    return sql`(${localTime(instant, type, timeZone)})::date`;
  };
  switch (asked?.word) {
    case "eq":
    case "in":
      return spanOf(values.map((_, at) => ({ first: day(at), last: day(at) })));
    case "between":
      return { first: day(0), last: day(1) };
    case "gt":
    case "gte":
      return { first: day(0, asked.word === "gt" ? 1 : 0) };
    case "lt":
    case "lte":
      return { last: day(0, asked.word === "lt" ? -1 : 0) };
    default:
      return {};
  }
}

const extreme = (name: "least" | "greatest", days: readonly SQL[]): SQL | undefined =>
  days.length > 1 ? sql`${sql.raw(name)}(${commaList(days)})` : days[0];

const endsOf = (ranges: readonly DayRange[], end: keyof DayRange): SQL[] => ranges.flatMap((range) => range[end] ?? []);

function overlapOf(ranges: readonly DayRange[]): DayRange {
  return { first: extreme("greatest", endsOf(ranges, "first")), last: extreme("least", endsOf(ranges, "last")) };
}

/** An end is open if it is open in any of the ranges. */
function spanOf(ranges: readonly DayRange[]): DayRange {
  const [firsts, lasts] = [endsOf(ranges, "first"), endsOf(ranges, "last")];
  return {
    first: firsts.length === ranges.length ? extreme("least", firsts) : undefined,
    last: lasts.length === ranges.length ? extreme("greatest", lasts) : undefined,
  };
}
