import { type SQL, sql } from "drizzle-orm";
import type { Field } from "../../model/graph/field.ts";
import { isDate } from "../../model/values/time.ts";
import { type Operator, parameter } from "./operators.ts";

// Compared with an instant, a bare date is a whole local day. Only the database knows the tenant's zone, so it finds
// where the day starts and ends.

interface Span {
  readonly first: SQL;
  readonly last: SQL;
}

type Test = (column: SQL, spans: readonly [Span, ...Span[]]) => SQL;

const within: Test = (column, spans) =>
  sql`(${sql.join(
    spans.map(({ first, last }) => sql`${column} between ${first} and ${last}`),
    sql.raw(" or "),
  )})`;
const outside: Test = (column, spans) => sql`${within(column, spans)} is not true`;

const TESTS: Readonly<Record<string, Test>> = {
  eq: within,
  in: within,
  ne: outside,
  nin: outside,
  gt: (column, [{ last }]) => sql`${column} > ${last}`,
  gte: (column, [{ first }]) => sql`${column} >= ${first}`,
  lt: (column, [{ first }]) => sql`${column} < ${first}`,
  lte: (column, [{ last }]) => sql`${column} <= ${last}`,
  between: (column, [low, high = low]) => sql`${column} between ${low.first} and ${high.last}`,
};

/** What takes the place of a built-in operator whose operand, as it was `given`, has a bare date. */
export function overWholeDays(field: Field, word: string, given: unknown, zone: SQL | undefined): Operator | undefined {
  const members = [given].flat();
  const test = field.type.name === "instant" && Object.hasOwn(TESTS, word) ? TESTS[word] : undefined;
  if (!test || !members.some(isDate)) return undefined;
  // Only a rollup's condition has no zone: its stored totals would go wrong when a tenant's zone changes.
  if (!zone)
    throw new Error(
      `"${field.name}" needs an instant here, such as "${members.find(isDate)}T00:00:00Z", and not a date.`,
    );
  const bound = (instant: SQL): SQL => {
    const typed = field.type.sql === "timestamp" ? sql`(${instant} at time zone 'UTC')` : instant;
    // A subquery is computed once, but hides its value from the planner, which needs that to choose an index.
    return field.index ? typed : sql`(select ${typed})`;
  };
  const spanOf = (value: unknown, at: number): Span => {
    const day = members[at];
    if (!isDate(day)) return { first: parameter(value, field.type), last: parameter(value, field.type) };
    return { first: bound(sql`kindred.start_of_day(${day}::date, ${zone})`), last: bound(endOfDay(day, zone)) };
  };
  return { operand: () => undefined, toSql: (column, value) => test(column, [value].flat().map(spanOf) as [Span]) };
}

export function endOfDay(day: string, zone: SQL): SQL {
  return sql`kindred.end_of_day(${day}::date, ${zone})`;
}
