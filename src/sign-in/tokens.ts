import { type Jwk, jwt } from "better-auth/plugins/jwt";
import { eq, sql } from "drizzle-orm";
import { type CryptoKey, decodeJwt, errors, importJWK, type JWSHeaderParameters, jwtVerify } from "jose";
import { invalidJwt } from "../auth/jwt.ts";
import type { VouchedPerson } from "../auth/people/person.ts";
import type { Databases } from "../db/driver/databases.ts";
import { digest } from "../model/digest.ts";
import { LruCache } from "../model/lru-cache.ts";
import { Problem } from "../model/problem.ts";
import { signInDatabase, signInSession } from "./database.ts";
import { readSignInSettings, type SignInSettings } from "./settings.ts";
import { signInKeys } from "./tables/index.ts";

/** Names no host, so that members stay who they are when the API gets another address. Each database has keys of its own. */
const TOKEN_NAMES = { issuer: "kindred:sign-in", audience: "kindred:api" } as const;

const CHECKS = { ...TOKEN_NAMES, algorithms: ["EdDSA"], requiredClaims: ["exp", "sub"], clockTolerance: 5 };
const SESSION_TRUSTED_MS = 30_000;

interface PersonClaims {
  readonly sub: string;
  readonly sid: string;
  readonly email: string;
  readonly email_verified: boolean;
  readonly name: string;
}

/** The plugin that serves `GET /auth/token`. It sees only the keys that this secret can decrypt, and makes one if there is none. */
export function tokenPlugin(secret: string, databases: Databases): ReturnType<typeof jwt> {
  const db = signInDatabase(databases);
  return jwt({
    disableSettingJwtHeader: true,
    adapter: {
      // The table has null where the plugin's type has undefined.
      getJwks: async () =>
        (await db
          .select()
          .from(signInKeys)
          .where(eq(signInKeys.secretDigest, await digest(secret)))) as Jwk[],
      createJwk: async (made) => {
        const key = { ...made, id: crypto.randomUUID() };
        await db.insert(signInKeys).values({ ...key, secretDigest: await digest(secret) });
        return key;
      },
    },
    jwt: {
      ...TOKEN_NAMES,
      definePayload: ({ user: { email, emailVerified, name }, session }) => ({
        email,
        email_verified: emailVerified,
        name,
        sid: session.id,
      }),
    },
  });
}

/** Checks the JWTs that `GET /auth/token` gives, with the public keys that the isolate has read from the database. */
export class TokenVerifier {
  readonly #keys = new LruCache<CryptoKey | Uint8Array>(100);
  readonly #sessionsSeenAt = new LruCache<number>(20_000);

  async personOf(token: string, settings: SignInSettings, databases: Databases): Promise<VouchedPerson | undefined> {
    if (issuerOf(token) !== TOKEN_NAMES.issuer) return undefined;
    const { secret } = readSignInSettings(settings);
    const { payload: claims } = await jwtVerify<PersonClaims>(
      token,
      (header: JWSHeaderParameters) => this.#key(header.kid, secret, databases),
      CHECKS,
    ).catch((error: unknown) => {
      if (error instanceof Problem) throw error;
      throw invalidJwt(error instanceof errors.JOSEError ? `${error.message}.` : "It is malformed.");
    });
    if (!claims.email_verified) await this.#requireSession(claims.sid, databases);
    const { sub: subject, email, name } = claims;
    return { person: { issuer: TOKEN_NAMES.issuer, subject, email, name: name || undefined }, claims: { ...claims } };
  }

  async #key(id: unknown, secret: string, databases: Databases): Promise<CryptoKey | Uint8Array> {
    if (typeof id !== "string" || !/^[\w-]{1,64}$/.test(id)) throw invalidJwt("It names no key.");
    const known = this.#keys.get(`${id} ${secret}`);
    if (known) return known;
    const [[row] = []] = await signInSession(databases).read([
      sql`select public_key from sign_in_keys where id = ${id} and secret_digest = ${await digest(secret)}`,
    ]);
    if (!row?.public_key) throw invalidJwt("Its key is not one of this API's.");
    return this.#keys.set(`${id} ${secret}`, await importJWK(JSON.parse(row.public_key), "EdDSA"));
  }

  /**
   * Anyone can sign up with an address that isn't theirs. Its owner takes the account over, which ends the earlier sessions.
   * Their JWTs must then not last their 15 minutes, since they would open whatever the owner joins meanwhile.
   */
  async #requireSession(id: string, databases: Databases): Promise<void> {
    if (Date.now() - (this.#sessionsSeenAt.get(id) ?? 0) < SESSION_TRUSTED_MS) return;
    const [rows = []] = await signInSession(databases).read([sql`select 1 from sign_in_sessions where id = ${id}`]);
    if (rows.length === 0) throw invalidJwt("Its session has ended.");
    this.#sessionsSeenAt.set(id, Date.now());
  }

  /** For the isolate that ends a session, which need not wait to learn of it. */
  forgetSession(id: string): void {
    this.#sessionsSeenAt.delete(id);
  }
}

function issuerOf(token: string): string | undefined {
  try {
    return decodeJwt(token).iss;
  } catch {
    return undefined;
  }
}
