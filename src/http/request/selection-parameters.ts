import type { Kind } from "../../model/graph/kind.ts";
import { invalidQuery } from "../../model/problem.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import type { Options } from "../../query/options.ts";
import { isNameTaken } from "../../query/relation-count.ts";
import { allOfWheres, type FilterSubject, parseFilteredQuery, parseJsonFilters } from "./filter-parameters.ts";
import {
  asNames,
  asNumber,
  groupName,
  type ParameterParsers,
  parseParameters,
  type QueryParameter,
  takeParameters,
  withoutPrefix,
} from "./query-string.ts";

// The parameters that shape included lists and ask for counts.

/** For a route that answers with a page of entities. */
export function parseListQuery(
  subject: FilterSubject,
  query: readonly QueryParameter[],
  parameters: ParameterParsers,
): Options {
  const { shapes, others } = takeListShapes(subject.kind, query);
  return { ...parseFilteredQuery(subject, others, { counts: asNames, ...parameters }), ...shapes };
}

/** For a route that answers with one entity. */
export function parseEntityQuery(
  { kind }: FilterSubject,
  query: readonly QueryParameter[],
  parameters: ParameterParsers,
): Options {
  const { shapes, others } = takeListShapes(kind, query);
  return { ...parseParameters(others, { counts: asNames, ...parameters }), ...shapes };
}

const SHAPE = /^include\.(.+)\.([^.]*)$/s;
const PARTS = ["filter", "sort", "limit"];

/** Turns `include.orders.limit=3` into the option `lists`. */
function takeListShapes(
  kind: Kind,
  given: readonly QueryParameter[],
): { shapes: Options; others: readonly QueryParameter[] } {
  const query = withoutPrefix(given, groupName(kind, "lists"));
  // Anything else below `include` is a misspelt shape, unless it can be a filter on a member of that name.
  const isShape = ([name]: QueryParameter): boolean => {
    const part = SHAPE.exec(name)?.[2];
    return part !== undefined && (PARTS.includes(part) || !isNameTaken(kind, "include"));
  };
  if (!query.some(isShape)) return { shapes: {}, others: query };
  const byPath = Map.groupBy(query.filter(isShape), ([name]) => SHAPE.exec(name)?.[1] ?? "");
  const lists = [...byPath].map(([path, parameters]) => [path, parseShape(`include.${path}.`, parameters)] as const);
  const filled = lists.filter(([, shape]) => Object.keys(shape).length > 0);
  return { shapes: { lists: Object.fromEntries(filled) }, others: query.filter((parameter) => !isShape(parameter)) };
}

function parseShape(prefix: string, parameters: readonly QueryParameter[]): Options {
  const { options, others } = takeParameters(parameters, { [`${prefix}sort`]: asNames, [`${prefix}limit`]: asNumber });
  const filters = others.flatMap((parameter) => {
    const [name] = parameter;
    if (name !== `${prefix}filter`)
      throw invalidQuery(
        name,
        unknownNameMessage(
          "parameter",
          name,
          PARTS.map((part) => prefix + part),
        ),
      );
    return parseJsonFilters(parameter);
  });
  return {
    ...Object.fromEntries(Object.entries(options).map(([name, value]) => [name.slice(prefix.length), value])),
    ...(filters.length > 0 && { where: allOfWheres(filters) }),
  };
}
