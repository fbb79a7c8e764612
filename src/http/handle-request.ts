import type { MiddlewareHandler } from "hono";
import { Problem } from "../model/problem.ts";
import { authenticateOwnRoutes, withCaller } from "./middleware/authenticate.ts";
import { applicationRoutes, mountPatternOf, splitAtMount } from "./middleware/mount.ts";
import { traceOf } from "./middleware/request-log.ts";
import { readQuery } from "./request/query-in-body.ts";
import { nothingAt } from "./request/resource.ts";
import { routeNotFound } from "./response/problem-response.ts";
import { serializeResponse } from "./response/serialize.ts";
import { dispatch } from "./routes/dispatch.ts";
import { patternOf } from "./routes/route-table.ts";
import { clashOf } from "./routes/taken-paths.ts";
import type { ApiRuntime } from "./runtime.ts";

/** Serves the generated routes, and hands any other path under `/api` to the application's own. */
export function handleApiRequests(runtime: ApiRuntime): MiddlewareHandler {
  const authenticated = authenticateOwnRoutes(runtime);
  return async (c, next) => {
    const { mount, below } = splitAtMount(c);
    const [, version, ...segments] = below;
    const base = `${mount}/api/${version}`;
    const versionModel = runtime.versions.modelOf(version);
    const destination = versionModel && runtime.routes.find(versionModel, segments);
    const ownRoutes = applicationRoutes(c, "/api");
    if (ownRoutes.length > 0 && !destination) return authenticated(c, next);
    // Start-up sees only the routes of the API itself, and not those of an app around it.
    for (const route of ownRoutes) {
      const clash = clashOf(runtime, { ...route, path: route.path.slice(mountPatternOf(c).length) });
      if (clash) throw new Problem("misconfigured", clash);
    }
    if (destination) traceOf(c).route = `${base}/${patternOf(destination, segments)}`;
    if (destination?.routes[0]?.isPersonal) return runtime.people?.servePerson(c, destination.routes[0].path, base);

    return withCaller(
      runtime,
      c,
      async (callerSession, shownModel) => {
        try {
          if (!versionModel) throw routeNotFound(c.req.path);
          const { request, query } = await readQuery(c.req.raw);
          // A role may know less of the model than its version does.
          const known = shownModel === versionModel ? destination : runtime.routes.find(shownModel, segments);
          if (!known) throw nothingAt(shownModel, segments, c.req.path);
          const incoming = { ...callerSession, runtime, settings: c.env, shownModel, request };
          return await serializeResponse(c, await dispatch(runtime, incoming, known, { base, query }));
        } finally {
          // A remembered key is checked by the request's own batch. If it sent none, a revoked key must still get 401.
          await callerSession.session.verify();
        }
      },
      version,
    );
  };
}
