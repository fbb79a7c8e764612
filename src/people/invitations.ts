import { sql } from "drizzle-orm";
import type { Credential } from "../auth/credential.ts";
import { newSalt } from "../auth/key-secret.ts";
import { isLocalStack } from "../auth/local-stack.ts";
import { excessOf } from "../auth/powers/granting.ts";
import type { Databases } from "../db/driver/databases.ts";
import { adminSession } from "../db/open-session.ts";
import type { Cells, Step } from "../db/statement.ts";
import type { CoreRuntime } from "../http/core-runtime.ts";
import type { Invocation } from "../http/invocation.ts";
import { publicOrigin, sendMail } from "../http/mail.ts";
import { describeWithoutSecrets } from "../http/middleware/request-log.ts";
import type { Inviter, WrittenResponse } from "../http/people.ts";
import type { Settings } from "../http/settings.ts";
import { digest } from "../model/digest.ts";
import type { Kind } from "../model/graph/kind.ts";
import { Problem } from "../model/problem.ts";
import { decodeId, encodeId, type Key } from "../model/storage/id.ts";
import { arrayLiteral } from "../model/values/array.ts";
import { isRecord } from "../model/values/json.ts";
import { type Invitation, setMembership } from "./memberships.ts";

const SECRET = /^(inv_\w{13})_[0-9a-f]{64}$/;

/** A secret starts with its tenant's id, which says what database to look in. */
export const tenantOfInvitation = (secret: string): Key | undefined => decodeId("inv", SECRET.exec(secret)?.[1]);

/** The open invitations among these hashes, with the name of their tenant. */
export async function readInvitations(databases: Databases, tenant: Key, hashes: readonly string[]): Promise<Cells[]> {
  const [, rows = []] = await adminSession(databases.of(tenant)).read([
    sql`select set_config('kindred.tenant', ${tenant}, true)`,
    sql`
      select member_id, invitation_hash, name from kindred.memberships join kindred.tenants on id = tenant_id
      where tenant_id = ${tenant} and invitation_hash = any(${arrayLiteral(hashes)}::text[]) and invitation_expires_at > now()`,
  ]);
  return rows;
}

/** Fails the write if the session's tenant has sent all of the day's invitations. */
function countInvitation({ INVITATIONS_PER_DAY: most = 100 }: Settings): Step {
  if (/^[1-9]\d{0,8}$/.test(String(most))) return sql`select kindred.count_invitation(${Number(most)})`;
  throw new Problem("misconfigured", "The setting INVITATIONS_PER_DAY must be a whole number, 1 or more.");
}

/** The invitations of one session. Their secrets exist nowhere else, until they are mailed or shown. */
export class Invitations implements Inviter {
  readonly credential: Credential;
  readonly runtime: CoreRuntime;
  readonly #kind: Kind;
  readonly #invocation: Invocation;
  readonly #databases: Databases;
  /** By hash. A write may be undone or run again, so some of these are never committed. */
  readonly #unmailed = new Map<string, { readonly to: string; readonly secret: string }>();
  readonly #shown = new Map<Key, string>();

  constructor(runtime: CoreRuntime, kind: Kind, invocation: Invocation, databases: Databases, credential: Credential) {
    this.credential = credential;
    this.runtime = runtime;
    this.#kind = kind;
    this.#invocation = invocation;
    this.#databases = databases;
  }

  /** `isForCaller` says that the caller may know the secret. It may not where trusted code invites during its request. */
  async draw(member: Key, isForCaller: boolean): Promise<Invitation> {
    const secret = (isForCaller && (await this.#repeatableSecret(member))) || this.#withTenant(newSalt());
    if (isForCaller) this.#shown.set(member, secret);
    const { names } = this.runtime.roles;
    const grantable = names.filter(
      (name) => !isForCaller || !excessOf(this.runtime, this.credential, { roles: [name] }),
    );
    return { secret, hash: await digest(secret), grantable: grantable.length < names.length ? grantable : undefined };
  }

  /** The steps that store an invitation, of which the last selects its `expires_at`. It is mailed once they are committed. */
  send(member: Key, person: string | null, to: string, invitation: Invitation): Step[] {
    this.#unmailed.set(invitation.hash, { to, secret: invitation.secret });
    return [countInvitation(this.#invocation.settings), setMembership(member, person, invitation)];
  }

  async mailCommitted(): Promise<void> {
    if (this.#unmailed.size === 0) return;
    try {
      const committed = await readInvitations(this.#databases, this.credential.tenant, [...this.#unmailed.keys()]);
      for (const { invitation_hash: hash, name } of committed) {
        const invitation = this.#unmailed.get(String(hash));
        this.#unmailed.delete(String(hash));
        if (invitation) this.#mail(invitation.to, invitation.secret, String(name));
      }
    } catch (error) {
      const cause = describeWithoutSecrets(error, this.#invocation.settings);
      console.error(JSON.stringify({ unsentMail: "invitation", error: cause }));
    }
  }

  async reveal<Response extends WrittenResponse>(response: Response): Promise<Response> {
    const { status, body, headers } = response;
    const member = status === 201 && isRecord(body) ? decodeId(this.#kind.prefix, body.id) : undefined;
    if (member === undefined) return response;
    const invitation = headers?.["Idempotent-Replayed"] ? await this.#earlierSecret(member) : this.#shown.get(member);
    if (!invitation) return response;
    return {
      ...response,
      body: { ...(body as object), invitation },
      headers: { ...headers, "Cache-Control": "private, no-store" },
    };
  }

  async #earlierSecret(member: Key): Promise<string | undefined> {
    const secret = await this.#repeatableSecret(member);
    const open = secret ? await readInvitations(this.#databases, this.credential.tenant, [await digest(secret)]) : [];
    return open.length > 0 ? secret : undefined;
  }

  /** A repeat of a request gets the same secret. Its token is never stored, so the database alone doesn't give that. */
  async #repeatableSecret(member: Key): Promise<string | undefined> {
    const headers = this.#invocation.request?.headers;
    const [token, key] = [headers?.get("Authorization"), headers?.get("Idempotency-Key")];
    return token && key ? this.#withTenant(await digest(JSON.stringify([token, key, member]))) : undefined;
  }

  #withTenant(random: string): string {
    return `${encodeId("inv", this.credential.tenant)}_${random}`;
  }

  #mail(to: string, secret: string, tenantName: string): void {
    const { settings, mount = "", request = new Request("http://localhost") } = this.#invocation;
    if (!this.runtime.mail && !isLocalStack(settings)) return;
    const url = `${publicOrigin(settings, request)}${mount}/console#invitation=${secret}`;
    // Anyone who signs up chooses this name, and a line break in a subject could start another header.
    const name = tenantName.replace(/\s+/g, " ");
    sendMail(this.runtime, this.#invocation, {
      kind: "invitation",
      to,
      subject: `You are invited to ${name}`,
      text: `You are invited to join ${name}. To accept, open this link within seven days. It works once.\n\n${url}\n`,
      url,
    });
  }
}
