import { sql } from "drizzle-orm";
import type { Assertion } from "../db/statement.ts";
import { ancestorsOf, type EntityKey, entityKeyOf, entityNotFound } from "../model/graph/kind.ts";
import { notFound } from "../model/problem.ts";
import { matchOne } from "../query/conditions/match-by-key.ts";
import type { Deleted } from "../query/plan.ts";
import { selectMatches } from "../query/sql/select.ts";
import type { RepositoryContext } from "./context.ts";

/** Narrows a context to the descendants of `ids`, which may be given in any order and skip levels. */
export function narrowToAncestors(context: RepositoryContext, ids: readonly unknown[]): RepositoryContext {
  const lineage = ancestorsOf(context.kind);
  const added = ids.map((id) => {
    const kind = context.model.kindOfId(id);
    if (!kind || !lineage.includes(kind)) throw notFound(context.kind.parent?.name ?? "parent", id);
    return entityKeyOf(kind, id);
  });
  const byKind = new Map(context.ancestors.map((ancestor) => [ancestor.kind, ancestor]));
  for (const ancestor of added) {
    if ((byKind.get(ancestor.kind) ?? ancestor).key !== ancestor.key) throw entityNotFound(ancestor);
    byKind.set(ancestor.kind, ancestor);
  }
  const ancestors = lineage.flatMap((kind) => byKind.get(kind) ?? []);
  return { ...context, ancestors };
}

/** The direct parent, if the context names it. */
export function namedParent({ kind, ancestors }: RepositoryContext): EntityKey | undefined {
  return ancestors.find((ancestor) => ancestor.kind === kind.parent);
}

/** Asserts that the nearest ancestor is live and descends from the others, so that a wrong path is 404, not empty. */
export function assertAncestors({ ancestors, view }: RepositoryContext, deleted?: Deleted): Assertion[] {
  const nearest = ancestors.at(-1);
  if (!nearest) return [];
  const found = selectMatches(view, { ...matchOne(nearest, ancestors.slice(0, -1)), deleted: deleted && "include" });
  return [{ offenders: sql`select where not exists (${found})`, refuse: () => entityNotFound(nearest) }];
}
