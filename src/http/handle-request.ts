import type { MiddlewareHandler } from "hono";
import { Problem } from "../model/problem.ts";
import { prefixOf } from "../model/storage/id.ts";
import { authenticateOwnRoutes, withCaller } from "./middleware/authenticate.ts";
import { applicationRoutes, mountPatternOf, splitAtMount } from "./middleware/mount.ts";
import { traceOf } from "./middleware/request-log.ts";
import { findResource } from "./request/parse-request.ts";
import { readQuery } from "./request/query-in-body.ts";
import { nothingAt } from "./request/resource.ts";
import { routeNotFound } from "./response/problem-response.ts";
import { serializeResponse } from "./response/serialize.ts";
import { dispatchCrossKindRoute, dispatchEntityRoute } from "./routes/dispatch.ts";
import { clashOf, crossKindRoutesAt } from "./routes/taken-paths.ts";
import type { ApiRuntime } from "./runtime.ts";

/** Serves the generated routes, and hands any other path under `/api` to the application's own. */
export function handleApiRequests(runtime: ApiRuntime): MiddlewareHandler {
  const authenticated = authenticateOwnRoutes(runtime);
  return async (c, next) => {
    const { mount, below } = splitAtMount(c);
    const [, version, ...segments] = below;
    const base = `${mount}/api/${version}`;
    const versionModel = runtime.versions.modelOf(version);
    const routes = versionModel ? crossKindRoutesAt(runtime, segments) : [];
    const resource = versionModel && findResource(runtime, versionModel, segments);
    const ownRoutes = applicationRoutes(c, "/api");
    if (ownRoutes.length > 0 && routes.length === 0 && !resource) return authenticated(c, next);
    // Start-up sees only the routes of the API itself, and not those of an app around it.
    for (const route of ownRoutes) {
      const clash = clashOf(runtime, { ...route, path: route.path.slice(mountPatternOf(c).length) });
      if (clash) throw new Problem("misconfigured", clash);
    }
    if (routes[0]) traceOf(c).route = `${base}${routes[0].path}`;
    if (resource)
      traceOf(c).route = [base, ...segments.map((segment) => (prefixOf(segment) ? "{id}" : segment))].join("/");

    return withCaller(
      runtime,
      c,
      async (callerSession, shownModel) => {
        try {
          if (!versionModel) throw routeNotFound(c.req.path);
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
          if (!answer) throw nothingAt(shownModel, segments, c.req.path);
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
