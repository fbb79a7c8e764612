import { AGGREGATE_FUNCTIONS, groupsKind, planTerms } from "../../query/aggregate.ts";
import type { Options } from "../../query/options.ts";
import { showGroup } from "../../repository/view/output.ts";
import { conjoin, type QuerySubject, readConditions, readFiltered } from "../filter-parameters.ts";
import { asNames, asText, type Given, PAGE_PARAMETERS, type Parameters } from "../parameters.ts";
import { type Route, route } from "./route.ts";

const PARAMETERS: Parameters = {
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
  read: readAggregate,
  call: (repository, { options }) => repository.aggregate(options),
  reply: (page, { kind }) => ({
    status: 200,
    body: { ...page, data: page.data.map((group) => showGroup(kind, group)) },
  }),
});

function readAggregate(subject: QuerySubject, given: readonly Given[]): Options {
  const { having = [], others = [] } = Object.groupBy(given, ([name]) =>
    name.startsWith(HAVING) ? "having" : "others",
  );
  const options = readFiltered(subject, others, PARAMETERS);
  if (having.length === 0) return options;
  const groups = groupsKind(subject.kind, planTerms(subject.kind, options));
  const place = { vocabulary: { ...subject.vocabulary, literal: true }, via: ["having"], parameters: [] };
  const conditions = readConditions(
    groups,
    having.map(([name, texts]) => [name.slice(HAVING.length), texts]),
    place,
  );
  return { ...options, having: conjoin(conditions) };
}
