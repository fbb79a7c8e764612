import { type SQL, sql } from "drizzle-orm";
import type { Step } from "../db/statement.ts";
import { Problem } from "../model/problem.ts";
import type { Key } from "../model/storage/id.ts";
import { OPERATOR } from "./actors.ts";
import { type Credential, notAMember } from "./credential.ts";

// A key outlives the request that made it, so it records its maker. An entry does the same for what it keeps.

export interface Maker {
  readonly actor: string;
  /** Set if the actor is an API key. */
  readonly apiKey?: Key | undefined;
  /** Set if the actor is a member. */
  readonly member?: Key | undefined;
}

export const BY_OPERATOR: Maker = { actor: OPERATOR };

export const makerOf = ({ caller, apiKey, membership }: Credential): Maker => ({
  actor: caller.actor,
  apiKey,
  member: membership?.member,
});

/** Any number that no other lock of two integers begins with. */
const MAKERS_LOCK = 0x77686b73;

/** Making and revoking take turns within a tenant, so that a revoke finds all that its key has made. */
export function lockMakers(tenant: Key): SQL {
  return sql`select pg_advisory_xact_lock(${MAKERS_LOCK}::integer, hashint8(${tenant}))`;
}

/** The first steps of making a key, or anything else that records its maker. The maker may have been revoked while they waited for the lock. */
export function beginMaking(tenant: Key, { apiKey, member }: Maker): Step[] {
  const revoked = {
    offenders: sql`
      select from kindred.api_keys where tenant_id = ${tenant} and id = ${apiKey ?? null} and revoked_at is not null`,
    refuse: () => new Problem("unauthenticated", "The API key has been revoked."),
  };
  const removed = {
    offenders: sql`
      select where not exists (select from kindred.memberships where tenant_id = ${tenant} and member_id = ${member})`,
    refuse: () => notAMember("this tenant"),
  };
  return [lockMakers(tenant), member === undefined ? revoked : removed];
}

/** Selects the `id` of every key that this key or member made, that those made, and so on, whether revoked or not. */
export function selectKeysMadeBy(tenant: Key, maker: Maker): SQL {
  const byMaker = maker.apiKey ? sql`created_by_key = ${maker.apiKey}` : sql`created_by = ${maker.actor}`;
  return sql`
    with recursive made (id) as (
      select id from kindred.api_keys where tenant_id = ${tenant} and ${byMaker}
      union
      select next.id from kindred.api_keys next join made on next.tenant_id = ${tenant} and next.created_by_key = made.id)
    select id from made`;
}
