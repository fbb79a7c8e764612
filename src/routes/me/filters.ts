import * as v from "valibot";
import { parseQueryString } from "../../http/request/query-string.ts";
import { route } from "../../http/routes/define-route.ts";
import { qualifiedName } from "../../model/graph/model.ts";
import { collectionName } from "../../model/graph/scopes.ts";
import { invalidQuery } from "../../model/problem.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { abilitiesOf } from "../../repository/access/abilities.ts";
import { noted, TEXT } from "../schemas.ts";
import { explainFilters } from "./explain-filters.ts";

const parameter = () =>
  v.object({
    name: v.string(),
    value: v.string(),
    path: noted("The name without its place among alternatives.", v.string()),
    comparison: noted(
      "Null unless the parameter compares one field that the caller may read.",
      v.nullable(
        v.object({
          via: noted("The relations that lead to the field.", v.array(v.string())),
          field: v.string(),
          operator: v.string(),
          values: noted("The members of a list, or else the one value.", v.array(v.string())),
        }),
      ),
    ),
  });

export const FILTERS_ROUTE = route({
  name: "myFilters",
  method: "GET",
  on: "api",
  path: "me/filters",
  summary: "Tell what the parameters of a filter mean",
  query: () => ({
    kind: noted("The domain and the name of the kind, joined by a dot.", TEXT),
    query: v.optional(noted("The filter's parameters, as a query string.", TEXT)),
  }),
  output: () => ({
    200: [
      "Filters that must all hold. Each is a list of alternatives.",
      v.object({ data: v.array(v.array(parameter())) }),
    ],
  }),
  handle: async ({ callerContext, shownModel }, { options: { kind: name, query = "" } }) => {
    const can = abilitiesOf(callerContext);
    const kinds = shownModel.kinds.filter((one) => collectionName(one) in can);
    const kind = kinds.find((one) => qualifiedName(one) === name);
    if (!kind) throw invalidQuery("kind", unknownNameMessage("kind", name, kinds.map(qualifiedName)));
    // It refuses what no list would take, such as too many parameters.
    parseQueryString(query);
    return { status: 200, body: { data: explainFilters(callerContext, kind, new URLSearchParams(query)) } };
  },
});
