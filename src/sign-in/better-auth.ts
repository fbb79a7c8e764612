import { drizzleAdapter } from "better-auth/adapters/drizzle";
import { APIError, createAuthMiddleware } from "better-auth/api";
import { betterAuth } from "better-auth/minimal";
import { bearer } from "better-auth/plugins/bearer";
import { magicLink } from "better-auth/plugins/magic-link";
import type { Databases } from "../db/driver/databases.ts";
import type { Mail } from "../http/mail.ts";
import { confirmationPlugin } from "./confirmation.ts";
import { signInDatabase } from "./database.ts";
import { LINK_SECONDS, type Occasion, signInMail } from "./messages.ts";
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

  /** Where a link leads. Better Auth has checked that against the trusted origins. `/` is what it puts for none. */
  const pageOf = (link: URL): URL => {
    const given = link.searchParams.get("callbackURL");
    return new URL(given && given !== "/" ? given : `${mount}/console`, origin);
  };
  const mail = async (occasion: Occasion, to: string, link: string, token: string): Promise<void> => {
    const url = new URL(link);
    const page = pageOf(url);
    url.searchParams.set("callbackURL", page.href);
    // Better Auth's own link for a reset has the secret in its path, which Cloudflare's logs would keep.
    page.searchParams.set("token", token);
    request.send(signInMail(occasion, to, (occasion === "reset" || occasion === "taken" ? page : url).href));
  };
  /** The fields of the request's body. */
  let sent: Readonly<Record<string, unknown>> = {};
  let resetOccasion: Occasion = "reset";

  const auth = betterAuth({
    baseURL: origin,
    basePath,
    secret,
    trustedOrigins: [...frontEnds],
    database: drizzleAdapter(signInDatabase(request.databases), { provider: "pg", schema: SCHEMA }),
    socialProviders: socialProvidersOf(options, settings),
    emailAndPassword: {
      enabled: options.password ?? true,
      // With this, a sign-up succeeds for a taken address too. Only the address's owner learns the difference, by mail.
      autoSignIn: false,
      onExistingUserSignUp: async ({ user: { email } }): Promise<void> => {
        resetOccasion = "taken";
        await auth.api.requestPasswordReset({ body: { email, redirectTo: sent.callbackURL as string | undefined } });
      },
      resetPasswordTokenExpiresIn: LINK_SECONDS.reset,
      revokeSessionsOnPasswordReset: true,
      sendResetPassword: ({ user, url, token }) => mail(resetOccasion, user.email, url, token),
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
      // The link confirms at once only for someone who came through a provider. Others bring its secret to a sign-in.
      beforeEmailVerification: async (user, opening): Promise<void> => {
        const session = await auth.api.getSession({ headers: new Headers(opening?.headers) });
        if (session?.user.id === user.id) return;
        const link = new URL(opening?.url ?? origin);
        const page = pageOf(link);
        page.searchParams.set("confirm", link.searchParams.get("token") ?? "");
        throw new APIError("FOUND", undefined, { Location: page.href });
      },
    },
    hooks: {
      before: createAuthMiddleware(async ({ body }) => {
        sent = body ?? {};
        // Postgres can't store it, so a sign-up would fail only where the address is free.
        if (Object.values(sent).some((value) => typeof value === "string" && value.includes("\0")))
          throw APIError.from("BAD_REQUEST", { code: "VALIDATION_ERROR", message: "Text can't hold a NUL character." });
      }),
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
      confirmationPlugin(() => sent.confirm),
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
