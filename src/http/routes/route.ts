import type * as v from "valibot";
import type { Method } from "../../model/declare/options/operations.ts";
import type { Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import type { Problem } from "../../model/problem.ts";
import type { Options } from "../../query/options.ts";
import type { Deferred, DeferringRepo } from "../../repository/batch.ts";
import type { CallerContext } from "../../repository/context.ts";
import type { CoreRuntime } from "../core-runtime.ts";
import type { AuthenticatedRequest, IncomingRequest } from "../request/authenticated-request.ts";
import type { FilterSubject } from "../request/filter-parameters.ts";
import type { QueryParameter } from "../request/query-string.ts";
import type { Resource } from "../request/resource.ts";
import type { SendPiece } from "../response/stream.ts";
import type { Settings } from "../settings.ts";

/** The record of one operation. Routing, validation, the permission check, OpenAPI and the client's types come from it. */
export type Route = Contract & (DeferringHandler | DirectHandler);

export interface Contract<Query = Members, Body = Members, Output = Responses> {
  /** Ends the `operationId`. */
  readonly name: string;
  readonly method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** `api` is `/api/{version}` itself. A route on `admin` needs the admin token, and one on `root` no credential. */
  readonly on: "entity" | "collection" | "domain" | "api" | "admin" | "root";
  /** What follows that place, such as `history` or `keys/{id}`. */
  readonly path?: string;
  /** For a route on an entity or a collection: the prefix of the one kind that has it. */
  readonly only?: string;
  /** Set for a route on `api` that takes a signed-in person, who may have no tenant. */
  readonly isPersonal?: boolean;
  /** Every method but GET writes, unless this says otherwise. */
  readonly writes?: boolean;
  /** The route exists only if the kind offers this repository method. The repository checks the method's permission. */
  readonly uses?: Method;
  /** Any other permission. It is checked before the input is read. */
  readonly needs?: Requirement;
  /** True if there is a `body`. An `optional` body that is left out is `{}`. A handler reads a `file` by itself. */
  readonly hasBody?: boolean | "optional" | "file";
  /** For a direct handler that honours `Idempotency-Key`. A deferring one that writes always does. */
  readonly takesIdempotencyKey?: boolean;
  readonly summary?: string;
  readonly description?: string | undefined;
  // The schemas are functions, so that none is built at start-up.
  query?(context: SchemaContext): Query;
  /** The members of a JSON object. `sent` is absent when the schema is wanted for a description. */
  body?(context: SchemaContext, sent?: unknown): Body;
  output?(context: SchemaContext): Output;
  /** Takes the place of `query` where the parameters follow from a kind, as filters do. */
  parse?(subject: Partial<FilterSubject>, query: readonly QueryParameter[], body: unknown): Options;
  /** Wraps a route of a kind when it is an HTTP request of its own, and so not in a batch. */
  around?(
    incoming: AuthenticatedRequest,
    resource: Resource,
    query: readonly QueryParameter[],
    run: (query: readonly QueryParameter[]) => Promise<RouteResponse>,
  ): Promise<RouteResponse>;
  /** Adds what the schemas can't say. `undefined` means that the route is of no use at this location. */
  describe?(location: RouteLocation): Description | undefined;
}

/** Describes one call and doesn't make it. So the call can be part of a batch, and be replayed for an idempotency key. */
export interface DeferringHandler {
  call(repo: DeferringRepo, input: RouteInput & Partial<Resource>): Deferred;
  respond(result: unknown, input: RouteInput & Partial<Resource>): RouteResponse;
}

export interface DirectHandler {
  handle(incoming: IncomingRequest, input: RouteInput): Promise<RouteResponse>;
}

export interface Requirement {
  /** The scope that grants it, for the description. */
  readonly scope?: string;
  refusal(callerContext: CallerContext): Problem | undefined;
}

export type Members = Readonly<Record<string, v.GenericSchema>>;

/** The successes, by status. */
export type Responses = Readonly<Record<number, readonly [description: string, body?: v.GenericSchema]>>;

export interface SchemaContext {
  readonly runtime: CoreRuntime;
  /** Absent when the schema is wanted for a description. */
  readonly settings?: Settings;
}

export interface RouteLocation extends SchemaContext {
  readonly shownModel: Model;
  readonly kind?: Kind | undefined;
}

type Part = Readonly<Record<string, unknown>>;

/** Parts of an OpenAPI operation. */
export interface Description {
  readonly summary?: string;
  readonly description?: string | undefined;
  readonly parameters?: readonly Part[];
  /** Schemas by media type. */
  readonly body?: Readonly<Record<string, Part>> | undefined;
  /** Overrides what `hasBody` says, for a route that reports a missing body by its fields. */
  readonly isBodyOptional?: boolean;
  /** The successes, by status. */
  readonly responses?: Readonly<Record<string, Part>>;
  /** The requests that the API later sends because of this one. */
  readonly callbacks?: Readonly<Record<string, Part>>;
}

/** A request, validated. */
export interface RouteInput<Query = Options, Body = unknown> {
  /** The path up to and including `/api/{version}`. */
  readonly base: string;
  /** The segments that the route's path has in braces. */
  readonly params: Readonly<Record<string, string>>;
  readonly options: Query;
  readonly body: Body;
  readonly headers: Headers;
}

/** The input of a route on an entity or a collection. Its `kind` is as the version shows it. */
export interface ParsedRequest extends RouteInput, Resource {}

export interface RouteResponse {
  readonly status: 101 | 200 | 201 | 202 | 204 | 304;
  /** With 101: the client's end. */
  readonly webSocket?: object | undefined;
  readonly body?: unknown;
  /** Writes a body that is not JSON, in one piece or more. Its `Content-Type` is among the headers. */
  readonly stream?: (send: SendPiece) => Promise<void>;
  readonly headers?: Readonly<Record<string, string>>;
}

export function isWrite({ method, writes = method !== "GET" }: Route): boolean {
  return writes;
}

export function bodyOf({ body, hasBody = body !== undefined }: Route): NonNullable<Route["hasBody"]> {
  return hasBody;
}
