import * as v from "valibot";
import {
  asText,
  LIST_PARAMETERS,
  PAGE_PARAMETERS,
  parseParameters,
  SELECTION_PARAMETERS,
  unlessBlank,
} from "../../http/request/query-string.ts";
import { parseEntityQuery, parseListQuery } from "../../http/request/selection-parameters.ts";
import { pageResponse } from "../../http/response/entity-responses.ts";
import { tagOf, unlessUnchanged } from "../../http/response/etag.ts";
import { entityRoute } from "../../http/routes/define-route.ts";
import type { ParsedRequest, Route, RouteResponse } from "../../http/routes/route.ts";
import { offers } from "../../model/declare/options/operations.ts";
import type { Values } from "../../model/graph/field.ts";
import { notFound } from "../../model/problem.ts";
import { INSTANT } from "../../model/values/time.ts";
import { json, parameterRef, response } from "../../openapi/operation.ts";
import { bareFilter, filterParameters, listParameters, optionsOf } from "../../openapi/parameters.ts";
import { kindRef } from "../../openapi/schemas/entity-schemas.ts";
import { fromValibot, objectOf, schemaRef } from "../../openapi/schemas/json-schema.ts";
import { showChanges, showEntity } from "../../repository/access/shown-output.ts";
import { changeMembers } from "../schemas.ts";
import { entities, LIST, PAGE, page } from "./descriptions.ts";

export const READ_ROUTES: readonly Route[] = [
  entityRoute({
    name: "findMany",
    method: "GET",
    on: "collection",
    uses: "findMany",
    parse: (subject, query) => parseListQuery(subject, query, LIST_PARAMETERS),
    describe: ({ kind, runtime }) => ({
      summary: `List ${kind.plural}`,
      parameters: filterParameters(kind, LIST, bareFilter(runtime.operatorSet)),
      responses: entities(kind),
    }),
    call: (repository, { options }) => repository.findMany(options),
    respond: pageResponse,
  }),
  entityRoute({
    name: "blank",
    method: "GET",
    on: "collection",
    path: "new",
    uses: "blank",
    describe: ({ kind }) => ({
      summary: `Get an unsaved ${kind.name}`,
      responses: { 200: response("The defaults. Nothing is stored.", json(kindRef(kind, "blank"))) },
    }),
    call: (repository) => repository.blank(),
    respond: (row, { kind }) => ({ status: 200, body: showEntity(kind, row) }),
  }),
  entityRoute({
    name: "findById",
    method: "GET",
    on: "entity",
    uses: "findById",
    parse: (subject, query) =>
      parseEntityQuery(subject, query, {
        ...SELECTION_PARAMETERS,
        asOf: unlessBlank(INSTANT.fromText),
        timeZone: asText,
      }),
    describe: ({ kind, runtime }) => ({
      summary: `Get one ${kind.name}`,
      parameters: [
        ...optionsOf(kind, [...Object.keys(SELECTION_PARAMETERS), "timeZone"]),
        ...(offers(kind, "history") && runtime.extensions.isOpen(kind, "asOf") ? ["asOf"] : []),
        "If-None-Match",
      ]
        .map(parameterRef)
        .concat(listParameters(kind)),
      responses: {
        200: response(`The ${kind.name}.`, json(kindRef(kind, "view")), ["ETag"]),
        304: response("It is unchanged.", undefined, ["ETag"]),
      },
    }),
    // The tag needs the version, even where it isn't shown.
    call: (repository, { id, options }) =>
      repository.findById(
        id,
        Array.isArray(options.fields) ? { ...options, fields: [...options.fields, "version"] } : options,
      ),
    respond: foundResponse,
  }),
  entityRoute({
    name: "history",
    method: "GET",
    on: "entity",
    path: "history",
    uses: "history",
    parse: (_subject, query) => parseParameters(query, PAGE_PARAMETERS),
    describe: ({ kind }) => ({
      summary: `List the changes to one ${kind.name}, oldest first`,
      parameters: PAGE.map(parameterRef),
      responses: page({
        allOf: [fromValibot(v.object(changeMembers())), objectOf({ changes: schemaRef("Changes") })],
      }),
    }),
    call: (repository, { id, options }) => repository.history(id, options),
    respond: (page, { kind }) => ({
      status: 200,
      body: { ...page, data: page.data.map((entry) => ({ ...entry, changes: showChanges(kind, entry.changes) })) },
    }),
  }),
];

function foundResponse(row: Values | null, { kind, id, options, headers }: ParsedRequest): RouteResponse {
  if (!row) throw notFound(kind.name, id);
  const { version, ...unversioned } = row;
  const body = showEntity(
    kind,
    Array.isArray(options.fields) && !options.fields.includes("version") ? unversioned : row,
  );
  return unlessUnchanged({ status: 200, body, headers: { ETag: tagOf(kind, version, body) } }, headers);
}
