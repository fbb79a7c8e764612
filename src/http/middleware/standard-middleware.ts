import type { MiddlewareHandler } from "hono";
import { cloneRawRequest } from "hono/request";
import { corsMiddleware } from "./cors.ts";
import { isTraced, logRequest, serverTiming, traceOf } from "./request-log.ts";
import { SECURITY_HEADERS } from "./security-headers.ts";

/** What every request gets, whether it ends in a success or a problem: an id, CORS, safe headers and a log line. */
export const standardMiddleware: MiddlewareHandler = async (c, next) => {
  if (isTraced(c)) return next();
  // Hono has no `env` when it is called without one, as in a test. Then every setting is missing.
  c.env ??= {};
  // Middleware of the app around the API may have read the body, which Hono then keeps.
  if (c.req.raw.bodyUsed && (c.req.bodyCache.text || c.req.bodyCache.arrayBuffer))
    c.req.raw = await cloneRawRequest(c.req);
  const trace = traceOf(c);
  const preflight = await (c.req.header("Origin") === undefined ? next() : corsMiddleware(c, next));
  if (preflight instanceof Response) c.res = preflight;
  try {
    c.res.headers.set("X-Request-Id", trace.requestId);
  } catch {
    // The headers of a fetched response or a redirect can't be changed. This makes a copy whose headers can.
    c.header("X-Request-Id", trace.requestId);
  }
  const { headers } = c.res;
  for (const [name, value] of SECURITY_HEADERS) if (!headers.has(name)) headers.set(name, value);
  // A browser's cache is shared by all who sign in there.
  headers.append("Vary", "Authorization, Kindred-Tenant");
  headers.append("Server-Timing", serverTiming(trace));
  logRequest(c, trace);
};
