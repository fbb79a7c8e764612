import type { FilterSubject } from "../../http/request/filter-parameters.ts";
import {
  LIST_PARAMETERS,
  type ParameterParsers,
  type QueryParameter,
  takeParameters,
  unlessBlank,
} from "../../http/request/query-string.ts";
import { parseListQuery } from "../../http/request/selection-parameters.ts";
import { pageResponse } from "../../http/response/entity-responses.ts";
import { entityRoute, type KindContract } from "../../http/routes/define-route.ts";
import type { Route } from "../../http/routes/route.ts";
import { typeOfSchema } from "../../model/values/from-schema.ts";
import type { ValueType } from "../../model/values/value-type.ts";
import { bareFilter, filterParameters } from "../../openapi/parameters.ts";
import { schemaParameters } from "../../openapi/paths/describe-route.ts";
import type { Options } from "../../query/options.ts";
import type { Finder } from "../../repository/extensions/extensions.ts";
import type { AnyRepository } from "../../repository/repository.ts";
import { entities, LIST } from "./descriptions.ts";

function parserOf({ name, fromText }: ValueType): ParameterParsers[string] {
  return name === "float" || name === "boolean" ? unlessBlank(fromText) : fromText;
}

/** Reads each parameter as the type that its schema takes. */
export function parsersOf(schemas: Finder["params"]): ParameterParsers {
  return Object.fromEntries(Object.entries(schemas).map(([name, schema]) => [name, parserOf(typeOfSchema(schema))]));
}

/** Reads a finder's parameters into `params`. `parse` reads the rest, and names `own` too if one is unknown. */
export function withFinderParameters(
  finder: Finder,
  parse: (subject: FilterSubject, query: readonly QueryParameter[], own: ParameterParsers) => Options,
): NonNullable<KindContract["parse"]> {
  return (subject, query) => {
    const own = parsersOf(finder.params);
    const { options: params, others } = takeParameters(query, own);
    return { ...parse(subject, others, own), params };
  };
}

export function finderRoute(name: string, finder: Finder): Route {
  return entityRoute({
    name,
    method: "GET",
    on: "collection",
    path: name,
    // A finder is declared on purpose, so like `query` it is offered even where lists are not.
    uses: "query",
    parse: withFinderParameters(finder, (subject, query, own) =>
      parseListQuery(subject, query, { ...LIST_PARAMETERS, ...own }),
    ),
    describe: ({ kind, runtime }) => ({
      summary: `Find ${kind.plural} with ${name}`,
      parameters: [
        ...schemaParameters(finder.params),
        ...filterParameters(kind, LIST, bareFilter(runtime.operatorSet), Object.keys(finder.params)),
      ],
      responses: entities(kind),
    }),
    call: (repository, { options: { params, ...options } }) =>
      (repository[name as `searchBy${string}`] as AnyRepository["findByExample"])(params, options),
    respond: pageResponse,
  });
}
