import type { MiddlewareHandler } from "hono";
import type { EntrySteps } from "../http/entry-steps.ts";
import type { Route } from "../http/routes/route.ts";
import type { ExtensibleRuntime } from "./runtimes.ts";

/** What an entry of the package adds to an API. The core knows an entry only through this. */
export interface PackageEntry extends EntrySteps {
  readonly routes?: readonly (Route & { readonly on: "api" })[];
  /** Handlers that each answer every path below one segment, beside `/api`. Kindred authenticates none of them. */
  readonly paths?: Readonly<Record<string, MiddlewareHandler>>;
}

/** Throws if the application has taken the path of one of the entry's routes. */
export function addEntry(runtime: ExtensibleRuntime, entry: PackageEntry): void {
  runtime.entries.push(entry);
  runtime.routes.add(entry.routes ?? []);
  for (const [segment, handler] of Object.entries(entry.paths ?? {})) runtime.serveBelow(segment, handler);
  runtime.checkRoutes();
}
