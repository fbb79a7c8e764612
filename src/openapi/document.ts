import type { ApiRuntime } from "../http/runtime.ts";
import { type Model, qualifiedName } from "../model/graph/model.ts";
import { collectionName } from "../model/graph/scopes.ts";
import { operationComponents } from "./operation.ts";
import { outlineOf } from "./outline/outline.ts";
import type { Outline } from "./outline/outline-types.ts";
import { conditionsParameter, conditionsSchema, sharedParameters } from "./parameters.ts";
import type { PathOperation } from "./paths/describe-route.ts";
import { entityOperations } from "./paths/entity-paths.ts";
import { otherOperations } from "./paths/other-paths.ts";
import { entitySchemas } from "./schemas/entity-schemas.ts";
import type { DocumentPart, DocumentParts } from "./schemas/json-schema.ts";

export interface OpenApiOptions {
  readonly title?: string;
  /** Markdown. */
  readonly description?: string;
  /** With `false`, the document needs a tenant's credential. It holds no tenant's data either way. */
  readonly public?: boolean;
}

const ABOUT =
  "Each request is for the tenant of its credential. Decimals and 64-bit integers are strings, so that they stay exact. " +
  "Any route of a child also works below any of its ancestors, and with singular names.";

const SECURITY_SCHEMES = {
  tenant: { type: "http", scheme: "bearer", description: "A tenant's API key, or a JWT." },
  operator: { type: "http", scheme: "bearer", description: "The Worker's `ADMIN_TOKEN`. It opens only `/admin`." },
};

/** All of a version's document but `servers`, which depends on where the API is mounted. */
export function buildDocument(
  runtime: ApiRuntime,
  version: string,
  model: Model,
  options: OpenApiOptions,
): DocumentPart {
  const { title = "API", description = ABOUT } = options;
  const { kinds } = model;
  const base = `/api/${version}`;
  const entries = [
    ...kinds.flatMap((kind) => entityOperations(runtime, model, kind, base)),
    ...otherOperations(runtime, model, base),
  ];
  const conditions = (partOf: (kind: Model["kinds"][number]) => DocumentPart): DocumentParts =>
    Object.fromEntries(kinds.map((kind) => [`${qualifiedName(kind)}.conditions`, partOf(kind)]));
  const shared = operationComponents();
  const outline: Outline = {
    version,
    versions: runtime.versions.names,
    base,
    kinds: kinds.map((kind) => outlineOf(runtime, kind)),
  };
  return {
    openapi: "3.1.0",
    info: { title, description, version },
    tags: [
      ...kinds.map((kind) => ({ name: collectionName(kind), ...describeWithheld(runtime, kind) })),
      { name: "tenant", description: "Across all kinds" },
      { name: "operator", description: "Tenants, keys and health" },
    ],
    paths: pathsOf(entries),
    components: {
      ...shared,
      schemas: Object.assign(
        {},
        ...kinds.map((kind) => entitySchemas(kind, runtime.extensions)),
        conditions((kind) => conditionsSchema(kind, runtime.operatorSet)),
        shared.schemas,
      ),
      parameters: { ...sharedParameters(), ...conditions(conditionsParameter) },
      securitySchemes: SECURITY_SCHEMES,
    },
    "x-kindred": outline,
  };
}

function describeWithheld({ extensions }: ApiRuntime, kind: Model["kinds"][number]): { description?: string } {
  const reasons = [...Map.groupBy(extensions.withheld(kind), ([, overridden]) => overridden)].map(
    ([overridden, ways]) => `The override of \`${overridden}\` withholds: ${ways.map(([way]) => way).join(", ")}.`,
  );
  return reasons.length > 0 ? { description: reasons.join(" ") } : {};
}

function pathsOf(entries: readonly PathOperation[]): DocumentParts {
  const items = [...Map.groupBy(entries, ({ path }) => path)].map(([path, here]) => [
    path,
    Object.fromEntries(here.map(({ method, operation }) => [method.toLowerCase(), operation])),
  ]);
  return Object.fromEntries(items);
}
