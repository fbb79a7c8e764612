import { type Context, Hono } from "hono";
import { OPERATOR } from "../../../auth/actors.ts";
import { checkAdminToken } from "../../../auth/admin-token.ts";
import { createApiKey, listApiKeys } from "../../../auth/api-keys.ts";
import { tenantId, tenantKey } from "../../../auth/credential.ts";
import { beginErasure, continueErasure } from "../../../auth/erasure/erase-tenant.ts";
import { refuseErasing } from "../../../auth/erasure/refuse-erasing.ts";
import { BY_OPERATOR } from "../../../auth/makers.ts";
import { createTenant, listTenants, readTenant, type Tenant, updateTenant } from "../../../auth/tenants.ts";
import type { Databases } from "../../../db/driver/databases.ts";
import { adminSession } from "../../../db/open-session.ts";
import type { Key } from "../../../model/storage/id.ts";
import type { Options } from "../../../query/options.ts";
import { exportTenant } from "../../../transfer/tenant-archive/export.ts";
import { importTenant } from "../../../transfer/tenant-archive/import.ts";
import { openTrustedSession } from "../../caller-session.ts";
import type { Invocation } from "../../events-module.ts";
import { invocationOf } from "../../invocation.ts";
import { traceOf } from "../../middleware/request-log.ts";
import { readJsonBody } from "../../request/body.ts";
import { readLines } from "../../request/file-body.ts";
import {
  asNumber,
  asText,
  type ParameterParsers,
  parseParameters,
  parseQueryString,
} from "../../request/query-string.ts";
import { downloadHeaders } from "../../response/download-headers.ts";
import { emptyResponse, secretResponse } from "../../response/entity-responses.ts";
import { routeForMethod } from "../../response/problem-response.ts";
import { serializeResponse } from "../../response/serialize.ts";
import type { ApiRuntime } from "../../runtime.ts";
import type { Settings } from "../../settings.ts";
import type { RouteResponse } from "../route.ts";
import { parseNewKey, parseNewTenant, parseTenantChanges, withStoredGroup } from "./inputs.ts";
import { REVOKE_PARAMETERS, revokeKey } from "./revoke-key.ts";

interface AdminRequest extends Invocation {
  readonly runtime: ApiRuntime;
  readonly databases: Databases;
  readonly request: Request;
  readonly options: Options;
  /** The tenant in the path. */
  readonly tenant: Key;
  param(name: string): string;
}

interface AdminRoute {
  readonly method: "GET" | "POST" | "PATCH" | "DELETE";
  /** Below `/admin`. */
  readonly path: string;
  readonly parameters?: ParameterParsers;
  handle(request: AdminRequest): Promise<RouteResponse>;
}

export const PAGING: ParameterParsers = { limit: asNumber, cursor: asText };
const ok = (body: unknown): RouteResponse => ({ status: 200, body });

/** The operator's routes. They reach tenants and keys, and entities only as a whole tenant's export. */
export const ADMIN_ROUTES: readonly AdminRoute[] = [
  {
    method: "GET",
    path: "/tenants",
    parameters: { ...PAGING, search: asText },
    handle: ({ databases, options }) => listTenants(databases, options).then(ok),
  },
  {
    method: "POST",
    path: "/tenants",
    handle: async (incoming) =>
      started(incoming, await createTenant(incoming.databases, parseNewTenant(await readJsonBody(incoming.request)))),
  },
  {
    method: "POST",
    path: "/tenants/import",
    handle: async (incoming) =>
      started(incoming, await importTenant(incoming.databases, readLines(incoming.request), incoming.runtime.timeZone)),
  },
  {
    method: "GET",
    path: "/tenants/:tenant/export",
    handle: async ({ databases, tenant }) => ({
      status: 200,
      stream: (send) => exportTenant(databases, tenant, send),
      headers: downloadHeaders(tenantId(tenant), "ndjson"),
    }),
  },
  {
    method: "GET",
    path: "/tenants/:tenant",
    handle: ({ databases, tenant }) => readTenant(databases, tenant).then(ok),
  },
  {
    method: "PATCH",
    path: "/tenants/:tenant",
    handle: async ({ runtime, settings, databases, tenant, request }) => {
      const changes = parseTenantChanges(await readJsonBody(request));
      const updated = await updateTenant(databases, tenant, changes);
      if (changes.suspended !== undefined) await runtime.events?.wakeTenant(settings, databases, tenant);
      return ok(updated);
    },
  },
  { method: "DELETE", path: "/tenants/:tenant", handle: erase },
  {
    method: "GET",
    path: "/tenants/:tenant/keys",
    parameters: PAGING,
    handle: async ({ databases, tenant, options }) => {
      await readTenant(databases, tenant);
      return ok(await listApiKeys(adminSession(databases.of(tenant)), tenant, options));
    },
  },
  { method: "POST", path: "/tenants/:tenant/keys", handle: issueKey },
  {
    method: "DELETE",
    path: "/tenants/:tenant/keys/:key",
    parameters: REVOKE_PARAMETERS,
    handle: (request) => revokeKey(request, adminSession(request.databases.of(request.tenant)), request.param("key")),
  },
];

async function started({ runtime, settings, databases }: AdminRequest, tenant: Tenant): Promise<RouteResponse> {
  await runtime.events?.startTenant(settings, databases, tenantKey(tenant.id));
  return secretResponse(tenant);
}

/** A Worker may go on for 30 seconds after its response. The Cron run takes the steps that are left then. */
const ERASURE_STEPS = { inRequest: 3, afterResponse: 15 };

async function erase({ runtime, settings, databases, tenant, waitUntil }: AdminRequest): Promise<RouteResponse> {
  const operator = adminSession(databases.of(tenant));
  await beginErasure(operator, tenant);
  const erasing = await readTenant(databases, tenant);
  await runtime.events?.eraseTenant(settings, databases, tenant);
  if (await continueErasure(operator, tenant, ERASURE_STEPS.inRequest)) return emptyResponse();
  // These steps are no part of the request, so they don't count towards its trace.
  waitUntil?.(continueErasure(adminSession(runtime.connect(settings).of(tenant)), tenant, ERASURE_STEPS.afterResponse));
  return { status: 202, body: erasing };
}

async function issueKey({ runtime, settings, databases, tenant, request }: AdminRequest): Promise<RouteResponse> {
  const input = parseNewKey(runtime, await readJsonBody(request));
  if (input.group) {
    await readTenant(databases, tenant);
    await adminSession(databases.of(tenant)).read([refuseErasing(tenant)]);
  }
  const { store } = openTrustedSession(runtime, { settings }, databases, tenant, OPERATOR);
  return secretResponse(
    await createApiKey(adminSession(databases.of(tenant)), tenant, await withStoredGroup(store, input), BY_OPERATOR),
  );
}

export function adminRoutes(runtime: ApiRuntime): Hono<{ Bindings: Settings }> {
  const admin = new Hono<{ Bindings: Settings }>();
  admin.use(async (c, next) => {
    await runtime.failureLimiter.throttle(c.req.raw);
    await checkAdminToken(c.env, c.req.header("Authorization")).catch(async (error: unknown) => {
      throw await runtime.failureLimiter.recordFailure(error, c.env, c.req.raw);
    });
    traceOf(c).actor = OPERATOR;
    await next();
  });
  for (const [path, routes] of Map.groupBy(ADMIN_ROUTES, (route) => route.path)) {
    admin.all(path, async (c) => {
      const route = routeForMethod(routes, c.req.method);
      return serializeResponse(c, await route.handle(parseAdminRequest(runtime, route, c)));
    });
  }
  return admin;
}

function parseAdminRequest(runtime: ApiRuntime, route: AdminRoute, c: Context): AdminRequest {
  const trace = traceOf(c);
  return {
    runtime,
    ...invocationOf(c),
    databases: runtime.connect(c.env, trace),
    request: c.req.raw,
    options: parseParameters(parseQueryString(new URL(c.req.url).search), route.parameters),
    get tenant(): Key {
      const tenant = tenantKey(c.req.param("tenant"));
      trace.tenant = tenantId(tenant);
      return tenant;
    },
    param: (name) => c.req.param(name) ?? "",
  };
}
