import type { FilterSubject } from "../../http/request/filter-parameters.ts";
import { asDecision, asNames, parseParameters, type QueryParameter } from "../../http/request/query-string.ts";
import { emptyResponse, writtenResponse } from "../../http/response/entity-responses.ts";
import { precondition, treePrecondition } from "../../http/response/etag.ts";
import { entityRoute } from "../../http/routes/define-route.ts";
import type { Route } from "../../http/routes/route.ts";
import { offers } from "../../model/declare/options/operations.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { memoize } from "../../model/memoize.ts";
import { json, mergePatch, parameterRef, response } from "../../openapi/operation.ts";
import { amountsOf, kindRef } from "../../openapi/schemas/entity-schemas.ts";
import { objectOf } from "../../openapi/schemas/json-schema.ts";
import { FLAG, NAMES, type Options, option } from "../../query/options.ts";
import {
  overwritableNames,
  patchOptions,
  replaceOptions,
  storedAmounts,
  storedInput,
} from "../../repository/access/stored-input.ts";
import { aroundRemoval, describeRemoval } from "../powers/member-removal.ts";
import { changing, ECHO } from "./descriptions.ts";

const hasJson = memoize((kind: Kind): boolean => overwritableNames(kind).length > 0);

function parseEdit({ kind }: FilterSubject, query: readonly QueryParameter[]): Options {
  return parseParameters(query, { prune: asNames, ...(hasJson(kind) && { overwrite: asNames }) });
}

const editParameters = (kind: Kind): ("prune" | "overwrite")[] => [
  ...(kind.children.length > 0 ? (["prune"] as const) : []),
  ...(hasJson(kind) ? (["overwrite"] as const) : []),
];

export const WRITE_ROUTES: readonly Route[] = [
  entityRoute({
    name: "replace",
    method: "PUT",
    on: "entity",
    uses: "replace",
    hasBody: true,
    parse: parseEdit,
    describe: ({ kind }) => ({
      ...changing(kind, editParameters(kind)),
      summary: `Replace one ${kind.name}`,
      description: `Fields that are left out go back to their defaults. ${ECHO}`,
      body: json(kindRef(kind, "replace")),
    }),
    call: (repository, { kind, id, body, headers, options }) =>
      repository.replace(id, storedInput(kind, body), {
        ...options,
        ...treePrecondition(headers),
        ...replaceOptions(kind, option(options, "overwrite", NAMES)),
      }),
    respond: writtenResponse,
  }),
  entityRoute({
    name: "update",
    method: "PATCH",
    on: "entity",
    uses: "update",
    hasBody: true,
    parse: parseEdit,
    describe: ({ kind }) => ({
      ...changing(kind, editParameters(kind)),
      summary: `Change one ${kind.name}`,
      description: `A JSON Merge Patch: fields that are left out stay, and null clears. ${ECHO}`,
      body: mergePatch(kindRef(kind, "patch")),
    }),
    call: (repository, { kind, id, body, headers, options }) =>
      repository.update(id, storedInput(kind, body), {
        ...options,
        ...treePrecondition(headers),
        ...patchOptions(kind, option(options, "overwrite", NAMES)),
      }),
    respond: writtenResponse,
  }),
  entityRoute({
    name: "delete",
    method: "DELETE",
    on: "entity",
    uses: "delete",
    parse: (_subject, query) => parseParameters(query, { purge: asDecision }),
    describe: ({ kind, runtime }) => {
      const ofMember = kind.holdsMembers ? describeRemoval({ runtime }) : undefined;
      return {
        summary: `Delete one ${kind.name}${kind.children.length > 0 ? " and its descendants" : ""}`,
        parameters: [
          ...(offers(kind, "purge") && runtime.extensions.isOpen(kind, "purge") ? [parameterRef("purge")] : []),
          ...(ofMember?.parameters ?? []),
          parameterRef("If-Match"),
        ],
        responses: { ...ofMember?.responses, 204: response("Deleted.") },
      };
    },
    around: aroundRemoval,
    call: (repository, { id, options, headers }) =>
      repository[option(options, "purge", FLAG) ? "purge" : "delete"](id, precondition(headers)),
    respond: emptyResponse,
  }),
  entityRoute({
    name: "increment",
    method: "POST",
    on: "entity",
    path: "increment",
    uses: "increment",
    hasBody: true,
    describe: ({ kind }) => {
      const amounts = amountsOf(kind);
      if (Object.keys(amounts).length === 0) return undefined;
      return {
        ...changing(kind),
        summary: `Add to the numbers of one ${kind.name}, atomically`,
        body: json(objectOf({}, amounts)),
      };
    },
    call: (repository, { kind, id, body, headers }) =>
      repository.increment(id, storedAmounts(kind, body), precondition(headers)),
    respond: writtenResponse,
  }),
  entityRoute({
    name: "restore",
    method: "POST",
    on: "entity",
    path: "restore",
    uses: "restore",
    describe: ({ kind }) => ({
      ...changing(kind),
      summary: `Undo the deletion of one ${kind.name}`,
    }),
    call: (repository, { id, headers }) => repository.restore(id, precondition(headers)),
    respond: writtenResponse,
  }),
];
