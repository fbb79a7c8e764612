import { createApiKey, listApiKeys, type OperatorSession } from "../../auth/api-keys.ts";
import { makerOf } from "../../auth/makers.ts";
import { describeOwnTenant } from "../../auth/tenants.ts";
import { withOperatorRights } from "../../db/open-session.ts";
import { abilitiesOf, fieldRightsOf, requireOwner } from "../../repository/access/abilities.ts";
import type { AuthenticatedRequest } from "../request/authenticated-request.ts";
import { readJsonBody } from "../request/body.ts";
import { parseParameters } from "../request/query-string.ts";
import { secretResponse } from "../response/entity-responses.ts";
import type { ApiRuntime } from "../runtime.ts";
import { parseNewKey, withStoredGroup } from "./admin/inputs.ts";
import { REVOKE_PARAMETERS, revokeKey } from "./admin/revoke-key.ts";
import { PAGING } from "./admin/routes.ts";
import type { CrossKindRoute } from "./cross-kind.ts";

// The routes about the caller and its tenant's credentials.

const ME: CrossKindRoute = {
  method: "GET",
  path: "/me",
  handle: async ({ runtime, callerContext, session, query }) => {
    parseParameters(query);
    const { caller, view } = callerContext;
    const own = await describeOwnTenant(session, view.tenant);
    const tenant = { ...own, timeZone: own.timeZone ?? runtime.timeZone };
    const { actor, role = null, scopes } = caller;
    return { status: 200, body: { tenant, actor, role, scopes, can: abilitiesOf(callerContext) } };
  },
};

const MY_FIELDS: CrossKindRoute = {
  method: "GET",
  path: "/me/fields",
  handle: async ({ callerContext, query }) => {
    parseParameters(query);
    return { status: 200, body: fieldRightsOf(callerContext) };
  },
};

const KEY_ROUTES: readonly CrossKindRoute[] = [
  {
    method: "GET",
    path: "/keys",
    handle: async (incoming) => ({
      status: 200,
      body: await listApiKeys(
        ownerSession(incoming),
        incoming.callerContext.view.tenant,
        parseParameters(incoming.query, PAGING),
      ),
    }),
  },
  {
    method: "POST",
    path: "/keys",
    handle: async (incoming) => {
      const { runtime, request, query, store, credential } = incoming;
      const session = ownerSession(incoming);
      parseParameters(query);
      const key = await withStoredGroup(store, parseNewKey(runtime, await readJsonBody(request)));
      return secretResponse(await createApiKey(session, credential.tenant, key, makerOf(credential)));
    },
  },
  {
    method: "DELETE",
    path: "/keys/{id}",
    handle: async (incoming) => {
      const { runtime, settings, query, credential, segments } = incoming;
      const session = ownerSession(incoming);
      const options = parseParameters(query, REVOKE_PARAMETERS);
      const databases = runtime.connect(settings);
      return revokeKey(
        { runtime, settings, databases, tenant: credential.tenant, options },
        session,
        segments[1] ?? "",
      );
    },
  },
];

function ownerSession({ callerContext, session }: AuthenticatedRequest): OperatorSession {
  requireOwner(callerContext, "keys");
  return withOperatorRights(session);
}

/** The routes about the caller that this API has. */
export function callerRoutesOf({ ownersManageKeys, events }: ApiRuntime): CrossKindRoute[] {
  return [ME, MY_FIELDS, ...(ownersManageKeys ? KEY_ROUTES : []), ...((events?.routes ?? []) as CrossKindRoute[])];
}
