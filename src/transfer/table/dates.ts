import type { Notation } from "./ambiguous-values.ts";

const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const PARTS =
  /^([a-z]{3,9}|\d{1,4})(?:st|nd|rd|th)?[-/., ]{1,2}([a-z]{3,9}|\d\d?)(?:st|nd|rd|th)?[-/., ]{1,2}(\d{1,4})\.?$/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)$/;
const CLOCK = /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:\s*([ap])\.?m\.?)?$/i;
const WITH_CLOCK =
  /^(.{6,40}?)(?:T|,? +)(\d\d?:\d\d[\d:.,]*(?:\s?[ap]\.?m\.?)?) ?(?:((?:UTC|GMT)? ?[+-]\d[\d:]{0,4})(?: \([a-z ]{2,50}\))?|([a-z]{1,5}))?$/i;
const OFFSET = /^(?:UTC|GMT)? ?([+-])(\d\d?)(?::?(\d\d))?$/i;

const pad = (number: number, length = 2): string => String(number).padStart(length, "0");

/** A year of two digits is the first from `firstYear` on that ends in them. */
export function fullYear(year: string, firstYear: number): number {
  return year.length === 4 ? Number(year) : firstYear + ((Number(year) + 100 - (firstYear % 100)) % 100);
}

export function dates(firstYear: number): Notation {
  return {
    parameter: "dateOrder",
    conventions: ["dmy", "mdy", "ymd"],
    read: (text, convention) => {
      const parts = partsOf(text);
      const order = fixedOrder(parts) ?? convention;
      const [year = "", month = "", day = ""] = [..."ymd"].map((letter) => parts[order.indexOf(letter)]);
      if (!/^(\d\d){1,2}$/.test(year) || !/^\d\d?$/.test(day)) return undefined;
      const monthNumber = Number(month) || MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
      const date = `${pad(fullYear(year, firstYear), 4)}-${pad(monthNumber)}-${pad(Number(day))}`;
      return new Date(date).toJSON()?.startsWith(date) ? date : undefined;
    },
  };
}

function partsOf(text: string): string[] {
  return (PARTS.exec(text.replace(WEEKDAY, "")) ?? COMPACT.exec(text))?.slice(1) ?? [];
}

/** A full year in front, or a month's name, leaves only one way to read a date. */
function fixedOrder([first = "", second = ""]: readonly string[]): string | undefined {
  return /^\d{4}$/.test(first) ? "ymd" : /^\D/.test(first) ? "mdy" : /^\D/.test(second) ? "dmy" : undefined;
}

export function lacksCentury(text: string): boolean {
  const parts = partsOf(text);
  return parts.length > 0 && !parts.some((part) => /^\d{4}$/.test(part));
}

/** Splits a date from the time of day and the zone that may follow it. */
export function splitInstant(text: string): { day: string; clock?: string | undefined; zone?: string | undefined } {
  const [, day = text, clock, offset, name] = WITH_CLOCK.exec(text) ?? [];
  return { day, clock: clock && readClock(clock), zone: offset ?? name };
}

/** `GMT+2` as `+02:00`. Nothing for an abbreviation such as `EDT`. */
export function offsetOf(zone: string): string | undefined {
  if (/^(Z|UTC|GMT)$/i.test(zone)) return "Z";
  const [, sign, hours, minutes = "00"] = OFFSET.exec(zone) ?? [];
  return sign && `${sign}${pad(Number(hours))}:${minutes}`;
}

/** `9:05 PM` as `21:05:00`. Other text is passed on, for the schema to refuse. */
export function readClock(text: string): string {
  const [, hours, minutes, seconds = "00", fraction, half] = CLOCK.exec(text) ?? [];
  if (hours === undefined || (half && Number(hours) > 12)) return text;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return `${pad(hour)}:${minutes}:${seconds}${fraction ? `.${fraction}` : ""}`;
}
