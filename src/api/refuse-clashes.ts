import type { Hono } from "hono";
import type { RouterRoute } from "hono/types";
import { findTargetHandler, isMiddleware } from "hono/utils/handler";
import { PAGES } from "../http/routes/pages.ts";
import { clashOf, isEndpoint } from "../http/routes/taken-paths.ts";
import type { ApiRuntime } from "../http/runtime.ts";
import type { Settings } from "../http/settings.ts";
import type { ExtensibleRuntime } from "./runtimes.ts";

/**
 * From here on, a route that is added to the app is refused if Kindred has its path. `checkRoutes` checks
 * all routes again, for when Kindred has gained some: a finder's, a version's or an entry's.
 */
export function refuseClashes(
  app: Pick<Hono<{ Bindings: Settings }>, "router" | "routes" | "use">,
  runtime: ApiRuntime,
): Pick<ExtensibleRuntime, "checkRoutes" | "serveBelow"> {
  const { router, routes } = app;
  const fixed = [
    // The page at `/` is only what shows while the application has none.
    ...routes.filter((route) => isEndpoint(route) && route.path !== "/").map(({ path }) => path),
    "/api/:version/openapi.json",
    ...PAGES.map((page) => `/${page}/*`),
  ];
  const check = (route: RouterRoute): void => {
    const clash = clashOf(runtime, route, fixed);
    if (clash) throw new Error(clash);
  };
  const [add, firstOwn] = [router.add.bind(router), routes.length];
  router.add = (method, path, entry) => {
    check(entry[1]);
    add(method, path, entry);
  };
  const checkAll = (): void => {
    checkDomains(runtime);
    routes.slice(firstOwn).forEach(check);
  };
  checkAll();
  return {
    checkRoutes: checkAll,
    serveBelow: (segment, handler) => {
      const below = `/${segment}/*`;
      const covering = routes.find(
        (route) => ["/*", below].includes(route.path) && !isMiddleware(findTargetHandler(route.handler)),
      );
      if (covering)
        throw new Error(
          `The application's route ${covering.method} ${covering.path} would hide Kindred's route ${below}. Add yours last.`,
        );
      fixed.push(below);
      app.use(below, handler);
    },
  };
}

function checkDomains(runtime: ApiRuntime): void {
  for (const { path = "" } of runtime.routes.on("api")) {
    const [domain, plural, id] = path.split("/");
    const inDomain = runtime.model.kinds.filter((kind) => kind.domain === domain);
    // A route below one kind's entities, such as its shares, is in that domain by design.
    if (inDomain.length > 0 && !inDomain.some((kind) => kind.plural === plural && id === "{id}"))
      throw new Error(`Domain "${domain}" has the same path as Kindred's route /api/v1/${path}. Rename the domain.`);
  }
}
