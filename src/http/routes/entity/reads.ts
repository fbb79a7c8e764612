import type { Values } from "../../../model/graph/field.ts";
import { notFound } from "../../../model/problem.ts";
import { INSTANT } from "../../../model/values/time.ts";
import { showChanges, showEntity } from "../../../repository/access/shown-output.ts";
import {
  asText,
  LIST_PARAMETERS,
  PAGE_PARAMETERS,
  parseParameters,
  SELECTION_PARAMETERS,
  unlessBlank,
} from "../../request/query-string.ts";
import { parseEntityQuery, parseListQuery } from "../../request/selection-parameters.ts";
import { pageResponse } from "../../response/entity-responses.ts";
import { tagOf, unlessUnchanged } from "../../response/etag.ts";
import { type ParsedRequest, type Route, type RouteResponse, route } from "../route.ts";

export const READ_ROUTES: readonly Route[] = [
  route({
    method: "GET",
    on: "collection",
    uses: "findMany",
    parse: (subject, query) => parseListQuery(subject, query, LIST_PARAMETERS),
    call: (repository, { options }) => repository.findMany(options),
    respond: pageResponse,
  }),
  route({
    method: "GET",
    on: "collection",
    segment: "new",
    uses: "blank",
    call: (repository) => repository.blank(),
    respond: (row, { kind }) => ({ status: 200, body: showEntity(kind, row) }),
  }),
  route({
    method: "GET",
    on: "entity",
    uses: "findById",
    parse: (subject, query) =>
      parseEntityQuery(subject, query, {
        ...SELECTION_PARAMETERS,
        asOf: unlessBlank(INSTANT.fromText),
        timeZone: asText,
      }),
    // The tag needs the version, even where it isn't shown.
    call: (repository, { id, options }) =>
      repository.findById(
        id,
        Array.isArray(options.fields) ? { ...options, fields: [...options.fields, "version"] } : options,
      ),
    respond: foundResponse,
  }),
  route({
    method: "GET",
    on: "entity",
    segment: "history",
    uses: "history",
    parse: (_subject, query) => parseParameters(query, PAGE_PARAMETERS),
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
