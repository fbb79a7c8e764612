import { sql } from "drizzle-orm";
import type { Assertion } from "../db/statement.ts";
import { asStored } from "../model/graph/as-stored.ts";
import { ancestorsOf, type EntityKey, entityKeyOf, entityNotFound, isToMany } from "../model/graph/kind.ts";
import { invalidQuery, notFound } from "../model/problem.ts";
import { unknownNameMessage } from "../model/unknown-name.ts";
import { matchOne } from "../query/conditions/match-by-key.ts";
import type { Deleted, Match } from "../query/plan.ts";
import { selectMatches } from "../query/sql/select.ts";
import { isSeenOtherwise, outOfReach } from "./access/alternatives/choose.ts";
import { focusOnReaders } from "./access/alternatives/combined-view.ts";
import { kindForCode } from "./access/shown-names.ts";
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

/** Turns the context of one kind into that of the members of one entity's relation. */
export function narrowToRelation(context: RepositoryContext, id: unknown, name: unknown): RepositoryContext {
  const { kind, ancestors } = context;
  const toMany = [...kindForCode(context.view, kind).relations.values()].filter(isToMany).map(asStored);
  const relation = toMany.find((one) => one.name === name);
  if (!relation)
    throw invalidQuery(
      "",
      unknownNameMessage(
        "relation to many",
        String(name),
        toMany.map((one) => one.name),
      ),
    );
  return {
    ...context,
    kind: relation.target,
    ancestors: [],
    holder: { ...entityKeyOf(kind, id), ancestors, relation },
  };
}

/**
 * Asserts that the nearest ancestor is live and descends from the others, so that a wrong path is 404, not empty.
 * Likewise for the holder of a relation.
 */
export function assertAncestors({ ancestors, holder, view }: RepositoryContext, deleted?: Deleted): Assertion[] {
  const nearest = ancestors.at(-1);
  return [holder, nearest && { ...nearest, ancestors: ancestors.slice(0, -1) }].flatMap((named): Assertion | [] => {
    if (!named) return [];
    const match: Match = { ...matchOne(named, named.ancestors), deleted: deleted && "include" };
    const found = selectMatches(named === holder ? focusOnReaders(view, named.kind) : view, match);
    const isSeen = isSeenOtherwise(view, match);
    if (isSeen)
      return {
        offenders: sql`select ${isSeen} as is_seen where not exists (${found})`,
        refuse: (row) => (row.is_seen === "t" ? outOfReach(named) : entityNotFound(named)),
      };
    return { offenders: sql`select where not exists (${found})`, refuse: () => entityNotFound(named) };
  });
}
