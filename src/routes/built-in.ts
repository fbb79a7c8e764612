import { HEALTH_ROUTE } from "../http/routes/health.ts";
import type { Route } from "../http/routes/route.ts";
import type { ApiRuntime } from "../http/runtime.ts";
import { batchRoute } from "./batch.ts";
import { CROSS_KIND_ROUTES } from "./cross-kind.ts";
import { AGGREGATE_ROUTE } from "./entity/aggregate.ts";
import { BULK_ROUTES } from "./entity/bulk.ts";
import { CREATE_ROUTE } from "./entity/create.ts";
import { EXPORT_ROUTE } from "./entity/export.ts";
import { IMPORT_ROUTE } from "./entity/import.ts";
import { READ_ROUTES } from "./entity/reads.ts";
import { SEARCH_ROUTES } from "./entity/search.ts";
import { WRITE_ROUTES } from "./entity/writes.ts";
import { OPERATOR_KEY_ROUTES, OWNER_KEY_ROUTES } from "./keys.ts";
import { CALLER_ROUTES } from "./me/caller.ts";
import { FILTERS_ROUTE } from "./me/filters.ts";
import { RIGHTS_ROUTE } from "./me/rights.ts";
import { ACTORS_ROUTE, SHORT_ACTORS_ROUTE } from "./powers/actors.ts";
import { shareRoutes } from "./powers/shares.ts";
import { TENANT_ROUTES } from "./tenants.ts";

/** The routes that an API has before anything is declared on it. */
export function builtInRoutes(runtime: ApiRuntime): Route[] {
  return [
    ...READ_ROUTES,
    ...SEARCH_ROUTES,
    AGGREGATE_ROUTE,
    CREATE_ROUTE,
    ...WRITE_ROUTES,
    ...BULK_ROUTES,
    IMPORT_ROUTE,
    EXPORT_ROUTE,
    ...Object.values(CALLER_ROUTES),
    RIGHTS_ROUTE,
    FILTERS_ROUTE,
    ACTORS_ROUTE,
    ...CROSS_KIND_ROUTES,
    batchRoute(runtime),
    ...(runtime.ownersManageKeys ? Object.values(OWNER_KEY_ROUTES) : []),
    ...[...runtime.shares].flatMap(([kind, role]) => Object.values(shareRoutes(kind, role))),
    ...(runtime.shares.size > 0 || runtime.model.kinds.some((kind) => kind.holdsMembers) ? [SHORT_ACTORS_ROUTE] : []),
    ...TENANT_ROUTES,
    ...OPERATOR_KEY_ROUTES,
    HEALTH_ROUTE,
  ];
}
