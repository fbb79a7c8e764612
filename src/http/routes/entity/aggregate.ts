import { AGGREGATE_FUNCTIONS, groupsKind, planTerms } from "../../../query/aggregate.ts";
import type { Options } from "../../../query/options.ts";
import { showGroup } from "../../../repository/access/shown-output.ts";
import {
  allOfWheres,
  type FilterSubject,
  parseConditions,
  parseFilteredQuery,
} from "../../request/filter-parameters.ts";
import {
  asNames,
  asText,
  PAGE_PARAMETERS,
  type ParameterParsers,
  type QueryParameter,
} from "../../request/query-string.ts";
import { type Route, route } from "../route.ts";

const PARAMETERS: ParameterParsers = {
  ...PAGE_PARAMETERS,
  ...Object.fromEntries(["groupBy", "sort", ...AGGREGATE_FUNCTIONS].map((name) => [name, asNames])),
  q: asText,
  deleted: asText,
};
const HAVING = "having.";

export const AGGREGATE_ROUTE: Route = route({
  method: "GET",
  on: "collection",
  segment: "aggregate",
  uses: "aggregate",
  parse: parseAggregate,
  call: (repository, { options }) => repository.aggregate(options),
  respond: (page, { kind }) => ({
    status: 200,
    body: { ...page, data: page.data.map((group) => showGroup(kind, group)) },
  }),
});

function parseAggregate(subject: FilterSubject, query: readonly QueryParameter[]): Options {
  const { having = [], others = [] } = Object.groupBy(query, ([name]) =>
    name.startsWith(HAVING) ? "having" : "others",
  );
  const options = parseFilteredQuery(subject, others, PARAMETERS);
  if (having.length === 0) return options;
  const groups = groupsKind(subject.kind, planTerms(subject.kind, options));
  const scope = { operatorSet: { ...subject.operatorSet, literal: true }, via: ["having"], parameters: [] };
  const conditions = parseConditions(
    groups,
    having.map(([name, texts]) => [name.slice(HAVING.length), texts]),
    scope,
  );
  return { ...options, having: allOfWheres(conditions) };
}
