import { allOfWheres, type FilterSubject } from "../../http/request/filter-parameters.ts";
import {
  asFlag,
  asNames,
  asText,
  LIST_PARAMETERS,
  type ParameterParsers,
  type QueryParameter,
  takeParameters,
} from "../../http/request/query-string.ts";
import { parseListQuery } from "../../http/request/selection-parameters.ts";
import { pageResponse } from "../../http/response/entity-responses.ts";
import { entityRoute, type KindContract } from "../../http/routes/define-route.ts";
import type { Route } from "../../http/routes/route.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { invalidQuery } from "../../model/problem.ts";
import { isRecord } from "../../model/values/json.ts";
import { json } from "../../openapi/operation.ts";
import { filterParameters, groupedParameters, OPTIONS, queryParameter } from "../../openapi/parameters.ts";
import { type DocumentPart, INTEGER, listOf, objectOf, STRING } from "../../openapi/schemas/json-schema.ts";
import { EXAMPLE_OPTIONS, isBlank } from "../../query/conditions/example.ts";
import { checkOptions, LIST_OPTIONS, type Options } from "../../query/options.ts";
import { entities, LIST, recordOf } from "./descriptions.ts";

const SEARCH_PARAMETERS: ParameterParsers = {
  ...LIST_PARAMETERS,
  match: asText,
  ignoreCase: asFlag,
  excludeZeroes: asFlag,
  exclude: asNames,
  any: asFlag,
};
const BODY_MEMBERS = ["example", "filter", ...EXAMPLE_OPTIONS, ...LIST_OPTIONS.filter((name) => name !== "where")];

const SEARCH = [...LIST, ...EXAMPLE_OPTIONS];
const BY_EXAMPLE = "Blank and null values, ids and stamps are ignored, so a half-filled form is a valid example.";

function searchRoute(contract: Omit<KindContract, "on">): Route {
  return entityRoute({
    ...contract,
    on: "collection",
    path: "search",
    uses: "findByExample",
    writes: false,
    call: (repository, { options: { example, ...options } }) => repository.findByExample(example, options),
    respond: pageResponse,
  });
}

export const SEARCH_ROUTES: readonly Route[] = [
  searchRoute({
    name: "findByExample",
    method: "GET",
    parse: parseExampleParameters,
    describe: ({ kind }) => ({
      summary: `Find ${kind.plural} by example`,
      description: `In \`conditions\`, a field's bare name belongs to the example. ${BY_EXAMPLE}`,
      parameters: [...filterParameters(kind, LIST), matchingParameter()],
      responses: entities(kind),
    }),
  }),
  searchRoute({
    name: "search",
    method: "POST",
    hasBody: true,
    parse: parseExampleBody,
    describe: ({ kind }) => ({
      summary: `Find ${kind.plural} by an example or a filter in the body`,
      description: BY_EXAMPLE,
      body: json(searchBody()),
      responses: entities(kind),
    }),
  }),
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

function matchingParameter(): DocumentPart {
  const members = Object.entries(OPTIONS).filter(([name]) => EXAMPLE_OPTIONS.some((one) => one === name));
  const parameters = members.map(([name, [schema, text]]) => queryParameter(name, schema, text));
  return groupedParameters("matching", parameters, "How the example is compared.");
}

/** It is the same for every kind, so that the document holds it once. */
function searchBody(): DocumentPart {
  const example = { ...recordOf(true), description: "Values by field." };
  const filter = { ...recordOf(true), description: "What the parameter `filter` holds as JSON." };
  const shape = objectOf({}, { where: recordOf(true), sort: listOf(STRING), limit: INTEGER });
  const lists = { ...recordOf(shape), description: "Shapes included lists, by their paths." };
  const options = [...SEARCH, "counts"].map((name) => [name, OPTIONS[name]?.[0]]);
  return { ...objectOf({}, { example, filter, lists, ...Object.fromEntries(options) }), examples: [{ example: {} }] };
}
