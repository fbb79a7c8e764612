import type { PgColumn } from "drizzle-orm/pg-core";
import { quoteName } from "../storage/sql-names.ts";
import { arrayOf } from "./array.ts";
import { JSON_VALUE } from "./json.ts";
import { BIGINT, BOOLEAN, decimalType, floatType, INTEGER, SMALLINT } from "./number.ts";
import { boundedText, enumType, TEXT, UUID } from "./text.ts";
import { DATE, instantType, timeType } from "./time.ts";
import type { ValueType } from "./value-type.ts";

/** What Drizzle's column classes add to `PgColumn`; `columnType` tells which of these a column has. */
interface ColumnDetails {
  readonly length?: number;
  readonly precision?: number;
  readonly scale?: number;
  readonly withTimezone?: boolean;
  readonly baseColumn?: PgColumn;
  readonly enum?: { readonly enumName: string; readonly schema?: string };
}

export const SUPPORTED_COLUMNS =
  "text, varchar, char, pgEnum, uuid, boolean, smallint, integer, bigint, numeric, real, doublePrecision, " +
  "date, time, timestamp, jsonb, a one-dimensional array of any of these, or ref()";

/** Every entity has three of these. */
const STAMP = instantType(true, 3);

/** Gives nothing for a column type that isn't supported. */
export function typeOfColumn(column: PgColumn & ColumnDetails): ValueType | undefined {
  if (column.enumValues?.length) {
    const sql = column.enum && [column.enum.schema ?? "public", column.enum.enumName].map(quoteName).join(".");
    return enumType(column.enumValues, sql ?? "text");
  }
  switch (column.columnType) {
    case "PgText":
    case "PgVarchar":
      return column.length === undefined ? TEXT : boundedText(column.length, "text");
    case "PgChar":
      return boundedText(column.length ?? 1, "bpchar");
    case "PgUUID":
      return UUID;
    case "PgBoolean":
      return BOOLEAN;
    case "PgSmallInt":
      return SMALLINT;
    case "PgInteger":
      return INTEGER;
    case "PgBigInt53":
    case "PgBigInt64":
      return BIGINT;
    case "PgNumeric":
    case "PgNumericNumber":
    case "PgNumericBigInt":
      return decimalType(column.precision, column.scale);
    case "PgReal":
      return floatType("real");
    case "PgDoublePrecision":
      return floatType("double precision");
    case "PgDate":
    case "PgDateString":
      return DATE;
    case "PgTime":
      return column.withTimezone ? undefined : timeType(column.precision);
    case "PgTimestamp":
    case "PgTimestampString":
      if (column.withTimezone && column.precision === 3) return STAMP;
      return instantType(column.withTimezone === true, column.precision);
    case "PgJsonb":
      return JSON_VALUE;
    case "PgArray": {
      const element = column.baseColumn && typeOfColumn(column.baseColumn);
      return element && element.name !== "array" ? arrayOf(element) : undefined;
    }
    default:
      return undefined;
  }
}
