import {
  bypasses,
  GUARDING_METHODS,
  type GuardingMethod,
  INDIRECT_WAYS,
  WAYS,
  type Way,
} from "../../model/bypasses.ts";
import { METHODS } from "../../model/declare/options/operations.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { Problem } from "../../model/problem.ts";

/** For each override, the ways that the application lets go round it. */
export type AllowedBypasses = Readonly<Partial<Record<GuardingMethod, "all" | readonly Way[]>>>;

interface Overriding {
  readonly finders?: object;
  readonly allowBypass?: AllowedBypasses;
  methods?(base: object, store: unknown): object;
}

/** Stands in for the store and for `base`'s methods, while `methods` is called only to learn the names that it gives. */
const INERT: () => unknown = new Proxy(() => {}, { get: () => INERT, apply: () => INERT });

/**
 * The ways that are withheld from clients, each with the override that it would bypass. Every extension decides for its
 * own overrides, so that one which wraps all entities can't open a way round another's rule.
 */
export function withheldWays(kind: Kind, extensions: readonly Overriding[]): Map<Way, GuardingMethod> {
  const withheld = new Map<Way, GuardingMethod>();
  const finders = extensions.flatMap((extension) => Object.keys(extension.finders ?? {}));
  const base = Object.fromEntries([...METHODS, ...finders, "under", "related"].map((name) => [name, INERT]));
  for (const { methods, allowBypass = {} } of extensions) {
    const own: Readonly<Record<string, unknown>> = { ...methods?.({ ...base }, INERT) };
    const isOverridden = (name: string): boolean => typeof own[name] === "function";
    const isDecided = (way: Way): boolean => (way === "finders" ? finders.every(isOverridden) : isOverridden(way));
    for (const method of GUARDING_METHODS.filter(isOverridden)) {
      const allowed = allowBypass[method] ?? [];
      const undecided = allowed === "all" ? [] : WAYS.filter((way) => !isDecided(way) && !allowed.includes(way));
      for (const way of undecided) if (bypasses(way, method, kind.deletion)) withheld.set(way, method);
    }
    Object.assign(base, own);
  }
  return withheld;
}

/** A method's route is gone, as if the entity didn't offer it. Any other way is a part of a route that remains. */
export function bypassProblem({ plural }: Kind, way: Way, overridden: GuardingMethod): Problem {
  const indirect: string | undefined = INDIRECT_WAYS[way as keyof typeof INDIRECT_WAYS];
  const allowing = `add allowBypass: { ${overridden}: ["${way}"] }`;
  const fix = indirect ? allowing : `override "${way}" too, or ${allowing}`;
  return new Problem(
    indirect && way !== "finders" ? "forbidden" : "method_not_allowed",
    `${indirect ?? `"${way}"`} is withheld for ${plural}, because it would bypass the application's override of ` +
      `"${overridden}". To offer it, ${fix} in the same extend().`,
  );
}
