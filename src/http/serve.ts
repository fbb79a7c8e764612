import type { MiddlewareHandler } from "hono";
import { prefixOf } from "../model/id.ts";
import { answerEndpoint, answerRoute } from "./answer.ts";
import { findAddress } from "./ask.ts";
import { findEndpoint } from "./endpoints.ts";
import { hasLaterRoute, splitAtMount } from "./mount.ts";
import { parseQueryString } from "./parameters.ts";
import { noRoute } from "./problem-response.ts";
import { respond } from "./respond.ts";
import { traceOf } from "./trace.ts";
import { asCaller, type Service } from "./visit.ts";

/** Serves the generated routes, and hands any other path under `/api` to the application's own. */
export function serveEntities(service: Service): MiddlewareHandler {
  const authenticated = authenticateRoutes(service);
  return async (c, next) => {
    const { mount, below } = splitAtMount(c);
    const [, version, ...segments] = below;
    const base = `${mount}/api/${version}`;
    const visible = service.versions.modelOf(version);
    const endpoint = visible && findEndpoint(segments);
    const address = visible && findAddress(service, visible, segments);
    if (!endpoint && !address && hasLaterRoute(c, "/api")) return authenticated(c, next);
    if (endpoint) traceOf(c).route = `${base}${endpoint.path}`;
    if (address)
      traceOf(c).route = [base, ...segments.map((segment) => (prefixOf(segment) ? "{id}" : segment))].join("/");

    return asCaller(
      service,
      c,
      async (visit) => {
        try {
          if (!visible) throw noRoute(c.req.path);
          const request = c.req.raw;
          const exchange = {
            ...visit,
            service,
            visible,
            request,
            base,
            segments,
            given: parseQueryString(new URL(request.url).search),
          };
          const answer = endpoint ? answerEndpoint(exchange, endpoint) : address && answerRoute(exchange, address);
          if (!answer) throw noRoute(c.req.path);
          return await respond(c, await answer);
        } finally {
          // A remembered key is checked by the request's own batch. If it sent none, a revoked key must still get 401.
          await visit.session.verify();
        }
      },
      visible,
    );
  };
}

/** For the application's own routes, which may do anything, so the credential is checked before they run. */
export function authenticateRoutes(service: Service): MiddlewareHandler {
  return (c, next) =>
    asCaller(service, c, async ({ session, tenancy, store }) => {
      await session.verify();
      c.set("caller", tenancy.caller);
      c.set("store", store);
      c.set("repo", store.repo);
      await next();
    });
}
