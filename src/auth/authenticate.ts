import type { Databases } from "../db/driver/databases.ts";
import { digest } from "../model/digest.ts";
import { LruCache } from "../model/lru-cache.ts";
import { Problem } from "../model/problem.ts";
import { decodeId, type Key } from "../model/storage/id.ts";
import { ReservedActors } from "./actors.ts";
import { findCredential } from "./api-keys.ts";
import { type Credential, TENANT_PREFIX, tenantId } from "./credential.ts";
import { checkIdentity, type JwtOptions } from "./identity.ts";
import { acceptsJwts, invalidJwt, type JwtSettings, readJwtSettings, verifyJwt } from "./jwt.ts";
import { tenantOfSecret } from "./key-secret.ts";
import { admitOrganization, findByOrganization } from "./tenants.ts";

export interface AuthenticationAttempt {
  readonly token: string;
  readonly settings: JwtSettings;
  readonly databases: Databases;
  /** Awaited before a token that is not known yet may cost a query. */
  beforeLookUp(): Promise<void>;
  /** Awaited after a sign-in has given its organisation a tenant. */
  onNewTenant(tenant: Key): Promise<void>;
}

export interface Authenticated {
  readonly credential: Credential;
  /**
   * For when a transaction refuses the credential with 401. The credential is forgotten, so that it stops counting against
   * its tenant. Gives the problem to answer with.
   */
  onRefused(refusal: Problem): Promise<Problem>;
}

const CACHED_CREDENTIALS = 20_000;
const NO_PROVIDER =
  "The bearer token looks like a JWT, but this API has no identity provider. Send an API key, or set JWT_JWKS_URL, JWT_ISSUER and JWT_AUDIENCE.";
const NO_IDENTIFY =
  "The JWT_ settings name an identity provider, but the application does not say who its tokens stand for. Give createApi the option jwt.identify, as docs/sign-in.md shows.";

/**
 * Turns bearer tokens into credentials. It may remember what it looked up, because every transaction checks the key,
 * the organisation and the tenant again. So a warm request needs no query of its own, and revocation is immediate.
 */
export class Authenticator {
  readonly #jwt: JwtOptions | undefined;
  readonly #reservedActors = new ReservedActors();
  readonly #keys = new LruCache<Credential>(CACHED_CREDENTIALS);
  readonly #organizations = new LruCache<Key>(CACHED_CREDENTIALS);

  constructor(jwt?: JwtOptions) {
    if (jwt !== undefined && typeof jwt.identify !== "function")
      throw new Error(
        "jwt.identify must be a function that turns a token's claims into a caller. See docs/sign-in.md.",
      );
    this.#jwt = jwt;
  }

  /** Throws if the settings name an identity provider whose tokens could not be accepted. */
  checkSettings(settings: JwtSettings): void {
    if (acceptsJwts(settings)) readJwtSettings(settings, this.#requireJwtOptions());
  }

  #requireJwtOptions(): JwtOptions {
    if (!this.#jwt) throw new Problem("misconfigured", NO_IDENTIFY);
    return this.#jwt;
  }

  async authenticate(attempt: AuthenticationAttempt): Promise<Authenticated> {
    const tenant = tenantOfSecret(attempt.token);
    if (tenant !== undefined) {
      const hash = await digest(attempt.token);
      return {
        credential: this.#keys.get(hash) ?? (await this.#lookUpKey(attempt, tenant, hash)),
        onRefused: async (refusal) => {
          this.#keys.delete(hash);
          return refusal;
        },
      };
    }
    const hasProvider = acceptsJwts(attempt.settings);
    if (attempt.token.split(".").length !== 3)
      throw new Problem("unauthenticated", `The bearer token is not an API key${hasProvider ? " or a JWT" : ""}.`);
    if (!hasProvider) throw new Problem("unauthenticated", NO_PROVIDER);
    const credential = await this.#fromJwt(attempt);
    return { credential, onRefused: (refusal) => this.#explainRefusedJwt(attempt.databases, credential, refusal) };
  }

  /** If the organisation has moved, only this isolate's memory was wrong. A 401 would have the client sign its user out. */
  async #explainRefusedJwt(
    databases: Databases,
    { tenant, organization }: Credential,
    refusal: Problem,
  ): Promise<Problem> {
    if (organization === undefined) return refusal;
    this.#organizations.delete(organization);
    const current = await findByOrganization(databases, organization).catch(() => undefined);
    if (current === undefined || current === tenant) return refusal;
    return new Problem("unavailable", "The organisation has just moved to another tenant. Send the request again.");
  }

  async #lookUpKey({ databases, beforeLookUp }: AuthenticationAttempt, tenant: Key, hash: string): Promise<Credential> {
    await beforeLookUp();
    const credential = await findCredential(databases, tenant, hash);
    if (!credential)
      throw new Problem("unauthenticated", "The API key is not known, or has been revoked, or has expired.");
    return this.#keys.set(hash, credential);
  }

  async #fromJwt(attempt: AuthenticationAttempt): Promise<Credential> {
    const { settings, token, databases } = attempt;
    const jwt = this.#requireJwtOptions();
    const claims = await verifyJwt(settings, token, jwt);
    const { actor, roles, scopes, place, newTenant } = checkIdentity(await jwt.identify(claims, settings), claims);
    if (await this.#reservedActors.includes(actor, databases))
      throw invalidJwt("Its subject is reserved for an API key, a job or a database role.");
    const organization = "organization" in place ? place.organization : undefined;
    const tenant =
      "organization" in place
        ? await this.#tenantOf(attempt, place.organization, newTenant?.name)
        : decodeId(TENANT_PREFIX, place.tenantId);
    if (tenant === undefined) throw new Problem("unauthenticated", "The JWT names no tenant of this API.");
    const caller = {
      tenant: tenantId(tenant),
      actor,
      scopes: scopes ?? [],
      claims,
      ...(roles[0] && { role: roles[0], roles }),
    };
    return { tenant, organization, caller, hasOnlyRole: scopes === undefined };
  }

  async #tenantOf(
    { databases, beforeLookUp, onNewTenant }: AuthenticationAttempt,
    organization: string,
    newName: string | undefined,
  ): Promise<Key | undefined> {
    const known = this.#organizations.get(organization);
    if (known !== undefined) return known;
    await beforeLookUp();
    const found = await findByOrganization(databases, organization);
    const tenant = found ?? (newName && (await admitOrganization(databases, organization, newName)));
    if (tenant === undefined) return undefined;
    if (found === undefined) await onNewTenant(tenant);
    return this.#organizations.set(organization, tenant);
  }
}
