import { idOf } from "../model/kind.ts";
import type { Model } from "../model/model.ts";
import { Problem } from "../model/problem.ts";
import type { DeferredCall, DeferringRepo } from "../repository/batch.ts";
import { showProblem } from "../repository/view/output.ts";
import { type Address, resolveAddress } from "./address.ts";
import { precondition } from "./etag.ts";
import { type Given, readParameters } from "./parameters.ts";
import type { AnyRoute, Asked, Route } from "./routes/route.ts";
import { routesAt } from "./routes/routes.ts";
import type { Service } from "./visit.ts";

// From a request's parts to a repository call. A request and each operation of a batch both come this way.

export interface Sent {
  /** The path up to and including `/api/{version}`. */
  readonly base: string;
  readonly given: readonly Given[];
  readonly body: unknown;
  readonly headers: Headers;
}

/** The address that these path segments name, if there is a route at it. */
export function findAddress({ extensions }: Service, visible: Model, segments: readonly string[]): Address | undefined {
  const address = resolveAddress(visible, segments);
  return address && routesAt(address, extensions).length > 0 ? address : undefined;
}

export function ask(service: Service, route: AnyRoute, address: Address, { given, ...sent }: Sent): Asked {
  const subject = { kind: address.kind, vocabulary: service.vocabulary };
  const options = route.read ? route.read(subject, given, sent.body) : readParameters(given);
  if (route.on === "collection" && isWrite(route)) refusePrecondition(sent.headers);
  return { ...address, ...sent, options };
}

export function isWrite({ method, uses }: AnyRoute): boolean {
  return method !== "GET" && uses !== "findByExample";
}

/** Only an entity has a version, so `If-Match` can't hold for anything else, and must not be ignored. */
export function refusePrecondition(headers: Headers): void {
  if (precondition(headers).ifVersion)
    throw new Problem("precondition_failed", "If-Match applies to one entity, and this is not one.");
}

/** The route's one repository call, with the way to tell its result and its problems to the client. */
export function deferCall(repo: DeferringRepo, route: Route, asked: Asked): DeferredCall {
  const { kind, ancestors } = asked;
  const whole = repo(kind.entity);
  // The route takes it for a repository, but its methods return no promise.
  const call = route.call(ancestors.length > 0 ? whole.under(...ancestors.map(idOf)) : whole, asked) as unknown;
  return {
    ...(call as DeferredCall),
    finish: (result) => route.reply(result, asked),
    reword: (error) => showProblem(kind, error),
  };
}
