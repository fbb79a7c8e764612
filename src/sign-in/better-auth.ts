import { drizzleAdapter } from "better-auth/adapters/drizzle";
import { APIError } from "better-auth/api";
import { betterAuth } from "better-auth/minimal";
import { bearer } from "better-auth/plugins/bearer";
import { magicLink } from "better-auth/plugins/magic-link";
import type { Databases } from "../db/driver/databases.ts";
import type { Mail } from "../http/mail.ts";
import { signInDatabase } from "./database.ts";
import { LINK_SECONDS, type SignInMailKind, signInMail } from "./messages.ts";
import { readSignInSettings, type SignInOptions, type SignInSettings, socialProvidersOf } from "./settings.ts";
import * as tables from "./tables/index.ts";
import { tokenPlugin } from "./tokens.ts";

export interface AuthRequest {
  readonly options: SignInOptions;
  readonly settings: SignInSettings;
  readonly databases: Databases;
  /** Never taken from the request. */
  readonly origin: string;
  readonly mount: string;
  /** The origins of front ends, which may call with cookies, and to which a link may lead. */
  readonly frontEnds: readonly string[];
  send(mail: Mail): void;
  onSessionEnded(id: string): void;
}

const SCHEMA = {
  user: tables.signInPeople,
  session: tables.signInSessions,
  account: tables.signInAccounts,
  verification: tables.signInVerifications,
  jwks: tables.signInKeys,
  rateLimit: tables.signInAttempts,
};

/** Sets Better Auth up for one request. An instance that requests share can hang once one of them is aborted. */
export function betterAuthFor(request: AuthRequest): { handler(request: Request): Promise<Response> } {
  const { options, settings, origin, mount, frontEnds } = request;
  const { secret, attempts } = readSignInSettings(settings);
  const basePath = `${mount}/auth`;
  const isCrossSite = frontEnds.length > 0 && origin.startsWith("https:");
  const limit = { window: 60, max: attempts };

  const mail = async (kind: SignInMailKind, to: string, link: string, token: string): Promise<void> => {
    const url = new URL(link);
    // Better Auth has checked this address against the trusted origins. `/` is what it puts for none.
    const given = url.searchParams.get("callbackURL");
    const page = new URL(given && given !== "/" ? given : `${mount}/console`, origin);
    url.searchParams.set("callbackURL", page.href);
    // Better Auth's own link for a reset has the secret in its path, which Cloudflare's logs would keep.
    page.searchParams.set("token", token);
    request.send(signInMail(kind, to, (kind === "reset" ? page : url).href));
  };

  const auth = betterAuth({
    baseURL: origin,
    basePath,
    secret,
    trustedOrigins: [...frontEnds],
    database: drizzleAdapter(signInDatabase(request.databases), { provider: "pg", schema: SCHEMA }),
    socialProviders: socialProvidersOf(options, settings),
    emailAndPassword: {
      enabled: options.password ?? true,
      resetPasswordTokenExpiresIn: LINK_SECONDS.reset,
      revokeSessionsOnPasswordReset: true,
      sendResetPassword: ({ user, url, token }) => mail("reset", user.email, url, token),
      // A reset proves the mailbox. Whoever made the account without proving it may have come through a provider.
      onPasswordReset: async ({ user }): Promise<void> => {
        if (user.emailVerified) return;
        const { internalAdapter: stored } = await auth.$context;
        for (const { id, providerId } of await stored.findAccounts(user.id))
          if (providerId !== "credential") await stored.deleteAccount(id);
        await stored.updateUser(user.id, { emailVerified: true });
      },
    },
    emailVerification: {
      sendOnSignUp: true,
      expiresIn: LINK_SECONDS.verify,
      sendVerificationEmail: ({ user, url, token }) => mail("verify", user.email, url, token),
      // Otherwise the address's owner, or a mail scanner, could confirm an account whose password a stranger chose.
      beforeEmailVerification: async (user, opening): Promise<void> => {
        const session = await auth.api.getSession({ headers: new Headers(opening?.headers) });
        if (session?.user.id === user.id) return;
        const page = new URL(
          new URL(opening?.url ?? origin).searchParams.get("callbackURL") || `${mount}/console`,
          origin,
        );
        page.searchParams.set("error", "SIGN_IN_FIRST");
        throw new APIError("FOUND", undefined, { Location: page.href });
      },
    },
    account: { encryptOAuthTokens: true },
    verification: { storeIdentifier: "hashed", disableCleanup: true },
    databaseHooks: {
      account: { create: { before: withoutIdToken }, update: { before: withoutIdToken } },
      session: { delete: { after: async ({ id }) => request.onSessionEnded(id) } },
    },
    rateLimit: {
      enabled: true,
      storage: "database",
      ...limit,
      // The first two need a signed cookie, which can't be guessed.
      customRules: { "/token": false, "/get-session": false, "/**": limit },
    },
    advanced: {
      cookiePrefix: "kindred",
      defaultCookieAttributes: { path: basePath, sameSite: isCrossSite ? "none" : "lax" },
      // Cloudflare sets this header itself. A client can write any other.
      ipAddress: { ipAddressHeaders: ["cf-connecting-ip"] },
      disableOriginCheck: false,
      database: { validateSchema: false },
    },
    onAPIError: { throw: true, errorURL: `${origin}${mount}/console` },
    // The further arguments of a message may hold a query's parameters.
    logger: { level: "error", log: (_level, message) => console.error(JSON.stringify({ signIn: String(message) })) },
    telemetry: { enabled: false },
    plugins: [
      magicLink({
        expiresIn: LINK_SECONDS.link,
        sendMagicLink: ({ email, url, token }) => mail("link", email, url, token),
      }),
      tokenPlugin(secret, request.databases),
      bearer({ requireSignature: true }),
    ],
  });
  return auth;
}

/** Better Auth encrypts a provider's other tokens, but would store this one in the clear. Nothing here needs it. */
async function withoutIdToken<Account extends object>(account: Account): Promise<{ data: Account }> {
  return { data: { ...account, idToken: null } };
}
