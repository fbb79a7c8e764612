import * as v from "valibot";
import { tenantId, tenantKey } from "../auth/credential.ts";
import { beginErasure, continueErasure } from "../auth/erasure/erase-tenant.ts";
import { createTenant, listTenants, readTenant, type Tenant, updateTenant } from "../auth/tenants.ts";
import { adminSession } from "../db/open-session.ts";
import { runTenantSteps } from "../http/entry-steps.ts";
import type { OperatorRequest } from "../http/request/authenticated-request.ts";
import { readLines } from "../http/request/file-body.ts";
import { withIdempotency, withKeyRequest } from "../http/request/idempotency-key.ts";
import { downloadHeaders } from "../http/response/download-headers.ts";
import { emptyResponse, secretResponse } from "../http/response/entity-responses.ts";
import { route } from "../http/routes/define-route.ts";
import type { Route, RouteResponse } from "../http/routes/route.ts";
import type { Problem } from "../model/problem.ts";
import { response } from "../openapi/operation.ts";
import { STRING } from "../openapi/schemas/json-schema.ts";
import { FLAG } from "../query/options.ts";
import type { Idempotency } from "../repository/write/idempotency.ts";
import { MEDIA_TYPES } from "../transfer/formats.ts";
import { exportTenant } from "../transfer/tenant-archive/export.ts";
import { importTenant } from "../transfer/tenant-archive/import.ts";
import { withKeySecret } from "./key-schemas.ts";
import { nameSchema, noted, pageOf, paging, TEXT } from "./schemas.ts";
import { settingMembers, tenantSchema } from "./tenant-schemas.ts";

const ARCHIVE = { [MEDIA_TYPES.ndjson]: STRING };

/** The operator's routes. They reach entities only as a whole tenant's export. */
export const TENANT_ROUTES: readonly Route[] = [
  route({
    name: "listTenants",
    method: "GET",
    on: "admin",
    path: "tenants",
    summary: "List tenants",
    query: () => ({
      ...paging(),
      search: v.optional(noted("A part of a name, or a whole id or organization id.", TEXT)),
    }),
    output: () => ({ 200: ["A page.", pageOf(tenantSchema())] }),
    handle: async ({ databases }, { options }) => ({ status: 200, body: await listTenants(databases, options) }),
  }),
  route({
    name: "createTenant",
    method: "POST",
    on: "admin",
    path: "tenants",
    summary: "Create a tenant, with a first key that may do everything",
    takesIdempotencyKey: true,
    body: () => ({ name: nameSchema(), ...settingMembers() }),
    output: () => withKeySecret(tenantSchema()),
    handle: (incoming, { body }) =>
      withKeyRequest(incoming.request, body, async (keyRequest) =>
        started(incoming, await createTenant(incoming.databases, body, keyRequest)),
      ),
  }),
  route({
    name: "importTenant",
    method: "POST",
    on: "admin",
    path: "tenants/import",
    hasBody: "file",
    summary: "Load an exported tenant, all or nothing",
    output: () => ({ 201: ["The tenant, with the id and the keys that it had.", tenantSchema()] }),
    describe: () => ({ body: ARCHIVE }),
    handle: async (incoming) =>
      started(incoming, await importTenant(incoming.databases, readLines(incoming.request), incoming.runtime.timeZone)),
  }),
  route({
    name: "exportTenant",
    method: "GET",
    on: "admin",
    path: "tenants/{tenant}/export",
    summary: "Export a tenant with its entities, history and keys",
    describe: () => ({ responses: { 200: response("The tenant as it stood at one instant.", ARCHIVE) } }),
    handle: async ({ databases, tenant }) => ({
      status: 200,
      stream: (send) => exportTenant(databases, tenant, send),
      headers: downloadHeaders(tenantId(tenant), "ndjson"),
    }),
  }),
  route({
    name: "readTenant",
    method: "GET",
    on: "admin",
    path: "tenants/{tenant}",
    summary: "Get a tenant",
    output: () => ({ 200: ["It.", tenantSchema()] }),
    handle: async ({ databases, tenant }) => ({ status: 200, body: await readTenant(databases, tenant) }),
  }),
  route({
    name: "updateTenant",
    method: "PATCH",
    on: "admin",
    path: "tenants/{tenant}",
    summary: "Change or suspend a tenant",
    body: () => ({ name: v.optional(nameSchema()), suspended: v.optional(FLAG), ...settingMembers() }),
    output: () => ({ 200: ["The tenant as it is now.", tenantSchema()] }),
    handle: async ({ runtime, settings, databases, tenant }, { body }) => {
      const updated = await updateTenant(databases, tenant, body);
      if (body.suspended !== undefined)
        await runTenantSteps(runtime.entries, "onTenantSuspension", { settings, databases, tenant });
      return { status: 200, body: updated };
    },
  }),
  route({
    name: "eraseTenant",
    method: "DELETE",
    on: "admin",
    path: "tenants/{tenant}",
    summary: "Erase a tenant and all that it owns",
    output: () => ({
      202: ["The tenant, which is being erased. The work goes on by itself.", tenantSchema()],
      204: ["Erased."],
    }),
    takesIdempotencyKey: true,
    handle: (incoming) => withIdempotency(incoming.request, undefined, (idempotency) => erase(incoming, idempotency)),
  }),
];

async function started({ runtime, settings, databases }: OperatorRequest, tenant: Tenant): Promise<RouteResponse> {
  await runTenantSteps(runtime.entries, "onTenantCreated", { settings, databases, tenant: tenantKey(tenant.id) });
  return secretResponse(tenant);
}

/** A Worker may go on for 30 seconds after its response. The Cron run takes the steps that are left then. */
const ERASURE_STEPS = { inRequest: 3, afterResponse: 15 };

async function erase(
  { runtime, settings, databases, tenant, waitUntil }: OperatorRequest,
  idempotency: Idempotency | undefined,
): Promise<RouteResponse> {
  const operator = adminSession(databases.of(tenant));
  await beginErasure(operator, tenant, idempotency);
  const erasing = await readTenant(databases, tenant).catch((error: Problem) => {
    if (error.code !== "not_found") throw error;
  });
  if (!erasing?.erasing) return emptyResponse();
  await runTenantSteps(runtime.entries, "onTenantErasure", { settings, databases, tenant });
  if (await continueErasure(operator, tenant, ERASURE_STEPS.inRequest)) return emptyResponse();
  // These steps are no part of the request, so they don't count towards its trace.
  waitUntil?.(continueErasure(adminSession(runtime.connect(settings).of(tenant)), tenant, ERASURE_STEPS.afterResponse));
  return { status: 202, body: erasing };
}
