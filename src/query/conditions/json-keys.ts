import { type SQL, sql } from "drizzle-orm";
import * as v from "valibot";
import { asStored } from "../../model/graph/as-stored.ts";
import type { Field } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { invalidQuery } from "../../model/problem.ts";
import { arrayLiteral, arrayOf } from "../../model/values/array.ts";
import { JSON_VALUE } from "../../model/values/json.ts";
import { BOOLEAN, decimalType } from "../../model/values/number.ts";
import { isStorable, TEXT, UNSTORABLE_TEXT } from "../../model/values/text.ts";
import type { ValueType } from "../../model/values/value-type.ts";
import { splitPath } from "../field-path.ts";
import type { Operator } from "./operators.ts";

// A key of a JSON field has no type of its own. A query reads it as a field of the type that it compares it with, which
// is null where the key holds anything else.

/** `profile.address.city`. A number among the keys is also a place in an array. */
export interface JsonKey {
  readonly field: Field;
  readonly keys: readonly string[];
}

export function jsonKeyOf(kind: Kind, name: string): JsonKey | undefined {
  // Among an aggregate's groups, a key that they are grouped by is a field of its own.
  const grouped = kind.fields.get(name);
  if (grouped?.formula && grouped.type.name === "json") return { field: grouped, keys: [] };
  const [head, rest] = splitPath(name);
  const field = kind.fields.get(head);
  return field?.type.name === "json" && rest ? { field, keys: rest.split(".") } : undefined;
}

const DECIMAL = decimalType();
const NUMBER = { ...DECIMAL, operand: v.union([v.pipe(v.number(), v.finite()), DECIMAL.schema], "Must be a number.") };

const when = (json: SQL, type: string, value: SQL): SQL =>
  sql`(case when jsonb_typeof(${json}) = ${sql.raw(`'${type}'`)} then ${value} end)`;

const READINGS = {
  string: { type: TEXT, read: (json) => when(json, "string", sql`${json} #>> '{}'`) },
  number: { type: NUMBER, read: (json) => when(json, "number", sql`${json}::numeric`) },
  boolean: { type: BOOLEAN, read: (json) => when(json, "boolean", sql`${json}::boolean`) },
  object: { type: JSON_VALUE, read: (json) => sql`nullif(${json}, 'null')` },
  array: {
    type: arrayOf(JSON_VALUE),
    read: (json) => sql`array(select jsonb_array_elements(${when(json, "array", json)}))`,
  },
} satisfies Record<string, { type: ValueType; read(json: SQL): SQL }>;

type Reading = keyof typeof READINGS;

/** The key as a stored field of one type. `parameter` is where it was named. */
function fieldFor({ field, keys }: JsonKey, reading: Reading, parameter: string): Field {
  if (!keys.every(isStorable)) throw invalidQuery(parameter, UNSTORABLE_TEXT);
  const stored = asStored(field);
  const { type, read } = READINGS[reading];
  return {
    ...stored,
    ...{ name: [stored.name, ...keys].join("."), type, schema: type.schema, nullable: true, index: undefined },
    formula: (column) => read(sql`(${column(stored.column)} #> ${arrayLiteral(keys)}::text[])`),
  };
}

/** The key as the operand has it, or failing that as the operator needs it. */
export function comparedField(key: JsonKey, operator: Operator | undefined, sample: unknown, parameter: string): Field {
  const readings = [typeof sample, ...Object.keys(READINGS)].filter((name): name is Reading => name in READINGS);
  return fieldFor(key, readings.find((name) => operator?.operand(READINGS[name].type)) ?? "object", parameter);
}

/** The key with whatever it holds. JSON's null is no value. */
export function groupedField(key: JsonKey): Field {
  return fieldFor(key, "object", "groupBy");
}

/** Numbers come first, then text, then booleans, and then the rest, in either direction. */
export function sortedFields(key: JsonKey): Field[] {
  return (["number", "string", "boolean"] as const).map((reading) => fieldFor(key, reading, "sort"));
}
