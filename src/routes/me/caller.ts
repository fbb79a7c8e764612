import * as v from "valibot";
import { describeOwnTenant } from "../../auth/tenants.ts";
import type { AuthenticatedRequest } from "../../http/request/authenticated-request.ts";
import { route } from "../../http/routes/define-route.ts";
import { collectionName } from "../../model/graph/scopes.ts";
import { abilitiesOf, fieldRightsOf } from "../../repository/access/abilities.ts";
import { noted } from "../schemas.ts";

const names = () => v.array(v.string());
/** A collection that the caller has no use of is absent. */
const byCollection = <Value extends v.GenericSchema>(value: Value) => v.record(v.string(), v.optional(value));

/** It takes one round trip, which also verifies the credential. */
export async function describeCaller({ runtime, callerContext, session }: AuthenticatedRequest) {
  const { caller, view } = callerContext;
  const own = await describeOwnTenant(session, view.tenant);
  const tenant = { ...own, timeZone: own.timeZone ?? runtime.timeZone };
  const { actor, role = null, scopes } = caller;
  return { tenant, actor, role, scopes, can: abilitiesOf(callerContext) };
}

export const CALLER_ROUTES = {
  me: route({
    name: "me",
    method: "GET",
    on: "api",
    path: "me",
    summary: "Tell who the caller is, and what it may do",
    output: () => ({
      200: [
        "The caller.",
        v.object({
          tenant: v.object({ id: v.string(), name: v.string(), timeZone: v.string() }),
          actor: v.string(),
          role: v.nullable(v.string()),
          scopes: names(),
          can: noted("Operations and actions, by `domain.plural`.", byCollection(names())),
        }),
      ],
    }),
    handle: async (incoming) => ({ status: 200, body: await describeCaller(incoming) }),
  }),
  fields: route({
    name: "myFields",
    method: "GET",
    on: "api",
    path: "me/fields",
    summary: "Tell which fields the caller may read and write",
    output: () => ({ 200: ["By `domain.plural`.", byCollection(v.object({ readable: names(), writable: names() }))] }),
    handle: async ({ callerContext }) => ({ status: 200, body: fieldRightsOf(callerContext) }),
  }),
  prefixes: route({
    name: "myPrefixes",
    method: "GET",
    on: "api",
    path: "me/prefixes",
    summary: "Tell the prefixes of the ids, for a client that makes its own",
    output: () => ({ 200: ["By `domain.plural`.", byCollection(v.string())] }),
    handle: async ({ callerContext }) => {
      const can = abilitiesOf(callerContext);
      const prefixes = callerContext.model.kinds.map((kind) => [collectionName(kind), kind.prefix] as const);
      return { status: 200, body: Object.fromEntries(prefixes.filter(([name]) => name in can)) };
    },
  }),
};
