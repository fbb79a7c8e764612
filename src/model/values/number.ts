import * as v from "valibot";
import { LIMITS } from "../limits.ts";
import { InvalidValue, schemaFrom, type ValueType, VERBATIM } from "./value-type.ts";

const DECIMAL = /^([+-]?)(\d+)(?:\.(\d+))?$/;
/** Any decimal of this many digits survives the trip through a double. */
const EXACT_DIGITS = 15;
const INEXACT = new InvalidValue("A JSON number can't hold this exactly. Send it as a string.");

export const BOOLEAN: ValueType = {
  name: "boolean",
  sql: "boolean",
  schema: v.boolean("Must be true or false."),
  // A form's checkbox sends `on`, Python `True`, and PHP `1`.
  fromText: (text) => /^(true|on|1)$/i.test(text) || (/^(false|off|0)$/i.test(text) ? false : text),
  decode: (text) => text.startsWith("t"),
  encode: String,
};

const AS_NUMBER: Pick<ValueType, "fromText" | "decode" | "encode"> = {
  fromText: (text) => (/^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text) ? Number(text) : text),
  decode: Number,
  encode: String,
};

export const SMALLINT = integerType("smallint");
export const INTEGER = integerType("integer");

function integerType(sql: "smallint" | "integer"): ValueType {
  const max = sql === "smallint" ? 2 ** 15 - 1 : 2 ** 31 - 1;
  const message = `Must be a whole number from ${-max - 1} to ${max}.`;
  const schema = v.pipe(v.number(message), v.integer(message), v.minValue(-max - 1, message), v.maxValue(max, message));
  return { ...AS_NUMBER, name: "integer", sql, schema, numeric: { scale: 0 } };
}

export function floatType(sql: "real" | "double precision"): ValueType {
  const narrow = sql === "real" ? Math.fround : Number;
  const fits = (value: number): boolean => Number.isFinite(narrow(value)) && (value === 0 || narrow(value) !== 0);
  const schema = v.pipe(v.number("Must be a number."), v.check(fits, `Is out of range for the type ${sql}.`));
  return { ...AS_NUMBER, name: "float", sql, schema, numeric: { scale: 0 } };
}

export const BIGINT: ValueType = {
  ...VERBATIM,
  name: "bigint",
  sql: "bigint",
  numeric: { scale: 0 },
  schema: schemaFrom((input) => {
    const text = parseDecimal(input);
    if (text === INEXACT && !hasFraction(input)) return text;
    const whole = typeof text === "string" && /^-?\d+$/.test(text);
    if (whole && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return text;
    return new InvalidValue("Must be a whole number that fits in 64 bits.");
  }),
};

export function decimalType(precision?: number, scale = 0): ValueType {
  const operand = schemaFrom(parseDecimal);
  const schema = precision === undefined ? operand : schemaFrom((input) => parseForColumn(input, precision, scale));
  return {
    ...VERBATIM,
    name: "decimal",
    sql: "numeric",
    schema,
    operand,
    precision,
    numeric: { scale },
    normalize: withoutTrailingZeros,
  };
}

const hasFraction = (input: unknown): input is number => Number.isFinite(input) && !Number.isInteger(input);

/** A number that is not exact is to be sent as a string only if the column would take that. */
function parseForColumn(input: unknown, precision: number, scale: number): string | InvalidValue {
  const text = parseDecimal(input);
  if (text !== INEXACT) return fitToColumn(text, precision, scale);
  if (!Number.isFinite(input))
    return new InvalidValue(`${INEXACT.message.slice(0, -1)}, with at most ${scale} decimal places.`);
  const number = input as number;
  const asString = fitToColumn(
    hasFraction(number) ? withoutExponent(number) : String(BigInt(number)),
    precision,
    scale,
  );
  if (typeof asString === "string") return INEXACT;
  const rounded = fitToColumn(parseDecimal(number.toFixed(Math.min(scale, 100))), precision, scale);
  return typeof rounded === "string"
    ? new InvalidValue(`${asString.message} Round it, and send "${rounded}".`)
    : asString;
}

function withoutTrailingZeros(decimal: string): string {
  return decimal.includes(".") ? decimal.replace(/\.?0*$/, "") : decimal;
}

function parseDecimal(input: unknown): string | InvalidValue {
  if (typeof input === "number") return isExact(input) ? parseDecimal(withoutExponent(input)) : INEXACT;
  const [text, sign, whole, fraction] =
    (["string", "bigint"].includes(typeof input) && DECIMAL.exec(String(input))) || [];
  if (text === undefined || whole === undefined) return new InvalidValue('Must be a decimal number, such as "12.50".');
  if (whole.length + (fraction?.length ?? 0) > LIMITS.decimalDigits)
    return new InvalidValue(`Must have at most ${LIMITS.decimalDigits} digits.`);
  const digits = `${whole.replace(/^0+(?=\d)/, "")}${fraction === undefined ? "" : `.${fraction}`}`;
  return sign === "-" && /[1-9]/.test(digits) ? `-${digits}` : digits;
}

function isExact(value: number): boolean {
  if (Number.isInteger(value)) return Number.isSafeInteger(value);
  return Number.isFinite(value) && Number(value.toPrecision(EXACT_DIGITS)) === value;
}

function withoutExponent(value: number): string {
  const [, sign, first, rest = "", exponent] = /^(-?)(\d)(?:\.(\d+))?e-(\d+)$/.exec(String(value)) ?? [];
  return exponent === undefined ? String(value) : `${sign}0.${"0".repeat(Number(exponent) - 1)}${first}${rest}`;
}

/** Pads to the column's scale. It refuses what Postgres would round. */
function fitToColumn(text: string | InvalidValue, precision: number, scale: number): string | InvalidValue {
  if (text instanceof InvalidValue) return text;
  const [whole = "", fraction = ""] = text.split(".");
  if (/[1-9]/.test(fraction.slice(scale))) return new InvalidValue(`Must have at most ${scale} decimal places.`);
  if (whole.replace(/^-?0?/, "").length > precision - scale) {
    return new InvalidValue(`Must have at most ${precision - scale} digits before the decimal point.`);
  }
  return scale === 0 ? whole : `${whole}.${fraction.slice(0, scale).padEnd(scale, "0")}`;
}
