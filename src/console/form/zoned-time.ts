const DAY_MS = 86_400_000;
const WALL_TIME = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(?:(:\d\d)(?:\.(\d+))?)?)?$/;
const UTC_INSTANT = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(\.\d+)?Z$/;

const toSeconds = (ms: number): string => new Date(ms).toISOString().slice(0, 19);

function offsetAt(ms: number, timeZone: string | undefined): number {
  const text = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" }).format(ms);
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT([+-])(\d\d):(\d\d)(?::(\d\d))?/.exec(text) ?? [];
  return (sign === "-" ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** An instant as clocks in the zone show it, to its last digit. Any other text stays as it is. */
export function wallTimeOf(instant: string, zone: string | undefined): string {
  const [, whole, fraction = ""] = UTC_INSTANT.exec(instant) ?? [];
  const ms = Date.parse(`${whole}Z`);
  if (Number.isNaN(ms)) return instant;
  const shown = toSeconds(ms + offsetAt(ms, zone)).replace("T", " ") + fraction.replace(/\.?0*$/, "");
  return shown.replace(/(\d\d:\d\d):00$/, "$1");
}

/** Nothing for a text that is no date and time. Its `instant` is undefined where the clocks skip it. */
function readWallTime(typed: string, zone: string | undefined): { instant: string | undefined } | undefined {
  const [, date, time, seconds = ":00", fraction = ""] = WALL_TIME.exec(typed.trim()) ?? [];
  const whole = `${date}T${time ?? "00:00"}${seconds}`;
  const wall = Date.parse(`${whole}Z`);
  // `Date.parse` takes 30 February for a day in March.
  if (Number.isNaN(wall) || toSeconds(wall) !== whole) return undefined;
  const offsets = [offsetAt(wall - DAY_MS, zone), offsetAt(wall + DAY_MS, zone)];
  // A date alone means the start of its day, also where the clocks skip midnight.
  const offset = offsets.find((one) => offsetAt(wall - one, zone) === one) ?? (time ? undefined : offsets[0]);
  return { instant: offset === undefined ? undefined : `${toSeconds(wall - offset)}.${fraction.padEnd(3, "0")}Z` };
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
