import type { Databases } from "../db/driver/databases.ts";
import { digest } from "../model/digest.ts";
import { LruCache } from "../model/lru-cache.ts";
import { Problem } from "../model/problem.ts";
import { decodeId, type Key } from "../model/storage/id.ts";
import { findCredential } from "./api-keys.ts";
import { type Credential, TENANT_PREFIX, tenantId } from "./credential.ts";
import { acceptsJwts, type JwtSettings, verifyJwt } from "./jwt.ts";
import { tenantOfSecret } from "./key-secret.ts";
import { findByOrganization } from "./tenants.ts";

export interface AuthenticationAttempt {
  readonly token: string;
  readonly settings: JwtSettings;
  readonly databases: Databases;
  /** Awaited before a token that is not known yet may cost a query. */
  beforeLookUp(): Promise<void>;
}

const CACHED_CREDENTIALS = 20_000;

/**
 * Turns bearer tokens into credentials. It may remember what it looked up, because every transaction checks the key,
 * the organisation and the tenant again. So a warm request needs no query of its own, and revocation is immediate.
 */
export class Authenticator {
  readonly #keys = new LruCache<Credential>(CACHED_CREDENTIALS);
  readonly #organizations = new LruCache<Key>(CACHED_CREDENTIALS);

  /** `forget` is for when a transaction refuses the credential, so that it no longer counts against its tenant. */
  async authenticate(attempt: AuthenticationAttempt): Promise<{ credential: Credential; forget(): void }> {
    const tenant = tenantOfSecret(attempt.token);
    if (tenant !== undefined) {
      const hash = await digest(attempt.token);
      return {
        credential: this.#keys.get(hash) ?? (await this.#lookUpKey(attempt, tenant, hash)),
        forget: () => this.#keys.delete(hash),
      };
    }
    if (!acceptsJwts(attempt.settings) || attempt.token.split(".").length !== 3) {
      throw new Problem(
        "unauthenticated",
        `The bearer token is not an API key${acceptsJwts(attempt.settings) ? " or a JWT" : ""}.`,
      );
    }
    const credential = await this.#fromJwt(attempt);
    return { credential, forget: () => this.#organizations.delete(credential.organization ?? "") };
  }

  async #lookUpKey({ databases, beforeLookUp }: AuthenticationAttempt, tenant: Key, hash: string): Promise<Credential> {
    await beforeLookUp();
    const credential = await findCredential(databases, tenant, hash);
    if (!credential)
      throw new Problem("unauthenticated", "The API key is not known, or has been revoked, or has expired.");
    return this.#keys.set(hash, credential);
  }

  async #fromJwt(attempt: AuthenticationAttempt): Promise<Credential> {
    const { subject, scopes, claims, tenantClaim } = await verifyJwt(attempt.settings, attempt.token);
    const organization = "organization" in tenantClaim ? tenantClaim.organization : undefined;
    const tenant =
      "organization" in tenantClaim
        ? await this.#tenantOf(attempt, tenantClaim.organization)
        : decodeId(TENANT_PREFIX, tenantClaim.tenantId);
    if (tenant === undefined) throw new Problem("unauthenticated", "The JWT names no tenant of this API.");
    return { tenant, organization, caller: { tenant: tenantId(tenant), actor: subject, scopes, claims } };
  }

  async #tenantOf({ databases, beforeLookUp }: AuthenticationAttempt, organization: string): Promise<Key | undefined> {
    const known = this.#organizations.get(organization);
    if (known !== undefined) return known;
    await beforeLookUp();
    const tenant = await findByOrganization(databases, organization);
    return tenant === undefined ? undefined : this.#organizations.set(organization, tenant);
  }
}
