import type { Method } from "../../model/declare/options/operations.ts";
import type { Options } from "../../query/options.ts";
import type { AnyRepository } from "../../repository/repository.ts";
import type { AuthenticatedRequest } from "../request/authenticated-request.ts";
import type { FilterSubject } from "../request/filter-parameters.ts";
import type { QueryParameter } from "../request/query-string.ts";
import type { Resource } from "../request/resource.ts";
import type { SendPiece } from "../response/stream.ts";

/** A request, parsed. Its `kind` is as the version shows it. */
export interface ParsedRequest extends Resource {
  /** The path up to and including `/api/{version}`. */
  readonly base: string;
  readonly options: Options;
  readonly body: unknown;
  readonly headers: Headers;
}

export interface RouteResponse {
  readonly status: 101 | 200 | 201 | 202 | 204 | 304;
  /** With 101: the client's end. */
  readonly webSocket?: object | undefined;
  readonly body?: unknown;
  /** Writes a body that is not JSON, in one piece or more. Its `Content-Type` is among the headers. */
  readonly stream?: (send: SendPiece) => Promise<void>;
  readonly headers?: Readonly<Record<string, string>>;
}

/** One generated route: a repository call, and the response that its result becomes. */
export interface Route<Result = unknown> {
  readonly method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  readonly on: "collection" | "entity";
  /** What ends the path. */
  readonly segment?: string;
  /** The route exists only if the entity offers this repository method. */
  readonly uses: Method;
  readonly hasBody?: boolean;
  /** Turns the query string, and perhaps the body, into options. Without it, the route takes no parameters. */
  parse?(subject: FilterSubject, query: readonly QueryParameter[], body: unknown): Options;
  /** Makes exactly one call and returns it. The repository defers it, to be made alone or in a batch. */
  call(repository: AnyRepository, parsed: ParsedRequest): Promise<Result>;
  respond(result: Result, parsed: ParsedRequest): RouteResponse;
}

/** A generated route that takes or gives a file. It reads its own body and makes many calls, so no batch can hold it. */
export interface FileRoute extends Omit<Route, "call" | "respond"> {
  handle(incoming: AuthenticatedRequest, parsed: ParsedRequest): Promise<RouteResponse>;
}

export type AnyRoute = Route | FileRoute;

/** Ties `respond` to the result of `call`. */
export function route<Result>(definition: Route<Result>): Route {
  return definition;
}
