import { type FilterSubject, parseFilteredQuery } from "../../http/request/filter-parameters.ts";
import { MATCH_PARAMETERS, type QueryParameter } from "../../http/request/query-string.ts";
import { countResponse } from "../../http/response/entity-responses.ts";
import { entityRoute } from "../../http/routes/define-route.ts";
import type { Route } from "../../http/routes/route.ts";
import { invalidQuery } from "../../model/problem.ts";
import { json, mergePatch, response } from "../../openapi/operation.ts";
import { filterParameters } from "../../openapi/parameters.ts";
import { kindRef } from "../../openapi/schemas/entity-schemas.ts";
import { type DocumentParts, INTEGER, objectOf } from "../../openapi/schemas/json-schema.ts";
import { BLANK_CONDITION } from "../../query/conditions/bulk-condition.ts";
import { isBlank } from "../../query/conditions/example.ts";
import { seeksNothing } from "../../query/conditions/search.ts";
import { leadsToField } from "../../query/field-path.ts";
import type { Options } from "../../query/options.ts";
import { patchOptions, storedInput } from "../../repository/access/stored-input.ts";
import { MATCH } from "./descriptions.ts";

const BULK = "All or none. With no condition it is refused. A bare value means equality.";
const COUNT: DocumentParts = { 200: response("How many matched.", json(objectOf({ count: INTEGER }))) };

const byFilter = {
  on: "collection",
  parse: (subject: FilterSubject, query: readonly QueryParameter[]): Options => {
    const options = parseFilteredQuery({ ...subject, keepsBlanks: true }, query, MATCH_PARAMETERS);
    const [blank] = query.find((parameter) => isLeftBlank(subject, parameter)) ?? [];
    if (blank) throw invalidQuery(blank, BLANK_CONDITION);
    return options;
  },
  respond: countResponse,
} as const;

/** As a form sends a field that was left empty. To mean the empty text, a client writes an equality or a `filter`. */
function isLeftBlank({ kind }: FilterSubject, [name, texts]: QueryParameter): boolean {
  if (name === "timeZone") return false;
  if (name === "filter") return texts.some(isBlank);
  if (name === "lookup") return texts.some((text) => seeksNothing("search", text));
  if (name === "q" || name === "search") return texts.some((text) => seeksNothing(name, text));
  // A blank equality chooses few rows, and so its opposite nearly all.
  const isEquality = leadsToField(kind, name) || /\.(eq|ieq|in)$/.test(name);
  if (isEquality && !/(^|\.)not\./.test(name)) return false;
  const blank = /\.(contains|startsWith|endsWith)$/.test(name) ? /^$/ : /\.n?in$/.test(name) ? /^[\s,]*$/ : /^\s*$/;
  return texts.some((text) => blank.test(text));
}

export const BULK_ROUTES: readonly Route[] = [
  entityRoute({
    ...byFilter,
    name: "updateMany",
    method: "PATCH",
    uses: "updateMany",
    hasBody: true,
    describe: ({ kind }) => ({
      summary: `Change all ${kind.plural} that match`,
      description: BULK,
      parameters: filterParameters(kind, MATCH),
      body: mergePatch(kindRef(kind, "patch")),
      responses: COUNT,
    }),
    call: (repository, { kind, options, body }) =>
      repository.updateMany(options, storedInput(kind, body), patchOptions(kind)),
  }),
  entityRoute({
    ...byFilter,
    name: "deleteMany",
    method: "DELETE",
    uses: "deleteMany",
    describe: ({ kind }) => ({
      summary: `Delete all ${kind.plural} that match`,
      description: BULK,
      parameters: filterParameters(kind, MATCH),
      responses: COUNT,
    }),
    call: (repository, { options }) => repository.deleteMany(options),
  }),
];
