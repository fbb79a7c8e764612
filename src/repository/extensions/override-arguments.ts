import { asStored } from "../../model/graph/as-stored.ts";
import type { Values } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { joinPath } from "../../model/problem.ts";
import { planAggregate } from "../../query/aggregate.ts";
import { isBlank, planExample } from "../../query/conditions/example.ts";
import { forWrite } from "../../query/conditions/operator-set.ts";
import { parseQueryValue } from "../../query/conditions/where.ts";
import { type Options, planList, type QuerySubject } from "../../query/options.ts";
import { ALWAYS, allOf, type Condition, type Selection, type SortKey } from "../../query/plan.ts";
import { AGGREGATE_FUNCTIONS } from "../../query/reports/terms.ts";

// A built-in method plans a client's query as it came. An override knows only the stored names, so for it the plan is
// written out again as options. Nothing here resolves a name by itself.

/** These hold no names, and a cursor belongs to the sort that the override chooses in the end. */
const LEFT_TO_BASE = { q: undefined, search: undefined, lookup: undefined, cursor: undefined };

/** The arguments of a client's call, as the application's own code would have written them. */
export function overrideArguments(about: QuerySubject, method: string, args: readonly unknown[]): unknown[] {
  // `base` is narrowed already.
  const subject = { ...about, within: ALWAYS };
  const [first, second] = args;
  if (method === "aggregate") return [aggregateOptions(subject, first as Options)];
  if (method === "findMany") return args.with(0, listOptions(subject, first));
  if (method === "updateMany" || method === "deleteMany") return args.with(0, listOptions(forWrite(subject), first));
  if (method === "findById" || method.startsWith("searchBy")) return [first, listOptions(subject, second)];
  if (method !== "findByExample") return [...args];
  const options = second as Options;
  planExample(subject, first, options);
  const exclude = options.exclude && [options.exclude as string].flat().map((name) => storedName(subject.kind, name));
  return [
    storedExample(subject.kind, first as Values),
    { ...listOptions(subject, options), ...(!!exclude && { exclude }) },
  ];
}

function listOptions(subject: QuerySubject, given: unknown): Options {
  const options = given as Options;
  const { match, sort, selection } = planList(subject, { ...options, ...LEFT_TO_BASE });
  return replacing(options, {
    where: () => whereOf(match.condition),
    sort: () => termsOf(sort, options.sort),
    fields: () => fieldsOf(selection),
    lists: () => Object.fromEntries(listsOf(selection, options.lists as Values, "")),
  });
}

function aggregateOptions(subject: QuerySubject, options: Options): Options {
  const { match, having, sort, terms } = planAggregate(subject, { ...options, ...LEFT_TO_BASE });
  const namesOf = (role: string) => (): string[] => terms.filter((term) => term.role === role).map(({ name }) => name);
  return replacing(options, {
    where: () => whereOf(match.condition),
    having: () => whereOf(having),
    sort: () => termsOf(sort, options.sort),
    groupBy: namesOf("group"),
    ...Object.fromEntries(AGGREGATE_FUNCTIONS.map((role) => [role, namesOf(role)])),
  });
}

function replacing(options: Options, writers: Readonly<Record<string, () => unknown>>): Options {
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, writers[name]?.() ?? value]));
}

function whereOf(condition: Condition): unknown {
  switch (condition.type) {
    case "and":
      return condition.conditions.length === 0 ? {} : { and: condition.conditions.map(whereOf) };
    case "or":
      return { or: condition.conditions.map(whereOf) };
    case "not":
      return { not: whereOf(condition.condition) };
    case "related":
      return { [condition.relation.name]: whereOf(allOf([condition.condition, condition.count ?? ALWAYS])) };
    case "tree":
      return { [condition.field.name]: { [condition.operator]: condition.value } };
    case "compare":
      return { [condition.field.name]: condition.asWhere };
    default:
      throw new Error(`A client's filter holds no ${condition.type}.`);
  }
}

/** Without the keys that the plan added to break ties. */
function termsOf(sort: readonly SortKey[], requested: unknown): string[] {
  const terms = new Set(sort.map(({ name, descending }) => `${descending ? "-" : ""}${name}`));
  return [...terms].slice(0, new Set([requested].flat()).size);
}

function fieldsOf({ shown, includes }: Selection): string[] {
  const nested = includes.flatMap(({ relation, selection }) =>
    fieldsOf(selection).map((name) => `${relation.name}.${name}`),
  );
  // The id is shown unasked.
  return [...(shown?.slice(1) ?? []), ...nested];
}

function listsOf({ includes }: Selection, given: Values, at: string): [path: string, shape: Options][] {
  return includes.flatMap(({ relation, selection, condition, sort }) => {
    const path = joinPath(at, relation.name);
    const shape = given[path] as Options | undefined;
    const own = shape && replacing(shape, { where: () => whereOf(condition), sort: () => termsOf(sort, shape.sort) });
    return [...(own ? [[path, own] as [string, Options]] : []), ...listsOf(selection, given, path)];
  });
}

function storedName(shown: Kind, name: string): string {
  const field = shown.fields.get(name);
  return field ? asStored(field).name : name;
}

function storedExample(shown: Kind, example: Values): Values {
  const members = Object.entries(example).map(([name, value]) => {
    const { conversion, type } = shown.fields.get(name) ?? {};
    const isConverted = conversion && type?.operand && !isBlank(value);
    return [storedName(shown, name), isConverted ? parseQueryValue(type.operand, value, name) : value];
  });
  return Object.fromEntries(members);
}
