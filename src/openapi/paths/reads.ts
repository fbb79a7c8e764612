import * as v from "valibot";
import {
  groupName,
  LIST_PARAMETERS,
  MATCH_PARAMETERS,
  PAGE_PARAMETERS,
  SELECTION_PARAMETERS,
} from "../../http/request/query-string.ts";
import { offers } from "../../model/declare/options/operations.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { AGGREGATE_FUNCTIONS } from "../../query/aggregate.ts";
import { EXAMPLE_OPTIONS } from "../../query/conditions/example.ts";
import type { OperatorSet } from "../../query/conditions/operator-set.ts";
import type { Finder } from "../../repository/extensions/extensions.ts";
import { json, parameterRef, type RouteDescription, response } from "../operation.ts";
import {
  bareFilter,
  exampleField,
  explodedParameter,
  filterParameters,
  inUrl,
  listParameters,
  OPTIONS,
  optionsOf,
  queryParameter,
} from "../parameters.ts";
import { kindRef, schemasByField } from "../schemas/entity-schemas.ts";
import {
  type DocumentPart,
  type DocumentParts,
  fromValibot,
  INSTANT,
  INTEGER,
  inputSchemaOfType,
  listOf,
  objectOf,
  oneOfWords,
  orNull,
  pageOf,
  STRING,
} from "../schemas/json-schema.ts";

/** A kind, at one of the paths that serve it. */
export interface RouteLocation {
  readonly kind: Kind;
  /** Those whose ids are in the path. */
  readonly ancestors: readonly Kind[];
  readonly operatorSet: OperatorSet;
  readonly hasWorkbooks: boolean;
}

/** By method, `collection` or `entity`, and last segment. `undefined` leaves the route out for this kind. */
export type RouteDescriptions = Readonly<Record<string, (place: RouteLocation) => RouteDescription | undefined>>;

const LIST = Object.keys(LIST_PARAMETERS);
export const MATCH = Object.keys(MATCH_PARAMETERS);
const PAGE = Object.keys(PAGE_PARAMETERS);
const SEARCH = [...LIST, ...EXAMPLE_OPTIONS];

export const CHANGE: DocumentParts = {
  version: INTEGER,
  action: oneOfWords(["create", "update", "delete", "restore"]),
  at: INSTANT,
  by: STRING,
};

const recordOf = (values: DocumentPart | true): DocumentPart => ({ type: "object", additionalProperties: values });
const GROUP = objectOf(
  { group: recordOf(true), count: INTEGER },
  {
    sum: recordOf(STRING),
    avg: recordOf(orNull(STRING)),
    min: recordOf(true),
    max: recordOf(true),
    countDistinct: recordOf(INTEGER),
  },
);

const page = (member: DocumentPart): DocumentParts => ({ 200: response("A page.", json(pageOf(member))) });
const entities = (kind: Kind): DocumentParts => page(kindRef(kind, "view"));
const BY_EXAMPLE = "Blank and null values, ids and stamps are ignored, so a half-filled form is a valid example.";

export const READS: RouteDescriptions = {
  "GET collection": ({ kind, operatorSet }) => ({
    name: "findMany",
    summary: `List ${kind.plural}`,
    parameters: filterParameters(kind, LIST, bareFilter(operatorSet)),
    responses: entities(kind),
  }),
  "GET collection/new": ({ kind }) => ({
    name: "blank",
    summary: `Get an unsaved ${kind.name}`,
    responses: { 200: response("The defaults. Nothing is stored.", json(kindRef(kind, "blank"))) },
  }),
  "GET entity": ({ kind }) => ({
    name: "findById",
    summary: `Get one ${kind.name}`,
    parameters: [
      ...optionsOf(kind, [...Object.keys(SELECTION_PARAMETERS), "timeZone"]),
      ...(offers(kind, "history") ? ["asOf"] : []),
      "If-None-Match",
    ]
      .map(parameterRef)
      .concat(listParameters(kind)),
    responses: {
      200: response(`The ${kind.name}.`, json(kindRef(kind, "view")), ["ETag"]),
      304: response("It is unchanged.", undefined, ["ETag"]),
    },
  }),
  "GET entity/history": ({ kind }) => ({
    name: "history",
    summary: `List the changes to one ${kind.name}, oldest first`,
    parameters: PAGE.map(parameterRef),
    responses: page(objectOf({ ...CHANGE, changes: kindRef(kind, "changes") })),
  }),
  "GET collection/search": ({ kind }) => ({
    name: "findByExample",
    summary: `Find ${kind.plural} by example`,
    description: `A field's bare name belongs to the example. ${BY_EXAMPLE}`,
    parameters: filterParameters(kind, SEARCH, exampleField),
    responses: entities(kind),
  }),
  "POST collection/search": ({ kind }) => ({
    name: "search",
    summary: `Find ${kind.plural} by an example or a filter in the body`,
    description: BY_EXAMPLE,
    body: json(searchBody(kind)),
    responses: entities(kind),
  }),
  "GET collection/aggregate": ({ kind, operatorSet }) => ({
    name: "aggregate",
    summary: `Count, sum and group ${kind.plural}`,
    description: "Sums and averages are exact strings. `sort` takes what was asked for: `-count`, `sum.field`.",
    parameters: [
      ...filterParameters(
        kind,
        ["groupBy", ...AGGREGATE_FUNCTIONS, "sort", ...PAGE, ...MATCH, "deleted"],
        bareFilter(operatorSet),
      ),
      explodedParameter(
        groupName(kind, "having"),
        { ...recordOf(true), propertyNames: { pattern: "^having\\." } },
        "Conditions on the groups, each a parameter of its own: `having.count.gt=80`. Alternatives are numbered: `having.or.0.count.gt`.",
      ),
    ],
    responses: page(GROUP),
  }),
};

function searchBody(kind: Kind): DocumentPart {
  const fields = [...kind.fields.values()].filter(({ origin }) => origin !== "stamp");
  const example = schemasByField(fields, ({ type }) => orNull(inputSchemaOfType(type)));
  const options = optionsOf(kind, SEARCH).map((name) => [name, OPTIONS[name]?.[0]]);
  const filter = { ...recordOf(true), description: "What the parameter `filter` holds as JSON." };
  const shape = objectOf({}, { where: recordOf(true), sort: listOf(STRING), limit: INTEGER });
  const ofLists = kind.relations.size > 0 && {
    counts: listOf(STRING),
    lists: { ...recordOf(shape), description: "Shapes included lists, by their paths." },
  };
  return {
    ...objectOf({}, { example: objectOf({}, example), filter, ...ofLists, ...Object.fromEntries(options) }),
    examples: [{ example: {} }],
  };
}

export function describeFinder({ kind, operatorSet }: RouteLocation, name: string, finder: Finder): RouteDescription {
  const filters = filterParameters(kind, LIST, bareFilter(operatorSet), Object.keys(finder.params));
  return {
    name,
    summary: `Find ${kind.plural} with ${name}`,
    parameters: [...finderParameters(finder), ...filters],
    responses: entities(kind),
  };
}

export function finderParameters({ params }: Finder): DocumentPart[] {
  return Object.entries(params).map(([param, schema]) => {
    const form = fromValibot(schema);
    return { ...queryParameter(param, form.type === "array" ? form : inUrl(form)), required: !v.is(schema, undefined) };
  });
}
