import type * as v from "valibot";
import type { WEBHOOK_ROUTES } from "../events/webhooks/routes.ts";
import type { CallerOutline } from "../openapi/outline/caller-outline-types.ts";
import type { LEAVE_ROUTE } from "../people/member-routes.ts";
import type { personRoutes } from "../people/person-routes.ts";
import type { Page } from "../repository/read/page.ts";
import type { PageOptions } from "../repository/types/query-types.ts";
import type { SEARCH_ALL_ROUTE } from "../routes/cross-kind.ts";
import type { OWNER_KEY_ROUTES } from "../routes/keys.ts";
import type { CALLER_ROUTES } from "../routes/me/caller.ts";
import type { FILTERS_ROUTE } from "../routes/me/filters.ts";
import type { RIGHTS_ROUTE } from "../routes/me/rights.ts";
import type { ACTORS_ROUTE } from "../routes/powers/actors.ts";
import type { Paged } from "./paged.ts";
import { idSegment } from "./paths.ts";
import { findOrNull, get, list } from "./reads.ts";
import { shareMethods } from "./shares.ts";
import { toQuery } from "./transport/encode.ts";
import type { Abortable, Send, WriteOptions } from "./transport/send.ts";

// Each method names its route by method and path, and takes its types from that route's record.

type Each<Routes> = Routes[keyof Routes];
type Known =
  | typeof SEARCH_ALL_ROUTE
  | typeof RIGHTS_ROUTE
  | typeof FILTERS_ROUTE
  | typeof LEAVE_ROUTE
  | Each<ReturnType<typeof personRoutes>>
  | Each<typeof CALLER_ROUTES>
  | Each<typeof OWNER_KEY_ROUTES>
  | Each<typeof WEBHOOK_ROUTES>
  | typeof ACTORS_ROUTE;
type RouteAt = { [R in Known as `${R["method"]} /${R["path"]}`]: R };
type Line = keyof RouteAt;

type SchemasOf<L extends Line, Part extends "query" | "body" | "output"> = ReturnType<NonNullable<RouteAt[L][Part]>>;
type InputOf<Members extends v.ObjectEntries> = Readonly<v.InferInput<v.ObjectSchema<Members, undefined>>>;
type Body<L extends Line> = InputOf<SchemasOf<L, "body">>;
type Query<L extends Line> = InputOf<SchemasOf<L, "query">> & Abortable;
/** The `next` of a last page is null, and may be passed on as it is. */
type PageQuery<L extends Line> = Omit<Query<L>, "cursor"> & Pick<PageOptions, "cursor">;
type BodyIn<Response> = Response extends readonly [string, infer S extends v.GenericSchema]
  ? v.InferOutput<S>
  : undefined;
type Output<L extends Line> = BodyIn<Each<SchemasOf<L, "output">>>;
type Pages<L extends Line> = Output<L> extends { data: (infer Member)[] } ? Paged<Page<Member>> : never;

export type Me = Output<"GET /me">;
export type Key = Output<"GET /keys">["data"][number];
export type Delivery = Output<"POST /webhooks/{id}/test">;
export type Webhook = Output<"GET /webhooks/{id}">;
/** An API without events has no webhooks. */
export type LeftBehind = NonNullable<Output<"DELETE /keys/{id}">> & { webhooks?: Webhook[] };

export type CallerMethods = ReturnType<typeof callerMethods>;

export function callerMethods(send: Send) {
  const pathOf = (line: Line, [...ids]: string[]): string =>
    line.replace(/^\w+ /, "").replace(/\/\{\w+\}/g, () => idSegment(ids.shift()));
  const pages = <L extends Line>(line: L, ids: string[], options?: Abortable) =>
    list(send, pathOf(line, ids), { ...options }) as Pages<L>;
  const call = async <L extends Line>(
    line: L,
    ids: string[],
    { signal, idempotencyKey, ...query }: WriteOptions = {},
    body?: Body<L>,
  ) => {
    const [method = ""] = line.split(" ");
    const path = `${pathOf(line, ids)}${toQuery(query)}`;
    return (await send({ method, path, body, signal, idempotencyKey, writes: method !== "GET" })).body as Output<L>;
  };
  const atInvitation = async (
    method: string,
    kind: string,
    id: string,
    { signal, idempotencyKey, ...body }: WriteOptions = {},
  ) => {
    const path = `/${kind.split(".").map(encodeURIComponent).join("/")}${idSegment(id)}/invitation`;
    return (
      await send({ method, path, body: method === "POST" ? body : undefined, signal, idempotencyKey, writes: true })
    ).body;
  };
  return {
    tenants: {
      /** Signs a tenant up, where the API has `signUp`. The person becomes its owner. */
      create: (tenant: Body<"POST /tenants">, options?: WriteOptions) => call("POST /tenants", [], options, tenant),
    },
    invitations: {
      accept: (invitation: string, options?: WriteOptions) =>
        call("POST /invitations/accept", [], options, { invitation }),
      /** Sends a member a new invitation. `kind` is such as `team.members`. */
      send: (kind: string, id: string, options?: WriteOptions & { readonly transfer?: boolean }) =>
        atInvitation("POST", kind, id, options) as Promise<{ invitation: string; expiresAt: string }>,
      withdraw: (kind: string, id: string, options?: WriteOptions) =>
        atInvitation("DELETE", kind, id, options) as Promise<void>,
    },
    me: {
      /** The tenants of which the signed-in person is a member. */
      tenants: (options?: Abortable) => call("GET /me/tenants", [], options),
      /** Leaves the tenant that the client acts in. */
      leave: (options?: WriteOptions): Promise<void> => call("DELETE /me/membership", [], options),
      /** Who the caller is, and what it may do. */
      get: (options?: Abortable) => call("GET /me", [], options),
      /** The fields that it may read and write. */
      fields: (options?: Abortable) => call("GET /me/fields", [], options),
      /** The model as it may use it, for a screen that works with any model. */
      outline: (options?: Abortable) => get(send, "/me/outline", { ...options }) as Promise<CallerOutline<Me>>,
      /** What it may do to these entities, as they are now. One that it can't read is left out. */
      rights: (ids: readonly string[], options?: Abortable) =>
        call("GET /me/rights", [], { ...options, id: ids } as Abortable),
      /** What the parameters of a query string mean as a filter of a kind, such as `sales.order`. */
      filters: (kind: string, query: string, options?: Abortable) =>
        call("GET /me/filters", [], { ...options, kind, query } as Abortable),
      /** Finds entities of any kind by words, a number, a code or an id. */
      search: (q: string, options?: Omit<Query<"GET /me/search">, "q">) =>
        call("GET /me/search", [], { ...options, q } as Abortable),
    },
    actors: {
      /** The names of members and keys, such as those in stamps and history. An unknown id is left out. */
      list: (ids: readonly string[], options?: Abortable) =>
        call("GET /me/actors", [], { ...options, id: ids } as Abortable),
    },
    shares: shareMethods(send),
    /** For whoever manages keys. */
    keys: {
      list: (options?: PageQuery<"GET /keys">) => pages("GET /keys", [], options),
      /** The secret in `key` is given only now. */
      create: (key: Body<"POST /keys">, options?: WriteOptions) => call("POST /keys", [], options, key),
      /** Gives what the key left behind, if anything. With `cascade`, those keys are revoked and those webhooks deleted. */
      revoke: (id: string, options?: Query<"DELETE /keys/{id}">): Promise<LeftBehind | undefined> =>
        call("DELETE /keys/{id}", [id], options),
    },
    /** For whoever manages webhooks, where the API has events. */
    webhooks: {
      list: (options?: Abortable) => pages("GET /webhooks", [], options),
      /** The `secret` is given only now. */
      create: (webhook: Body<"POST /webhooks">, options?: WriteOptions) => call("POST /webhooks", [], options, webhook),
      get: (id: string, options?: Abortable) =>
        findOrNull(send, "/webhooks", id, { ...options }) as Promise<Webhook | null>,
      update: (id: string, changes: Body<"PATCH /webhooks/{id}">, options?: Abortable) =>
        call("PATCH /webhooks/{id}", [id], options, changes),
      delete: (id: string, options?: WriteOptions): Promise<void> => call("DELETE /webhooks/{id}", [id], options),
      /** The old secret signs too, for a day. */
      rotate: (id: string, options?: WriteOptions) => call("POST /webhooks/{id}/rotate", [id], options),
      test: (id: string, options?: WriteOptions) => call("POST /webhooks/{id}/test", [id], options),
      /** Newest first. */
      deliveries: (id: string, options?: PageQuery<"GET /webhooks/{id}/deliveries">) =>
        pages("GET /webhooks/{id}/deliveries", [id], options),
      retry: (id: string, deliveryId: string, options?: WriteOptions) =>
        call("POST /webhooks/{id}/deliveries/{delivery}/retry", [id, deliveryId], options),
    },
  } as const;
}
