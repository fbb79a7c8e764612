import type { Kind } from "../../model/graph/kind.ts";
import { notFound } from "../../model/problem.ts";
import { singleIdOf } from "../../model/rules/single/single.ts";
import { prefixOf } from "../../model/storage/id.ts";
import type { AnyRepository } from "../repository.ts";

/** The methods whose first argument is an id, and which a single kind has. */
const BOUND_METHODS = ["history", "replace", "update", "increment", "act", "related"] as const;

type Method = (...args: unknown[]) => unknown;

/**
 * Lets a single kind's methods go without the id, and adds `get`. Routes, and code that is written for every kind, still
 * give the id. The repository may be one that defers its calls.
 */
export function bindSingle(kind: Kind, repository: AnyRepository): AnyRepository {
  const id = singleIdOf(kind);
  if (!id) return repository;
  const bind =
    (method: Method): Method =>
    (...args) =>
      prefixOf(args[0]) === kind.prefix ? method(...args) : method(id, ...args);
  const bindAll = (methods: Readonly<Record<string, Method>>): Record<string, Method> =>
    Object.fromEntries(Object.entries(methods).map(([name, method]) => [name, bind(method)]));
  const bound = {
    // An access rule may keep the entity from the caller.
    get: async (options: unknown) =>
      (await repository.findById(id, options)) ?? Promise.reject(notFound(kind.name, id)),
    ...repository,
    ...Object.fromEntries(BOUND_METHODS.map((name) => [name, bind(repository[name] as Method)])),
    commands: bindAll(repository.commands),
    queries: bindAll(repository.queries),
  };
  return new Proxy(bound, { get: (own, name) => Reflect.get(name in own ? own : repository, name) });
}
