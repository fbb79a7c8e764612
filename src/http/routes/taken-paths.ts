import type { RouterRoute } from "hono/types";
import { findTargetHandler, isMiddleware } from "hono/utils/handler";
import { collectionName } from "../../model/graph/scopes.ts";
import { encodeId } from "../../model/storage/id.ts";
import type { ApiRuntime } from "../runtime.ts";
import { patternOf } from "./route-table.ts";

// Which paths are Kindred's. An application's route at one of them could never be reached, so it is refused.

/** Middleware and catch-alls share paths with other routes by design. */
export function isEndpoint({ method, path, handler }: RouterRoute): boolean {
  return !path.includes("*") && (method !== "ALL" || !isMiddleware(findTargetHandler(handler)));
}

/** The message for an application's route that has the path of a generated one, or of one of the `fixed` routes. */
export function clashOf(runtime: ApiRuntime, route: RouterRoute, fixed: readonly string[] = []): string | undefined {
  if (!isEndpoint(route)) return undefined;
  const segments = route.path.replace(/\/$/, "").split("/").slice(1);
  const taken = fixed.find((path) => fits(segments, path)) ?? generatedRouteAt(runtime, segments);
  return (
    taken &&
    `The application's route ${route.method} ${route.path} has the same path as Kindred's route ${taken}. ` +
      "Give yours another path."
  );
}

function fits(segments: readonly string[], pattern: string): boolean {
  const expected = pattern.split("/").slice(1);
  const isOpen = expected.at(-1) === "*";
  return (
    (isOpen || segments.length === expected.length) &&
    expected.every((word, at) => word === "*" || word.startsWith(":") || word === segments[at])
  );
}

function generatedRouteAt(runtime: ApiRuntime, [api, version = "", ...patterns]: string[]): string | undefined {
  if (api !== "api" || !runtime.versions.names.some((name) => accepts(version, name))) return undefined;
  const segments = patterns.map((pattern, at) => {
    const [domain, before] = [patterns[0], patterns[at - 1]];
    const kind = runtime.model.kinds.find(
      (one) => one.domain === domain && (one.name === before || one.plural === before),
    );
    const id = kind && encodeId(kind.prefix, "1");
    return id && accepts(pattern, id) ? id : pattern;
  });
  const destination = runtime.routes.find(runtime.model, segments);
  const owner = destination?.resource ? `, for ${collectionName(destination.resource.kind)}` : "";
  return destination && `/api/${version}/${patternOf(destination, segments)}${owner}`;
}

/** Whether a segment of a Hono path, such as `v1`, `:id` or `:id{[0-9]+}`, matches this text. */
function accepts(pattern: string, text: string): boolean {
  const [isParameter, expression = ".*"] = /^:[^{]+(?:\{(.+)\})?\??$/.exec(pattern) ?? [];
  return isParameter ? new RegExp(`^(?:${expression})$`).test(text) : pattern === text;
}
