import type { Context } from "hono";
import { HTTPException } from "hono/http-exception";
import { PROBLEM_CODES, Problem } from "../../model/problem.ts";
import { describeWithoutSecrets, isTraced, traceOf } from "../middleware/request-log.ts";

/** Answers any error as an RFC 9457 problem. Only a `Problem`'s own words reach the client. */
const NO_CALLER = "Outside /api, a route has c.var.repo, store and caller only if api.authenticate comes before it.";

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
  const { code, status, errors } = problem;
  const document = {
    type: `urn:kindred:problem:${code}`,
    title: PROBLEM_CODES[code].title,
    status,
    code,
    detail: problem.message,
    ...(errors.length > 0 && { errors }),
    ...problem.extensions,
    requestId: trace.requestId,
  };
  const headers = {
    "Content-Type": "application/problem+json",
    ...(status === 401 && { "WWW-Authenticate": "Bearer" }),
    ...(status === 503 && { "Retry-After": "1" }),
    ...problem.headers,
  };
  return new Response(JSON.stringify(document), { status, headers });
}

/** Drizzle wraps what a query throws. */
function problemIn(error: unknown): Problem | undefined {
  return error instanceof Problem ? error : error instanceof Error ? problemIn(error.cause) : undefined;
}

export function routeNotFound(path: string, hint?: string): Problem {
  return new Problem("not_found", `There is nothing at ${path.slice(0, 200)}.${hint ? ` ${hint}` : ""}`);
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
