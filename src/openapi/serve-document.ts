import type { MiddlewareHandler } from "hono";
import { splitAtMount } from "../http/middleware/mount.ts";
import { traceOf } from "../http/middleware/request-log.ts";
import { parseParameters, parseQueryString } from "../http/request/query-string.ts";
import { requireMethod } from "../http/response/problem-response.ts";
import type { ApiRuntime } from "../http/runtime.ts";
import { LruCache } from "../model/lru-cache.ts";
import { audienceOf } from "./audience/audience.ts";
import { audienceKey } from "./audience/audience-key.ts";
import { buildDocument, type OpenApiOptions } from "./document.ts";

/** How much an isolate keeps of the documents that it has built, with their keys. */
const CACHE_BYTES = 8_000_000;

/** Serves `/api/:version/openapi.json`. Callers with the same rights share a document. */
export function serveOpenApi(runtime: ApiRuntime, options: OpenApiOptions = {}): MiddlewareHandler {
  const documents = new LruCache<Uint8Array<ArrayBuffer>>(CACHE_BYTES);
  return async (c, next) => {
    const version = c.req.param("version") ?? "";
    if (!runtime.versions.names.includes(version)) return next();
    const { mount } = splitAtMount(c);
    traceOf(c).route = `${mount}/api/${version}/openapi.json`;
    const audience = await audienceOf(runtime, c, version, options.public === true);
    requireMethod(c.req.method, "GET");
    parseParameters(parseQueryString(new URL(c.req.url).search));

    const key = JSON.stringify([mount, version, audienceKey(runtime, audience)]);
    const bytes =
      documents.get(key) ??
      new TextEncoder().encode(JSON.stringify(buildDocument(runtime, audience, { ...options, mount, version })));
    documents.set(key, bytes, bytes.length + key.length);
    return c.body(bytes, 200, { "Content-Type": "application/json" });
  };
}
