import { type SQL, sql } from "drizzle-orm";
import { type Credential, notAMember, TENANT_PREFIX, tenantId } from "../auth/credential.ts";
import type { Person, VouchedPerson } from "../auth/people/person.ts";
import type { Driver } from "../db/driver/neon-driver.ts";
import { adminSession } from "../db/open-session.ts";
import type { MemberLookUp } from "../http/people.ts";
import type { Kind } from "../model/graph/kind.ts";
import { LruCache } from "../model/lru-cache.ts";
import { Problem } from "../model/problem.ts";
import { decodeId, encodeId, type Key } from "../model/storage/id.ts";
import { arrayLiteral } from "../model/values/array.ts";

export interface Membership {
  readonly tenant: Key;
  /** The tenant's. */
  readonly name: string;
  readonly member: Key;
  readonly roles: readonly string[];
}

export interface Invitation {
  readonly secret: string;
  readonly hash: string;
  /** Set if a caller knows the secret who can grant only these roles. It could accept itself, so it must get no others. */
  readonly grantable?: readonly string[] | undefined;
}

const REMEMBERED = 20_000;
const INVITATION_LIFETIME = "7 days";

/** How `kindred.memberships` names a person. */
export const personKey = ({ issuer, subject }: Person): string => JSON.stringify([issuer, subject]);

/** The person's memberships in these databases, oldest tenant first. */
export async function readMemberships(drivers: readonly Driver[], person: string): Promise<Membership[]> {
  const query = sql`select * from kindred.memberships_of(${person})`;
  const rows = (await Promise.all(drivers.map((driver) => adminSession(driver).read([query])))).flat(2);
  return rows
    .map((row) => ({
      tenant: String(row.tenant_id),
      name: String(row.name),
      member: String(row.member_id),
      roles: Object.freeze(JSON.parse(String(row.roles))),
    }))
    .sort((a, b) => Number(BigInt(a.tenant) - BigInt(b.tenant)));
}

/** Replaces both the member's person and its invitation. It selects the invitation's `expires_at`. */
export function setMembership(member: Key, person: string | null, invitation?: Invitation): SQL {
  const [hash, lifetime] = invitation ? [invitation.hash, INVITATION_LIFETIME] : [null, null];
  const grantable = invitation?.grantable ? arrayLiteral(invitation.grantable) : null;
  return sql`select kindred.set_membership(${member}, ${person}, ${hash}, ${lifetime}, ${grantable}) as expires_at`;
}

/** Turns people into callers. It may remember a membership, because each transaction checks that again. */
export class Memberships {
  readonly #prefix: string;
  readonly #known = new LruCache<Membership>(REMEMBERED);

  constructor({ prefix }: Kind) {
    this.#prefix = prefix;
  }

  async credentialOf({ person: vouched, claims }: VouchedPerson, lookUp: MemberLookUp): Promise<Credential> {
    const person = personKey(vouched);
    const { tenant, member, roles } = await this.#find(person, lookUp);
    const id = encodeId(this.#prefix, member);
    const caller = {
      tenant: tenantId(tenant),
      actor: id,
      member: id,
      scopes: [],
      role: String(roles[0]),
      roles,
      claims,
    };
    const membership = { member, person, roles, isSole: lookUp.tenantId === undefined };
    return { tenant, caller, hasOnlyRole: true, membership };
  }

  async #find(person: string, { databases, tenantId: named, isFresh }: MemberLookUp): Promise<Membership> {
    const tenant = named === undefined ? undefined : decodeId(TENANT_PREFIX, named);
    if (named !== undefined && tenant === undefined) throw notAMember();
    const key = `${tenant ?? ""} ${person}`;
    const known = isFresh ? undefined : this.#known.get(key);
    if (known) return known;
    this.#known.delete(key);
    const drivers = tenant === undefined ? databases.all() : [databases.of(tenant)];
    const all = await readMemberships(drivers, person);
    const [found, other] = all.filter((one) => tenant === undefined || one.tenant === tenant);
    if (other)
      throw new Problem(
        "malformed_request",
        "You are a member of several tenants. Name one in the header Kindred-Tenant. GET /me/tenants lists them.",
      );
    if (found === undefined && tenant === undefined) throw notAMember("any tenant. Accept an invitation, or sign up");
    if (found === undefined) throw notAMember();
    // A transaction can't tell that the person has joined a tenant in another database.
    return drivers.length > 1 ? found : this.#known.set(key, found);
  }
}
