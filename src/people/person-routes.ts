import * as v from "valibot";
import { tenantId } from "../auth/credential.ts";
import type { IncomingRequest } from "../http/request/authenticated-request.ts";
import { withIdempotency } from "../http/request/idempotency-key.ts";
import { route } from "../http/routes/define-route.ts";
import type { Requirement } from "../http/routes/route.ts";
import type { Kind } from "../model/graph/kind.ts";
import { Problem } from "../model/problem.ts";
import { nameSchema, noted, TEXT } from "../routes/schemas.ts";
import { settingMembers } from "../routes/tenant-schemas.ts";
import { acceptInvitation } from "./accept-invitation.ts";
import { type Membership, personKey, readMemberships } from "./memberships.ts";
import type { PersonRequest } from "./serve-person.ts";
import { signUp } from "./sign-up.ts";

/** It keeps these routes out of the description that a key is given. */
const SIGNED_IN: Requirement = {
  refusal: ({ caller }) =>
    caller.member === undefined ? new Problem("forbidden", "This needs a signed-in person.") : undefined,
};

const PERSONAL = { on: "api", isPersonal: true, needs: SIGNED_IN } as const;

/** `servePerson` runs the routes that are personal, and gives them this. */
const asPerson = (incoming: IncomingRequest): PersonRequest => incoming as PersonRequest;

const tenantSchema = () => v.object({ id: v.string(), name: v.string(), roles: v.array(v.string()) });
const showTenant = ({ tenant, name, roles }: Membership) => ({ id: tenantId(tenant), name, roles });

/** The routes that take a person's token, and no tenant. */
export function personRoutes(kind: Kind, mayCreate: boolean) {
  return {
    createTenant: route({
      ...PERSONAL,
      name: "signUp",
      method: "POST",
      path: "tenants",
      summary: "Create a tenant, and become its owner",
      takesIdempotencyKey: true,
      body: () => ({
        name: nameSchema(),
        timeZone: settingMembers().timeZone,
        email: v.optional(noted("The owner's address. It is needed only if the token has none.", TEXT)),
      }),
      output: () => ({ 201: ["The tenant.", v.object({ id: v.string(), name: v.string() })] }),
      handle: (incoming, { body }) =>
        withIdempotency(incoming.request, body, async (idempotency) => ({
          status: 201,
          body: await signUp(asPerson(incoming), kind, body, idempotency),
        })),
    }),
    listTenants: route({
      ...PERSONAL,
      name: "myTenants",
      method: "GET",
      path: "me/tenants",
      summary: "List the tenants of which the person is a member",
      output: () => ({
        200: [
          "All of them, oldest first.",
          v.object({
            data: v.array(tenantSchema()),
            next: v.null(),
            mayCreate: noted("Whether the application allows sign-up.", v.boolean()),
          }),
        ],
      }),
      handle: async (incoming) => {
        const memberships = await readMemberships(incoming.databases.all(), personKey(asPerson(incoming).person));
        return { status: 200, body: { data: memberships.map(showTenant), next: null, mayCreate } };
      },
    }),
    accept: route({
      ...PERSONAL,
      name: "acceptInvitation",
      method: "POST",
      path: "invitations/accept",
      summary: "Accept an invitation",
      takesIdempotencyKey: true,
      body: () => ({ invitation: TEXT }),
      output: () => ({ 200: ["The tenant that the person has joined.", tenantSchema()] }),
      handle: (incoming, { body }) =>
        withIdempotency(incoming.request, body, async (idempotency) => ({
          status: 200,
          body: showTenant(await acceptInvitation(asPerson(incoming), kind, body.invitation, idempotency)),
        })),
    }),
  };
}
