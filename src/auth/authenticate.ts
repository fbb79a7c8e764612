import type { Databases } from "../db/driver/databases.ts";
import { digest } from "../model/digest.ts";
import { LruCache } from "../model/lru-cache.ts";
import { Problem } from "../model/problem.ts";
import { decodeId, type Key } from "../model/storage/id.ts";
import { ReservedActors } from "./actors.ts";
import { findCredential } from "./api-keys.ts";
import { type Credential, TENANT_PREFIX, tenantId } from "./credential.ts";
import { checkIdentity, checkPerson, type Identity, type JwtOptions } from "./identity.ts";
import { acceptsJwts, type Claims, invalidJwt, type JwtSettings, readJwtSettings, verifyJwt } from "./jwt.ts";
import { tenantOfSecret } from "./key-secret.ts";
import type { VouchedPerson } from "./people/person.ts";
import { admitOrganization, findByOrganization } from "./tenants.ts";

export interface AuthenticationAttempt {
  readonly token: string;
  readonly settings: JwtSettings;
  readonly databases: Databases;
  /** Set when what the isolate remembered of a member has proved stale. A share remembers its sharer. */
  readonly isFresh: boolean;
  /** Awaited before a token that is not known yet may cost a query. */
  beforeLookUp(): Promise<void>;
  /** Awaited after a sign-in has given its organisation a tenant. */
  onNewTenant(tenant: Key): Promise<void>;
  /** Asks the entries that issue JWTs whether the token is theirs. */
  askEntries(): Promise<VouchedPerson | undefined>;
  asMember(vouched: VouchedPerson): Promise<Credential>;
}

export interface Authenticated {
  readonly credential: Credential;
  /**
   * For when a transaction refuses the credential with 401. The credential is forgotten, so that it stops counting against
   * its tenant. Gives the problem to answer with.
   */
  onRefused(refusal: Problem): Promise<Problem>;
}

/** A valid JWT that stands for no person, and names its own tenant and rights. */
interface IdentifiedToken {
  readonly identity: Identity | null | undefined;
  readonly claims: Claims;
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
  readonly #reservedActors: ReservedActors;
  readonly #keys = new LruCache<Credential>(CACHED_CREDENTIALS);
  readonly #organizations = new LruCache<Key>(CACHED_CREDENTIALS);

  constructor(jwt?: JwtOptions, memberPrefix?: string) {
    if (jwt !== undefined && typeof jwt.identify !== "function")
      throw new Error(
        "jwt.identify must be a function that turns a token's claims into a caller. See docs/sign-in.md.",
      );
    this.#jwt = jwt;
    this.#reservedActors = new ReservedActors(memberPrefix);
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
      if (attempt.isFresh) this.#keys.delete(hash);
      return {
        credential: this.#keys.get(hash) ?? (await this.#lookUpKey(attempt, tenant, hash)),
        onRefused: async (refusal) => {
          this.#keys.delete(hash);
          return refusal;
        },
      };
    }
    const verified = await this.#verifyJwt(attempt);
    const credential = "person" in verified ? await attempt.asMember(verified) : await this.#fromJwt(attempt, verified);
    return { credential, onRefused: (refusal) => this.#explainRefusedJwt(attempt.databases, credential, refusal) };
  }

  /** For the routes that need no tenant. */
  async requirePerson(attempt: AuthenticationAttempt): Promise<VouchedPerson> {
    const verified = tenantOfSecret(attempt.token) === undefined ? await this.#verifyJwt(attempt) : undefined;
    if (verified && "person" in verified) return verified;
    throw new Problem("forbidden", "This needs the token of a signed-in person.");
  }

  async #verifyJwt({ settings, token, askEntries }: AuthenticationAttempt): Promise<VouchedPerson | IdentifiedToken> {
    const hasProvider = acceptsJwts(settings);
    if (token.split(".").length !== 3)
      throw new Problem("unauthenticated", `The bearer token is not an API key${hasProvider ? " or a JWT" : ""}.`);
    const vouched = await askEntries();
    if (vouched) return vouched;
    if (!hasProvider) throw new Problem("unauthenticated", NO_PROVIDER);
    const jwt = this.#requireJwtOptions();
    const claims = await verifyJwt(settings, token, jwt);
    const identity = await jwt.identify(claims, settings);
    const isPerson = typeof identity === "object" && identity !== null && "person" in identity;
    return isPerson ? { person: checkPerson(identity, claims), claims } : { identity, claims };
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

  async #fromJwt(attempt: AuthenticationAttempt, { identity, claims }: IdentifiedToken): Promise<Credential> {
    const { databases } = attempt;
    const { actor, roles, scopes, place, newTenant } = checkIdentity(identity, claims);
    if (await this.#reservedActors.includes(actor, databases))
      throw invalidJwt("Its subject is reserved for an API key, a member, a job or a database role.");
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
