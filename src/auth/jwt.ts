import { createRemoteJWKSet, errors, type JWTVerifyGetKey, type JWTVerifyOptions, jwtVerify } from "jose";
import { LruCache } from "../model/lru-cache.ts";
import { Problem } from "../model/problem.ts";
import { isLocalStack, type LocalStackSettings } from "./local-stack.ts";

/** JWTs are accepted once the first three are set, and the application has `jwt.identify`. */
export interface JwtSettings extends LocalStackSettings {
  readonly JWT_JWKS_URL?: string;
  readonly JWT_ISSUER?: string;
  readonly JWT_AUDIENCE?: string;
  /** Comma-separated. `RS256,ES256,EdDSA` unless set. */
  readonly JWT_ALGORITHMS?: string;
}

export type Claims = Readonly<Record<string, unknown>>;

const CLOCK_TOLERANCE_SECONDS = 5;
const keySets = new LruCache<JWTVerifyGetKey>(10);

export function acceptsJwts({ JWT_JWKS_URL, JWT_ISSUER, JWT_AUDIENCE }: JwtSettings): boolean {
  return Boolean(JWT_JWKS_URL || JWT_ISSUER || JWT_AUDIENCE);
}

/** What a token is checked against. Throws if a setting is missing or wrong. */
export function readJwtSettings(
  settings: JwtSettings,
  { skipAudienceCheck = false } = {},
): { jwksUrl: string; checks: JWTVerifyOptions } {
  const jwksUrl = required(settings, "JWT_JWKS_URL");
  const isOnLocalStack = isLocalStack(settings) && /^http:\/\/(127\.0\.0\.1|localhost)(:\d+)?\//.test(jwksUrl);
  if (!(jwksUrl.startsWith("https://") || isOnLocalStack) || !URL.canParse(jwksUrl))
    throw new Problem("misconfigured", "The setting JWT_JWKS_URL must be an https URL.");
  const checks = {
    issuer: required(settings, "JWT_ISSUER"),
    audience: skipAudienceCheck ? settings.JWT_AUDIENCE || undefined : required(settings, "JWT_AUDIENCE"),
    algorithms: (settings.JWT_ALGORITHMS || "RS256,ES256,EdDSA").split(",").map((name) => name.trim()),
    requiredClaims: ["exp"],
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
  };
  return { jwksUrl, checks };
}

export async function verifyJwt(
  settings: JwtSettings,
  token: string,
  options?: { readonly skipAudienceCheck?: boolean },
): Promise<Claims> {
  const { jwksUrl, checks } = readJwtSettings(settings, options);
  const { payload: claims } = await jwtVerify(token, keySetAt(jwksUrl), checks).catch((error: unknown) => {
    if (error instanceof Problem) throw error;
    throw invalidJwt(error instanceof errors.JOSEError ? `${error.message}.` : "It is malformed.");
  });
  // The issuer made such a token for another service, which could otherwise use it here.
  if (checks.audience === undefined && claims.aud !== undefined)
    throw invalidJwt('It has the claim "aud", and this API has no JWT_AUDIENCE to compare that with.');
  return claims;
}

function keySetAt(url: string): JWTVerifyGetKey {
  const known = keySets.get(url);
  if (known) return known;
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
  if (value) return value;
  const remedy =
    name === "JWT_AUDIENCE" ? " If the provider's tokens have no audience, set jwt.skipAudienceCheck." : "";
  throw new Problem("misconfigured", `The setting ${name} is missing, so no JWT can be checked.${remedy}`);
}

export function invalidJwt(reason: string): Problem {
  return new Problem("unauthenticated", `The JWT is not valid. ${reason}`);
}
