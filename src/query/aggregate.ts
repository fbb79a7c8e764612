import type { SQL } from "drizzle-orm";
import { asStored } from "../model/graph/as-stored.ts";
import type { Field } from "../model/graph/field.ts";
import { fieldOf, type Kind } from "../model/graph/kind.ts";
import { LIMITS } from "../model/limits.ts";
import { invalidQuery } from "../model/problem.ts";
import { unknownNameMessage } from "../model/unknown-name.ts";
import { BIGINT, decimalType } from "../model/values/number.ts";
import { DATE } from "../model/values/time.ts";
import type { ValueType } from "../model/values/value-type.ts";
import { groupedField } from "./conditions/json-keys.ts";
import { isOrdered } from "./conditions/operators.ts";
import { planWhere } from "./conditions/where.ts";
import { packCursor, unpackCursor } from "./cursor.ts";
import { leadsToField, resolvePath, splitAtJson, storedPath } from "./field-path.ts";
import {
  FLAG,
  inTimeZone,
  MATCH_OPTIONS,
  NAMES,
  type Options,
  option,
  PAGE_OPTIONS,
  planMatch,
  planPaging,
  type QuerySubject,
  wholeNumber,
} from "./options.ts";
import type { Condition, FieldPath, Match, SortKey } from "./plan.ts";
import { type Fill, planFill } from "./reports/fill.ts";
import { resolveGroupPath } from "./reports/group-paths.ts";
import { sortKeys } from "./sort.ts";

const COUNT: ValueType = { ...BIGINT, decode: Number };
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
export const AGGREGATE_OPTIONS = [
  ...MATCH_OPTIONS,
  ...PAGE_OPTIONS,
  ...AGGREGATE_FUNCTIONS,
  "groupBy",
  "fill",
  "having",
  "sort",
];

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

export interface AggregatePlan {
  readonly match: Match;
  readonly terms: readonly AggregateTerm[];
  /** Gives the name of the zone that instants are put into buckets by, or null. */
  readonly timeZone: SQL | undefined;
  readonly fill: Fill | undefined;
  readonly groups: Kind;
  readonly having: Condition;
  readonly sort: readonly SortKey[];
  readonly offset: number;
  readonly limit: number;
  readonly count: boolean;
}

export function planAggregate(subject: QuerySubject, options: Options): AggregatePlan {
  const terms = planTerms(subject.kind, options);
  const groups = groupsKind(subject.kind, terms);
  const byGroup = terms
    .filter((term) => term.role === "group")
    .flatMap((term) => sortKeys(groups, [labelOf(term.role, term.requested.name)]));
  const sort = [...sortKeys(groups, option(options, "sort", NAMES) ?? []), ...byGroup];
  const paging = planPaging(options);
  const { operatorSet } = inTimeZone(subject, options);
  const match = planMatch(subject, options);
  return {
    ...paging,
    match,
    terms,
    timeZone: operatorSet.timeZone,
    fill: option(options, "fill", FLAG) ? planFill(terms, match, operatorSet.timeZone) : undefined,
    groups,
    having: planWhere(groups, options.having, { ...operatorSet, literal: true }, ["having"]),
    sort,
    offset:
      options.cursor == null
        ? paging.offset
        : unpackCursor(purposeOf(groups, sort), options.cursor, wholeNumber(0, 2 ** 31)),
  };
}

/** Every page computes all the groups anyway, so a cursor is just a count of those already seen. */
export function nextGroupsCursor({ groups, sort, offset, limit }: AggregatePlan): string {
  return packCursor(purposeOf(groups, sort), offset + limit);
}

function purposeOf(groups: Kind, sort: readonly SortKey[]): string {
  return [groups.prefix, "groups", ...sort.map((key) => `${key.descending}${key.name}`)].join();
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

/** What `having` and `sort` call a term. `count` is always the size of the group. */
function labelOf(role: AggregateTerm["role"], name: string): string {
  return role === "group" && name !== "count" ? name : `${role}.${name}`;
}

/** The groups as a kind whose fields are the terms, so that `having` is a `where`, and `sort` a sort, like any other. */
export function groupsKind(kind: Kind, terms: readonly AggregateTerm[]): Kind {
  const id = fieldOf(kind, "id");
  const fields: Field[] = [
    { ...id, name: "count", column: "count", type: COUNT },
    ...terms.map(({ role, name, requested, type }, at) => {
      const column = `~${at}`;
      // A formula marks a key of a JSON field, which is compared as whatever it holds.
      const key: Partial<Field> =
        requested.field.formula && role === "group" ? { formula: (read) => read(column) } : {};
      const stored = { ...id, ...key, name: labelOf(role, name), column, type: asStored(type), nullable: true };
      return {
        ...stored,
        name: labelOf(role, requested.name),
        type,
        stored,
        conversion: type.stored && requested.field.conversion,
      };
    }),
  ];
  return { ...kind, fields: new Map(fields.map((field) => [field.name, field])), relations: new Map() };
}
