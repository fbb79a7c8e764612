import type { Notation } from "./ambiguous-values.ts";
import type { FormattedNumber } from "./table.ts";

const NEGATIVE = /^[-−–](.+)$|^\((.+)\)$|^(.+)-$/;

/** Groups are of three digits, or in India of two before the last three, and all have the same separator. */
function pattern(decimal: string, grouping: string): RegExp {
  const grouped = `[1-9]\\d{0,2}([${grouping}'’ \\u00a0\\u202f\\u2009])(?:(?:\\d{3}\\2)*|(?:\\d{2}\\2)*)\\d{3}`;
  return new RegExp(`^(\\d*|${grouped})(?:[${decimal}](\\d*))?(e[+-]?\\d+)?$`, "i");
}

const PATTERNS: Readonly<Record<string, RegExp>> = { point: pattern(".", ","), comma: pattern(",", ".") };

export const NUMBERS: Notation = {
  parameter: "decimal",
  conventions: Object.keys(PATTERNS),
  read: (text, convention) => {
    if (/^\d+$/.test(text)) return text;
    const negated = NEGATIVE.exec(text)?.slice(1).join("");
    const [, whole = "", separator, fraction = "", exponent = ""] =
      PATTERNS[convention]?.exec(negated ?? text.replace(/^\+/, "")) ?? [];
    if ((whole === "" && fraction === "") || (separator && exponent)) return undefined;
    return `${negated ? "-" : ""}${whole.replace(/\D/g, "") || "0"}${fraction && `.${fraction}`}${exponent}`;
  },
};

/** Writes out an exponent. A spreadsheet rounds to fit one, so it gives nothing unless the digits reach the `scale`. */
export function withoutExponent(number: string, scale: number): string | undefined {
  const [, sign = "", whole = "", fraction = "", exponent] = /^(-?)(\d+)\.?(\d*)e([+-]?\d{1,3})$/i.exec(number) ?? [];
  if (exponent === undefined) return /e/i.test(number) ? undefined : number;
  const places = fraction.length - Number(exponent);
  if (places < scale) return undefined;
  const digits = (whole + fraction).padStart(places + 1, "0");
  return places === 0 ? sign + digits : `${sign}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** How close to a round number noise is, as a share of that number's last place. */
const NOISE = 1e-6;

/**
 * Binary arithmetic leaves noise: `=100.1-100` gives 0.09999999999999432. Noise fills all of a double's digits, and lies
 * very close to the number as the format shows it, or as a field of this `scale` holds it. No other digit is rounded away.
 */
export function withoutNoise(cell: number | FormattedNumber, scale?: number): number {
  const value = typeof cell === "number" ? cell : cell.value;
  if (Number(value.toPrecision(14)) === value) return value;
  // What the field can hold may have been typed.
  if (scale !== undefined && Number(value.toFixed(Math.min(scale, 100))) === value) return value;
  for (const places of [typeof cell === "number" ? undefined : placesIn(cell.shown), scale]) {
    if (places === undefined) continue;
    const rounded = Number(value.toFixed(Math.min(places, 100)));
    // A small number is real, unless it is too small for the field.
    if (rounded === 0 && places !== scale) continue;
    if (Math.abs(value - rounded) < NOISE * 10 ** -places) return rounded;
  }
  return value;
}

/** Nothing for a format with an exponent, whose places are not the number's. */
function placesIn(shown: string): number | undefined {
  if (/\dE[+-]?\d/i.test(shown)) return undefined;
  return (/\d\.(\d+)/.exec(shown)?.[1]?.length ?? 0) + (shown.includes("%") ? 2 : 0);
}

/** A spreadsheet keeps 15 digits, so what a double has beyond those is noise from its arithmetic, or is lost. */
export function asSpreadsheetShows(number: number): string {
  const digits = Number(number.toPrecision(15)).toExponential();
  return Math.abs(number) < 1e15 ? (withoutExponent(digits, 0) ?? String(Number(digits))) : digits.toUpperCase();
}
