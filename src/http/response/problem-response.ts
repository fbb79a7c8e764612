import type { Context } from "hono";
import { HTTPException } from "hono/http-exception";
import { Problem } from "../../model/problem.ts";
import { describeWithoutSecrets, isTraced, traceOf } from "../middleware/request-log.ts";

const NO_CALLER = "Outside /api, a route has c.var.repo, store and caller only if api.authenticate comes before it.";

/** Answers any error as a problem. Only a `Problem`'s own words reach the client. */
export function errorResponse(error: Error, c: Context): Response {
  if (error instanceof HTTPException) return error.getResponse();
  const isLogged = isTraced(c);
  const trace = traceOf(c);
  const problem = problemIn(error) ?? new Problem("internal", "Something went wrong on our side.", { cause: error });
  Object.assign(trace, { problem: problem.code, error: problem.status >= 500 ? problem : undefined });
  // A route of the application's own outside the API has no log line to carry the cause.
  if (!isLogged && problem.status >= 500) {
    const hint = error instanceof TypeError && !c.get("repo") ? `\n${NO_CALLER}` : "";
    console.error(`${describeWithoutSecrets(error, c.env)}${hint}\nIn the request ${trace.requestId}`);
  }
  return problem.getResponse(trace.requestId);
}

/** Drizzle wraps what a query throws. */
function problemIn(error: unknown): Problem | undefined {
  return error instanceof Problem ? error : error instanceof Error ? problemIn(error.cause) : undefined;
}

export function routeNotFound(path: string, hint?: string): Problem {
  return new Problem("unknown_route", `There is no route at ${path.slice(0, 200)}.${hint ? ` ${hint}` : ""}`);
}

export function allowHeader(methods: readonly string[]): { Allow: string } {
  return { Allow: [...new Set(methods.flatMap((method) => (method === "GET" ? ["GET", "HEAD"] : method)))].join(", ") };
}

/** For a path with one method. Where that is GET, HEAD passes too. */
export function requireMethod(method: string, allowed: string): void {
  routeForMethod([{ method: allowed }], method);
}

export function methodNotAllowed(method: string, methods: readonly string[]): Problem {
  const headers = allowHeader(methods);
  return new Problem("method_not_allowed", `${method} is not allowed here. Allowed: ${headers.Allow || "nothing"}.`, {
    headers,
  });
}

/** Of the routes at one path, that for the request's method. */
export function routeForMethod<Route extends { readonly method: string }>(
  routes: readonly Route[],
  method: string,
): Route {
  const route = routes.find((one) => one.method === (method === "HEAD" ? "GET" : method));
  if (!route)
    throw methodNotAllowed(
      method,
      routes.map((one) => one.method),
    );
  return route;
}
