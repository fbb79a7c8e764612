import { sql } from "drizzle-orm";
import * as v from "valibot";
import { manageRefusal } from "../auth/powers/holder.ts";
import type { Session } from "../db/session.ts";
import type { Cells } from "../db/statement.ts";
import type { AuthenticatedRequest } from "../http/request/authenticated-request.ts";
import { emptyResponse, secretResponse } from "../http/response/entity-responses.ts";
import { route } from "../http/routes/define-route.ts";
import type { ParsedRequest, Route } from "../http/routes/route.ts";
import type { Values } from "../model/graph/field.ts";
import { entityKeyOf, type Kind } from "../model/graph/kind.ts";
import { Problem } from "../model/problem.ts";
import { OWNER } from "../model/roles/roles.ts";
import type { Key } from "../model/storage/id.ts";
import { INSTANT } from "../model/values/time.ts";
import { trustedView } from "../repository/access/view.ts";
import type { CallerContext } from "../repository/context.ts";
import { createStore } from "../repository/store.ts";
import { inTransaction } from "../repository/write/transaction.ts";
import { instant, noted } from "../routes/schemas.ts";
import { invitationsOf, requireManager } from "./member-hooks.ts";
import { setMembership } from "./memberships.ts";

const TRANSFER = "For an active member: whoever accepts takes the place of its person. Only an owner may ask for that.";

/** Sending a member's invitation again, and withdrawing it. */
export function invitationRoutes(kind: Kind): Route[] {
  const place = { on: "entity", only: kind.prefix, path: "invitation" } as const;
  const needs = {
    scope: "*",
    refusal: (context: CallerContext) => {
      const { runtime, credential } = invitationsOf(context);
      return manageRefusal(runtime, credential, "members");
    },
  };
  return [
    {
      ...{ ...place, needs, name: "invite", method: "POST", hasBody: "optional", takesIdempotencyKey: true },
      summary: "Send a new invitation, which ends the earlier one",
      body: () => ({ transfer: v.optional(noted(TRANSFER, v.boolean("Must be true or false."))) }),
      output: () => ({
        201: ["The secret, which is also mailed.", v.object({ invitation: v.string(), expiresAt: instant() })],
      }),
      handle: (incoming: AuthenticatedRequest, { id, body }: ParsedRequest) =>
        withMember(incoming, kind, id, async (session, key, member, stored) => {
          const { runtime, callerContext } = incoming;
          if (stored.person != null && !(body as Values).transfer)
            throw new Problem("invalid_state", "The member has already accepted an invitation.");
          requireManager(runtime, callerContext, stored.person == null ? member.roles : [OWNER, member.roles].flat());
          const invitations = invitationsOf(callerContext);
          const invitation = await invitations.draw(key, true);
          const isRepeat = stored.invitation_hash === invitation.hash;
          const [, [sent = stored] = []] = isRepeat
            ? []
            : await session.write(invitations.send(key, stored.person ?? null, String(member.email), invitation));
          return secretResponse({ invitation: invitation.secret, expiresAt: INSTANT.decode(String(sent.expires_at)) });
        }),
    },
    {
      ...{ ...place, needs, name: "withdrawInvitation", method: "DELETE" },
      summary: "Withdraw the invitation, and keep the member",
      output: () => ({ 204: ["The member has no open invitation."] }),
      handle: (incoming: AuthenticatedRequest, { id }: ParsedRequest) =>
        withMember(incoming, kind, id, async (session, key, member, stored) => {
          requireManager(incoming.runtime, incoming.callerContext, member.roles, "change a member who has");
          await session.write([setMembership(key, stored.person ?? null)]);
          return emptyResponse();
        }),
    },
  ];
}

/** Locks a member that the caller may update, and reads all of it. */
function withMember<Result>(
  { callerContext, credential: { tenant } }: AuthenticatedRequest,
  kind: Kind,
  id: unknown,
  work: (session: Session, key: Key, member: Values, membership: Cells) => Promise<Result>,
): Promise<Result> {
  const { key } = entityKeyOf(kind, id);
  return inTransaction(callerContext, async (session) => {
    await createStore({ ...callerContext, session }).lock(kind.entity, id);
    const member = await createStore({ ...callerContext, session, view: trustedView(tenant) }).lock(kind.entity, id);
    const [[membership = {}] = []] = await session.read([
      sql`
        select person, invitation_hash, invitation_expires_at as expires_at from kindred.memberships
        where tenant_id = ${tenant} and member_id = ${key}`,
    ]);
    return work(session, key, member, membership);
  });
}

export const LEAVE_ROUTE = route({
  name: "leaveTenant",
  method: "DELETE",
  on: "api",
  path: "me/membership",
  summary: "Leave the tenant",
  description: "The member is deleted. If other entities refer to it, it stays, with no roles and no person.",
  needs: {
    refusal: ({ caller }) =>
      caller.member === undefined ? new Problem("forbidden", "Only a signed-in member can leave a tenant.") : undefined,
  },
  output: () => ({ 204: ["You are no member any more."] }),
  handle: async ({ callerContext, credential: { tenant, caller } }) => {
    const trusted = { ...callerContext, view: trustedView(tenant) };
    const kind = callerContext.model.kindOfId(String(caller.member)) as Kind;
    try {
      await createStore(trusted).repo(kind.entity).delete(caller.member);
    } catch (error) {
      if (!(error instanceof Problem && error.code === "still_referenced")) throw error;
      await inTransaction(trusted, async (session) => {
        const store = createStore({ ...trusted, session });
        await store.lock(kind.entity, caller.member);
        await session.write([setMembership(entityKeyOf(kind, caller.member).key, null)]);
        await store.repo(kind.entity).update(caller.member, { roles: [] });
      });
    }
    return emptyResponse();
  },
});
