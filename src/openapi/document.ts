import type { ApiRuntime } from "../http/runtime.ts";
import type { Kind } from "../model/graph/kind.ts";
import { collectionName } from "../model/graph/scopes.ts";
import type { Audience } from "./audience/audience.ts";
import { describedModel } from "./audience/described-model.ts";
import { gatherDescriptions, shareRepeats, usedComponents } from "./components.ts";
import { operationComponents } from "./operation.ts";
import { outlineOf } from "./outline/outline.ts";
import type { Outline } from "./outline/outline-types.ts";
import { sharedParameters } from "./parameters.ts";
import type { PathOperation } from "./paths/describe-route.ts";
import { offeredOperations } from "./paths/offered-operations.ts";
import { commonEntitySchemas, entitySchemas } from "./schemas/entity-schemas.ts";
import type { DocumentPart, DocumentParts } from "./schemas/json-schema.ts";

export interface OpenApiOptions {
  readonly title?: string;
  /** Markdown. */
  readonly description?: string;
  /** With `true`, a request with no credential is given every route that a tenant can use. */
  readonly public?: boolean;
}

export interface DocumentOptions extends OpenApiOptions {
  readonly version: string;
  /** The path that the API is mounted at, or "". */
  readonly mount: string;
}

export const DEFAULT_TITLE = "API";

const ABOUT =
  "Each request is for the tenant of its credential. Decimals and 64-bit integers are strings, so that they stay exact. " +
  "Each route is listed once. A child's routes also work below its ancestors, as in `/orders/{id}/items`, and with singular names.";

const TENANT = { type: "http", scheme: "bearer", description: "A tenant's API key, or a JWT." };
const OPERATOR = { type: "http", scheme: "bearer", description: "The Worker's `ADMIN_TOKEN`. It opens only `/admin`." };

/** A version's document, with only what the audience may use. */
export function buildDocument(runtime: ApiRuntime, audience: Audience, options: DocumentOptions): DocumentPart {
  const { title = DEFAULT_TITLE, description = ABOUT, version, mount } = options;
  const model = describedModel(audience);
  const base = `/api/${version}`;
  const added = runtime.entries.flatMap((entry) => entry.describePaths?.() ?? []);
  const entries = [...offeredOperations(runtime, audience, model, base), ...added.flatMap((one) => one.operations)];
  const common = operationComponents();
  const ofKinds = model.kinds.map((kind) => entitySchemas(kind, audience));
  const [described, notes] = gatherDescriptions(entries.map(({ operation }) => operation));
  const [operations, components] = shareRepeats(described, {
    ...common,
    schemas: Object.assign({}, ...ofKinds, commonEntitySchemas(model), common.schemas),
    parameters: sharedParameters(runtime.operatorSet),
  });
  const paths = pathsOf(entries.map((entry, at) => ({ ...entry, operation: operations[at] as DocumentPart })));
  const tags = new Set(operations.flatMap((operation) => operation.tags as string[]));
  const outline: Outline = {
    version,
    versions: runtime.versions.names,
    base,
    workbooks: runtime.workbooks !== undefined,
    ...outlineOf(runtime, audience, model),
  };
  return {
    openapi: "3.1.0",
    info: { title, description: [description, notes].filter(Boolean).join("\n\n"), version },
    servers: [{ url: mount || "/" }],
    security: [{ tenant: [] }],
    tags: [
      ...model.kinds.map((kind) => ({ name: collectionName(kind), ...describeWithheld(runtime, kind) })),
      ...outline.domains.map(({ name }) => ({ name, description: "The domain's own commands and queries" })),
      { name: "tenant", description: "Across all kinds" },
      { name: "operator", description: "For whoever runs the API" },
      ...added.map(({ tag }) => tag),
    ].filter(({ name }) => tags.delete(name)),
    paths,
    components: {
      ...usedComponents(paths, components),
      securitySchemes: {
        tenant: TENANT,
        ...(audience.isOperator && { operator: OPERATOR }),
        ...Object.assign({}, ...added.map(({ securitySchemes }) => securitySchemes)),
      },
    },
    "x-kindred": outline,
  };
}

function describeWithheld({ extensions }: ApiRuntime, kind: Kind): { description?: string } {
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
