import * as v from "valibot";
import { OPERATOR } from "../auth/actors.ts";
import {
  createApiKey,
  type KeysMade,
  listApiKeys,
  type NewApiKey,
  type OperatorSession,
  readApiKey,
  replayApiKey,
  revokeApiKey,
} from "../auth/api-keys.ts";
import { refuseErasing } from "../auth/erasure/refuse-erasing.ts";
import { BY_OPERATOR, type Maker, makerOf } from "../auth/makers.ts";
import { hasEverything, requireWithin } from "../auth/powers/granting.ts";
import { readTenant } from "../auth/tenants.ts";
import { adminSession, withOperatorRights } from "../db/open-session.ts";
import { openTrustedSession } from "../http/caller-session.ts";
import type { IncomingRequest } from "../http/request/authenticated-request.ts";
import { withKeyRequest } from "../http/request/idempotency-key.ts";
import { emptyResponse, secretResponse } from "../http/response/entity-responses.ts";
import { route } from "../http/routes/define-route.ts";
import { managerOf } from "../http/routes/permission.ts";
import type { Route, RouteResponse, SchemaContext } from "../http/routes/route.ts";
import { invalidBody } from "../model/problem.ts";
import type { Key } from "../model/storage/id.ts";
import type { AnyStore } from "../repository/store.ts";
import { keySchema, leftBehindSchema, newKeyMembers, withKeySecret } from "./key-schemas.ts";
import { noted, pageOf, paging } from "./schemas.ts";

// The operator and whoever manages a tenant's keys have the same three operations, at different paths.

const REVOKED = "Lists the revoked keys instead. Stamps and history still name them.";
const LIST = {
  name: "listKeys",
  method: "GET",
  summary: "List a tenant's keys, without their secrets",
  query: () => ({ ...paging(), revoked: v.optional(noted(REVOKED, v.boolean("Must be true or false."))) }),
  output: () => ({ 200: ["A page.", pageOf(keySchema())] }) as const,
} as const;

const CREATE = {
  name: "createKey",
  method: "POST",
  summary: "Issue a key",
  takesIdempotencyKey: true,
  body: newKeyMembers,
  output: () => withKeySecret(keySchema()),
} as const;

const CASCADE = "Also revokes the keys that it made, and deletes whatever else it and they made.";
const REVOKE = {
  name: "revokeKey",
  method: "DELETE",
  summary: "Revoke a key",
  description: "The next request with it is 401. Revoking it again does no harm.",
  query: () => ({ cascade: v.optional(noted(CASCADE, v.boolean("Must be true or false.")), false) }),
  output: (context: SchemaContext) =>
    ({
      200: ["Revoked. These are what it made, directly or through other keys.", leftBehindSchema(context)],
      204: ["Revoked. It leaves nothing behind."],
    }) as const,
} as const;

const OWNERS = { on: "api", path: "keys", needs: managerOf("keys") } as const;

export const OWNER_KEY_ROUTES = {
  list: route({
    ...LIST,
    ...OWNERS,
    handle: async ({ session, credential }, { options }) => ({
      status: 200,
      body: await listApiKeys(withOperatorRights(session), credential.tenant, options),
    }),
  }),
  create: route({
    ...CREATE,
    ...OWNERS,
    handle: ({ runtime, request, session, store, credential }, { body }) => {
      requireWithin(runtime, credential, { ...body, roles: rolesIn(body) });
      return issueKey(request, body, {
        session: withOperatorRights(session),
        store,
        tenant: credential.tenant,
        maker: makerOf(credential),
      });
    },
  }),
  revoke: route({
    ...REVOKE,
    ...OWNERS,
    path: "keys/{id}",
    handle: async (incoming, { params: { id = "" }, options }) => {
      const { runtime, credential } = incoming;
      const session = withOperatorRights(incoming.session);
      // All that a key made is within its own rights, so this covers a cascade too.
      if (!hasEverything(runtime, credential))
        requireWithin(runtime, credential, await readApiKey(session, credential.tenant, id), "revoke");
      return revokeKey(incoming, session, credential.tenant, id, options);
    },
  }),
};

const OPERATORS = { on: "admin", path: "tenants/{tenant}/keys" } as const;

export const OPERATOR_KEY_ROUTES: readonly Route[] = [
  route({
    ...LIST,
    ...OPERATORS,
    handle: async ({ databases, tenant }, { options }) => {
      await readTenant(databases, tenant);
      return { status: 200, body: await listApiKeys(adminSession(databases.of(tenant)), tenant, options) };
    },
  }),
  route({
    ...CREATE,
    ...OPERATORS,
    handle: async ({ request, runtime, settings, databases, tenant }, { body }) => {
      if (body.group) {
        await readTenant(databases, tenant);
        await adminSession(databases.of(tenant)).read([refuseErasing(tenant)]);
      }
      const { store } = openTrustedSession(runtime, { settings }, databases, tenant, OPERATOR);
      return issueKey(request, body, {
        session: adminSession(databases.of(tenant)),
        store,
        tenant,
        maker: BY_OPERATOR,
      });
    },
  }),
  route({
    ...REVOKE,
    ...OPERATORS,
    path: "tenants/{tenant}/keys/{key}",
    handle: (incoming, { params, options }) =>
      revokeKey(incoming, adminSession(incoming.databases.of(incoming.tenant)), incoming.tenant, params.key, options),
  }),
];

interface KeyBody extends Omit<NewApiKey, "scopes" | "roles"> {
  readonly scopes?: readonly string[] | null | undefined;
  readonly role?: string | null | undefined;
  readonly roles?: readonly string[] | null | undefined;
}

const rolesIn = ({ role, roles }: KeyBody): string[] => [...new Set(roles ?? (role == null ? [] : [role]))];

interface Issuer {
  readonly session: OperatorSession;
  readonly store: AnyStore;
  readonly tenant: Key;
  readonly maker: Maker;
}

/** A repeat is replayed even if the key's expiry has passed, or its group was deleted, since the first request. */
function issueKey(request: Request, body: KeyBody, { session, store, tenant, maker }: Issuer): Promise<RouteResponse> {
  return withKeyRequest(request, body, async (keyRequest) => {
    const replayOrRefuse = async (path: string, message: string): Promise<RouteResponse> => {
      const earlier = await replayApiKey(session, tenant, maker, keyRequest);
      if (!earlier) throw invalidBody(path, message);
      return secretResponse(earlier);
    };
    if (body.expiresAt != null && !(Date.parse(String(body.expiresAt)) > Date.now()))
      return replayOrRefuse("expiresAt", "Must be in the future.");
    const root = body.group ? await store.find(body.group) : undefined;
    if (body.group && !root) return replayOrRefuse("group", "The tenant has no such entity.");
    const key = { ...body, scopes: body.scopes ?? [], roles: rolesIn(body), group: root && String(root.data.id) };
    return secretResponse(await createApiKey(session, tenant, key, maker, keyRequest));
  });
}

/** If this fails after the key was revoked, it can be repeated. */
async function revokeKey(
  incoming: IncomingRequest,
  session: OperatorSession,
  tenant: Key,
  keyId: string | undefined,
  { cascade }: { readonly cascade: boolean },
): Promise<RouteResponse> {
  return reportLeftBehind(incoming, tenant, await revokeApiKey(session, tenant, keyId ?? "", cascade), cascade);
}

/** Lists the keys, and what their makers made in each entry. With `cascade`, it deletes the latter. */
export async function reportLeftBehind(
  { runtime, settings, databases }: IncomingRequest,
  tenant: Key,
  { keys, truncated, makers }: KeysMade,
  cascade: boolean,
): Promise<RouteResponse> {
  const made: Record<string, readonly object[]> = { keys };
  for (const { plural, find } of runtime.entries.flatMap((entry) => entry.madeByKeys ?? []))
    made[plural] = await find({ settings, databases, tenant }, { makers, cascade });
  if (Object.values(made).every((things) => things.length === 0)) return emptyResponse();
  return { status: 200, body: { ...made, truncated, cascade } };
}
