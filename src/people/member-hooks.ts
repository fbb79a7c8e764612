import { sql } from "drizzle-orm";
import { requireWithin } from "../auth/powers/granting.ts";
import { manageRefusal } from "../auth/powers/holder.ts";
import type { TransactionSession } from "../db/session.ts";
import type { CoreRuntime } from "../http/core-runtime.ts";
import type { Values } from "../model/graph/field.ts";
import { invalidBody, joinPath, problemAt } from "../model/problem.ts";
import type { Key } from "../model/storage/id.ts";
import { unknownNameMessage } from "../model/unknown-name.ts";
import type { CallerContext } from "../repository/context.ts";
import type { AnyExtension } from "../repository/extensions/extensions.ts";
import { type HookedWrite, hookedWriteOf } from "../repository/extensions/run-hooks.ts";
import type { Invitations } from "./invitations.ts";

export const invitationsOf = ({ inviter }: CallerContext): Invitations => inviter as Invitations;

/** Only a caller's view judges operations. Hooks and `api.store()` have one that doesn't. */
const isTrusted = ({ view }: CallerContext): boolean => view.operationRefusal === undefined;

/** Throws 403 unless the caller manages members, and has all that these roles give. */
export function requireManager(runtime: CoreRuntime, context: CallerContext, roles: unknown, verb?: string): void {
  if (isTrusted(context)) return;
  const { credential } = invitationsOf(context);
  const refusal = manageRefusal(runtime, credential, "members");
  if (refusal) throw refusal;
  requireWithin(runtime, credential, { roles: roles as string[], isPermanent: verb === undefined }, verb);
}

/** Hooks run on every path that writes a member, and before the application's own. */
export function memberHooks(runtime: CoreRuntime): NonNullable<AnyExtension["hooks"]> {
  const check = ({ writer, entity }: HookedWrite, roles: unknown, verb?: string): void => {
    try {
      requireManager(runtime, writer, roles, verb);
    } catch (error) {
      throw problemAt(entity.path, error as Error);
    }
  };
  /** A role that the member has kept from an earlier release of the application may stay. */
  const requireDeclared = ({ entity }: HookedWrite, roles: unknown, kept: unknown = []): void => {
    const names = runtime.roles.names.filter((name) => name !== "public");
    for (const [at, role] of (roles as string[]).entries()) {
      const path = joinPath(entity.path, "roles", at);
      if ((roles as string[]).indexOf(role) < at) throw invalidBody(path, "The role is listed twice.");
      if (role === "public") throw invalidBody(path, 'The role "public" is for callers with no credential.');
      if (![...names, ...(kept as string[])].includes(role))
        throw invalidBody(path, unknownNameMessage("role", role, names));
    }
  };
  return {
    beforeCreate: ({ roles }, context) => {
      const write = hookedWriteOf(context);
      check(write, roles);
      requireDeclared(write, roles);
    },
    beforeUpdate: (changes, context) => {
      const write = hookedWriteOf(context);
      const { current } = context as { current: Values };
      // The address decides who is sent the next invitation, so it is guarded as the roles are.
      const isChanged = (name: string): boolean =>
        changes[name] !== undefined && JSON.stringify(changes[name]) !== JSON.stringify(current[name]);
      if (!isChanged("roles") && !isChanged("email")) return;
      check(write, current.roles, "change a member who has");
      if (!isChanged("roles")) return;
      check(write, changes.roles);
      requireDeclared(write, changes.roles, current.roles);
    },
    beforeDelete: ({ roles }, context) => check(hookedWriteOf(context), roles, "remove a member who has"),
    beforeRestore: ({ roles }, context) => check(hookedWriteOf(context), roles),
    afterCreate: invite,
    afterRestore: invite,
    afterUpdate: reinvite,
  };
}

/** Whoever signs a tenant up is active from the start. */
async function invite({ email, state }: Values, context: object): Promise<void> {
  if (state === "active") return;
  const { writer, entity } = hookedWriteOf(context);
  await sendInvitation(writer, entity.key, String(email), !isTrusted(writer));
}

async function sendInvitation(writer: CallerContext, member: Key, email: string, isForCaller: boolean): Promise<void> {
  const invitations = invitationsOf(writer);
  const invitation = await invitations.draw(member, isForCaller);
  // A write that has hooks runs in a transaction.
  (writer.session as TransactionSession).defer(invitations.send(member, null, email, invitation));
}

/** An open invitation that has come to give more than its sender could grant is replaced by one that is only mailed. */
async function reinvite({ email, state, roles }: Values, context: object): Promise<void> {
  const { previous } = context as { previous: Values };
  if (state === "active" || String(roles) === String(previous.roles)) return;
  const { writer, entity } = hookedWriteOf(context);
  const [outgrown = []] = await writer.session.read([
    sql`
      select 1 from kindred.memberships
      where tenant_id = ${writer.view.tenant} and member_id = ${entity.key}
        and invitation_expires_at > now() and not roles <@ invitation_roles`,
  ]);
  if (outgrown.length > 0) await sendInvitation(writer, entity.key, String(email), false);
}
