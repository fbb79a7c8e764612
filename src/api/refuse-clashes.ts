import type { Hono } from "hono";
import type { RouterRoute } from "hono/types";
import { PAGES } from "../http/routes/pages.ts";
import { clashOf, isEndpoint } from "../http/routes/taken-paths.ts";
import type { ApiRuntime } from "../http/runtime.ts";

/**
 * From here on, a route that is added to the app is refused if Kindred has its path. The function that this gives checks
 * all routes again, for when Kindred has gained some: a finder's, a version's or an entry's.
 */
export function refuseClashes({ router, routes }: Pick<Hono, "router" | "routes">, runtime: ApiRuntime): () => void {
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
  return checkAll;
}

function checkDomains(runtime: ApiRuntime): void {
  for (const { path = "" } of runtime.routes.on("api")) {
    const [domain] = path.split("/");
    if (runtime.model.kinds.some((kind) => kind.domain === domain))
      throw new Error(`Domain "${domain}" has the same path as Kindred's route /api/v1/${path}. Rename the domain.`);
  }
}
