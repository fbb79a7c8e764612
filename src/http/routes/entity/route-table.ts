import { type Way, wayOf } from "../../../model/bypasses.ts";
import { LIST_METHODS, offers } from "../../../model/declare/options/operations.ts";
import type { Kind } from "../../../model/graph/kind.ts";
import type { Extensions } from "../../../repository/extensions/extensions.ts";
import type { Resource } from "../../request/resource.ts";
import { methodNotAllowed } from "../../response/problem-response.ts";
import type { AnyRoute } from "../route.ts";
import { AGGREGATE_ROUTE } from "./aggregate.ts";
import { EXPORT_ROUTE, finderExportRoute } from "./export.ts";
import { IMPORT_ROUTE } from "./import.ts";
import { READ_ROUTES } from "./reads.ts";
import { finderRoute, SEARCH_ROUTES } from "./search.ts";
import { actionRoute, WRITE_ROUTES } from "./writes.ts";

/** The routes that are generated for every entity. */
export const ROUTES: readonly AnyRoute[] = [
  ...READ_ROUTES,
  ...SEARCH_ROUTES,
  AGGREGATE_ROUTE,
  ...WRITE_ROUTES,
  IMPORT_ROUTE,
  EXPORT_ROUTE,
];

/** A kind's routes: `ROUTES`, and those of its finders and actions. Some may be for methods that it doesn't offer. */
export function routesOf(kind: Kind, extensions: Extensions): AnyRoute[] {
  return [
    ...ROUTES,
    ...[...extensions.finders(kind)].flatMap(([name, finder]) => [
      finderRoute(name, finder),
      finderExportRoute(name, finder),
    ]),
    ...Object.keys(kind.lifecycle?.actions ?? {}).map(actionRoute),
  ];
}

/** Whether a relation's list has the route too. A finder's `uses` is `query`. */
export function readsList({ on, uses }: AnyRoute): boolean {
  return on === "collection" && (uses === "query" || LIST_METHODS.some((method) => method === uses));
}

/** The routes of a resource, for any HTTP method. */
export function routesAt({ kind, id, segment, holder }: Resource, extensions: Extensions): AnyRoute[] {
  const on = id === undefined ? "collection" : "entity";
  const isHere = (route: AnyRoute): boolean =>
    route.on === on && (route.segment ?? "") === segment && (!holder || readsList(route));
  // No finder or action may be named like a generated route, so most requests need not build theirs.
  const generated = ROUTES.filter(isHere);
  return generated.length > 0 ? generated : routesOf(kind, extensions).filter(isHere);
}

export function chooseRoute(resource: Resource, method: string, extensions: Extensions): AnyRoute {
  const wanted = method === "HEAD" ? "GET" : method;
  const asksForBlank = wanted === "GET" && resource.singular && resource.id === undefined && resource.segment === "";
  const place = asksForBlank ? { ...resource, segment: "new" } : resource;
  // A route that an override withholds is chosen too. Its call is refused, with a message that names the override.
  const route = offeredAt(place, extensions).find((candidate) => candidate.method === wanted);
  if (!route)
    throw methodNotAllowed(
      method,
      openAt(place, extensions).map((candidate) => candidate.method),
    );
  return route;
}

/** The routes whose body or parameters choose among several methods, by the one that they `use`. */
const WAYS_OF_ROUTE: Readonly<Record<string, readonly Way[]>> = {
  create: ["create", "createMany", "upsert", "upsertMany"],
  createMany: ["createMany", "upsertMany"],
  delete: ["delete", "purge"],
  query: ["finders"],
};

/** Whether overrides leave clients any use of the route. */
export function isOpen(kind: Kind, { uses }: AnyRoute, extensions: Extensions): boolean {
  return (WAYS_OF_ROUTE[uses] ?? [wayOf(uses)]).some((way) => extensions.isOpen(kind, way));
}

export function openAt(resource: Resource, extensions: Extensions): AnyRoute[] {
  return offeredAt(resource, extensions).filter((route) => isOpen(resource.kind, route, extensions));
}

function offeredAt(resource: Resource, extensions: Extensions): AnyRoute[] {
  return routesAt(resource, extensions).filter((route) => offers(resource.kind, route.uses));
}
