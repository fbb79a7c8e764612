import { notFound } from "../../model/problem.ts";
import { showEntity } from "../../repository/access/shown-output.ts";
import { refuseBypass } from "../../repository/access/view.ts";
import { runBatch } from "../../repository/batch.ts";
import type { AuthenticatedRequest } from "../request/authenticated-request.ts";
import { readJsonBody } from "../request/body.ts";
import { withIdempotency } from "../request/idempotency-key.ts";
import { refusePrecondition } from "../request/parse-request.ts";
import { asNames, asNumber, asText, parseParameters } from "../request/query-string.ts";
import { parseOperations } from "./batch.ts";
import type { RouteResponse } from "./route.ts";

/** A route directly under `/api/{version}`, which belongs to no one kind. */
export interface CrossKindRoute {
  readonly method: "GET" | "POST" | "PATCH" | "DELETE";
  /** Below `/api/{version}`. A segment in braces matches any. */
  readonly path: string;
  /** For the OpenAPI document, where that is not in `openapi/paths/`. */
  readonly describe?: object;
  handle(incoming: AuthenticatedRequest): Promise<RouteResponse>;
}

export const CROSS_KIND_ROUTES: readonly CrossKindRoute[] = [
  {
    method: "GET",
    path: "/entities/{id}",
    handle: async ({ shownModel, store, callerContext, base, query, segments: [, id = ""] }) => {
      const kind = shownModel.kindOfId(id);
      if (kind) refuseBypass(callerContext.view, kind, "findById");
      const found = await store.find(id, parseParameters(query, { deleted: asText }));
      if (!found || !kind) throw notFound("entity", id);
      return {
        status: 200,
        body: { kind: found.kind, path: `${base}${found.path}`, data: showEntity(kind, found.data) },
      };
    },
  },
  {
    method: "GET",
    path: "/changes",
    handle: async ({ store, query }) => ({
      status: 200,
      // An empty cursor is that of a reader who has none yet.
      body: await store.changes(parseParameters(query, { cursor: asText, limit: asNumber, kinds: asNames })),
    }),
  },
  {
    method: "POST",
    path: "/batch",
    handle: async (incoming) => {
      const { callerContext, request, query } = incoming;
      parseParameters(query);
      refusePrecondition(request.headers);
      const body = await readJsonBody(request);
      return withIdempotency(request, body, async (idempotency) => {
        const responses = (await runBatch(callerContext, (repo) => parseOperations(incoming, repo, body), {
          idempotency,
          isClientCall: true,
        })) as RouteResponse[];
        return { status: 200, body: { results: responses.map(({ status, body = null }) => ({ status, body })) } };
      });
    },
  },
];

/** For any HTTP method. */
export function routesAtPath(routes: readonly CrossKindRoute[], segments: readonly string[]): CrossKindRoute[] {
  return routes.filter(({ path }) => {
    const expected = path.split("/").slice(1);
    return (
      expected.length === segments.length && expected.every((word, at) => word.startsWith("{") || word === segments[at])
    );
  });
}
