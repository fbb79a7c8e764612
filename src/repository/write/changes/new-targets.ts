import { referencesOf } from "../../../model/graph/kind.ts";
import { type Draft, flattenDrafts } from "../../../model/input/draft.ts";
import type { ListEdit } from "../../../model/input/tree.ts";
import { decodeId, type Key } from "../../../model/storage/id.ts";
import { newTargetsOf, type WritingView } from "../../access/write-access.ts";
import type { RepositoryContext } from "../../context.ts";
import type { Change } from "../write-types.ts";
import { type EntityValues, refuseEarlyCopies } from "./copy-order.ts";
import { givenKeysOf } from "./given-ids.ts";

// A new target is an entity that a write both creates, under a given id, and refers to. It isn't there yet when the
// write is authorized, so references to it are left to the foreign keys, which are checked once all is stored.

/** All that one write gives. */
interface WriteInput {
  readonly drafts?: readonly Draft[];
  readonly updates?: readonly EntityValues[];
  readonly lists?: readonly ListEdit[];
}

/** The context with a view that knows the write's new targets, if it has any. */
export function withNewTargets(
  context: RepositoryContext,
  { drafts = [], updates = [], lists = [] }: WriteInput,
): RepositoryContext {
  const created = flattenDrafts([...drafts, ...lists.flatMap((list) => list.created)]);
  const given = givenKeysOf(created);
  if (given.length === 0) return context;
  const updated = [...updates, ...lists.flatMap(childUpdatesIn)];
  const links = [...created.flatMap((draft) => draft.links), ...lists.filter(({ relation }) => relation.link)];
  const named = new Set([
    ...[...created, ...updated].flatMap(referredKeys),
    ...links.flatMap(({ kept }) => kept.map(({ key }) => key)),
  ]);
  const newTargets = new Set(given.filter((key) => named.has(key)));
  if (newTargets.size === 0) return context;
  // Updates are stored before creations.
  refuseEarlyCopies(updated, newTargets);
  const view: WritingView = { ...context.view, newTargets };
  return { ...context, view };
}

function childUpdatesIn({ relation, kept }: ListEdit): EntityValues[] {
  return kept.flatMap(({ path, edit }) => (edit ? { kind: relation.target, path, values: edit.values } : []));
}

function referredKeys({ kind, values }: EntityValues): Key[] {
  return referencesOf(kind).flatMap(({ field, target }) => decodeId(target.prefix, values[field.name]) ?? []);
}

/** A link may be the child of a new target. The foreign key to a parent can't be deferred, so such a link is stored last. */
export function parentsFirst({ view }: RepositoryContext, changes: readonly Change[]): Change[] {
  const newTargets = newTargetsOf(view);
  const needsNewParent = ({ entities }: Change): boolean =>
    entities.some(({ parent }) => parent?.isStored && newTargets.has(parent.key));
  return [...changes.filter((change) => !needsNewParent(change)), ...changes.filter(needsNewParent)];
}
