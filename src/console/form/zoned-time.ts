import { instantsAt, localTimeAt, startOfDay } from "../../model/local-time.ts";

const WALL_TIME = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d(?::[0-5]\d(?:\.\d+)?)?))?$/;

const zoneOrOwn = (zone: string | undefined): string => zone ?? new Intl.DateTimeFormat().resolvedOptions().timeZone;

/** An instant as clocks in the zone show it, to its last digit. Any other text stays as it is. */
export function wallTimeOf(instant: string, zone: string | undefined): string {
  if (!/T\d\d:\d\d:\d\d(\.\d+)?Z$/.test(instant)) return instant;
  try {
    return localTimeAt(instant, zoneOrOwn(zone))
      .replace("T", " ")
      .replace(/(\d\d:\d\d):00$/, "$1");
  } catch {
    return instant;
  }
}

/** Nothing for a text that is no date and time. Its `instant` is undefined where the clocks skip it. */
function readWallTime(typed: string, zone: string | undefined): { instant: string | undefined } | undefined {
  const [, date, time] = WALL_TIME.exec(typed.trim()) ?? [];
  if (date === undefined) return undefined;
  try {
    const [instant] = time ? instantsAt(`${date}T${time}`, zoneOrOwn(zone)) : [startOfDay(date, zoneOrOwn(zone))];
    // The API writes milliseconds, and a form compares texts to tell what has changed.
    return { instant: instant?.replace(/(?:\.(\d+))?Z$/, (_, fraction = "") => `.${fraction.padEnd(3, "0")}Z`) };
  } catch {
    return undefined;
  }
}

/**
 * The instant at which clocks in the zone show this time, or the first if they repeat it. Any other text stays as it
 * is, such as one with an offset, or a time that they skip.
 */
export const instantOf = (typed: string, zone: string | undefined): string =>
  readWallTime(typed, zone)?.instant ?? typed;

/** The message for a time that the zone's clocks skip. */
export function skippedTimeMessage(typed: string, zone: string | undefined): string | undefined {
  const read = readWallTime(typed, zone);
  if (!read || read.instant) return undefined;
  const reason = `doesn't exist in ${zone ?? "your time zone"}: the clocks go forward past it`;
  return `${typed.trim()} ${reason}. Give a time before or after the change.`;
}
