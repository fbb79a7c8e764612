import * as v from "valibot";
import { excessOf } from "../../auth/powers/granting.ts";
import { managedBy } from "../../auth/powers/holder.ts";
import { describeOwnTenant } from "../../auth/tenants.ts";
import type { AuthenticatedRequest } from "../../http/request/authenticated-request.ts";
import { route } from "../../http/routes/define-route.ts";
import { isAnonymous, PUBLIC } from "../../model/caller.ts";
import { collectionName } from "../../model/graph/scopes.ts";
import { MANAGED } from "../../model/roles/powers.ts";
import { abilitiesOf, fieldRightsOf } from "../../repository/access/abilities.ts";
import { withSharing } from "../powers/shares.ts";
import { noted } from "../schemas.ts";

const names = () => v.array(v.string());
/** A collection that the caller has no use of is absent. */
const byCollection = <Value extends v.GenericSchema>(value: Value) => v.record(v.string(), v.optional(value));

/** It takes one round trip, which also verifies the credential. */
export async function describeCaller(incoming: AuthenticatedRequest) {
  const { runtime, callerContext, session } = incoming;
  const { caller, view } = callerContext;
  const own = await describeOwnTenant(session, view.tenant);
  const tenant = { ...own, ...(isAnonymous(caller) && { name: "" }), timeZone: own.timeZone ?? runtime.timeZone };
  const people = {
    member: caller.member ?? null,
    members: runtime.people ? collectionName(runtime.people.kind) : null,
  };
  const { actor, role = null, roles = [], scopes } = caller;
  return {
    tenant,
    actor,
    role,
    roles,
    scopes,
    ...people,
    can: withSharing(incoming, abilitiesOf(callerContext)),
    ...powersOf(incoming),
  };
}

function powersOf({ runtime, credential }: AuthenticatedRequest) {
  const { actor, group = null, sharer } = credential.caller;
  const manage = managedBy(runtime, credential);
  const mayGrant = manage.includes("members") || manage.includes("keys");
  const grantable = runtime.roles.names.filter(
    (name) => mayGrant && name !== PUBLIC && !excessOf(runtime, credential, { roles: [name] }),
  );
  return { manage, grantable, group, share: sharer ? actor : null };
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
          roles: names(),
          scopes: names(),
          member: noted("The id of the signed-in person's member.", v.nullable(v.string())),
          members: noted("The kind that holds the members, as `domain.plural`.", v.nullable(v.string())),
          can: noted("Operations and actions, by `domain.plural`.", byCollection(names())),
          manage: noted("What it may manage.", v.array(v.picklist(MANAGED))),
          grantable: noted("The roles that it may give to a member or a key.", names()),
          group: noted("The root of the one entity group that it is confined to.", v.nullable(v.string())),
          share: noted("The id of the share whose token it has.", v.nullable(v.string())),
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
