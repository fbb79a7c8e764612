import type { EntrySteps } from "../http/entry-steps.ts";
import type { Route } from "../http/routes/route.ts";
import type { ExtensibleRuntime } from "./runtimes.ts";

/** What an entry of the package adds to an API. The core knows an entry only through this. */
export interface PackageEntry extends EntrySteps {
  readonly routes?: readonly (Route & { readonly on: "api" })[];
}

/** Throws if the application has taken the path of one of the entry's routes. */
export function addEntry(runtime: ExtensibleRuntime, entry: PackageEntry): void {
  runtime.entries.push(entry);
  runtime.routes.add(entry.routes ?? []);
  runtime.checkRoutes();
}
