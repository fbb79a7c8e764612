import type { Context, MiddlewareHandler } from "hono";
import { basePath, baseRoutePath, matchedRoutes } from "hono/route";
import { Problem } from "../../model/problem.ts";
import { errorResponse, routeNotFound } from "../response/problem-response.ts";

const trimmed = (path: string): string => path.replace(/\/$/, "");

/** The base path that another app has mounted the API under, as the URL spells it, and the segments below it. */
export function splitAtMount(c: Context): { mount: string; below: string[] } {
  const depth = trimmed(basePath(c)).split("/").length;
  const mount = depth === 1 ? "" : new URL(c.req.url).pathname.split("/", depth).join("/");
  return { mount, below: trimmed(c.req.path).split("/").slice(depth) };
}

/** The same base path as the app wrote it, which may hold parameters. */
export const mountPatternOf = (c: Context): string => trimmed(baseRoutePath(c));

/** The application's routes and middleware for this request, under a prefix of the API. Its catch-all is not among them. */
export function applicationRoutes(c: Context, prefix: string): ReturnType<typeof matchedRoutes> {
  const start = `${mountPatternOf(c)}${prefix}`;
  return matchedRoutes(c).filter(({ path }, at) => at > c.req.routeIndex && path.startsWith(start));
}

/** Gives 404 for unknown paths below a prefix. Hono ignores the API's own `notFound` once it is mounted. */
export function notFoundBelow(prefix: string): MiddlewareHandler {
  return (c, next) => (applicationRoutes(c, prefix).length > 0 ? next() : Promise.reject(routeNotFound(c.req.path)));
}

/** On a route of the app around the API, a `Problem` would reach that app's own error handler, which may make it a 500. */
export const problemMiddleware: MiddlewareHandler = async (c, next) => {
  try {
    await next();
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    c.error = error;
  }
  if (!(c.error instanceof Problem) || (c.finalized && c.res.status === c.error.status)) return;
  // Otherwise Hono would carry over the headers of the error page.
  c.res = undefined;
  c.res = errorResponse(c.error, c);
};
