import type { PostgresError } from "../../../db/errors/postgres-error.ts";
import type { Values } from "../../../model/graph/field.ts";
import type { EntityKey, Relation } from "../../../model/graph/kind.ts";
import { holderKindOf } from "../../../model/graph/kind.ts";
import { type ListEdit, parseTree, type TreeOptions } from "../../../model/input/tree.ts";
import { problemAt } from "../../../model/problem.ts";
import { constraintName } from "../../../model/storage/sql-names.ts";
import { refusalInList } from "../../access/write-access.ts";
import { contextFor, type RepositoryContext } from "../../context.ts";
import { type Creation, createEntities, needsOfDrafts, requireRightToCreate } from "../changes/create.ts";
import { parentsFirst, withNewTargets } from "../changes/new-targets.ts";
import { update } from "../changes/update.ts";
import type { Target } from "../target.ts";
import { type Change, mapAnswer, type Needs, needsOfAll, partialChange, type Write } from "../write-types.ts";
import { addLinks, needsOfLinks } from "./add-links.ts";
import { arrangeLists } from "./arrange-lists.ts";
import { assertNoneLeftOut, assertOwnChildren, byRelation } from "./list-rows.ts";
import { type ListsInAnswer, readLists } from "./read-lists.ts";
import { needsOfRemoval, planRemoval, removeMembers } from "./remove-members.ts";
import { assertListsUnchanged, expectedTags } from "./unchanged.ts";
import { needsStoredChildren, updateChildren } from "./update-children.ts";

/** Updates one entity, and the lists that its input gives. */
export function updateTree(
  outer: RepositoryContext,
  given: Target,
  input: unknown,
  options: TreeOptions,
): Write<Values> {
  const top = given.one as EntityKey;
  const tags = options.ifUnchanged === undefined ? undefined : expectedTags(top, options.ifUnchanged);
  const versions = tags?.map(({ version }) => version).filter((version) => given.versions?.includes(version) ?? true);
  const target = { ...given, versions: versions ?? given.versions };
  const { edit, lists } = parseTree(top, input, options);
  const context = withNewTargets(outer, { updates: [{ kind: top.kind, path: "", values: edit.values }], lists });
  const own = mapAnswer(update(context, target, edit, "rows"), ({ rows }) => rows[0] as Values);
  if (lists.length === 0) return own;

  const editing = editLists(context, lists);
  const unchanged = assertListsUnchanged(context.view, top, tags ?? [], lists);
  return {
    ...own,
    ...needsOfAll([own, editing]),
    locksItself: false,
    begin: async (queue) => {
      const attempt = await own.begin(queue);
      const { changes, listsOf } = editing.begin();
      return {
        changes: [...attempt.changes, partialChange({ authorize: () => unchanged }), ...parentsFirst(context, changes)],
        answer: () => Object.assign(attempt.answer(), listsOf(top.key)),
      };
    },
    isRace: (postgresError) => isLinkedMeanwhile(lists, postgresError),
  };
}

/** A link with no parent can be made from either end, and each locks only its own group. */
function isLinkedMeanwhile(lists: readonly ListEdit[], { constraint }: PostgresError): boolean {
  return lists.some(({ relation: { link } }) =>
    link?.kind.unique.some(
      (names) => constraintName(link.kind.prefix, "unique", ...names) === constraint && !link.kind.parent,
    ),
  );
}

export interface ListEditing extends Needs {
  begin(): { readonly changes: readonly Change[] } & Pick<ListsInAnswer, "listsOf">;
}

/** Removals are stored first and creations last, so that each can take a unique value which the one before gave up. */
export function editLists(context: RepositoryContext, lists: readonly ListEdit[]): ListEditing {
  const parts = byRelation(lists).map(([relation, members]) => planRelation(context, relation, members));
  const removals = byRelation(lists).flatMap(([relation, members]) => planRemoval(context, relation, members) ?? []);
  return {
    ...needsOfAll([...parts, ...removals.map(needsOfRemoval)]),
    begin: () => {
      const creations = parts.map((part) => part.create());
      const { change, listsOf } = readLists(
        context,
        lists,
        creations.flatMap(({ tops }) => tops),
      );
      const changes = [
        ...parts.map(({ authorize }) => partialChange({ authorize })),
        ...removals.map(removeMembers),
        ...parts.flatMap((part) => part.update()),
        ...creations.flatMap((creation) => creation.changes),
        ...byRelation(lists).flatMap(([relation, members], at) =>
          arrangeLists(context.view, relation, members, creations[at]?.tops ?? []),
        ),
        { ...change, holders: lists.map(({ relation, holder }) => ({ kind: holderKindOf(relation), key: holder })) },
      ];
      return { changes, listsOf };
    },
  };
}

/** What the lists of one relation do, but for what they remove. */
interface RelationEditing extends Needs, Pick<Change, "authorize"> {
  update(): Change[];
  create(): Creation;
}

function planRelation(outer: RepositoryContext, relation: Relation, lists: readonly ListEdit[]): RelationEditing {
  const { view } = outer;
  // The answer shows the list.
  view.require(relation.target, "list");
  if (!relation.link) return planChildren(contextFor(outer, relation.target.entity), relation, lists);
  return {
    ...needsOfLinks(outer, relation, lists),
    authorize: () => assertNoneLeftOut(view, relation, lists),
    update: () => [],
    create: () => ({ tops: [], changes: [addLinks(outer, relation, lists)] }),
  };
}

function planChildren(context: RepositoryContext, relation: Relation, lists: readonly ListEdit[]): RelationEditing {
  const { kind, view } = context;
  const edits = lists.flatMap(({ kept }) => kept).flatMap(({ edit, ...member }) => (edit ? { ...member, edit } : []));
  const drafts = lists.flatMap(({ created }) => created);
  const refusal = drafts[0] && refusalInList(view, relation, "create");
  if (refusal) throw problemAt(drafts[0]?.path ?? "", refusal);
  requireRightToCreate(context, drafts);
  return {
    ...needsOfAll([
      { isInteractive: needsStoredChildren(context, edits), answeredKinds: [kind] },
      needsOfDrafts(context, drafts),
    ]),
    authorize: () => [...assertOwnChildren(view, relation, lists), ...assertNoneLeftOut(view, relation, lists)],
    update: () => (edits.length > 0 ? [updateChildren(context, relation, edits)] : []),
    create: () => (drafts.length > 0 ? createEntities(context, drafts) : { tops: [], changes: [] }),
  };
}
