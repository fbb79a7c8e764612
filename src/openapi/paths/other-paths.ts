import { ADMIN_ROUTES } from "../../http/routes/admin/routes.ts";
import { callerRoutesOf } from "../../http/routes/caller.ts";
import { CROSS_KIND_ROUTES } from "../../http/routes/cross-kind.ts";
import type { ApiRuntime } from "../../http/runtime.ts";
import type { Model } from "../../model/graph/model.ts";
import { LIMITS } from "../../model/limits.ts";
import { MEDIA_TYPES } from "../../transfer/formats.ts";
import {
  json,
  type OperationContext,
  operationOf,
  parameterRef,
  type RouteDescription,
  response,
} from "../operation.ts";
import { pathParameter, queryParameter } from "../parameters.ts";
import { kindRef } from "../schemas/entity-schemas.ts";
import {
  FLAG,
  INSTANT,
  INTEGER,
  listOf,
  objectOf,
  oneOfWords,
  orNull,
  pageOf,
  STRING,
} from "../schemas/json-schema.ts";
import { callerRoutes, keyRoutes, ok, PAGING, type Table, withSecret } from "./credential-paths.ts";
import { type PathOperation, TENANT_PROBLEMS } from "./entity-paths.ts";
import { CHANGE } from "./reads.ts";

const OPERATION = objectOf(
  {
    method: oneOfWords(["GET", "POST", "PUT", "PATCH", "DELETE"]),
    path: { ...STRING, description: "From the domain on, with any query string." },
  },
  {
    body: {},
    ifMatch: { type: ["string", "integer"] },
    ref: { ...STRING, description: "With `a` here, a later path segment or id field may be `$a`." },
  },
);

const { action = STRING, ...STAMP } = CHANGE;
const FEED_ENTRY = {
  ...objectOf({ kind: STRING, id: STRING, action }, { ...STAMP, purged: FLAG, hidden: FLAG }),
  description:
    "A `delete` of an entity whose history the caller may not read has no `version`, `at` or `by`. It is `purged`, or `hidden` from the caller.",
};

export const KINDS = queryParameter("kinds", listOf(STRING), "Only the changes to these kinds, such as `order`.");

const crossKindRoutes = ({ kinds }: Model): Table => ({
  "GET /entities/{id}": {
    name: "find",
    summary: "Find any entity by its id alone",
    parameters: [parameterRef("deleted")],
    responses: ok("The entity, its kind and its nested path.", {
      anyOf: kinds.map((kind) => objectOf({ kind: oneOfWords([kind.name]), path: STRING, data: kindRef(kind) })),
    }),
  },
  "GET /changes": {
    name: "changes",
    summary: "Follow every change",
    description: "With no cursor it starts at the first change. `cursor=now` gives a cursor for the next.",
    parameters: [...PAGING, KINDS],
    responses: ok(
      "`next` is always a cursor to resume from. A page that isn't full is the last for now.",
      objectOf({ data: listOf(FEED_ENTRY), next: STRING }),
    ),
  },
  "POST /batch": {
    name: "batch",
    summary: "Make several requests, all or none",
    description: "If one fails, the answer is its problem, with its `index`.",
    body: json(objectOf({ operations: { ...listOf(OPERATION), maxItems: LIMITS.batchOperations } })),
    responses: ok(
      "A result for each operation.",
      objectOf({ results: listOf(objectOf({ status: INTEGER, body: {} })) }),
    ),
  },
});

const organizationId = {
  ...orNull(STRING),
  description: "The identity provider's id, by which a JWT finds the tenant.",
};
const timeZone = {
  ...orNull(STRING),
  description: "Such as Europe/Berlin. Null leaves the choice to the application.",
};
const TENANT = {
  id: STRING,
  name: STRING,
  organizationId,
  timeZone,
  suspended: FLAG,
  erasing: FLAG,
  createdAt: INSTANT,
};
const adminRoutes = (runtime: ApiRuntime): Table => ({
  "GET /tenants": {
    name: "listTenants",
    summary: "List tenants",
    parameters: [...PAGING, queryParameter("search", STRING, "A part of a name, or a whole id or organization id.")],
    responses: ok("A page.", pageOf(objectOf(TENANT))),
  },
  "POST /tenants": {
    name: "createTenant",
    summary: "Create a tenant, with a first key that may do everything",
    body: json(objectOf({ name: STRING }, { organizationId, timeZone })),
    responses: withSecret(TENANT),
  },
  "POST /tenants/import": {
    name: "importTenant",
    summary: "Load an exported tenant, all or nothing",
    body: { [MEDIA_TYPES.ndjson]: STRING },
    responses: { 201: response("The tenant, with the id and the keys that it had.", json(objectOf(TENANT))) },
  },
  "GET /tenants/:tenant/export": {
    name: "exportTenant",
    summary: "Export a tenant with its entities, history and keys",
    responses: { 200: response("The tenant as it stood at one instant.", { [MEDIA_TYPES.ndjson]: STRING }) },
  },
  "GET /tenants/:tenant": { name: "readTenant", summary: "Get a tenant", responses: ok("It.", objectOf(TENANT)) },
  "PATCH /tenants/:tenant": {
    name: "updateTenant",
    summary: "Change or suspend a tenant",
    body: json(objectOf({}, { name: STRING, organizationId, timeZone, suspended: FLAG })),
    responses: ok("The tenant as it is now.", objectOf(TENANT)),
  },
  "DELETE /tenants/:tenant": {
    name: "eraseTenant",
    summary: "Erase a tenant and all that it owns",
    responses: {
      202: response("The tenant, which is being erased. The work goes on by itself.", json(objectOf(TENANT))),
      204: response("Erased."),
    },
  },
  ...keyRoutes(runtime, "/tenants/:tenant/keys", ":key"),
});

const HEALTH: RouteDescription = {
  name: "health",
  summary: "Check that the database answers",
  responses: ok("It does.", objectOf({ status: oneOfWords(["ok"]) })),
};

/** The routes that are about no one kind: the tenant's, the operator's, and `/health`. */
export function otherOperations(runtime: ApiRuntime, model: Model, base: string): PathOperation[] {
  const [ofTenant, ofAdmin] = [crossKindRoutes(model), adminRoutes(runtime)];
  const ofCaller = callerRoutes(runtime);
  return [
    ...CROSS_KIND_ROUTES.flatMap(({ method, path }) =>
      pathOperationOf(method, `${base}${path}`, ofTenant[`${method} ${path}`], "tenant", method !== "GET"),
    ),
    ...callerRoutesOf(runtime).flatMap(({ method, path, describe = ofCaller[`${method} ${path}`] }) =>
      pathOperationOf(method, `${base}${path}`, describe as RouteDescription | undefined, "tenant"),
    ),
    ...ADMIN_ROUTES.flatMap(({ method, path }) =>
      pathOperationOf(method, `/admin${path.replace(/:(\w+)/g, "{$1}")}`, ofAdmin[`${method} ${path}`], "operator"),
    ),
    {
      path: "/health",
      method: "GET",
      operation: operationOf(HEALTH, { group: "operator", tag: "operator", security: [], problems: [503] }),
    },
  ];
}

function pathOperationOf(
  method: string,
  path: string,
  described: RouteDescription | undefined,
  who: string,
  idempotent = false,
): PathOperation[] {
  if (!described) return [];
  const ids = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name = ""]) => pathParameter(name, "Its id."));
  const context: OperationContext = {
    group: who,
    tag: who,
    security: [{ [who]: [] }],
    problems: [...TENANT_PROBLEMS, ...(ids.length > 0 ? [404] : []), ...(described.body ? [409] : [])],
    idempotent,
  };
  const parameters = [...ids, ...(described.parameters ?? [])];
  return [{ path, method, operation: operationOf({ ...described, parameters }, context) }];
}
