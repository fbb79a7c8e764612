import type { CoreRuntime } from "./core-runtime.ts";
import type { RouteTable } from "./routes/route-table.ts";

/** A whole API: its runtime, and the routes that it serves. */
export interface ApiRuntime extends CoreRuntime {
  readonly routes: RouteTable;
}
