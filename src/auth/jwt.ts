import { createRemoteJWKSet, errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from "jose";
import { LruCache } from "../model/lru-cache.ts";
import { Problem } from "../model/problem.ts";
import { prefixOf } from "../model/storage/id.ts";
import { isRecord } from "../model/values/json.ts";
import { isStorable } from "../model/values/text.ts";
import { KEY_PREFIX } from "./credential.ts";

/** JWTs are accepted once the first three are set. A claim's name may be a dotted path. */
export interface JwtSettings {
  readonly JWT_JWKS_URL?: string;
  readonly JWT_ISSUER?: string;
  readonly JWT_AUDIENCE?: string;
  /** Comma-separated. `RS256,ES256` unless set. */
  readonly JWT_ALGORITHMS?: string;
  /** Holds the `organizationId` of a tenant. `org_id` unless set. */
  readonly JWT_ORGANIZATION_CLAIM?: string;
  /** Holds the tenant's own id. If set, it is used instead. */
  readonly JWT_TENANT_CLAIM?: string;
  /** `sub` unless set. */
  readonly JWT_SUBJECT_CLAIM?: string;
  /** Holds an array of scopes, or scopes separated by spaces. `scope` unless set. */
  readonly JWT_SCOPES_CLAIM?: string;
}

export interface JwtIdentity {
  readonly subject: string;
  readonly scopes: readonly string[];
  readonly claims: JWTPayload;
  /** Never both: where users choose their organisation's id, one could otherwise choose another tenant's. */
  readonly tenantClaim: { readonly tenantId: string } | { readonly organization: string };
}

const CLOCK_TOLERANCE_SECONDS = 5;
const LONGEST_CLAIM = 255;
const keySets = new LruCache<JWTVerifyGetKey>(10);

export function acceptsJwts({ JWT_JWKS_URL, JWT_ISSUER, JWT_AUDIENCE }: JwtSettings): boolean {
  return Boolean(JWT_JWKS_URL || JWT_ISSUER || JWT_AUDIENCE);
}

export async function verifyJwt(settings: JwtSettings, token: string): Promise<JwtIdentity> {
  const keys = keySetAt(required(settings, "JWT_JWKS_URL"));
  const options = {
    issuer: required(settings, "JWT_ISSUER"),
    audience: required(settings, "JWT_AUDIENCE"),
    algorithms: (settings.JWT_ALGORITHMS || "RS256,ES256").split(",").map((name) => name.trim()),
    requiredClaims: ["exp"],
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
  };
  const { payload: claims } = await jwtVerify(token, keys, options).catch((error: unknown) => {
    if (error instanceof Problem) throw error;
    throw invalidJwt(error instanceof errors.JOSEError ? `${error.message}.` : "It is malformed.");
  });
  const subject = textClaim(claims, settings.JWT_SUBJECT_CLAIM || "sub");
  if (prefixOf(subject) === KEY_PREFIX)
    throw invalidJwt("Its subject would pass for an API key in stamps and access rules.");
  const scopes = claimAt(claims, settings.JWT_SCOPES_CLAIM || "scope");
  return {
    subject,
    claims,
    scopes:
      typeof scopes === "string"
        ? scopes.split(" ")
        : Array.isArray(scopes)
          ? scopes.filter((scope) => typeof scope === "string")
          : [],
    tenantClaim: settings.JWT_TENANT_CLAIM
      ? { tenantId: textClaim(claims, settings.JWT_TENANT_CLAIM) }
      : { organization: textClaim(claims, settings.JWT_ORGANIZATION_CLAIM || "org_id") },
  };
}

function keySetAt(url: string): JWTVerifyGetKey {
  const known = keySets.get(url);
  if (known) return known;
  if (!/^(https:\/\/|http:\/\/(127\.0\.0\.1|localhost)(:\d+)?\/)/.test(url) || !URL.canParse(url)) {
    throw new Problem("misconfigured", "The setting JWT_JWKS_URL must be an https URL.");
  }
  const remote = createRemoteJWKSet(new URL(url));
  const isCausedByToken = (error: unknown): boolean =>
    [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported].some(
      (type) => error instanceof type,
    );
  // A provider that is down is no fault of the token: a 401 would have clients sign their users out.
  return keySets.set(url, (header, token) =>
    remote(header, token).catch((cause: unknown) => {
      if (isCausedByToken(cause)) throw cause;
      throw new Problem("unavailable", "The identity provider's keys can't be fetched.", { cause });
    }),
  );
}

function required(settings: JwtSettings, name: keyof JwtSettings): string {
  const value = settings[name];
  if (!value) throw new Problem("misconfigured", `The setting ${name} is missing, so no JWT can be checked.`);
  return value;
}

/** The whole name is tried first, since some providers name claims by URLs. */
function claimAt(claims: JWTPayload, name: string): unknown {
  return claims[name] ?? name.split(".").reduce<unknown>((at, step) => (isRecord(at) ? at[step] : undefined), claims);
}

function textClaim(claims: JWTPayload, name: string): string {
  const value = claimAt(claims, name);
  const text = Number.isSafeInteger(value) ? String(value) : value;
  if (typeof text === "string" && text !== "" && text.length <= LONGEST_CLAIM && isStorable(text)) return text;
  throw invalidJwt(`Its claim "${name}" must be text of 1 to ${LONGEST_CLAIM} characters.`);
}

function invalidJwt(reason: string): Problem {
  return new Problem("unauthenticated", `The JWT is not valid. ${reason}`);
}
