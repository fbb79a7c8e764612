import type { SQL } from "drizzle-orm";
import { asStored } from "../model/graph/as-stored.ts";
import type { Field } from "../model/graph/field.ts";
import { fieldOf, type Kind } from "../model/graph/kind.ts";
import { planWhere } from "./conditions/where.ts";
import { packCursor, unpackCursor } from "./cursor.ts";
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
import type { Condition, Match, SortKey } from "./plan.ts";
import { type Fill, planFill } from "./reports/fill.ts";
import { AGGREGATE_FUNCTIONS, type AggregateTerm, COUNT, planTerms } from "./reports/terms.ts";
import { sortKeys } from "./sort.ts";

export const AGGREGATE_OPTIONS = [
  ...MATCH_OPTIONS,
  ...PAGE_OPTIONS,
  ...AGGREGATE_FUNCTIONS,
  "groupBy",
  "fill",
  "having",
  "sort",
];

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
