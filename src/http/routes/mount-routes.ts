import { Hono, type MiddlewareHandler } from "hono";
import { OPERATOR } from "../../auth/actors.ts";
import { checkAdminToken } from "../../auth/admin-token.ts";
import { tenantId, tenantKey } from "../../auth/credential.ts";
import { invocationOf } from "../invocation.ts";
import { traceOf } from "../middleware/request-log.ts";
import type { OperatorRequest } from "../request/authenticated-request.ts";
import { readBody } from "../request/body.ts";
import { parseInput } from "../request/parse-request.ts";
import { parseQueryString } from "../request/query-string.ts";
import { routeForMethod } from "../response/problem-response.ts";
import { serializeResponse } from "../response/serialize.ts";
import type { ApiRuntime } from "../runtime.ts";
import type { Settings } from "../settings.ts";
import { bodyOf, type DirectHandler, type Route } from "./route.ts";

export function requireAdminToken({ failureLimiter }: ApiRuntime): MiddlewareHandler {
  return async (c, next) => {
    await failureLimiter.throttle(c.req.raw);
    await checkAdminToken(c.env, c.req.header("Authorization")).catch(async (error: unknown) => {
      throw await failureLimiter.recordFailure(error, c.env, c.req.raw);
    });
    traceOf(c).actor = OPERATOR;
    await next();
  };
}

/** The routes of a place that has no tenant's caller, as a Hono app. `before` runs ahead of each. */
export function routesAsApp(
  runtime: ApiRuntime,
  place: "admin" | "root",
  ...before: MiddlewareHandler[]
): Hono<{ Bindings: Settings }> {
  const app = new Hono<{ Bindings: Settings }>();
  for (const [path, routes] of Map.groupBy(runtime.routes.on(place), (route) => `/${route.path}`)) {
    app.on("ALL", [path.replace(/\{(\w+)\}/g, ":$1")], ...before, async (c) => {
      // With no caller there is no repository, so no handler here defers a call.
      const route = routeForMethod(routes, c.req.method) as Route & DirectHandler;
      const [trace, request, params] = [traceOf(c), c.req.raw, c.req.param() as Record<string, string>];
      const incoming: OperatorRequest = {
        ...invocationOf(c),
        runtime,
        request,
        get databases() {
          return runtime.connect(c.env, trace);
        },
        get tenant() {
          const tenant = tenantKey(params.tenant);
          trace.tenant = tenantId(tenant);
          return tenant;
        },
      };
      const query = parseQueryString(new URL(request.url).search);
      const parts = { base: "", query, body: await readBody(request, bodyOf(route)), headers: request.headers };
      return serializeResponse(c, await route.handle(incoming, parseInput(incoming, route, { params }, parts)));
    });
  }
  return app;
}
