import { sql } from "drizzle-orm";
import * as v from "valibot";
import { asStored } from "../model/graph/as-stored.ts";
import type { Field } from "../model/graph/field.ts";
import { type EntityKey, isToMany, type Kind } from "../model/graph/kind.ts";
import { LIMITS } from "../model/limits.ts";
import { invalidQuery, problemAt, quote } from "../model/problem.ts";
import { unknownNameMessage } from "../model/unknown-name.ts";
import { isRecord } from "../model/values/json.ts";
import { storableText } from "../model/values/text.ts";
import { TIME_ZONE } from "../model/values/time-zone.ts";
import type { Schema } from "../model/values/value-type.ts";
import type { OperatorSet } from "./conditions/operator-set.ts";
import { checkWords, planSearch, relevanceField, type Sought } from "./conditions/search.ts";
import { newConditionBudget, parseQueryValue, planWhere } from "./conditions/where.ts";
import { decodeCursor } from "./cursor.ts";
import { keyConditions } from "./key-conditions.ts";
import { type ListHolder, sortOfIncluded, sortOfPage } from "./list-order.ts";
import {
  ALWAYS,
  allOf,
  anyOf,
  type Condition,
  type Deleted,
  type ListPlan,
  type Match,
  type Selection,
} from "./plan.ts";
import { planSelection } from "./selection.ts";
import { planSort } from "./sort.ts";

/** A repository call's options before they are checked. */
export type Options = Readonly<Record<string, unknown>>;

/** What a query is about. */
export interface QuerySubject {
  /** The kind in whose names the query is written: the stored one, or the one that a client is shown. */
  readonly kind: Kind;
  /** The kind as the caller is shown it, if that is not `kind`. `lookup` looks only in its keys. */
  readonly shown?: Kind;
  /** The fields that `q` and `search` may look in. */
  readonly searched: readonly Field[];
  readonly ancestors: readonly EntityKey[];
  readonly operatorSet: OperatorSet;
  /** What narrows a list to the members of one entity's relation. */
  readonly within: Condition;
  /** That entity, if the caller may see the order of its list. */
  readonly orderedBy?: ListHolder | undefined;
}

export const FILTER_OPTIONS = ["where", "q", "search", "lookup", "timeZone"] as const;
export const MATCH_OPTIONS = [...FILTER_OPTIONS, "deleted"] as const;
export const SELECTION_OPTIONS = ["fields", "include", "lists", "counts"] as const;
export const PAGE_OPTIONS = ["limit", "cursor", "offset", "count"] as const;
export const LIST_OPTIONS = [...MATCH_OPTIONS, ...SELECTION_OPTIONS, ...PAGE_OPTIONS, "sort"] as const;

export function wholeNumber(min: number, max: number): Schema<number> {
  const message = `Must be a whole number from ${min} to ${max}.`;
  return v.pipe(v.number(message), v.integer(message), v.minValue(min, message), v.maxValue(max, message));
}

const NOT_NAMES = "Must be a name or an array of names.";
export const NAMES: Schema<string[]> = v.union(
  [v.pipe(v.string(), v.transform(Array.of<string>)), v.array(v.string())],
  NOT_NAMES,
);
export const FLAG: Schema<boolean> = v.boolean("Must be true or false.");
const PAGE_SIZE = wholeNumber(1, LIMITS.pageSize);
export const DELETED = v.picklist(["only", "include"], 'Must be "only" or "include".');
const INCLUDED_SIZE = wholeNumber(1, LIMITS.includedList);
const LISTS = v.custom<Options>(isRecord, "Must be an object, with a member for each included list that it shapes.");
const OFFSET = wholeNumber(0, LIMITS.offset);

/** Refuses an option that would otherwise be ignored, such as a condition given outside `where`. */
export function checkOptions(options: unknown, allowed: readonly string[]): Options {
  if (options === undefined) return {};
  if (!isRecord(options)) throw invalidQuery("", "The options must be an object.");
  const unknownName = Object.keys(options).find((name) => !allowed.includes(name));
  if (unknownName !== undefined) throw invalidQuery(unknownName, unknownNameMessage("option", unknownName, allowed));
  return options;
}

export function option<Output>(options: Options, name: string, schema: Schema<Output>): Output | undefined {
  return options[name] === undefined ? undefined : parseQueryValue(schema, options[name], name);
}

export function planDeleted(options: Options): Deleted {
  return option(options, "deleted", DELETED);
}

/** The subject with the zone that the query names, if it does. Access rules keep the tenant's. */
export function inTimeZone(subject: QuerySubject, options: Options): QuerySubject {
  const name = option(options, "timeZone", TIME_ZONE);
  return name ? { ...subject, operatorSet: { ...subject.operatorSet, timeZone: sql`${name}::text` } } : subject;
}

/** `also` is a condition that was planned elsewhere: an example's or a finder's. */
export function planMatch(subject: QuerySubject, options: Options, also = ALWAYS): Match {
  const { kind, ancestors, operatorSet, within, searched } = inTimeZone(subject, options);
  const where = planWhere(kind, options.where, operatorSet);
  const condition = allOf([
    within,
    also,
    where,
    planSearch(kind.plural, searched, soughtIn(options)),
    planLookup(subject, option(options, "lookup", storableText)?.trim()),
  ]);
  return { kind: asStored(kind), ancestors, condition, deleted: planDeleted(options) };
}

/** The entities that have the text as an id, number or code, and those that hold its words. */
function planLookup({ kind, shown = kind, searched, operatorSet }: QuerySubject, text = ""): Condition {
  if (text === "") return ALWAYS;
  checkWords("lookup", text);
  const keys = keyConditions(shown, text).map((where) => planWhere(shown, where, operatorSet));
  const words = searched.length > 0 ? [planSearch(kind.plural, searched, { q: undefined, search: text })] : [];
  return keys.length === 0 && words[0] ? words[0] : anyOf([...keys, ...words]);
}

function soughtIn(options: Options): Sought {
  return { q: option(options, "q", storableText), search: option(options, "search", storableText) };
}

export function planShownFields(subject: QuerySubject, options: Options): Selection {
  const { kind, operatorSet } = inTimeZone(subject, options);
  const include = option(options, "include", NAMES) ?? [];
  const lists = option(options, "lists", LISTS) ?? {};
  const stray = Object.keys(lists).find((path) => !include.some((one) => `${one}.`.startsWith(`${path}.`)));
  if (stray !== undefined)
    throw invalidQuery(`include.${stray}`, `Shapes a list that is not included. Add ${quote(stray)} to include.`);
  const budget = newConditionBudget();
  return planSelection(kind, {
    fields: option(options, "fields", NAMES),
    include,
    counts: option(options, "counts", NAMES) ?? [],
    shapeOf: (relation, path) => {
      const given = Object.hasOwn(lists, path) ? lists[path] : undefined;
      return prefixingPaths(`include.${path}`, () => {
        if (given && !isToMany(relation)) throw invalidQuery("", "Leads to one entity, so there is no list to shape.");
        const shape = checkOptions(given, ["where", "sort", "limit"]);
        const terms = option(shape, "sort", NAMES) ?? [];
        return {
          condition: planWhere(relation.target, shape.where, operatorSet, [], budget),
          sort: terms.length > 0 ? planSort(relation.target, terms) : sortOfIncluded(relation),
          limit: option(shape, "limit", INCLUDED_SIZE) ?? LIMITS.includedList,
        };
      });
    },
  });
}

function prefixingPaths<Result>(path: string, plan: () => Result): Result {
  try {
    return plan();
  } catch (error) {
    throw problemAt(path, error as Error);
  }
}

export function planPaging(options: Options): Pick<ListPlan, "offset" | "limit" | "count"> {
  const offset = option(options, "offset", OFFSET);
  if (offset !== undefined && options.cursor != null) throw invalidQuery("offset", "Can't be combined with a cursor.");
  return {
    offset: offset ?? 0,
    limit: option(options, "limit", PAGE_SIZE) ?? LIMITS.defaultPageSize,
    count: option(options, "count", FLAG) ?? false,
  };
}

export function planList(subject: QuerySubject, options: Options, also = ALWAYS): ListPlan {
  const { kind, searched } = subject;
  const relevance = searched.length > 0 ? () => relevanceField(searched, soughtIn(options)) : undefined;
  const terms = option(options, "sort", NAMES) ?? [];
  const sort =
    terms.length > 0
      ? planSort(kind, terms, relevance)
      : sortOfPage(subject.shown ?? kind, subject.ancestors, subject.orderedBy);
  return {
    ...planPaging(options),
    match: planMatch(subject, options, also),
    selection: planShownFields(subject, options),
    sort,
    after: options.cursor == null ? undefined : decodeCursor(kind, sort, options.cursor),
  };
}
