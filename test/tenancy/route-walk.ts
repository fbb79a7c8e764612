import { expect } from "vitest";
import { RUNTIMES } from "../../src/api/runtimes.ts";
import api from "../../src/app/worker.ts";
import { storedRows, unusedId } from "../http/outcomes.ts";
import { newTenant } from "../support/client.ts";
import { createFamily, ENDPOINT_PROBES, KINDS, MARK, nameOfRoute, PROBES, pluralOf } from "./probes.ts";

export const { routes: ROUTE_TABLE, model: MODEL } = RUNTIMES.get(api);
const REACH_ENTITIES = ["find", "changes", "mySearch", "batch", "listActors"];

const PLACES = Object.entries(KINDS).flatMap(([kind, { ancestors }]) =>
  subsetsOf(ancestors).flatMap((above) => ["s", ""].map((ending) => ({ kind, above, ending }))),
);

/** Each route by its name, with the places where it is served. */
export const WALKS = [...generatedRoutes(), ...endpoints()].map((route) => [route.name, route]);

function generatedRoutes() {
  const served = MODEL.kinds.flatMap((kind) =>
    ROUTE_TABLE.of(kind).map((route) => ({ ...route, segment: route.path, kind: kind.name })),
  );
  return [...Map.groupBy(served, nameOfRoute)].map(([name, routes]) => ({
    ...routes[0],
    name,
    probes: PROBES[name],
    places: PLACES.filter((place) => routes.some(({ kind }) => kind === place.kind)),
  }));
}

function endpoints() {
  const places = PLACES.filter(({ kind, above, ending }) => ending && above.length === KINDS[kind].ancestors.length);
  return ROUTE_TABLE.on("api")
    .filter(({ name, path }) => REACH_ENTITIES.includes(name) || path.includes("/shares"))
    .map(({ method, path }) => {
      const name = `${method} /${path}`;
      return { name, method, path, on: "entity", probes: ENDPOINT_PROBES[name], places };
    });
}

/**
 * Acme calls a route at every kind, nesting and spelling, with each mix of its own ids and Globex's. Globex's must be
 * answered just as ids that never existed are, no answer may show anything of Globex's, and none of its rows may change.
 */
export async function walkRoute(stack, route) {
  const [acme, globex] = [await newTenant(stack, "acme"), await newTenant(stack, "globex")];
  let [own, theirs] = await Promise.all([createFamily(acme, "Acme", route), createFamily(globex, MARK, route)]);
  const unused = Object.fromEntries(Object.entries(theirs).map(([kind, id]) => [kind, unusedId(id.split("_")[0])]));
  let before = await storedRows(stack.ownerUrl, globex);
  const send = ({ path, body, headers }) => acme.send(route.method, path, body, headers);
  const calls = [route.probes].flat().flatMap((probe) => route.places.map((place) => ({ route, probe, place })));

  for (const call of calls) {
    const request = requestOf(call, own);
    if (!request) continue;
    if (request.first?.length) {
      expect(await storedRows(stack.ownerUrl, globex)).toEqual(before);
      theirs = await createFamily(globex, MARK, route);
      await Promise.all([prepare(acme, request), prepare(globex, requestOf(call, theirs))]);
      before = await storedRows(stack.ownerUrl, globex);
    }
    const named = Object.keys(own).filter((kind) => JSON.stringify([request.path, request.body]).includes(own[kind]));
    for (const swapped of subsetsOf(named).slice(1)) {
      const using = (ids) => ({ ...own, ...Object.fromEntries(swapped.map((kind) => [kind, ids[kind]])) });
      const label = `${route.method} ${request.path} with Globex's ${swapped.join(" and ")}`;
      const [foreign, missing] = await Promise.all([theirs, unused].map((ids) => send(requestOf(call, using(ids)))));
      expect(withoutIds(foreign), label).toEqual(withoutIds(missing));
      if (swapped.some((kind) => request.path.split("?")[0].includes(own[kind]))) {
        expect(foreign.status, label).toBe(404);
      }
    }

    // With Acme's own ids the same request works, so it was the ids that were refused above.
    const { status, text } = await send(request);
    expect(status, `${route.method} ${request.path}: ${text}`).toBeLessThan(300);
    for (const secret of [MARK, globex.id, ...Object.values(theirs)]) expect(text).not.toContain(secret);
    if (route.method !== "GET" && route.segment !== "search") own = await createFamily(acme, "Acme", route);
  }
  expect(await storedRows(stack.ownerUrl, globex)).toEqual(before);
}

export async function prepare(tenant, { first, entityPath }) {
  for (const [method, ending] of first) {
    const { status, text } = await tenant.send(method, `${entityPath}${ending}`);
    expect(status, text).toBeLessThan(300);
  }
}

export function requestOf({ route, probe, place: { kind, above, ending } }, ids) {
  const { domain, ancestors, fields } = KINDS[kind];
  const spelled = (name) => (ending ? pluralOf(name) : name);
  const nesting = above.flatMap((ancestor) => [spelled(ancestor), ids[ancestor]]);
  const collection = `/${[domain, ...nesting, spelled(kind)].join("/")}`;
  const entityPath = `${collection}/${ids[kind]}`;
  const given = { kind, fields: fields("Acme", ids), id: ids[kind], parentId: ids[ancestors.at(-1)], path: entityPath };
  const request = probe({ ...given, share: ids.share });
  if (!request) return undefined;
  const { path = `${route.on === "entity" ? entityPath : collection}${route.segment ? `/${route.segment}` : ""}` } =
    request;
  // GET of a bare singular is `/new`, which takes none of a list's parameters.
  const isBlank = ending === "" && route.name === "GET collection";
  return {
    ...request,
    entityPath,
    path: request.query && !isBlank ? `${path}?${new URLSearchParams(request.query)}` : path,
  };
}

/** The empty one comes first. */
function subsetsOf(members) {
  return Array.from({ length: 2 ** members.length }, (_, bits) => members.filter((_member, at) => bits & (1 << at)));
}

function withoutIds({ status, text, headers }) {
  return { status, text: text.replace(headers.get("x-request-id"), "").replace(/_[0-9A-Z]{13}\b/g, "_") };
}
