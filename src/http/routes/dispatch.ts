import { Problem } from "../../model/problem.ts";
import { clientView } from "../../repository/access/view.ts";
import { deferringRepo, runBatch } from "../../repository/batch.ts";
import { callMethod } from "../../repository/repository.ts";
import { createStore } from "../../repository/store.ts";
import type { AuthenticatedRequest } from "../request/authenticated-request.ts";
import { readJsonBody, requireEmptyBody } from "../request/body.ts";
import { withIdempotency } from "../request/idempotency-key.ts";
import { deferCall, isWrite, parseRequest } from "../request/parse-request.ts";
import type { Resource } from "../request/resource.ts";
import { allowHeader, routeForMethod } from "../response/problem-response.ts";
import type { CrossKindRoute } from "./cross-kind.ts";
import { chooseRoute, openAt } from "./entity/route-table.ts";
import type { RouteResponse } from "./route.ts";

/** An entity's route, from end to end: parses the request, calls the repository and builds the response. */
export function dispatchEntityRoute(incoming: AuthenticatedRequest, resource: Resource): Promise<RouteResponse> {
  return serveEntityRoute(fromClient(incoming), resource).catch(addAllowHeader(incoming, resource));
}

function fromClient(incoming: AuthenticatedRequest): AuthenticatedRequest {
  const callerContext = { ...incoming.callerContext, view: clientView(incoming.callerContext.view, incoming.runtime) };
  return { ...incoming, callerContext, store: createStore(callerContext) };
}

async function serveEntityRoute(incoming: AuthenticatedRequest, resource: Resource): Promise<RouteResponse> {
  const { runtime, callerContext, request, base, query } = incoming;
  const route = chooseRoute(resource, request.method, runtime.extensions);
  if ("handle" in route) {
    const parsed = parseRequest(runtime, route, resource, { base, query, body: undefined, headers: request.headers });
    // A file may be of any size, so each of its pages or chunks has the time of a request.
    incoming.session.deadline.applyToEachCall();
    return route.handle(incoming, parsed);
  }
  const body = await (route.hasBody ? readJsonBody(request) : requireEmptyBody(request));
  const parsed = parseRequest(runtime, route, resource, { base, query, body, headers: request.headers });
  if (!isWrite(route)) {
    const { context, method, args } = deferCall(deferringRepo(callerContext, true), route, parsed);
    return route.respond(await callMethod(context, method, args), parsed);
  }
  return withIdempotency(request, body, async (idempotency) => {
    // A write is a batch of one, so it takes the same path alone, in a batch, and with a key.
    const options = { idempotency, isClientCall: true, markError: (error: Error) => error };
    const [response] = await runBatch(callerContext, (repo) => [deferCall(repo, route, parsed)], options);
    return response as RouteResponse;
  });
}

/** For when the request chose a method, such as `purge`, that the entity doesn't offer or an override withholds. */
function addAllowHeader({ runtime }: AuthenticatedRequest, resource: Resource): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof Problem) || error.status !== 405 || error.headers.Allow !== undefined) throw error;
    const methods = openAt(resource, runtime.extensions).map(({ method }) => method);
    throw new Problem(error.code, error.message, { headers: allowHeader(methods) });
  };
}

export async function dispatchCrossKindRoute(
  incoming: AuthenticatedRequest,
  routes: readonly CrossKindRoute[],
): Promise<RouteResponse> {
  return routeForMethod(routes, incoming.request.method).handle(fromClient(incoming));
}
