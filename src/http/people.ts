import type { Context } from "hono";
import type { Credential } from "../auth/credential.ts";
import type { VouchedPerson } from "../auth/people/person.ts";
import type { Databases } from "../db/driver/databases.ts";
import type { Kind } from "../model/graph/kind.ts";
import type { Invocation } from "./invocation.ts";

/** What the option `members` adds to an API. The core knows people only through this, so others don't bundle them. */
export interface People {
  readonly kind: Kind;
  /** The person as a member of the tenant that the request names. Unless `isFresh`, it may come from memory. */
  credentialOf(vouched: VouchedPerson, lookUp: MemberLookUp): Promise<Credential>;
  /** Serves the route that `isPersonal` at this path. */
  servePerson(c: Context, path: string | undefined, base: string): Promise<Response>;
  inviterFor(invocation: Invocation, databases: Databases, credential: Credential): Inviter;
}

export interface MemberLookUp {
  readonly databases: Databases;
  readonly tenantId: string | undefined;
  readonly isFresh: boolean;
}

export interface WrittenResponse {
  readonly status: number;
  readonly body?: unknown;
  readonly headers?: Readonly<Record<string, string>>;
}

/** Holds the secrets of the invitations that one session makes. */
export interface Inviter {
  /** Mails the invitations that have been committed. It never fails. */
  mailCommitted(): Promise<void>;
  /** Adds the secret to the response that created one member. That comes after the response was kept for a repeat. */
  reveal<Response extends WrittenResponse>(response: Response): Promise<Response>;
}
