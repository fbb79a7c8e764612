import { sql } from "drizzle-orm";
import { tenantId } from "../auth/credential.ts";
import { insertTenant, readTenant, reserveTenantKey, type TenantChanges } from "../auth/tenants.ts";
import { openingOf, tenantEntry } from "../db/entry.ts";
import { adminSession, readEveryDatabase } from "../db/open-session.ts";
import type { Cells, Step } from "../db/statement.ts";
import { openTrustedSession } from "../http/caller-session.ts";
import { runTenantSteps } from "../http/entry-steps.ts";
import { digest } from "../model/digest.ts";
import type { Kind } from "../model/graph/kind.ts";
import { LIMITS } from "../model/limits.ts";
import { invalidBody, Problem } from "../model/problem.ts";
import { OWNER } from "../model/roles/roles.ts";
import { encodeId } from "../model/storage/id.ts";
import { newKey } from "../model/storage/new-key.ts";
import { arrayLiteral } from "../model/values/array.ts";
import { createStore } from "../repository/store.ts";
import type { Idempotency } from "../repository/write/idempotency.ts";
import { goneSince, NO_TENANT, writeOnce } from "../repository/write/write-once.ts";
import { invitationsOf } from "./member-hooks.ts";
import { personKey, setMembership } from "./memberships.ts";
import type { PersonRequest } from "./serve-person.ts";

/** Any number that no other lock of two integers begins with. */
const SIGN_UP_LOCK = 0x7369676e;

/** Creates a tenant and its owner in one transaction, in which the application's hooks on members run too. */
export async function signUp(
  incoming: PersonRequest,
  kind: Kind,
  { email: givenEmail, ...given }: TenantChanges & { readonly name: string; readonly email?: string | undefined },
  idempotency: Idempotency | undefined,
): Promise<{ id: string; name: string }> {
  const { runtime, databases, settings, person } = incoming;
  const email = givenEmail ?? person.email;
  if (email === undefined) throw invalidBody("email", "Is required, since the token has no email address.");
  const [key, member] = [personKey(person), newKey()];
  const tenant = await reserveTenantKey(databases, idempotency, `person:${await digest(key)}`);
  const id = encodeId(kind.prefix, member);
  const operator = adminSession(databases.of(tenant));
  const { callerContext } = openTrustedSession(runtime, incoming, databases, tenant, id);
  const write = (steps: readonly Step[]): Promise<Cells[][]> =>
    operator.transaction(async (session) => {
      const rows = await session.write([
        ...steps,
        sql`select set_config('kindred.operator', 'off', true)`,
        openingOf(tenantEntry({ tenant }, id, runtime.timeZone), runtime.statementTimeoutMs),
        setMembership(member, key),
      ]);
      const owner = { id, email, name: person.name ?? null, roles: [OWNER] };
      await createStore({ ...callerContext, session })
        .repo(kind.entity)
        .create(owner);
      return rows;
    });
  const attempt = {
    tenant: NO_TENANT,
    actor: "new tenant",
    idempotency: idempotency && { ...idempotency, key: tenantId(tenant) },
  };
  const { earlier } = await writeOnce({ read: operator.read, write }, attempt, {}, [
    ...(await withinBound(incoming, key)),
    insertTenant(tenant, given),
    sql`insert into kindred.sign_ups values (${tenant}, ${key})`,
  ]);
  if (earlier) {
    const stored = await readTenant(databases, tenant).catch((error: Problem) => {
      if (error.code !== "not_found") throw error;
    });
    if (!stored || stored.erasing) throw goneSince("The tenant has been erased");
  }
  await invitationsOf(callerContext).mailCommitted();
  await runTenantSteps(runtime.entries, "onTenantCreated", { settings, databases, tenant });
  return { id: tenantId(tenant), name: given.name };
}

/** The count is exact within the tenant's own database. The others are read just before. */
async function withinBound({ databases }: PersonRequest, person: string): Promise<Step[]> {
  const signedUp = sql`select tenant_id from kindred.sign_ups where person = ${person}`;
  const seen = arrayLiteral((await readEveryDatabase(databases, signedUp)).map((row) => String(row.tenant_id)));
  return [
    sql`select pg_advisory_xact_lock(${SIGN_UP_LOCK}::integer, hashtext(${person}))`,
    {
      offenders: sql`select from (${signedUp} union select unnest(${seen}::bigint[])) known having count(*) >= ${LIMITS.signUps}`,
      refuse: () => new Problem("forbidden", `One person may sign up at most ${LIMITS.signUps} tenants.`),
    },
  ];
}
