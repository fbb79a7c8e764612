import type * as v from "valibot";
import type { Kind } from "../../model/graph/kind.ts";
import type { Options } from "../../query/options.ts";
import type { DeferredCall } from "../../repository/batch.ts";
import type { AnyRepository } from "../../repository/repository.ts";
import type { AuthenticatedRequest, IncomingRequest, OperatorRequest } from "../request/authenticated-request.ts";
import type { FilterSubject } from "../request/filter-parameters.ts";
import type { QueryParameter } from "../request/query-string.ts";
import { repositoryAt } from "../request/resource.ts";
import type {
  Contract,
  Description,
  Members,
  ParsedRequest,
  Responses,
  Route,
  RouteInput,
  RouteLocation,
  RouteResponse,
} from "./route.ts";

// Each function makes the same record. They differ in what they know of the handler's arguments.

export interface KindLocation extends RouteLocation {
  readonly kind: Kind;
}

export interface KindContract extends Contract {
  readonly on: "entity" | "collection";
  parse?(subject: FilterSubject, query: readonly QueryParameter[], body: unknown): Options;
  describe?(location: KindLocation): Description | undefined;
}

interface RepositoryHandler<Result> {
  /** Makes exactly one call and returns it. */
  call(repository: AnyRepository, parsed: ParsedRequest): Promise<Result>;
  respond(result: Result, parsed: ParsedRequest): RouteResponse;
}

/** A route that is one call of the repository at its path. */
export function entityRoute<Result>(route: KindContract & RepositoryHandler<Result>): Route {
  return {
    ...route,
    // The route takes it for a repository, but its methods describe the call and return no promise.
    call: (repo, parsed: ParsedRequest) => route.call(repositoryAt(repo, parsed), parsed) as unknown as DeferredCall,
  };
}

interface FileHandler {
  handle(incoming: AuthenticatedRequest, parsed: ParsedRequest): Promise<RouteResponse>;
}

/** A route of a kind that takes or gives a file. A file may be of any size, so each page or chunk has a request's time. */
export function fileRoute(route: KindContract & FileHandler): Route {
  return {
    ...route,
    handle: (incoming: AuthenticatedRequest, parsed: ParsedRequest) => {
      incoming.session.deadline.applyToEachCall();
      return route.handle(incoming, parsed);
    },
  };
}

interface RequestAt {
  api: AuthenticatedRequest;
  admin: OperatorRequest;
  root: IncomingRequest;
}

type Parsed<Schemas extends Members> = { [Name in keyof Schemas]: v.InferOutput<Schemas[Name]> };

export interface TypedRoute<
  On extends keyof RequestAt,
  Method extends Contract["method"],
  Path extends string,
  Query extends Members,
  Body extends Members,
  Output,
> extends Contract<Query, Body, Output> {
  readonly on: On;
  readonly method: Method;
  readonly path: Path;
  handle(incoming: RequestAt[On], input: RouteInput<Parsed<Query>, Parsed<Body>>): Promise<RouteResponse>;
}

/** A route that is about no kind. Its handler's input, and the client's types, follow from its schemas. */
export function route<
  On extends keyof RequestAt,
  Method extends Contract["method"],
  Path extends string,
  Query extends Members,
  Body extends Members,
  const Output extends Responses,
>(definition: TypedRoute<On, Method, Path, Query, Body, Output>): typeof definition {
  return definition;
}
