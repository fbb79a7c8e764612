import type { MiddlewareHandler } from "hono";
import { html } from "hono/html";
import { matchedRoutes } from "hono/route";
import { findTargetHandler, isMiddleware } from "hono/utils/handler";
import { standardMiddleware } from "../middleware/standard-middleware.ts";
import { mountOf, PAGES } from "./pages.ts";

/** `GET /` leads to the pages, unless the application has a route of its own there. */
export const serveHome: MiddlewareHandler = async (c, next) => {
  const later = matchedRoutes(c).slice(c.req.routeIndex + 1);
  if (later.some(({ method, handler }) => method !== "ALL" || !isMiddleware(findTargetHandler(handler)))) return next();
  await standardMiddleware(c, async () => {
    const links = [...PAGES, "health"].map((name) => [name, `${mountOf(c)}/${name}`]);
    c.header("Vary", "Accept");
    c.res = c.req.header("Accept")?.includes("text/html")
      ? await c.html(html`<!doctype html><html lang="en"><meta name="viewport" content="width=device-width">
<meta name="color-scheme" content="light dark"><title>API</title><h1>API</h1>
<ul>${links.map(([, path]) => html`<li><a href="${path}">${path}</a></li>`)}</ul></html>`)
      : c.json(Object.fromEntries(links));
  });
};
