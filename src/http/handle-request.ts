import type { MiddlewareHandler } from "hono";
import { prefixOf } from "../model/storage/id.ts";
import { authenticateOwnRoutes, withCaller } from "./middleware/authenticate.ts";
import { hasApplicationHandler, hasApplicationRoute, splitAtMount } from "./middleware/mount.ts";
import { traceOf } from "./middleware/request-log.ts";
import { findResource } from "./request/parse-request.ts";
import { readQuery } from "./request/query-in-body.ts";
import { hintAt } from "./request/resource.ts";
import { routeNotFound } from "./response/problem-response.ts";
import { serializeResponse } from "./response/serialize.ts";
import { callerRoutesOf } from "./routes/caller.ts";
import { CROSS_KIND_ROUTES, routesAtPath } from "./routes/cross-kind.ts";
import { dispatchCrossKindRoute, dispatchEntityRoute } from "./routes/dispatch.ts";
import type { ApiRuntime } from "./runtime.ts";

/** Serves the generated routes, and hands any other path under `/api` to the application's own. */
export function handleApiRequests(runtime: ApiRuntime): MiddlewareHandler {
  const authenticated = authenticateOwnRoutes(runtime);
  return async (c, next) => {
    const { mount, below } = splitAtMount(c);
    const [, version, ...segments] = below;
    const base = `${mount}/api/${version}`;
    const versionModel = runtime.versions.modelOf(version);
    const crossKindRoutes = versionModel ? routesAtPath(CROSS_KIND_ROUTES, segments) : [];
    const resource = versionModel && findResource(runtime, versionModel, segments);
    // These came later than the names that an application may have taken, so they give way.
    const callerRoutes = versionModel && !resource ? routesAtPath(callerRoutesOf(runtime), segments) : [];
    const routes = [...crossKindRoutes, ...callerRoutes];
    if (routes.length === 0 && !resource && hasApplicationRoute(c, "/api")) return authenticated(c, next);
    const givesWay = resource?.holder || resource?.segment.includes("/") || callerRoutes.length > 0;
    if (givesWay && hasApplicationHandler(c, "/api")) return authenticated(c, next);
    if (routes[0]) traceOf(c).route = `${base}${routes[0].path}`;
    if (resource)
      traceOf(c).route = [base, ...segments.map((segment) => (prefixOf(segment) ? "{id}" : segment))].join("/");

    return withCaller(
      runtime,
      c,
      async (callerSession) => {
        try {
          const shownModel = runtime.versions.modelOf(version, callerSession.callerContext.view.role);
          if (!shownModel) throw routeNotFound(c.req.path);
          const incoming = {
            ...callerSession,
            runtime,
            settings: c.env,
            shownModel,
            base,
            segments,
            ...(await readQuery(c.req.raw)),
          };
          // A role may know less of the model than its version does.
          const known = shownModel === versionModel ? resource : findResource(runtime, shownModel, segments);
          const answer =
            routes.length > 0
              ? dispatchCrossKindRoute(incoming, routes)
              : known && dispatchEntityRoute(incoming, known);
          if (!answer) throw routeNotFound(c.req.path, hintAt(shownModel, segments));
          return await serializeResponse(c, await answer);
        } finally {
          // A remembered key is checked by the request's own batch. If it sent none, a revoked key must still get 401.
          await callerSession.session.verify();
        }
      },
      version,
    );
  };
}
