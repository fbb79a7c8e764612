import type { Context, Handler } from "hono";
import { basePath } from "hono/route";
import { Problem } from "../../model/problem.ts";
import { requireMethod, routeNotFound } from "../response/problem-response.ts";
import type { Settings } from "../settings.ts";

/** Each is a folder of the static assets, served at `/{name}`. */
export const PAGES = ["docs", "console"] as const;

/** A page can reach nothing but this Worker. */
const POLICY = "default-src 'self'; img-src 'self' data:; base-uri 'self'; form-action 'self'; frame-ancestors 'none'";
const FILE = /^(\/\w[\w.-]*)+$/;

export const mountOf = (c: Context): string => basePath(c).replace(/\/$/, "");

/** Serves a folder's index.html at `/{name}`, and its other files below that. */
export function servePage(name: string): Handler<{ Bindings: Settings }> {
  return async (c) => {
    requireMethod(c.req.method, "GET");
    const file = c.req.path.slice(`${mountOf(c)}/${name}`.length).replace(/\/$/, "");
    const asset = (path: string, headers = {}): Promise<Response> | undefined =>
      c.env.ASSETS?.fetch(new URL(`/${name}${path}`, c.req.url).href, { headers });

    if (file !== "") {
      const tag = c.req.header("If-None-Match");
      const found = FILE.test(file) && (await asset(file, tag ? { "If-None-Match": tag } : {}));
      if (!found || !(found.ok || found.status === 304)) throw routeNotFound(c.req.path);
      return new Response(found.body, found);
    }
    const index = await asset("/index.html");
    if (!index?.ok) throw missingFiles(name);
    // So that its relative links hold under any mount path, with or without a trailing slash.
    const base = new URL(c.req.url).pathname.endsWith("/") ? "./" : `${name}/`;
    const page = (await index.text()).replace("<head>", `<head><base href="${base}">`);
    return c.html(page, 200, { "Content-Security-Policy": POLICY });
  };
}

function missingFiles(name: string): Problem {
  return new Problem(
    "misconfigured",
    `This Worker doesn't have the files of /${name}. Under [assets] in wrangler.toml, set binding = "ASSETS" and ` +
      'directory = "node_modules/kindred-api/dist/assets". The API itself works without them.',
  );
}
