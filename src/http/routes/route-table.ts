import { LIST_METHODS } from "../../model/declare/options/operations.ts";
import type { Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { prefixOf } from "../../model/storage/id.ts";
import { type Resource, resolveResource } from "../request/resource.ts";
import type { Route } from "./route.ts";

/** Where a path leads. */
export interface Destination {
  /** For any HTTP method. There is at least one. */
  readonly routes: readonly Route[];
  /** Set at an entity or a collection. */
  readonly resource?: Resource;
  readonly params?: Readonly<Record<string, string>>;
}

/** All the routes of one API. */
export class RouteTable {
  readonly #fixed: Record<Route["on"], Route[]> = {
    entity: [],
    collection: [],
    domain: [],
    api: [],
    admin: [],
    root: [],
  };
  readonly #declaredOn: (subject: Kind | string) => Route[];

  /** `declaredOn` gives the routes that the application has declared on a kind, or on a domain. */
  constructor(declaredOn: (subject: Kind | string) => Route[]) {
    this.#declaredOn = declaredOn;
  }

  /** A route on `entity` or `collection` is added to every kind, and one on `domain` to every domain. */
  add(routes: readonly Route[]): void {
    for (const route of routes) this.#fixed[route.on].push(route);
  }

  on(place: "api" | "admin" | "root"): readonly Route[] {
    return this.#fixed[place];
  }

  /** The routes of a kind, or of the domain of this name. Some may use methods that the kind doesn't offer. */
  of(subject: Kind | string): Route[] {
    const { entity, collection, domain } = this.#fixed;
    const fixed =
      typeof subject === "string" ? domain : [...collection, ...entity].filter((route) => isOf(subject, route));
    return [...fixed, ...this.#declaredOn(subject)];
  }

  /** `segments` follow `/api/{version}`. */
  find(model: Model, segments: readonly string[]): Destination | undefined {
    const routes = this.#fixed.api.filter(({ path = "" }) => fits(path, segments));
    const words = routes[0]?.path?.split("/");
    if (!words) return this.findInDomains(model, segments);
    const params = words.flatMap((word, at) => (word.startsWith("{") ? [[word.slice(1, -1), segments[at]]] : []));
    return { routes, params: Object.fromEntries(params) };
  }

  findInDomains(model: Model, segments: readonly string[]): Destination | undefined {
    const resource = resolveResource(model, segments);
    const [domain = "", ...rest] = segments;
    const routes = resource ? this.at(resource) : this.of(domain).filter(({ path }) => path === rest.join("/"));
    return routes.length === 0 ? undefined : { routes, ...(resource && { resource }) };
  }

  at({ kind, id, segment, holder }: Resource): Route[] {
    const on = id === undefined ? "collection" : "entity";
    const isHere = (route: Route): boolean =>
      route.on === on && (route.path ?? "") === segment && isOf(kind, route) && (!holder || readsList(route));
    // Nothing that is declared may be named like a generated route, so most requests need not build those records.
    const generated = this.#fixed[on].filter(isHere);
    return generated.length > 0 ? generated : this.#declaredOn(kind).filter(isHere);
  }
}

/** The path with no id in it, as logs and messages name it. */
export function patternOf({ routes: [route] }: Destination, segments: readonly string[]): string {
  return route?.on === "api" ? `${route.path}` : segments.map((word) => (prefixOf(word) ? "{id}" : word)).join("/");
}

function isOf({ prefix }: Kind, { only = prefix }: Route): boolean {
  return only === prefix;
}

function fits(path: string, segments: readonly string[]): boolean {
  if (!path.startsWith(segments[0] ?? "")) return false;
  const words = path.split("/");
  return words.length === segments.length && words.every((word, at) => word.startsWith("{") || word === segments[at]);
}

/** Whether a relation's list has the route too. A finder's `uses` is `query`. */
function readsList({ uses }: Route): boolean {
  return uses === "query" || LIST_METHODS.some((method) => method === uses);
}
