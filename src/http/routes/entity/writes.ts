import type { Values } from "../../../model/graph/field.ts";
import { entityKeyOf, pathOf } from "../../../model/graph/kind.ts";
import { invalidQuery } from "../../../model/problem.ts";
import { BLANK_CONDITION } from "../../../query/conditions/bulk-condition.ts";
import { isBlank } from "../../../query/conditions/example.ts";
import { seeksNothing } from "../../../query/conditions/search.ts";
import { leadsToField } from "../../../query/field-path.ts";
import { FLAG, type Options, option } from "../../../query/options.ts";
import { showWritten } from "../../../repository/access/shown-output.ts";
import {
  patchOptions,
  replaceOptions,
  storedAmounts,
  storedInput,
  storedUpsertKey,
} from "../../../repository/access/stored-input.ts";
import type { Upserted } from "../../../repository/write/changes/upsert.ts";
import { type FilterSubject, parseFilteredQuery } from "../../request/filter-parameters.ts";
import {
  asDecision,
  asNames,
  MATCH_PARAMETERS,
  parseParameters,
  type QueryParameter,
  splitNames,
} from "../../request/query-string.ts";
import { countResponse, emptyResponse, writtenResponse } from "../../response/entity-responses.ts";
import { precondition, treePrecondition } from "../../response/etag.ts";
import { type ParsedRequest, type Route, type RouteResponse, route } from "../route.ts";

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
  if (name === "q" || name === "search") return texts.some((text) => seeksNothing(name, text));
  // A blank equality chooses few rows, and so its opposite nearly all.
  const isEquality = leadsToField(kind, name) || /\.(eq|ieq|in)$/.test(name);
  if (isEquality && !/(^|\.)not\./.test(name)) return false;
  const blank = /\.(contains|startsWith|endsWith)$/.test(name) ? /^$/ : /\.n?in$/.test(name) ? /^[\s,]*$/ : /^\s*$/;
  return texts.some((text) => blank.test(text));
}

function parsePrune(_subject: FilterSubject, query: readonly QueryParameter[]): Options {
  return parseParameters(query, { prune: asNames });
}

export const WRITE_ROUTES: readonly Route[] = [
  route<Values | Values[] | Upserted | Upserted[]>({
    method: "POST",
    on: "collection",
    uses: "create",
    hasBody: true,
    parse: ({ kind }, query) => {
      // A blank is not taken for absent here, since that would make this a plain create.
      const { upsert } = parseParameters(query, { upsert: splitNames });
      return upsert ? { upsert: storedUpsertKey(kind, upsert) } : {};
    },
    call: (repository, { kind, body, options: { upsert } }) => {
      const input = storedInput(kind, body);
      if (upsert) return Array.isArray(body) ? repository.upsertMany(upsert, input) : repository.upsert(upsert, input);
      return Array.isArray(body) ? repository.createMany(input) : repository.create(input);
    },
    respond: (result, parsed) => {
      const outcomes = [result]
        .flat()
        .map((one) => (parsed.options.upsert ? (one as Upserted) : { created: true, data: one as Values }));
      if (!Array.isArray(result)) return createdOrUpdatedResponse(outcomes[0] as Upserted, parsed);
      return {
        status: parsed.options.upsert ? 200 : 201,
        body: { data: outcomes.map(({ data }) => showWritten(parsed.kind, data)) },
      };
    },
  }),
  route({
    method: "PUT",
    on: "entity",
    uses: "replace",
    hasBody: true,
    parse: parsePrune,
    call: (repository, { kind, id, body, headers, options }) =>
      repository.replace(id, storedInput(kind, body), {
        ...options,
        ...treePrecondition(headers),
        ...replaceOptions(kind),
      }),
    respond: writtenResponse,
  }),
  route({
    method: "PATCH",
    on: "entity",
    uses: "update",
    hasBody: true,
    parse: parsePrune,
    call: (repository, { kind, id, body, headers, options }) =>
      repository.update(id, storedInput(kind, body), {
        ...options,
        ...treePrecondition(headers),
        ...patchOptions(kind),
      }),
    respond: writtenResponse,
  }),
  route({
    method: "DELETE",
    on: "entity",
    uses: "delete",
    parse: (_subject, query) => parseParameters(query, { purge: asDecision }),
    call: (repository, { id, options, headers }) =>
      repository[option(options, "purge", FLAG) ? "purge" : "delete"](id, precondition(headers)),
    respond: emptyResponse,
  }),
  route({
    method: "POST",
    on: "entity",
    segment: "increment",
    uses: "increment",
    hasBody: true,
    call: (repository, { kind, id, body, headers }) =>
      repository.increment(id, storedAmounts(kind, body), precondition(headers)),
    respond: writtenResponse,
  }),
  route({
    method: "POST",
    on: "entity",
    segment: "restore",
    uses: "restore",
    call: (repository, { id, headers }) => repository.restore(id, precondition(headers)),
    respond: writtenResponse,
  }),
  route({
    ...byFilter,
    method: "PATCH",
    uses: "updateMany",
    hasBody: true,
    call: (repository, { kind, options, body }) =>
      repository.updateMany(options, storedInput(kind, body), patchOptions(kind)),
  }),
  route({
    ...byFilter,
    method: "DELETE",
    uses: "deleteMany",
    call: (repository, { options }) => repository.deleteMany(options),
  }),
];

export function actionRoute(action: string): Route {
  return route({
    method: "POST",
    on: "entity",
    segment: action,
    uses: "act",
    call: (repository, { id, headers }) => repository.act(id, action, precondition(headers)),
    respond: writtenResponse,
  });
}

function createdOrUpdatedResponse({ created, data }: Upserted, parsed: ParsedRequest): RouteResponse {
  const { kind, ancestors, base } = parsed;
  const response = writtenResponse(data, parsed);
  if (!created) return response;
  return {
    ...response,
    status: 201,
    headers: { ...response.headers, Location: `${base}${pathOf([...ancestors, entityKeyOf(kind, data.id)])}` },
  };
}
