import { ProblemError } from "./transport/problem-error.ts";

/** Stands for the id of a single kind's entity, whose path has none. */
const SINGLE = Symbol("single");

const isObject = (given: unknown): boolean => typeof given === "object" && given !== null;
const startsWithObject = ([first]: readonly unknown[]): boolean => isObject(first);

/** The client doesn't know which kinds are single. These tell from a method's arguments that they have no id. */
const LACKS_ID: Readonly<Record<string, (args: readonly unknown[]) => boolean>> = {
  replace: startsWithObject,
  update: startsWithObject,
  increment: startsWithObject,
  history: (args) => args.length === 0 || startsWithObject(args),
  act: ([, second]) => typeof second !== "string",
  related: (args) => args.length === 1,
};

function withOptionalIds(methods: object): object {
  const entries = Object.entries(methods).map(([name, method]) => {
    const lacksId = LACKS_ID[name];
    return [name, lacksId ? (...args: unknown[]) => method(...(lacksId(args) ? [SINGLE] : []), ...args) : method];
  });
  return Object.fromEntries(entries);
}

/** An id, or in a batch the stand-in for one. Other text, such as "" or "search", would name another route. */
export function idSegment(id: unknown): string {
  if (id === SINGLE) return "";
  if (typeof id === "string" && /^([a-z0-9]+_[a-z0-9]+|\$\d+)$/i.test(id)) return `/${id}`;
  throw new ProblemError({ code: "not_found", status: 404, detail: `"${String(id)}" is not an id.` });
}

/** An object whose members are made from their names, since at run time the client knows nothing of the model. */
export function proxyByName(known: object, make: (name: string) => unknown): unknown {
  return new Proxy(known, {
    get: (target, name) => {
      // A function has `arguments`, which may also be the name of a collection.
      if (name in target && name !== "arguments") return Reflect.get(target, name);
      // With these, it would pass for a promise, or for something that can be serialized.
      return typeof name === "symbol" || name === "then" || name === "toJSON" ? undefined : make(name);
    },
  });
}

/** `root.domain.plural`, with `under` and `related`. An ancestor's id says its kind, so the path needs no word for it. */
export function collections(
  root: object,
  besideDomains: object,
  methodsAt: (path: string) => object,
  other: (path: string, name: string) => unknown,
): unknown {
  const collection = (above: string, plural: string): unknown => {
    const path = `${above}/${plural}`;
    const under = (...ids: unknown[]): unknown => collection(`${above}${ids.map(idSegment).join("")}`, plural);
    const related = (id: unknown, name: string): unknown =>
      collection(`${path}${idSegment(id)}`, encodeURIComponent(name));
    return proxyByName(withOptionalIds({ ...methodsAt(path), under, related }), (name) => other(path, name));
  };
  // A domain may have the name of one of these, and then has its collections beside their methods.
  const known = new Map<string, object>(Object.entries(besideDomains));
  return proxyByName(root, (domain) =>
    proxyByName(known.get(domain) ?? {}, (plural) => collection(`/${domain}`, plural)),
  );
}
