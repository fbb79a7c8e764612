import { sql } from "drizzle-orm";
import { Hono } from "hono";
import { every } from "hono/combine";
import * as v from "valibot";
import { Authenticator } from "../auth/authenticate.ts";
import { tenantKey } from "../auth/credential.ts";
import type { JwtOptions } from "../auth/identity.ts";
import { shareRolesOf } from "../auth/shares/shares.ts";
import { openTrustedSession } from "../http/caller-session.ts";
import { handleApiRequests } from "../http/handle-request.ts";
import type { Mailer } from "../http/mail.ts";
import { authenticateOwnRoutes } from "../http/middleware/authenticate.ts";
import { notFoundBelow, problemMiddleware } from "../http/middleware/mount.ts";
import { AuthFailureLimiter, PublicLimiter } from "../http/middleware/rate-limits.ts";
import { standardMiddleware } from "../http/middleware/standard-middleware.ts";
import { errorResponse, routeNotFound } from "../http/response/problem-response.ts";
import { serveHome } from "../http/routes/home.ts";
import { requireAdminToken, routesAsApp } from "../http/routes/mount-routes.ts";
import { PAGES, servePage } from "../http/routes/pages.ts";
import { RouteTable } from "../http/routes/route-table.ts";
import type { ApiRuntime } from "../http/runtime.ts";
import { createConnect, type Placement, type Settings } from "../http/settings.ts";
import { runUpkeep } from "../http/upkeep.ts";
import type { AnyEntity, Columns } from "../model/declare/declaration.ts";
import type { Caching } from "../model/declare/options/caching.ts";
import { buildModel, type Domains } from "../model/graph/model.ts";
import type { Mapping } from "../model/graph/shown-model.ts";
import { Versions } from "../model/graph/versions.ts";
import { EVERYTHING, type WrittenRole } from "../model/roles/powers.ts";
import { Roles } from "../model/roles/roles.ts";
import { rollupsOf } from "../model/rules/rollups.ts";
import { TIME_ZONE } from "../model/values/time-zone.ts";
import type { TypeName } from "../model/values/value-type.ts";
import type { OpenApiOptions } from "../openapi/document.ts";
import { serveOpenApi } from "../openapi/serve-document.ts";
import { guardsOf } from "../query/conditions/guards.ts";
import { buildOperatorSet, type CustomOperator } from "../query/conditions/operator-set.ts";
import { conflictRulesOf } from "../query/rules/conflict-rules.ts";
import { planRollupCondition } from "../query/rules/rule-condition.ts";
import { type AnyExtension, Extensions } from "../repository/extensions/extensions.ts";
import { Cache } from "../repository/read/cache.ts";
import type { Retention } from "../repository/retention.ts";
import type { App } from "../repository/types/app-types.ts";
import type { CheckedRules } from "../repository/types/rule-types.ts";
import { builtInRoutes } from "../routes/built-in.ts";
import { declaredRoutes } from "../routes/declared.ts";
import { OWNER_KEY_ROUTES } from "../routes/keys.ts";
import { outlineRoute } from "../routes/me/outline.ts";
import { checkShares } from "../routes/powers/shares.ts";
import type { Workbooks } from "../transfer/workbooks.ts";
import type { Api } from "./api-types.ts";
import { checkApiOptions } from "./check-options.ts";
import { type MemberEntity, memberKindOf } from "./member-entity.ts";
import { refuseClashes } from "./refuse-clashes.ts";
import { RUNTIMES } from "./runtimes.ts";

type CustomOperators = Readonly<Record<string, CustomOperator>>;

export interface ApiOptions<D extends Domains = Domains, Operators = CustomOperators> extends Mailer {
  /** Entities by the path segment that they are served under. */
  readonly domains: D;
  /** Filter operators of your own, each made with `operator()`. */
  readonly operators?: Operators;
  /** What a bare value means in a filter on a field of each type, where it isn't `eq`: `{ text: "startsWith" }`. */
  readonly defaultOperators?: Readonly<Partial<Record<TypeName, string>>>;
  /** For every entity that doesn't say otherwise. */
  readonly cache?: Caching;
  readonly retention?: Retention;
  /** For the tenants that have none: a name such as `Europe/Berlin`. It is `UTC` unless given. */
  readonly timeZone?: string;
  /** How long a request may spend at the database, in all: 10 seconds unless said otherwise. */
  readonly statementTimeoutMs?: number;
  readonly databases?: Placement;
  readonly openapi?: OpenApiOptions;
  /** How the tokens of an identity provider become callers. */
  readonly jwt?: JwtOptions<Settings>;
  /** What `members()` gave: the entity that says who belongs to a tenant, and with which roles. */
  readonly members?: MemberEntity;
  /** Serves `POST /api/{version}/tenants`, by which any signed-in person creates a tenant and becomes its owner. */
  readonly signUp?: boolean;
  /** Serves `/api/{version}/keys`, where a tenant's owner issues and revokes its keys. */
  readonly ownersManageKeys?: boolean;
  /** The kinds that can be shared, each with the declared role that a share has: `{ "sales.orders": "orderViewer" }`. */
  readonly shares?: Readonly<Record<string, string>>;
  /** What `kindred-api/xlsx` exports, for workbooks in imports and exports. */
  readonly xlsx?: Workbooks;
}

/**
 * Builds the API. A wrong declaration throws here, at start-up.
 *
 * @example
 * export default createApi({ domains: { sales: [customer, product, order, item] } });
 */
export function createApi<const D extends Domains, Operators extends CustomOperators = Record<never, never>>(
  options: ApiOptions<D, Operators> & NoInfer<CheckedRules<D>>,
): Api<App<{ domains: D; operators: Operators; additions: never }>> {
  checkApiOptions(options);
  const runtime = buildRuntime(options);
  const { retention = {} } = options;
  const app = new Hono<{ Bindings: Settings }>({ strict: false });
  app.onError(errorResponse);
  app.notFound(async (c) => {
    await standardMiddleware(c, async () => {
      c.res = errorResponse(routeNotFound(c.req.path), c);
    });
    return c.res;
  });

  app.route("/", routesAsApp(runtime, "root", standardMiddleware));
  app.get("/", serveHome);
  for (const page of PAGES) app.all(`/${page}/*`, standardMiddleware, servePage(page));
  app
    .use("/admin/*", standardMiddleware, requireAdminToken(runtime))
    .route("/admin", routesAsApp(runtime, "admin"))
    .use("/admin/*", notFoundBelow("/admin"));
  app.use("/api/:version/openapi.json", standardMiddleware, serveOpenApi(runtime, options.openapi));
  app.use("/api/*", standardMiddleware, handleApiRequests(runtime));
  const { checkRoutes, serveBelow } = refuseClashes(app, runtime);
  RUNTIMES.set(app, Object.assign(runtime, { checkRoutes, serveBelow }));

  const extend = (target: AnyEntity | Columns | string, extension: AnyExtension): unknown => {
    runtime.extensions.add(target, extension);
    checkRoutes();
    return app;
  };
  // Inside, entities are data and their types are gone. This is where the application gets them back.
  return Object.assign(app, {
    authenticate: every(standardMiddleware, problemMiddleware, authenticateOwnRoutes(runtime)),
    store: (settings: Settings, tenantId: string, { actor = "system" } = {}) =>
      openTrustedSession(runtime, { settings }, runtime.connect(settings), tenantKey(tenantId), actor).store,
    extend,
    extendDomain: extend,
    version: (name: string, entity?: AnyEntity, mapping?: Mapping) => {
      runtime.versions.declare(name, entity, mapping);
      checkRoutes();
      return app;
    },
    roles: (roles: Readonly<Record<string, WrittenRole>>) => {
      runtime.roles.declare(roles, runtime.extensions.operations.all);
      checkShares(runtime);
      const namesKeys = (role: WrittenRole): boolean => role !== EVERYTHING && role.manage?.includes("keys") === true;
      if (!runtime.ownersManageKeys && Object.values(roles).some(namesKeys))
        runtime.routes.add(Object.values(OWNER_KEY_ROUTES));
      checkRoutes();
      return app;
    },
    extendAll: (extension: AnyExtension) => extend({}, extension),
    scheduled: async (_controller: unknown, settings: Settings) =>
      runUpkeep(runtime, settings, runtime.connect(settings), retention),
  }) as never;
}

function buildRuntime({
  domains,
  operators,
  defaultOperators,
  cache,
  databases,
  jwt,
  mail,
  members,
  signUp = false,
  openapi,
  timeZone = "UTC",
  xlsx,
  shares,
  ownersManageKeys = false,
  statementTimeoutMs = 10_000,
}: ApiOptions): ApiRuntime {
  const zone = v.safeParse(TIME_ZONE, timeZone);
  if (!zone.success) throw new Error(`timeZone: ${zone.issues[0].message}`);
  const model = buildModel(domains);
  for (const rollup of model.kinds.flatMap(rollupsOf)) planRollupCondition(rollup);
  for (const kind of model.kinds) guardsOf(kind);
  for (const kind of model.kinds) conflictRulesOf(kind);
  const memberKind = memberKindOf(model, members, signUp);
  const runtime: ApiRuntime = {
    model,
    routes: new RouteTable((subject) => declaredRoutes(runtime, subject)),
    versions: new Versions(model),
    roles: new Roles(model, { members: memberKind, operations: () => runtime.extensions.operations.all }),
    ownersManageKeys,
    mail,
    workbooks: xlsx,
    timeZone: zone.output,
    operatorSet: {
      ...buildOperatorSet(model.kinds, operators, defaultOperators),
      timeZone: sql`kindred.time_zone('UTC')`,
    },
    extensions: new Extensions(model),
    cache: new Cache(model, cache),
    statementTimeoutMs,
    connect: createConnect(statementTimeoutMs, databases),
    authenticator: new Authenticator(jwt, memberKind?.prefix),
    entries: [],
    shares: shareRolesOf(model, shares),
    publicLimiter: new PublicLimiter(),
    failureLimiter: new AuthFailureLimiter(),
  };
  runtime.routes.add([...builtInRoutes(runtime), outlineRoute(runtime, openapi)]);
  return Object.assign(runtime, { people: memberKind && members?.["~serve"](runtime, memberKind, signUp) });
}
