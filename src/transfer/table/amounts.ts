import { quote } from "../../model/problem.ts";
import { InvalidValue } from "../../model/values/value-type.ts";

// What a spreadsheet writes around a number that is formatted as money or as a percentage.

const CURRENCY = /[A-Z]{0,3}\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč|Ft|lei|Fr\.?|円/u.source;
const ONLY_CURRENCY = new RegExp(`^(?:${CURRENCY})$`, "u");
const BEFORE = new RegExp(`^([-−–+(]?)\\s*(${CURRENCY}|%)\\s*(.*)$`, "u");
const AFTER = new RegExp(`^(.*?)\\s*(${CURRENCY}|%)\\s*([)-]?)$`, "u");
/** Longer text is no amount, and need not be searched. */
const LONGEST = 100;

let codes: ReadonlySet<string> | undefined;

const isCode = (text: string): boolean => /^[A-Z]{3}$/.test(text);

export function isCurrency(text: string): boolean {
  if (!isCode(text)) return ONLY_CURRENCY.test(text);
  codes ??= new Set(Intl.supportedValuesOf("currency"));
  return codes.has(text);
}

/** The number as it is written, and its currency or percent sign. */
export function splitAmount(text: string): { number: string; unit?: string | undefined } {
  if (/^-?[\d.,]*\d$/.test(text) || text.length > LONGEST) return { number: text };
  const [, before = "", unit, after = ""] = BEFORE.exec(text) ?? AFTER.exec(text) ?? [];
  const isUnit = unit !== undefined && (unit === "%" || isCurrency(unit));
  const number = isUnit ? before + after : text;
  // An accountant writes a dash for nothing, and in `12,-` for no cents.
  return {
    number: /^[-–—]$/.test(number) ? "0" : number.replace(/[.,][-–—]{1,2}$/, ""),
    unit: isUnit ? unit : undefined,
  };
}

/** Holds the cells of a column to one unit, since nothing here converts between them. */
export class ColumnUnit {
  readonly #seen = new Set<string>();
  /** Beside `15%`, a bare 15 could be either. */
  #hasBareAboveOne = false;
  readonly #stated: string | undefined;

  constructor(stated: string | undefined) {
    this.#stated = stated;
    if (stated && isCurrency(stated)) this.#seen.add(stated);
  }

  /** What is wrong with this cell, given those before it. */
  check(cell: string, number: string, unit: string | undefined): InvalidValue | undefined {
    if (unit === undefined) this.#hasBareAboveOne ||= Math.abs(Number(number)) > 1;
    else if (!this.#seen.has(unit)) {
      const other = [...this.#seen].find((seen) => !isSameCurrency(seen, unit) || this.#areTwoDollars(seen, unit));
      if (other)
        return new InvalidValue(`${quote(cell)} is in ${unit}, but its column is in ${other}. Convert it to one unit.`);
      this.#seen.add(unit);
    }
    const isInDoubt =
      this.#hasBareAboveOne && this.#seen.has("%") && (unit !== undefined || Math.abs(Number(number)) > 1);
    return isInDoubt
      ? new InvalidValue("Its column has numbers both with and without %. Write all in one way.")
      : undefined;
  }

  /** A spreadsheet writes `CA$` to tell that from the `$` beside it. Only a heading can say that they are one. */
  #areTwoDollars(...units: string[]): boolean {
    const isStated = this.#stated !== undefined && isCurrency(this.#stated) && this.#stated !== "$";
    return !isStated && units.includes("$") && !units.includes("US$") && !units.includes("USD");
  }
}

/** `$` may be `USD` or `US$`, but `CAD` is neither. */
export function isSameCurrency(a: string, b: string): boolean {
  const isSignOf = (sign: string, currency: string): boolean => {
    if (!isCode(currency)) return /^\p{Sc}$/u.test(sign) && currency.endsWith(sign);
    const format = new Intl.NumberFormat("en", { style: "currency", currency, currencyDisplay: "narrowSymbol" });
    const own = format.formatToParts(1).find(({ type }) => type === "currency")?.value;
    return [own, `${own}.`, `${currency.slice(0, 1)}${own}`, `${currency.slice(0, 2)}${own}`].includes(sign);
  };
  return isSignOf(a, b) || isSignOf(b, a);
}
