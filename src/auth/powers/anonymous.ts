import { type Caller, PUBLIC } from "../../model/caller.ts";
import { Problem } from "../../model/problem.ts";
import { decodeId } from "../../model/storage/id.ts";
import { type Credential, TENANT_PREFIX, tenantId } from "../credential.ts";

/** `visitor` tells this request's sender from all others, so that they share no "own rows" and no idempotency keys. */
export function anonymousCredential(namedTenant: string, visitor: string): Credential {
  const tenant = decodeId(TENANT_PREFIX, namedTenant);
  if (tenant === undefined) throw credentialNeeded();
  const actor = `${PUBLIC}:${visitor}`;
  const caller: Caller = { tenant: tenantId(tenant), actor, scopes: [], role: PUBLIC, roles: [PUBLIC] };
  return { tenant, caller, hasOnlyRole: true };
}

/** The same whether the tenant is unknown or suspended, or the application has no such role. */
export function credentialNeeded(): Problem {
  return new Problem("unauthenticated", "Send the header `Authorization: Bearer <key>`.");
}
