import * as Calendar from "temporal-polyfill/fns/Calendar";
import * as Instant from "temporal-polyfill/fns/Instant";
import * as PlainDateTime from "temporal-polyfill/fns/PlainDateTime";
import * as ZonedDateTime from "temporal-polyfill/fns/ZonedDateTime";

// Converts between instants and local times, for the server and the console. A local time is ISO 8601 with no offset,
// such as `2026-07-01T10:00:00`. Each function throws a `RangeError` for an unknown zone or a time that is not real.

/** What clocks in the zone show at the instant. */
export function localTimeAt(instant: string, zone: string): string {
  const zoned = Instant.toZonedDateTimeISO(Instant.fromString(instant), zone);
  return PlainDateTime.toBasicString(ZonedDateTime.toPlainDateTime(zoned));
}

/** The instants at which clocks in the zone show the time: none if they skip it, and two, in order, if they repeat it. */
export function instantsAt(local: string, zone: string): string[] {
  const time = PlainDateTime.fromString(local, Calendar.getISO);
  try {
    return [instantOf(time, zone, "reject")];
  } catch {
    const [earlier, later] = [instantOf(time, zone, "earlier"), instantOf(time, zone, "later")];
    return localTimeAt(earlier, zone) === PlainDateTime.toBasicString(time) ? [earlier, later] : [];
  }
}

/** The first instant of a date in the zone, also where the clocks skip or repeat midnight. */
export function startOfDay(date: string, zone: string): string {
  return instantOf(PlainDateTime.fromString(date, Calendar.getISO), zone, "compatible");
}

function instantOf(
  time: PlainDateTime.Record,
  zone: string,
  disambiguation: "reject" | "earlier" | "later" | "compatible",
): string {
  return Instant.toBasicString(ZonedDateTime.toInstant(PlainDateTime.toZonedDateTime(time, zone, { disambiguation })));
}
