import type { Kind } from "../../model/kind.ts";
import { invalidQuery } from "../../model/problem.ts";
import { typeOfSchema } from "../../model/values/from-schema.ts";
import { isRecord } from "../../model/values/json.ts";
import { EXAMPLE_OPTIONS, isBlank } from "../../query/example.ts";
import { checkOptions, LIST_OPTIONS, type Options } from "../../query/options.ts";
import type { Finder } from "../../repository/extensions.ts";
import type { AnyRepository } from "../../repository/repository.ts";
import { conjoin, type QuerySubject, readFiltered } from "../filter-parameters.ts";
import {
  asFlag,
  asNames,
  asText,
  type Given,
  LIST_PARAMETERS,
  type Parameters,
  takeParameters,
} from "../parameters.ts";
import { pageReply } from "./replies.ts";
import { type Route, route } from "./route.ts";

const SEARCH_PARAMETERS: Parameters = {
  ...LIST_PARAMETERS,
  match: asText,
  ignoreCase: asFlag,
  excludeZeroes: asFlag,
  exclude: asNames,
  any: asFlag,
};
const BODY_MEMBERS = ["example", "filter", ...EXAMPLE_OPTIONS, ...LIST_OPTIONS.filter((name) => name !== "where")];

function searchRoute(method: "GET" | "POST", read: NonNullable<Route["read"]>): Route {
  return route({
    method,
    on: "collection",
    segment: "search",
    uses: "findByExample",
    hasBody: method === "POST",
    read,
    call: (repository, { options: { example, ...options } }) => repository.findByExample(example, options),
    reply: pageReply,
  });
}

export const SEARCH_ROUTES: readonly Route[] = [
  searchRoute("GET", readExampleParameters),
  searchRoute("POST", readExampleBody),
];

/** A field's bare name belongs to the example. With an operator, or through a relation, it is a filter. */
function readExampleParameters(subject: QuerySubject, given: readonly Given[]): Options {
  const { kind } = subject;
  const isExample = ([name]: Given): boolean =>
    kind.fields.has(name) && name !== "filter" && !(name in SEARCH_PARAMETERS);
  const { options: example } = takeParameters(given.filter(isExample), exampleParameters(kind));
  return {
    ...readFiltered(
      subject,
      given.filter((parameter) => !isExample(parameter)),
      SEARCH_PARAMETERS,
    ),
    example,
  };
}

function exampleParameters({ fields }: Kind): Parameters {
  return Object.fromEntries(
    [...fields].map(([name, { type }]) => [name, (text: string) => (isBlank(text) ? null : type.fromText(text))]),
  );
}

function readExampleBody(subject: QuerySubject, given: readonly Given[], body: unknown): Options {
  if (!isRecord(body)) throw invalidQuery("", 'The body must be an object, such as {"example": {"name": "Chai"}}.');
  const { filter, example = {}, ...sent } = checkOptions(body, BODY_MEMBERS);
  const { where, ...options } = readFiltered(subject, given, SEARCH_PARAMETERS);
  const twice = Object.keys(sent).find((name) => name in options);
  if (twice) throw invalidQuery(twice, "Is given in both the body and the query string.");
  const conditions = [filter, where].filter((condition) => condition !== undefined);
  return { ...options, ...sent, example, ...(conditions.length > 0 && { where: conjoin(conditions) }) };
}

export function finderRoute(name: string, finder: Finder): Route {
  const own: Parameters = Object.fromEntries(
    Object.entries(finder.params).map(([param, schema]) => [param, typeOfSchema(schema).fromText]),
  );
  return route({
    method: "GET",
    on: "collection",
    segment: name,
    // A finder is declared on purpose, so like `query` it is offered even where lists are not.
    uses: "query",
    read: (subject, given) => {
      const read = Object.entries(readFiltered(subject, given, { ...LIST_PARAMETERS, ...own }));
      const { params = [], options = [] } = Object.groupBy(read, ([param]) => (param in own ? "params" : "options"));
      return { ...Object.fromEntries(options), params: Object.fromEntries(params) };
    },
    call: (repository, { options: { params, ...options } }) =>
      (repository[name as `searchBy${string}`] as AnyRepository["findByExample"])(params, options),
    reply: pageReply,
  });
}
