import { format } from "numfmt";
import { instantsAt } from "../model/local-time.ts";
import { isDate } from "../model/values/time.ts";
import type { Cell } from "../transfer/table/table.ts";
import type { NumberFormat } from "./parts/styles.ts";

const DAY = 86_400_000;
/** The days from the start of the usual calendar to the start of the one from 1904. */
const DAYS_TO_1904 = 1_462;
/** The day after 31 December 9999. */
const END_OF_CALENDAR = 2_958_466;
/** A smaller number that is shown as a time is a sum of times. A larger one is a date whose day is not shown. */
const LONGEST_DURATION = 366;

/** A sheet keeps dates, times and durations as numbers of days. Only the format tells them from other numbers. */
export function numberCell(value: number, numberFormat: NumberFormat, is1904: boolean): Cell {
  const { code, shows, timeZone } = numberFormat;
  if (shows === "general" || shows === "text") return value;
  if (shows === "number")
    return {
      value,
      // Most fields never ask for it.
      get shown() {
        return format(code, value).trim();
      },
    };
  const days = Math.round(value * DAY) / DAY;
  const serial = is1904 ? days + DAYS_TO_1904 : days;
  if (Math.abs(serial) >= END_OF_CALENDAR) return "#NUM!";
  const hasNoDay = shows === "date" ? serial >= 0 && serial < 1 : shows === "duration" || days < LONGEST_DURATION;
  if (hasNoDay) return (days < 0 ? "-" : "") + written("[hh]:mm:ss.000", Math.abs(days));
  const local = written("yyyy-mm-dd hh:mm:ss.000", serial);
  if (!timeZone) return local.replace(/ 00:00:00$/, "");
  const [instant, second] = isDate(local.slice(0, 10)) ? instantsAt(local.replace(" ", "T"), timeZone) : [];
  return instant && !second ? instant : `${local} ${timeZone}`;
}

const written = (code: string, days: number): string => format(code, days).replace(/\.000$/, "");
