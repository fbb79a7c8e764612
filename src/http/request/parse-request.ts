import type { Model } from "../../model/graph/model.ts";
import { Problem } from "../../model/problem.ts";
import { showProblem } from "../../repository/access/shown-output.ts";
import type { DeferredCall, DeferringRepo } from "../../repository/batch.ts";
import { precondition } from "../response/etag.ts";
import { routesAt } from "../routes/entity/route-table.ts";
import type { AnyRoute, ParsedRequest, Route } from "../routes/route.ts";
import type { ApiRuntime } from "../runtime.ts";
import { parseParameters, type QueryParameter } from "./query-string.ts";
import { type Resource, repositoryAt, resolveResource } from "./resource.ts";

// From a request's parts to a repository call. A request and each operation of a batch both come this way.

export interface RequestParts {
  /** The path up to and including `/api/{version}`. */
  readonly base: string;
  readonly query: readonly QueryParameter[];
  readonly body: unknown;
  readonly headers: Headers;
}

/** The resource that these path segments name, if there is a route at it. */
export function findResource(
  { extensions }: ApiRuntime,
  shownModel: Model,
  segments: readonly string[],
): Resource | undefined {
  const resource = resolveResource(shownModel, segments);
  return resource && routesAt(resource, extensions).length > 0 ? resource : undefined;
}

export function parseRequest(
  runtime: ApiRuntime,
  route: AnyRoute,
  resource: Resource,
  { query, ...parts }: RequestParts,
): ParsedRequest {
  const subject = { kind: resource.kind, operatorSet: runtime.operatorSet };
  const options = route.parse ? route.parse(subject, query, parts.body) : parseParameters(query);
  if (route.on === "collection" && isWrite(route)) refusePrecondition(parts.headers);
  return { ...resource, ...parts, options };
}

export function isWrite({ method, uses }: AnyRoute): boolean {
  return method !== "GET" && uses !== "findByExample";
}

/** Only an entity has a tag, so a precondition can't hold for anything else, and must not be ignored. */
export function refusePrecondition(headers: Headers): void {
  if (precondition(headers).ifVersion)
    throw new Problem("precondition_failed", "If-Match and If-None-Match apply to one entity, and this is not one.");
}

/** The route's one repository call, with the functions that turn its result and its errors into a response. */
export function deferCall(repo: DeferringRepo, route: Route, parsed: ParsedRequest): DeferredCall {
  const { kind } = parsed;
  // The route takes it for a repository, but its methods return no promise.
  const call = route.call(repositoryAt(repo, parsed), parsed) as unknown;
  return {
    ...(call as DeferredCall),
    mapResult: (result) => route.respond(result, parsed),
    mapError: (error) => showProblem(kind, error),
  };
}
