import { format, getFormatDateInfo, getFormatFromId, isDateFormat, isValidFormat, tokenize } from "numfmt";
import * as v from "valibot";
import { Problem } from "../../model/problem.ts";
import { TIME_ZONE } from "../../model/values/time-zone.ts";
import { isCurrency } from "../../transfer/table/amounts.ts";
import { type Part, tooLargeUnpacked } from "./archive.ts";
import { isTrue } from "./workbook.ts";
import { visitXml } from "./xml.ts";

/** What a cell's number format says about its value. */
export interface NumberFormat {
  /** The format as a spreadsheet writes it, such as `#,##0.00`. */
  readonly code: string;
  readonly shows: "general" | "text" | "number" | "date" | "time" | "duration";
  readonly currency?: string | undefined;
  /** The zone that a date's format names, as an export's does. */
  readonly timeZone?: string | undefined;
}

export interface Styles {
  formatOf(style: number): NumberFormat;
  /** Whether the cell's text was typed after an apostrophe, which a spreadsheet keeps in the style. */
  hasApostrophe(style: number): boolean;
}

const MOST_BYTES = 8 * 1024 * 1024;
/** Of those that a sheet uses. Excel allows a few hundred. */
const MOST_FORMATS = 1_000;
const LONGEST_CODE = 255;
/** Higher ids are the workbook's own. */
const LAST_BUILT_IN = 81;
const GENERAL: NumberFormat = { code: "General", shows: "general" };

export async function readStyles(part: Part | undefined): Promise<Styles> {
  const codes = new Map<number, string>();
  const formatIds: number[] = [];
  const withApostrophe = new Set<number>();
  if (part && part.size > MOST_BYTES) throw tooLargeUnpacked("A workbook's list of styles", MOST_BYTES);
  if (part)
    await visitXml(part, {
      open(element, { numFmtId = "0", formatCode = "", quotePrefix }, parent) {
        if (element === "numFmt" && parent === "numFmts") codes.set(Number(numFmtId), formatCode);
        if (element !== "xf" || parent !== "cellXfs") return;
        if (isTrue(quotePrefix)) withApostrophe.add(formatIds.length);
        formatIds.push(Number(numFmtId));
      },
    });
  const formats = new Map<number, NumberFormat>();
  return {
    hasApostrophe: (style) => withApostrophe.has(style),
    formatOf(style) {
      const id = formatIds[style] ?? 0;
      const known = formats.get(id);
      if (known) return known;
      if (formats.size >= MOST_FORMATS)
        throw new Problem("too_large", "The sheet has too many number formats. Save it as CSV.");
      const own = codes.get(id);
      const described = describe(own ?? (id <= LAST_BUILT_IN ? getFormatFromId(id) : ""));
      // A built-in format shows the currency of whoever opens the file.
      const found = own === undefined ? { ...described, currency: undefined } : described;
      formats.set(id, found);
      return found;
    },
  };
}

function describe(code: string): NumberFormat {
  if (/^(general)?$/i.test(code) || code.length > LONGEST_CODE || !isValidFormat(code)) return GENERAL;
  if (code === "@") return { code, shows: "text" };
  if (!isDateFormat(code)) return { code, shows: "number", currency: currencyIn(code) };
  const tokens = tokenize(code);
  if (tokens.some(({ type }) => type === "DURATION")) return { code, shows: "duration" };
  const { year, month, day, hours, seconds } = getFormatDateInfo(code);
  const hasDay = year || day || (month && !hours && !seconds);
  return { code, shows: hasDay ? "date" : "time", timeZone: timeZoneIn(code) };
}

/** A format can spell a currency in many ways. What it shows around a number is the same for all of them. */
function currencyIn(code: string): string | undefined {
  return format(code, 1)
    .split(/[\d\s()+-]+/)
    .map((word) => word.replace(/^[.,]/, ""))
    .find(isCurrency);
}

/** Spreadsheets save `"UTC"` in other spellings too, such as `\U\T\C`. */
function timeZoneIn(code: string): string | undefined {
  const name = /\s(UTC|[A-Za-z]+\/[\w/+-]+)$/.exec(format(code, 1))?.[1];
  return v.is(TIME_ZONE, name) ? name : undefined;
}
