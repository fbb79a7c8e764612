import { sql } from "drizzle-orm";
import { postgresErrorOf } from "../db/errors/postgres-error.ts";
import { adminSession } from "../db/open-session.ts";
import type { Cells, Step } from "../db/statement.ts";
import { openTrustedSession } from "../http/caller-session.ts";
import { digest } from "../model/digest.ts";
import type { Kind } from "../model/graph/kind.ts";
import { MissingEntity, Problem } from "../model/problem.ts";
import { encodeId, type Key } from "../model/storage/id.ts";
import { createStore } from "../repository/store.ts";
import type { Idempotency } from "../repository/write/idempotency.ts";
import { inTransaction } from "../repository/write/transaction.ts";
import { readEarlierNote, writeOnce } from "../repository/write/write-once.ts";
import { readInvitations, tenantOfInvitation } from "./invitations.ts";
import { type Membership, personKey, readMemberships, setMembership } from "./memberships.ts";
import type { PersonRequest } from "./serve-person.ts";

/** The same for every reason, so that it tells nothing of who else has accepted. */
const noInvitation = (): Problem =>
  new Problem(
    "not_found",
    "The invitation is not known, or has been used or withdrawn, or has expired. Ask for a new one.",
  );

const alreadyMember = (): Problem =>
  new Problem("duplicate", "You are already a member of this tenant. The invitation has not been used.");

/** Ties the person to the invited member. Whoever holds the secret may accept, whatever their email address. */
export async function acceptInvitation(
  incoming: PersonRequest,
  kind: Kind,
  secret: string,
  idempotency: Idempotency | undefined,
): Promise<Membership> {
  const { runtime, databases, person } = incoming;
  const [tenant, hash, key] = [tenantOfInvitation(secret), await digest(secret), personKey(person)];
  if (tenant === undefined) throw noInvitation();
  const attempt = { tenant, actor: `person:${await digest(key)}`, idempotency };
  const [open] = await readInvitations(databases, tenant, [hash]);
  if (open) {
    const member = String(open.member_id);
    const id = encodeId(kind.prefix, member);
    const { session, callerContext } = openTrustedSession(runtime, incoming, databases, tenant, id);
    const write = (claim: readonly Step[]): Promise<Cells[][]> =>
      inTransaction(callerContext, async (transaction) => {
        const rows = await transaction.write([...claim, sql`select set_config('kindred.actor', ${id}, true)`]);
        const store = createStore({ ...callerContext, session: transaction });
        const { name } = await store.lock(kind.entity, id);
        await transaction.write(admit(tenant, member, key, hash));
        await store.repo(kind.entity).update(id, { state: "active", name: name ?? person.name ?? null });
        return rows;
      });
    await writeOnce({ read: session.read, write }, attempt, {}, []).catch((error: unknown) => {
      if (postgresErrorOf(error)?.constraint === "one_member_for_a_person") throw alreadyMember();
      throw error instanceof MissingEntity ? noInvitation() : error;
    });
  } else if (!(await readEarlierNote(adminSession(databases.of(tenant)), attempt))) throw noInvitation();
  const joined = (await readMemberships([databases.of(tenant)], key)).find((one) => one.tenant === tenant);
  if (!joined) throw noInvitation();
  return joined;
}

/** These run under the lock on the member's row, so of two people with one secret, only the first gets in. */
function admit(tenant: Key, member: Key, person: string, hash: string): Step[] {
  const ended = {
    offenders: sql`
      select where not exists (
        select from kindred.memberships
        where tenant_id = ${tenant} and member_id = ${member} and invitation_hash = ${hash} and roles <> '{}'
          and (roles <@ invitation_roles) is not false)`,
    refuse: noInvitation,
  };
  return [ended, setMembership(member, person)];
}
