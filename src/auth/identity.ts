import { isStorable } from "../model/values/text.ts";
import { type Claims, invalidJwt, type JwtSettings } from "./jwt.ts";
import type { Person } from "./people/person.ts";

/** Who the bearer of a token is. Give `organization` or `tenant`, and `roles`, `scopes` or both. */
export interface Identity {
  /** A tenant's `organizationId`. */
  readonly organization?: string | null | undefined;
  /** A tenant's own id. */
  readonly tenant?: string | null | undefined;
  /** The claim `sub` unless given. */
  readonly actor?: string | undefined;
  readonly role?: string | null | undefined;
  /** The caller may do what any one of them allows. `role` is short for a list of one. */
  readonly roles?: readonly string[] | null | undefined;
  /** Leave it out to let the role alone decide. */
  readonly scopes?: readonly string[] | undefined;
  /** Creates the tenant, if the organisation has never had one. */
  readonly newTenant?: { readonly name: string } | undefined;
}

/** The bearer as a person. The application's members say in which tenants, and with which roles. */
export interface PersonIdentity {
  /** The provider's lasting id of the person, which is mostly the claim `sub`. */
  readonly person: unknown;
  readonly email?: unknown;
  readonly name?: unknown;
}

type Identified = Identity | PersonIdentity | null | undefined;

export interface JwtOptions<Env extends JwtSettings = JwtSettings> {
  /**
   * Turns verified claims into a caller. To refuse the token, return nothing. `env` is the Worker's environment: annotate
   * it with your own type to reach your own variables.
   */
  identify(claims: Claims, env: Env): Identified | Promise<Identified>;
  /** For a provider whose tokens have no `aud`. While `JWT_AUDIENCE` is not set, only such tokens are accepted. */
  readonly skipAudienceCheck?: boolean;
}

export interface CheckedIdentity extends Pick<Identity, "scopes" | "newTenant"> {
  readonly actor: string;
  readonly roles: readonly string[];
  /** Never both: where users choose their organisation's id, one could otherwise choose another tenant's. */
  readonly place: { readonly tenantId: string } | { readonly organization: string };
}

const LONGEST_CLAIM = 255;

/** `identify` mostly passes claims on, so its result is trusted no more than their form is. */
export function checkIdentity(identity: Identity | null | undefined, claims: Claims): CheckedIdentity {
  if (!identity) throw invalidJwt("This API does not accept its claims.");
  const { organization, tenant, actor = claims.sub, role, roles, scopes, newTenant } = identity;
  if (organization != null && tenant != null)
    throw new Error("jwt.identify must give an organization or a tenant, not both.");
  return {
    actor: asText(actor, "subject"),
    roles: [...new Set([...(role == null ? [] : [role]), ...[roles ?? []].flat()].map((one) => asText(one, "role")))],
    scopes: scopes === undefined ? undefined : asScopes(scopes),
    place:
      tenant == null ? { organization: asText(organization, "organisation") } : { tenantId: asText(tenant, "tenant") },
    newTenant: newTenant && { name: asText(newTenant.name, "organisation's name") },
  };
}

export function checkPerson(identity: PersonIdentity, claims: Claims): Person {
  if (
    ["organization", "tenant", "role", "roles", "scopes", "actor"].some((name) => Reflect.get(identity, name) != null)
  )
    throw new Error("jwt.identify must give a person alone. The members say which tenants and roles a person has.");
  // These are only shown, so one that is unfit is left out, and doesn't lock its person out.
  const shown = (value: unknown): string | undefined =>
    typeof value === "string" && value !== "" && value.length <= LONGEST_CLAIM && isStorable(value) ? value : undefined;
  const { person, email, name } = identity;
  return { issuer: String(claims.iss), subject: asText(person, "person"), email: shown(email), name: shown(name) };
}

function asScopes(value: unknown): string[] {
  if (typeof value === "string") return value.split(" ");
  return Array.isArray(value) ? value.filter((scope) => typeof scope === "string") : [];
}

function asText(value: unknown, what: string): string {
  const text = Number.isSafeInteger(value) ? String(value) : value;
  if (typeof text === "string" && text !== "" && text.length <= LONGEST_CLAIM && isStorable(text)) return text;
  throw invalidJwt(`Its ${what} must be text of 1 to ${LONGEST_CLAIM} characters.`);
}
