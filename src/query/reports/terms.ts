import { asStored } from "../../model/graph/as-stored.ts";
import type { Field } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { LIMITS } from "../../model/limits.ts";
import { invalidQuery } from "../../model/problem.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { BIGINT, decimalType } from "../../model/values/number.ts";
import { DATE } from "../../model/values/time.ts";
import type { ValueType } from "../../model/values/value-type.ts";
import { groupedField } from "../conditions/json-keys.ts";
import { isOrdered } from "../conditions/operators.ts";
import { leadsToField, resolvePath, splitAtJson, storedPath } from "../field-path.ts";
import { NAMES, type Options, option } from "../options.ts";
import type { FieldPath } from "../plan.ts";
import { resolveGroupPath } from "./group-paths.ts";

export const COUNT: ValueType = { ...BIGINT, decode: Number };
const DECIMAL = decimalType();
const hasExtremes = (type: ValueType): boolean =>
  isOrdered(type) && !["boolean", "uuid", "id"].includes(asStored(type).name);

/** Each gives the type of its result for a field that it applies to. */
const FUNCTIONS = {
  sum: (type) => (type.numeric ? DECIMAL : undefined),
  avg: (type) => (type.numeric ? DECIMAL : undefined),
  min: (type) => (hasExtremes(type) ? type : undefined),
  max: (type) => (hasExtremes(type) ? type : undefined),
  countDistinct: () => COUNT,
} satisfies Record<string, (type: ValueType) => ValueType | undefined>;

export type AggregateFunction = keyof typeof FUNCTIONS;
export const AGGREGATE_FUNCTIONS = Object.keys(FUNCTIONS) as AggregateFunction[];

const BUCKETS = ["year", "month", "week", "day"];

/** One value of a group: what it is grouped by, or what is computed over it. */
export interface AggregateTerm extends FieldPath {
  readonly role: "group" | AggregateFunction;
  /** In the stored names: `orderedOn.year`, `freight`. */
  readonly name: string;
  /** The name and the field that the caller knows it by. */
  readonly requested: { readonly name: string; readonly field: Field };
  readonly bucket?: string | undefined;
  readonly type: ValueType;
}

export function planTerms(kind: Kind, options: Options): AggregateTerm[] {
  const names = (parameter: string): string[] => {
    const given = [...new Set(option(options, parameter, NAMES))];
    if (given.length > LIMITS.aggregateFields)
      throw invalidQuery(parameter, `Must name at most ${LIMITS.aggregateFields} fields.`);
    return given;
  };
  const measures = AGGREGATE_FUNCTIONS.flatMap((role) =>
    names(role).map((name): AggregateTerm => {
      const path = resolvePath(kind, name, role, (field) => FUNCTIONS[role](field.type) !== undefined);
      const { field } = path;
      return { ...storedPath(path), role, requested: { name, field }, type: FUNCTIONS[role](field.type) as ValueType };
    }),
  );
  return [...names("groupBy").map((name) => groupTerm(kind, name)), ...measures];
}

function groupTerm(kind: Kind, name: string): AggregateTerm {
  const key = splitAtJson(kind, name);
  if (key) {
    if (key.keys.length > LIMITS.nesting) throw invalidQuery("groupBy", `May name at most ${LIMITS.nesting} keys.`);
    const { via, field: holder } = resolveGroupPath(kind, key.toField, () => true);
    const field = groupedField({ field: holder, keys: key.keys });
    return { ...storedPath({ via, field }), role: "group", requested: { name, field }, type: field.type };
  }
  const [, dated = "", bucket = ""] = /^(.*)\.(.*)$/.exec(name) ?? [];
  // `customer.year` is a field of the customer, and `orderedOn.year` a bucket.
  if (!leadsToField(kind, dated)) {
    const path = resolveGroupPath(kind, name, (field) => isOrdered(field.type));
    return { ...storedPath(path), role: "group", requested: { name, field: path.field }, type: path.field.type };
  }
  const path = resolveGroupPath(kind, dated, ({ type }) => type.name === "date" || type.name === "instant");
  if (!BUCKETS.includes(bucket)) throw invalidQuery("groupBy", unknownNameMessage("bucket", bucket, BUCKETS));
  const stored = storedPath(path);
  const requested = { name, field: path.field };
  return { ...stored, role: "group", name: `${stored.name}.${bucket}`, requested, bucket, type: DATE };
}
