import type { SessionIdentity } from "../db/entry.ts";
import { notFound, Problem } from "../model/problem.ts";
import { decodeId, encodeId, type Id, type Key } from "../model/storage/id.ts";
import type { Viewer } from "../repository/access/view.ts";

/** A caller, with what each of its transactions checks again. */
export interface Credential extends SessionIdentity, Viewer {
  /** Set for a key that has an expiry. */
  readonly expires?: boolean;
  /** Set for a share: the rights of whoever made it. */
  readonly sharer?: Viewer;
}

export const KEY_PREFIX = "key";
export const SHARE_PREFIX = "shr";
export const TENANT_PREFIX = "ten";

export function tenantId(tenant: Key): Id<typeof TENANT_PREFIX> {
  return encodeId(TENANT_PREFIX, tenant);
}

export function tenantKey(id: unknown): Key {
  const key = decodeId(TENANT_PREFIX, id);
  if (key === undefined) throw notFound("tenant", id);
  return key;
}

export function bearerToken(authorization: string | undefined): string {
  const token = /^Bearer +(\S+)$/i.exec(authorization ?? "")?.[1];
  if (token === undefined) throw new Problem("unauthenticated", "Send the header `Authorization: Bearer <key>`.");
  return token;
}

export const SOCKET_PROTOCOL = "kindred";

/** A browser can set no header on a WebSocket, so it offers its token as a subprotocol: `kindred, bearer.{token}`. */
export function socketAuthorization(headers: Headers): string | undefined {
  const token = /(?:^|,)\s*bearer\.([^\s,]+)/.exec(headers.get("Sec-WebSocket-Protocol") ?? "")?.[1];
  return token && `Bearer ${token}`;
}

/** The tenant that a request names. A browser's socket offers it as the subprotocol `tenant.{id}`. */
export function requestedTenant(headers: Headers): string | undefined {
  const offered = headers.get("Sec-WebSocket-Protocol");
  return headers.get("Kindred-Tenant") || (offered ? /(?:^|,)\s*tenant\.([^\s,]+)/.exec(offered)?.[1] : undefined);
}

/** The same for a tenant that doesn't exist as for a foreign one. */
export function notAMember(of = "the tenant that Kindred-Tenant names"): Problem {
  return new Problem("forbidden", `You are not a member of ${of}.`, { extensions: { reason: "not_a_member" } });
}
