import { isWrite } from "../../http/request/parse-request.ts";
import { isOpen, readsList, routesOf } from "../../http/routes/entity/route-table.ts";
import type { AnyRoute } from "../../http/routes/route.ts";
import type { ApiRuntime } from "../../http/runtime.ts";
import { offers } from "../../model/declare/options/operations.ts";
import { ancestorsOf, descendantsOf, isToMany, type Kind, type Relation } from "../../model/graph/kind.ts";
import { collectionName, scopeOf } from "../../model/graph/scopes.ts";
import { operationOf, parameterRef, type RouteDescription } from "../operation.ts";
import { pathParameter } from "../parameters.ts";
import type { DocumentPart } from "../schemas/json-schema.ts";
import { describeFinderExport, FILES } from "./files.ts";
import { describeFinder, READS, type RouteLocation } from "./reads.ts";
import { describeAction, WRITES, type WriteDescriptions } from "./writes.ts";

/** One operation, and where it goes in the document. */
export interface PathOperation {
  readonly path: string;
  readonly method: string;
  readonly operation: DocumentPart;
}

/** To describe a new route, add a row to one of these. A test fails until you do. */
export const DESCRIPTIONS: WriteDescriptions = { ...READS, ...WRITES, ...FILES };

/**
 * Every route, flat and below the whole line of ancestors; and the list below each single ancestor. Other nestings and
 * the singular spellings are served too, but their number grows exponentially.
 */
export function entityOperations(runtime: ApiRuntime, kind: Kind, base: string): PathOperation[] {
  const line = ancestorsOf(kind);
  const routes = routesOf(kind, runtime.extensions).filter((route) => offers(kind, route.uses));
  const lists = routes.filter((route) => keyOf(route) === "GET collection");
  const at = (ancestors: readonly Kind[], served: readonly AnyRoute[]): PathOperation[] =>
    served.flatMap((route) => pathOperationOf(runtime, { kind, ancestors, ...settingsOf(runtime) }, route, base));
  return [
    ...at([], routes),
    ...(line.length > 0 ? at(line, routes) : []),
    ...(line.length > 1 ? line.flatMap((ancestor) => at([ancestor], lists)) : []),
  ];
}

/** The lists of a kind's relations. They are shown with their members' routes, so they belong after all of those. */
export function relatedListOperations(runtime: ApiRuntime, kind: Kind, base: string): PathOperation[] {
  return [...kind.relations.values()].flatMap((relation) => relationOperations(runtime, kind, relation, base));
}

/** The lists of one entity's relation, unless a descendant or an action has that path. */
function relationOperations(runtime: ApiRuntime, holder: Kind, relation: Relation, base: string): PathOperation[] {
  const { name, target: kind } = relation;
  const isTaken =
    holder.lifecycle?.actions[name] || descendantsOf(holder).some((one) => [one.name, one.plural].includes(name));
  if (!isToMany(relation) || isTaken) return [];
  const location = { kind, ancestors: [holder], ...settingsOf(runtime) };
  return routesOf(kind, runtime.extensions)
    .filter((route) => readsList(route) && offers(kind, route.uses))
    .flatMap((route) => pathOperationOf(runtime, location, route, base, name));
}

function keyOf({ method, on, segment }: AnyRoute): string {
  return `${method} ${on}${segment ? `/${segment}` : ""}`;
}

function describe({ extensions }: ApiRuntime, location: RouteLocation, route: AnyRoute): RouteDescription | undefined {
  const { segment = "", uses } = route;
  const [name = "", isExport] = segment.split("/");
  const finder = route.on === "collection" && extensions.finders(location.kind).get(name);
  const action = uses === "act" && location.kind.lifecycle?.actions[segment];
  if (finder) return (isExport ? describeFinderExport : describeFinder)(location, name, finder);
  if (action) return describeAction(location, segment, action);
  return DESCRIPTIONS[keyOf(route)]?.(location, (way) => extensions.isOpen(location.kind, way));
}

function pathOperationOf(
  runtime: ApiRuntime,
  location: RouteLocation,
  route: AnyRoute,
  base: string,
  word = location.kind.plural,
): PathOperation[] {
  const described = describe(runtime, location, route);
  if (!described || !isOpen(location.kind, route, runtime.extensions)) return [];
  const { kind, ancestors } = location;
  const { domain } = ancestors[0] ?? kind;
  const isOne = route.on === "entity";
  const writes = isWrite(route);
  const ids = [
    ...ancestors.map((one) => idParameter(`${one.name}Id`, one)),
    ...(isOne ? [idParameter("id", kind)] : []),
  ];
  const segments = [
    ...[base, domain, ...ancestors.map(({ name, plural }) => `${plural}/{${name}Id}`), word],
    ...(isOne ? ["{id}"] : []),
    ...(route.segment ? [route.segment] : []),
  ];
  const withheld = runtime.extensions.isOpen(kind, "asOf") ? undefined : parameterRef("asOf").$ref;
  const parameters = (described.parameters ?? []).filter(({ $ref }) => !withheld || $ref !== withheld);
  const operation = operationOf(
    { ...described, parameters: [...ids, ...parameters] },
    {
      group: [domain, ...ancestors.map(({ plural }) => plural), word].join("."),
      tag: collectionName(kind),
      security: [{ tenant: [scopeOf(kind, writes ? "write" : "read")] }],
      problems: [
        ...TENANT_PROBLEMS,
        ...(ids.length > 0 ? [404] : []),
        ...(writes ? [409] : []),
        ...(writes && isOne ? [412] : []),
        413,
      ],
      idempotent: writes,
    },
  );
  return [{ path: segments.join("/"), method: route.method, operation }];
}

export const TENANT_PROBLEMS = [400, 401, 403, 429, 503];

function idParameter(name: string, { prefix }: Kind): DocumentPart {
  return pathParameter(name, `An id that starts with \`${prefix}_\`.`);
}

function settingsOf({ operatorSet, workbooks }: ApiRuntime): Omit<RouteLocation, "kind" | "ancestors"> {
  return { operatorSet, hasWorkbooks: workbooks !== undefined };
}
