import { Problem } from "../../model/problem.ts";
import { clientView } from "../../repository/access/view.ts";
import { deferringRepo, makeRead, runBatch } from "../../repository/batch.ts";
import { createStore } from "../../repository/store.ts";
import type { Inviter } from "../people.ts";
import type { AuthenticatedRequest } from "../request/authenticated-request.ts";
import { readBody } from "../request/body.ts";
import { withIdempotency } from "../request/idempotency-key.ts";
import { deferCall, parseInput, type RequestParts } from "../request/parse-request.ts";
import type { QueryParameter } from "../request/query-string.ts";
import type { Resource } from "../request/resource.ts";
import { allowHeader, methodNotAllowed, routeForMethod } from "../response/problem-response.ts";
import type { ApiRuntime } from "../runtime.ts";
import { isOffered, isOpen, requirePermission } from "./permission.ts";
import { bodyOf, isWrite, type Route, type RouteResponse } from "./route.ts";
import type { Destination } from "./route-table.ts";

/** Serves a caller's HTTP request: chooses the route, reads the body, and runs the route. */
export async function dispatch(
  runtime: ApiRuntime,
  incoming: AuthenticatedRequest,
  destination: Destination,
  { base, query }: { readonly base: string; readonly query: readonly QueryParameter[] },
): Promise<RouteResponse> {
  const { request } = incoming;
  const route = chooseRoute(runtime, destination, request.method);
  const { resource } = destination;
  const run = (given: readonly QueryParameter[]): Promise<RouteResponse> =>
    runRoute(incoming, route, destination, { base, query: given, headers: request.headers }, () =>
      readBody(request, bodyOf(route)),
    );
  try {
    return await (resource && route.around ? route.around(incoming, resource, query, run) : run(query));
  } catch (error) {
    // The request chose a method, such as `purge`, that the kind doesn't offer or an override withholds.
    if (!resource || !(error instanceof Problem) || error.status !== 405 || error.headers.Allow !== undefined)
      throw error;
    throw new Problem(error.code, error.message, { headers: allowHeader(openMethodsAt(runtime, resource)) });
  }
}

/**
 * Checks the permission, validates the input and runs the handler, as a client's call. The parts need not come from an
 * HTTP request. The body is read only for a caller who has the permission.
 */
export async function runRoute(
  authenticated: AuthenticatedRequest,
  route: Route,
  destination: Omit<Destination, "routes">,
  parts: Omit<RequestParts, "body">,
  readSentBody: () => unknown,
): Promise<RouteResponse> {
  const { runtime, request, callerContext: unguarded } = authenticated;
  const callerContext = { ...unguarded, view: clientView(unguarded.view, runtime) };
  requirePermission(callerContext, route);
  const incoming = { ...authenticated, callerContext, store: createStore(callerContext) };
  // A file is read as a stream, so the request could not be served again if the member turned out to have changed.
  if (bodyOf(route) === "file" && authenticated.credential.membership) await authenticated.session.verify();
  const body = await readSentBody();
  const input = parseInput(incoming, route, destination, { ...parts, body });
  if ("handle" in route) return route.handle(incoming, input);
  if (!isWrite(route))
    return route.respond(await makeRead(route.call(deferringRepo(callerContext, true), input)), input);
  const written = await withIdempotency(request, body, async (idempotency) => {
    // A write is a batch of one, so it takes the same path alone, in a batch, and with a key.
    const options = { idempotency, isClientCall: true, markError: (error: Error) => error };
    const [response] = await runBatch(callerContext, (repo) => [deferCall(callerContext, repo, route, input)], options);
    return response as RouteResponse;
  });
  return route.uses === "create" && unguarded.inviter ? (unguarded.inviter as Inviter).reveal(written) : written;
}

export function chooseRoute(runtime: ApiRuntime, { routes, resource }: Destination, method: string): Route {
  if (!resource) return routeForMethod(routes, method);
  const wanted = method === "HEAD" ? "GET" : method;
  const asksForBlank = wanted === "GET" && resource.singular && resource.id === undefined && resource.segment === "";
  const place = asksForBlank ? { ...resource, segment: "new" } : resource;
  // A route that an override withholds is chosen too. Its call is refused, with a message that names the override.
  const route = (asksForBlank ? runtime.routes.at(place) : routes).find(
    (candidate) => candidate.method === wanted && isOffered(place.kind, candidate),
  );
  if (!route) throw methodNotAllowed(method, openMethodsAt(runtime, place));
  return route;
}

function openMethodsAt({ routes, extensions }: ApiRuntime, resource: Resource): string[] {
  return routes
    .at(resource)
    .filter((route) => isOpen(resource.kind, route, extensions))
    .map(({ method }) => method);
}
