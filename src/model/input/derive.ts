import type { Derivation } from "../declare/declaration.ts";
import type { Values } from "../graph/field.ts";
import { isComputed } from "../graph/field.ts";
import { fieldOf, type Kind } from "../graph/kind.ts";
import { joinPath } from "../problem.ts";
import type { IssueCollector } from "./issue-collector.ts";
import { valueSchema } from "./schemas.ts";

type NamedDerivation = readonly [name: string, derivation: Derivation];

export function derivedOnInsert(kind: Kind): NamedDerivation[] {
  return Object.entries(kind.derive).filter(([, { on }]) => on !== "update");
}

/** The derivations with a source among `changed`. One with no sources is computed on every update. */
export function derivedOnUpdate(kind: Kind, changed: readonly string[]): NamedDerivation[] {
  return Object.entries(kind.derive).filter(
    ([, { on, from }]) => on !== "insert" && (from.length === 0 || from.some((name) => changed.includes(name))),
  );
}

/** `known` must hold every source. */
export function derive(
  kind: Kind,
  derivations: readonly NamedDerivation[],
  known: Values,
  path: string,
  issues: IssueCollector,
): Values {
  const derived = derivations.map(([name, { from, value }]) => {
    const sources = Object.fromEntries(from.map((source) => [source, known[source]]));
    return [name, issues.parse(valueSchema(fieldOf(kind, name)), value(sources), joinPath(path, name))];
  });
  return Object.fromEntries(derived);
}

/** The names among `values` whose value Postgres computes, and that a derivation needs to know. */
export function computedSources(derivations: readonly NamedDerivation[], values: Values): string[] {
  return [...new Set(derivations.flatMap(([, { from }]) => from))].filter((name) => isComputed(values[name]));
}
