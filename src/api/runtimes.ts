import type { MiddlewareHandler } from "hono";
import type { ApiRuntime } from "../http/runtime.ts";

export interface ExtensibleRuntime extends ApiRuntime {
  /** Throws if the application has taken the path of a route of Kindred's. */
  checkRoutes(): void;
  /** Gives every path below `/{segment}` to this handler. The application may have no route there. */
  serveBelow(segment: string, handler: MiddlewareHandler): void;
}

/** What is behind each result of `createApi`, for the package's other entries. */
export const RUNTIMES = new WeakMap<object, ExtensibleRuntime>();
