import { Hono } from "hono";
import { every } from "hono/combine";
import { Authenticator } from "../auth/authenticate.ts";
import { tenantKey } from "../auth/credential.ts";
import { operatorSession } from "../db/session.ts";
import type { Caching } from "../model/caching.ts";
import type { AnyEntity, Columns } from "../model/declaration.ts";
import { buildModel, type Domains } from "../model/model.ts";
import type { Mapping } from "../model/shown-model.ts";
import type { TypeName } from "../model/values/value-type.ts";
import { Versions } from "../model/versions.ts";
import { buildVocabulary, type CustomOperator } from "../query/vocabulary.ts";
import type { App } from "../repository/app-types.ts";
import { Cache } from "../repository/cache.ts";
import { type AnyExtension, Extensions } from "../repository/extensions.ts";
import { checkRetention, type Retention, sweep } from "../repository/retention.ts";
import { adminRoutes } from "./admin/routes.ts";
import type { Api } from "./api-types.ts";
import { envelope } from "./envelope.ts";
import { answerProblems, endOf } from "./mount.ts";
import type { OpenApiOptions } from "./openapi/document.ts";
import { serveOpenApi } from "./openapi/serve.ts";
import { PAGES, serveHome, servePage } from "./pages.ts";
import { methodNotAllowed, noRoute, respondToError } from "./problem-response.ts";
import { FailureLimit } from "./rate-limits.ts";
import { authenticateRoutes, serveEntities } from "./serve.ts";
import { connector, type Placement, type Settings } from "./settings.ts";
import { traceOf } from "./trace.ts";
import { type Service, trustedVisit } from "./visit.ts";

type CustomOperators = Readonly<Record<string, CustomOperator>>;

export interface ApiOptions<D extends Domains = Domains, Operators = CustomOperators> {
  /** Entities by the path segment that they are served under. */
  readonly domains: D;
  /** Filter operators of your own, each made with `operator()`. */
  readonly operators?: Operators;
  /** What a bare value means in a filter on a field of each type, where it isn't `eq`: `{ text: "startsWith" }`. */
  readonly defaultOperators?: Readonly<Partial<Record<TypeName, string>>>;
  /** For every entity that doesn't say otherwise. */
  readonly cache?: Caching;
  readonly retention?: Retention;
  /** How long one statement of a tenant may run: 10 seconds unless said otherwise. */
  readonly statementTimeoutMs?: number;
  readonly databases?: Placement;
  readonly openapi?: OpenApiOptions;
}

/**
 * Builds the API. A wrong declaration throws here, at start-up.
 *
 * @example
 * export default createApi({ domains: { sales: [customer, product, order, item] } });
 */
export function createApi<const D extends Domains, Operators extends CustomOperators = Record<never, never>>(
  options: ApiOptions<D, Operators>,
): Api<App<{ domains: D; operators: Operators; additions: never }>> {
  const service = buildService(options);
  const retention = checkRetention(options.retention);
  const app = new Hono<{ Bindings: Settings }>({ strict: false });
  app.onError(respondToError);
  app.notFound(async (c) => {
    await envelope(c, async () => {
      c.res = respondToError(noRoute(c.req.path), c);
    });
    return c.res;
  });

  app.all("/health", envelope, async (c) => {
    if (!["GET", "HEAD"].includes(c.req.method)) throw methodNotAllowed(c.req.method, ["GET"]);
    const databases = service.connect(c.env, traceOf(c)).all();
    await Promise.all(databases.map((driver) => operatorSession(driver).verify()));
    return c.json({ status: "ok" });
  });
  app.get("/", serveHome);
  for (const page of PAGES) app.all(`/${page}/*`, envelope, servePage(page));
  app.use("/admin/*", envelope).route("/admin", adminRoutes(service)).use("/admin/*", endOf("/admin"));
  app.use("/api/:version/openapi.json", envelope, serveOpenApi(service, options.openapi));
  app.use("/api/*", envelope, serveEntities(service));

  const extend = (target: AnyEntity | Columns, extension: AnyExtension): unknown => {
    service.extensions.add(target, extension);
    return app;
  };
  // Inside, entities are data and their types are gone. This is where the application gets them back.
  return Object.assign(app, {
    authenticate: every(envelope, answerProblems, authenticateRoutes(service)),
    store: (settings: Settings, tenantId: string, { actor = "system" } = {}) =>
      trustedVisit(service, service.connect(settings), tenantKey(tenantId), actor).store,
    extend,
    version: (name: string, entity?: AnyEntity, mapping?: Mapping) => {
      service.versions.declare(name, entity, mapping);
      return app;
    },
    extendAll: (extension: AnyExtension) => extend({}, extension),
    scheduled: async (_controller: unknown, settings: Settings) => {
      for (const driver of service.connect(settings).all())
        await sweep(operatorSession(driver), service.model, retention);
    },
  }) as never;
}

function buildService({
  domains,
  operators,
  defaultOperators,
  cache,
  databases,
  statementTimeoutMs = 10_000,
}: ApiOptions): Service {
  if (!Number.isInteger(statementTimeoutMs) || statementTimeoutMs < 1 || statementTimeoutMs > 600_000)
    throw new Error("statementTimeoutMs must be a whole number from 1 to 600000.");
  const model = buildModel(domains);
  return {
    model,
    versions: new Versions(model),
    vocabulary: buildVocabulary(model.kinds, operators, defaultOperators),
    extensions: new Extensions(model),
    cache: new Cache(model, cache),
    statementTimeoutMs,
    connect: connector(statementTimeoutMs, databases),
    authenticator: new Authenticator(),
    failures: new FailureLimit(),
  };
}
