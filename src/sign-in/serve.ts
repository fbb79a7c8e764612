import type { Context, MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { every } from "hono/combine";
import { invocationOf } from "../http/invocation.ts";
import { publicOrigin, requireMail, sendMail } from "../http/mail.ts";
import { listedOrigins } from "../http/middleware/cors.ts";
import { problemMiddleware, splitAtMount } from "../http/middleware/mount.ts";
import { traceOf } from "../http/middleware/request-log.ts";
import { standardMiddleware } from "../http/middleware/standard-middleware.ts";
import { requireMethod, routeNotFound } from "../http/response/problem-response.ts";
import type { ApiRuntime } from "../http/runtime.ts";
import type { Settings } from "../http/settings.ts";
import { Problem } from "../model/problem.ts";
import { betterAuthFor } from "./better-auth.ts";
import { withoutParameters } from "./database.ts";
import { type SignInOptions, socialProvidersOf } from "./settings.ts";
import type { TokenVerifier } from "./tokens.ts";

// Better Auth has more routes than these. Only those that the manual describes are served.
const PATHS = [
  ...["token", "get-session", "sign-out", "revoke-sessions", "update-user", "jwks"],
  ...["sign-in/magic-link", "magic-link/verify", "sign-in/social", "send-verification-email", "verify-email"],
];
const PASSWORD_PATHS = [
  "sign-up/email",
  "sign-in/email",
  "request-password-reset",
  "reset-password",
  "change-password",
];
const MAILING_PATHS = ["sign-in/magic-link", "request-password-reset", "send-verification-email"];
const BODY_BYTES = 16_384;

/** With `*`, any site could act with a visitor's cookie, or have a reset link lead to itself. So only named origins count. */
const frontEndsOf = (settings: Settings): string[] => listedOrigins(settings).filter((origin) => !origin.includes("*"));

const allowCookies: MiddlewareHandler = async (c, next) => {
  await next();
  if (!frontEndsOf(c.env).includes(c.req.header("Origin") ?? "")) return;
  c.header("Access-Control-Allow-Credentials", "true");
  c.header("Access-Control-Expose-Headers", "Set-Auth-Token", { append: true });
};

const limitBody = bodyLimit({
  maxSize: BODY_BYTES,
  onError: () => Promise.reject(new Problem("too_large", `A request to sign in may have ${BODY_BYTES} bytes at most.`)),
});

/** Answers every request below `/auth`. */
export function serveSignIn(runtime: ApiRuntime, options: SignInOptions, tokens: TokenVerifier): MiddlewareHandler {
  const { password = true } = options;

  async function answer(c: Context): Promise<Response> {
    const { mount, below } = splitAtMount(c);
    const path = below.slice(1).join("/");
    const social = Object.entries(socialProvidersOf(options, c.env))
      .filter(([, provider]) => provider && !("enabled" in provider && provider.enabled === false))
      .map(([name]) => name);
    const served = [
      "methods",
      ...PATHS,
      ...(password ? PASSWORD_PATHS : []),
      ...social.map((name) => `callback/${name}`),
    ];
    if (!served.includes(path)) throw routeNotFound(c.req.path);
    traceOf(c).route = `${mount}/auth/${path}`;
    if (path === "methods") {
      requireMethod(c.req.method, "GET");
      return c.json({
        password,
        link: true,
        social,
        signUp: runtime.routes.on("api").some((route) => route.path === "tenants"),
      });
    }
    if (MAILING_PATHS.includes(path)) requireMail(runtime, c.env, "Sign-in");

    const origin = publicOrigin(c.env, c.req.raw);
    const auth = betterAuthFor({
      options,
      settings: c.env,
      databases: runtime.connect(c.env, traceOf(c)),
      origin,
      mount,
      frontEnds: frontEndsOf(c.env),
      send: (mail) => sendMail(runtime, invocationOf(c), mail),
      onSessionEnded: (id) => tokens.forgetSession(id),
    });
    const answered = await auth
      .handler(asFromOrigin(c.req.raw, origin))
      .catch((error: unknown) => Promise.reject(withoutParameters(error)));
    const response = new Response(answered.body, answered);
    response.headers.set("Cache-Control", "no-store");
    const wait = response.headers.get("X-Retry-After");
    if (wait) response.headers.set("Retry-After", wait);
    return response;
  }

  return every(allowCookies, standardMiddleware, problemMiddleware, limitBody, answer);
}

/**
 * A page of the Worker itself may call from any of the Worker's host names. Trusting that name instead would also let
 * mailed links lead to it. A script may call too: a browser always sends `Origin` with a POST, so it is no forged request.
 */
function asFromOrigin(request: Request, origin: string): Request {
  const given = request.headers.get("Origin");
  if (given !== null && given !== new URL(request.url).origin) return request;
  const headers = new Headers(request.headers);
  headers.set("Origin", origin);
  return new Request(request, { headers });
}
