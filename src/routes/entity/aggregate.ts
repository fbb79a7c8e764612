import {
  allOfWheres,
  type FilterSubject,
  parseConditions,
  parseFilteredQuery,
  parseJsonFilters,
} from "../../http/request/filter-parameters.ts";
import {
  asFlag,
  asNames,
  asText,
  groupName,
  MATCH_PARAMETERS,
  PAGE_PARAMETERS,
  type ParameterParsers,
  type QueryParameter,
  withoutPrefix,
} from "../../http/request/query-string.ts";
import { entityRoute } from "../../http/routes/define-route.ts";
import type { Route } from "../../http/routes/route.ts";
import { explodedParameter, filterParameters } from "../../openapi/parameters.ts";
import { INTEGER, objectOf, orNull, STRING } from "../../openapi/schemas/json-schema.ts";
import { groupsKind } from "../../query/aggregate.ts";
import { splitPath } from "../../query/field-path.ts";
import type { Options } from "../../query/options.ts";
import { AGGREGATE_FUNCTIONS, planTerms } from "../../query/reports/terms.ts";
import { showGroup } from "../../repository/access/shown-output.ts";
import { MATCH, PAGE, page, recordOf } from "./descriptions.ts";

const PARAMETERS: ParameterParsers = {
  ...PAGE_PARAMETERS,
  ...Object.fromEntries(["groupBy", "sort", ...AGGREGATE_FUNCTIONS].map((name) => [name, asNames])),
  ...MATCH_PARAMETERS,
  deleted: asText,
  fill: asFlag,
};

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

export const AGGREGATE_ROUTE: Route = entityRoute({
  name: "aggregate",
  method: "GET",
  on: "collection",
  path: "aggregate",
  uses: "aggregate",
  parse: parseAggregate,
  describe: ({ kind }) => ({
    summary: `Count, sum and group ${kind.plural}`,
    description: "Sums and averages are exact strings. `sort` takes what was asked for: `-count`, `sum.field`.",
    parameters: [
      ...filterParameters(kind, ["groupBy", "fill", ...AGGREGATE_FUNCTIONS, "sort", ...PAGE, ...MATCH, "deleted"]),
      explodedParameter(
        groupName(kind, "having"),
        { ...recordOf(true), propertyNames: { pattern: "^having\\." } },
        "Conditions on the groups, each a parameter of its own: `having.count.gt=80`. Alternatives are numbered: `having.or.0.count.gt`.",
      ),
    ],
    responses: page(GROUP),
  }),
  call: (repository, { options }) => repository.aggregate(options),
  respond: (page, { kind }) => ({
    status: 200,
    body: { ...page, data: page.data.map((group) => showGroup(kind, group)) },
  }),
});

function parseAggregate(subject: FilterSubject, query: readonly QueryParameter[]): Options {
  const { kind } = subject;
  const group = groupName(kind, "having");
  const {
    having = [],
    json = [],
    others = [],
  } = Object.groupBy(
    query.flatMap((one) => (one[0].startsWith(`${group}.having.`) ? withoutPrefix([one], group) : [one])),
    ([name]) => (name === "having" ? "json" : isAboutGroups(subject, name) ? "having" : "others"),
  );
  const options = parseFilteredQuery(subject, others, PARAMETERS);
  if (having.length + json.length === 0) return options;
  const groups = groupsKind(kind, planTerms(kind, options));
  const scope = { operatorSet: { ...subject.operatorSet, literal: true }, via: ["having"], parameters: [] };
  const conditions = [
    ...parseConditions(groups, withoutPrefix(having, "having"), scope),
    ...json.flatMap(parseJsonFilters),
  ];
  return { ...options, having: allOfWheres(conditions) };
}

/** `having.eq` names no part of a group. It filters a field that is called `having`. */
function isAboutGroups({ kind, operatorSet }: FilterSubject, name: string): boolean {
  const [head, rest] = splitPath(name);
  return head === "having" && !(kind.fields.has(head) && operatorSet.operators.has(rest ?? ""));
}
