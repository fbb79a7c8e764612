import { instantsAt, startOfDay } from "../../../model/local-time.ts";
import { quote } from "../../../model/problem.ts";
import { isDate } from "../../../model/values/time.ts";
import { InvalidValue } from "../../../model/values/value-type.ts";
import { ColumnNotation, UnsettledValue } from "../ambiguous-values.ts";
import { dates, fullYear, lacksCentury, offsetOf, splitInstant } from "../dates.ts";
import type { Cell } from "../table.ts";
import { type CellReader, type ColumnContext, plainOf, textOf } from "./cell-reader.ts";
import { REPEATED_TIMES, settleByOrder } from "./repeated-times.ts";
import { ZoneNames } from "./zone-names.ts";

/** An ISO date reads the same in every order, so the orders need not be tried. */
const ISO_DATE = /^\d{4}-\d\d-\d\d$/;
const REAL_TIME = /^([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,9})?$/;
const FIRST_YEARS = [1950, 1900, 2000];

export function dateReader(context: ColumnContext): CellReader {
  const { inspect, readDay } = dayReader(context);
  const read = (cell: Cell): unknown => {
    const { day, clock = "" } = splitInstant(plainOf(cell));
    const date = readDay(day, cell);
    return typeof date === "string" && /[1-9]/.test(clock)
      ? new InvalidValue(`${quote(textOf(cell))} has a time of day, which would be lost.`)
      : date;
  };
  return { inspect, read };
}

export function instantReader(context: ColumnContext): CellReader {
  const { timeZone, repeatedTime } = context;
  const { inspect, readDay } = dayReader(context);
  const zoneNames = new ZoneNames();
  /** One instant, or two for a time that the clocks repeat. */
  const instantsOf = (cell: Cell): string[] | InvalidValue => {
    const { day, clock, zone } = splitInstant(plainOf(cell));
    const date = readDay(day, cell);
    if (date instanceof InvalidValue) return date;
    const [local, offset] = [`${date}T${clock ?? "00:00:00"}`, zone ? offsetOf(zone) : timeZone === "UTC" && "Z"];
    if (offset) return [local + offset];
    if (!isDate(date) || (clock && !REAL_TIME.test(clock))) return [local];
    if (!clock) return [startOfDay(date, timeZone)];
    if (zone) return zoneNames.instantsAt(local, zone, timeZone);
    const instants = instantsAt(local, timeZone);
    if (instants.length > 0) return instants;
    return new InvalidValue(`Clocks in ${timeZone} never showed ${quote(local)}. Correct it, or write its offset.`);
  };
  function* column(): Generator<{ line: number; instants: string[] }> {
    for (const { cell, line } of context.cells()) {
      const instants = instantsOf(cell);
      if (Array.isArray(instants)) yield { line, instants };
    }
  }
  let settled: ReadonlyMap<number | undefined, string> | undefined;
  const read = (cell: Cell, line?: number): unknown => {
    const instants = instantsOf(cell);
    if (instants instanceof InvalidValue) return instants;
    if (instants.length === 1) return instants[0];
    settled ??= settleByOrder(column());
    return (
      settled.get(line) ??
      instants.find((_, at) => REPEATED_TIMES[at] === repeatedTime) ??
      new UnsettledValue(
        `Clocks in ${timeZone} showed ${quote(textOf(cell))} twice. Write its offset, or add repeatedTime=earlier or repeatedTime=later.`,
        REPEATED_TIMES.map((which, at) => ({ parameters: { repeatedTime: which }, reading: instants[at] })),
      )
    );
  };
  return { inspect, read };
}

function dayReader({ dateOrder, firstYear, inspectAll }: ColumnContext): {
  inspect(cell: string): void;
  readDay(day: string, cell: Cell): string | InvalidValue;
} {
  const notation = new ColumnNotation(dates(firstYear ?? 2000), { stated: dateOrder, inspectAll });
  const inspect = (cell: string): void => {
    const { day } = splitInstant(plainOf(cell));
    if (!ISO_DATE.test(day)) notation.inspect(day);
  };
  const readDay = (day: string, cell: Cell): string | InvalidValue => {
    if (ISO_DATE.test(day)) return day;
    if (/^\d{5}([.,]\d+)?$/.test(day))
      return new InvalidValue(`${quote(day)} is a spreadsheet's own number for a date. Format the column as dates.`);
    const date = notation.read(day);
    if (date === undefined) return new InvalidValue(`${quote(textOf(cell))} is not a real date, such as 2026-01-31.`);
    return firstYear === undefined && lacksCentury(day) ? missingCentury(cell, date) : date;
  };
  return { inspect, readDay };
}

/** `date` is how the cell reads in this century, if the order of its parts is settled. */
function missingCentury(cell: Cell, date: string | InvalidValue): InvalidValue {
  const choices = FIRST_YEARS.map((firstYear) => ({
    parameters: { firstYear },
    reading:
      typeof date === "string"
        ? `${fullYear(date.slice(2, 4), firstYear)}${date.slice(4)}`
        : `a date from ${firstYear} to ${firstYear + 99}`,
  }));
  return new UnsettledValue(
    `${quote(textOf(cell))} has no century. Add the earliest year that is meant, as in firstYear=1950.`,
    choices.filter(({ reading }, at) => choices.findIndex((other) => other.reading === reading) === at),
  );
}
