import { parseObject } from "../../model/input/parse-object.ts";
import { Problem } from "../../model/problem.ts";
import { typeOfSchema } from "../../model/values/from-schema.ts";
import { parseQueryValue } from "../../query/conditions/where.ts";
import type { Options } from "../../query/options.ts";
import { showProblem } from "../../repository/access/shown-output.ts";
import type { Deferred, DeferringRepo } from "../../repository/batch.ts";
import type { CallerContext } from "../../repository/context.ts";
import { precondition } from "../response/etag.ts";
import { withoutUnreadable } from "../response/unreadable.ts";
import {
  bodyOf,
  type DeferringHandler,
  isWrite,
  type Members,
  type Route,
  type RouteInput,
  type SchemaContext,
} from "../routes/route.ts";
import type { Destination } from "../routes/route-table.ts";
import { asNames, parseParameters, type QueryParameter, unlessBlank } from "./query-string.ts";
import type { Resource } from "./resource.ts";

// From a request's parts to a handler's input. A request and each operation of a batch both come this way.

export interface RequestParts {
  /** The path up to and including `/api/{version}`. */
  readonly base: string;
  readonly query: readonly QueryParameter[];
  readonly body: unknown;
  readonly headers: Headers;
}

export function parseInput(
  context: SchemaContext,
  route: Route,
  { resource, params = {} }: Omit<Destination, "routes">,
  { base, query, body: sent, headers }: RequestParts,
): RouteInput & Partial<Resource> {
  const { operatorSet } = context.runtime;
  const body = bodyOf(route) === "optional" ? (sent ?? {}) : sent;
  const options = route.parse
    ? route.parse(resource ? { kind: resource.kind, operatorSet } : { operatorSet }, query, body)
    : parseQuery(route.query?.(context) ?? {}, query, isWrite(route));
  if ((route.on === "collection" || route.on === "domain") && isWrite(route)) refusePrecondition(headers);
  const parsedBody = route.body ? parseObject(route.body(context, body), body) : body;
  return { ...resource, base, params, options, body: parsedBody, headers };
}

function parseQuery(members: Members, query: readonly QueryParameter[], writes: boolean): Options {
  const parsers = Object.entries(members).map(([name, schema]) => {
    const { name: type, element, fromText } = typeOfSchema(schema);
    // A bare `?cascade` would be taken for absent, so a write refuses it.
    return [name, element?.name === "text" ? asNames : writes && type === "boolean" ? fromText : unlessBlank(fromText)];
  });
  const given = parseParameters(query, Object.fromEntries(parsers));
  return Object.fromEntries(
    Object.entries(members).map(([name, schema]) => [name, parseQueryValue(schema, given[name], name)]),
  );
}

/** Only an entity has a tag, so a precondition can't hold for anything else, and must not be ignored. */
export function refusePrecondition(headers: Headers): void {
  if (precondition(headers).ifVersion)
    throw new Problem("precondition_failed", "If-Match and If-None-Match apply to one entity, and this is not one.");
}

/** The route's one call, with the functions that turn its result and its errors into a response. */
export function deferCall(
  callerContext: CallerContext,
  repo: DeferringRepo,
  route: Route & DeferringHandler,
  input: RouteInput & Partial<Resource>,
): Deferred {
  const { kind } = input;
  return {
    ...route.call(repo, input),
    mapResult: (result) => {
      const response = route.respond(result, input);
      return kind && route.uses === "create"
        ? withoutUnreadable(callerContext, kind, response, Array.isArray(result))
        : response;
    },
    mapError: (error) => (kind ? showProblem(kind, error) : error),
  };
}
