import type { Kind } from "../../../model/graph/kind.ts";
import { invalidQuery } from "../../../model/problem.ts";
import { typeOfSchema } from "../../../model/values/from-schema.ts";
import { isRecord } from "../../../model/values/json.ts";
import type { ValueType } from "../../../model/values/value-type.ts";
import { EXAMPLE_OPTIONS, isBlank } from "../../../query/conditions/example.ts";
import { checkOptions, LIST_OPTIONS, type Options } from "../../../query/options.ts";
import type { Finder } from "../../../repository/extensions/extensions.ts";
import type { AnyRepository } from "../../../repository/repository.ts";
import { allOfWheres, type FilterSubject } from "../../request/filter-parameters.ts";
import {
  asFlag,
  asNames,
  asText,
  LIST_PARAMETERS,
  type ParameterParsers,
  type QueryParameter,
  takeParameters,
  unlessBlank,
} from "../../request/query-string.ts";
import { parseListQuery } from "../../request/selection-parameters.ts";
import { pageResponse } from "../../response/entity-responses.ts";
import { type Route, route } from "../route.ts";

const SEARCH_PARAMETERS: ParameterParsers = {
  ...LIST_PARAMETERS,
  match: asText,
  ignoreCase: asFlag,
  excludeZeroes: asFlag,
  exclude: asNames,
  any: asFlag,
};
const BODY_MEMBERS = ["example", "filter", ...EXAMPLE_OPTIONS, ...LIST_OPTIONS.filter((name) => name !== "where")];

function searchRoute(method: "GET" | "POST", parse: NonNullable<Route["parse"]>): Route {
  return route({
    method,
    on: "collection",
    segment: "search",
    uses: "findByExample",
    hasBody: method === "POST",
    parse,
    call: (repository, { options: { example, ...options } }) => repository.findByExample(example, options),
    respond: pageResponse,
  });
}

export const SEARCH_ROUTES: readonly Route[] = [
  searchRoute("GET", parseExampleParameters),
  searchRoute("POST", parseExampleBody),
];

/** A field's bare name belongs to the example. With an operator, or through a relation, it is a filter. */
function parseExampleParameters(subject: FilterSubject, query: readonly QueryParameter[]): Options {
  const { kind } = subject;
  const isExample = ([name]: QueryParameter): boolean =>
    kind.fields.has(name) && name !== "filter" && !(name in SEARCH_PARAMETERS);
  const { options: example } = takeParameters(query.filter(isExample), exampleParameters(kind));
  return {
    ...parseListQuery(
      subject,
      query.filter((parameter) => !isExample(parameter)),
      SEARCH_PARAMETERS,
    ),
    example,
  };
}

function exampleParameters({ fields }: Kind): ParameterParsers {
  return Object.fromEntries(
    [...fields].map(([name, { type }]) => [name, (text: string) => (isBlank(text) ? null : type.fromText(text))]),
  );
}

function parseExampleBody(subject: FilterSubject, query: readonly QueryParameter[], body: unknown): Options {
  if (!isRecord(body)) throw invalidQuery("", 'The body must be an object, such as {"example": {"name": "Chai"}}.');
  const { filter, example = {}, ...sent } = checkOptions(body, BODY_MEMBERS);
  const { where, ...options } = parseListQuery(subject, query, SEARCH_PARAMETERS);
  const twice = Object.keys(sent).find((name) => name in options);
  if (twice) throw invalidQuery(twice, "Is given in both the body and the query string.");
  const conditions = [filter, where].filter((condition) => condition !== undefined);
  return { ...options, ...sent, example, ...(conditions.length > 0 && { where: allOfWheres(conditions) }) };
}

function parserOf({ name, fromText }: ValueType): ParameterParsers[string] {
  return name === "float" || name === "boolean" ? unlessBlank(fromText) : fromText;
}

/** Reads a finder's parameters into `params`. `parse` reads the rest, and names `own` too if one is unknown. */
export function withFinderParameters(
  finder: Finder,
  parse: (subject: FilterSubject, query: readonly QueryParameter[], own: ParameterParsers) => Options,
): NonNullable<Route["parse"]> {
  return (subject, query) => {
    const own: ParameterParsers = Object.fromEntries(
      Object.entries(finder.params).map(([param, schema]) => [param, parserOf(typeOfSchema(schema))]),
    );
    const { options: params, others } = takeParameters(query, own);
    return { ...parse(subject, others, own), params };
  };
}

export function finderRoute(name: string, finder: Finder): Route {
  return route({
    method: "GET",
    on: "collection",
    segment: name,
    // A finder is declared on purpose, so like `query` it is offered even where lists are not.
    uses: "query",
    parse: withFinderParameters(finder, (subject, query, own) =>
      parseListQuery(subject, query, { ...LIST_PARAMETERS, ...own }),
    ),
    call: (repository, { options: { params, ...options } }) =>
      (repository[name as `searchBy${string}`] as AnyRepository["findByExample"])(params, options),
    respond: pageResponse,
  });
}
