import type { MiddlewareHandler } from "hono";
import { withCaller } from "../http/middleware/authenticate.ts";
import { splitAtMount } from "../http/middleware/mount.ts";
import { traceOf } from "../http/middleware/request-log.ts";
import { parseParameters, parseQueryString } from "../http/request/query-string.ts";
import { requireMethod } from "../http/response/problem-response.ts";
import type { ApiRuntime } from "../http/runtime.ts";
import { buildDocument, type OpenApiOptions } from "./document.ts";

/** Serves `/api/:version/openapi.json`. An isolate builds a version's document when it is first asked for it. */
export function serveOpenApi(runtime: ApiRuntime, options: OpenApiOptions = {}): MiddlewareHandler {
  const texts = new Map<string, string>();
  return async (c, next) => {
    const version = c.req.param("version") ?? "";
    const model = runtime.versions.modelOf(version);
    if (!model) return next();
    const { mount } = splitAtMount(c);
    traceOf(c).route = `${mount}/api/${version}/openapi.json`;
    if (options.public === false) await withCaller(runtime, c, ({ session }) => session.verify());
    requireMethod(c.req.method, "GET");
    parseParameters(parseQueryString(new URL(c.req.url).search));

    const text = texts.get(version) ?? JSON.stringify(buildDocument(runtime, version, model, options));
    texts.set(version, text);
    const servers = JSON.stringify([{ url: mount || "/" }]);
    return c.body(`${text.slice(0, -1)},"servers":${servers}}`, 200, { "Content-Type": "application/json" });
  };
}
