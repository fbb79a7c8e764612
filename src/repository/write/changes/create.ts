import { type SQL, sql } from "drizzle-orm";
import type { Assertion } from "../../../db/statement.ts";
import { isAnonymous } from "../../../model/caller.ts";
import { offers } from "../../../model/declare/options/operations.ts";
import type { Values } from "../../../model/graph/field.ts";
import { fieldOf } from "../../../model/graph/kind.ts";
import { type Draft, flattenDrafts } from "../../../model/input/draft.ts";
import { invalidBody, joinPath, problemOf } from "../../../model/problem.ts";
import type { Key } from "../../../model/storage/id.ts";
import { newKey } from "../../../model/storage/new-key.ts";
import { matchKeys } from "../../../query/conditions/match-by-key.ts";
import type { Match } from "../../../query/plan.ts";
import { matchSql } from "../../../query/sql/condition.ts";
import { sourceFor, table } from "../../../query/sql/table-source.ts";
import { assertWithinReach } from "../../access/alternatives/choose.ts";
import { requireUnlocked } from "../../access/field-rights.ts";
import { refuseBypass, trustedView } from "../../access/view.ts";
import {
  assertKeysFound,
  assertReferencesVisible,
  hasRowCondition,
  resultNotVisible,
} from "../../access/write-access.ts";
import { assertAncestors, namedParent } from "../../ancestors.ts";
import type { RepositoryContext } from "../../context.ts";
import { presentEntity } from "../../extensions/run-hooks.ts";
import { explainValues } from "../errors/choose-problem.ts";
import { addLinks, needsOfLinks } from "../lists/add-links.ts";
import { byRelation } from "../lists/list-rows.ts";
import { readLists } from "../lists/read-lists.ts";
import { freezesDescendantsRules, frozenByAncestorRules } from "../rules/lifecycle-rules.ts";
import { assertRules, atPath } from "../rules/rule.ts";
import { type Change, type ChangedEntity, type Needs, needsOfAll, type Write } from "../write-types.ts";
import { assertIdsFree, explainTakenId } from "./given-ids.ts";
import { hasComputedSource, insertion } from "./insertion.ts";
import { withNewTargets } from "./new-targets.ts";

export interface Creation {
  readonly changes: readonly Change[];
  /** The entities of the top level, in the order of the drafts. */
  readonly tops: readonly ChangedEntity[];
}

export function create(outer: RepositoryContext, drafts: readonly Draft[]): Write<Values[]> {
  requireRightToCreate(outer, drafts);
  const context = withNewTargets(outer, { drafts });
  const reserved = context.reserved?.shift();
  return {
    context,
    ...needsOfAll([{ locks: parentsOf(context, drafts) }, needsOfDrafts(context, drafts)]),
    begin: () => {
      const { changes, tops } = createEntities(context, drafts, { firstKey: reserved });
      return { changes, answer: () => tops.map((top) => (context.isAnswerUnused ? {} : presentEntity(context, top))) };
    },
    explain: explainValues,
  };
}

/** All but the locks on their parents. */
export function needsOfDrafts(context: RepositoryContext, drafts: readonly Draft[]): Needs {
  const all = flattenDrafts(drafts);
  const kinds = [...new Set(all.map(({ kind }) => kind))];
  const isInteractive =
    kinds.some((kind) => context.extensions.hasHooks(kind, "Create")) || all.some(hasComputedSource);
  const links = byRelation(all.flatMap((draft) => draft.links));
  return needsOfAll([
    { isInteractive, answeredKinds: kinds },
    ...links.map(([relation, lists]) => needsOfLinks(context, relation, lists)),
  ]);
}

/** What can be refused without the database, and so before any hook. */
export function requireRightToCreate(context: RepositoryContext, drafts: readonly Draft[]): void {
  const { kind, view, caller } = context;
  for (const draft of flattenDrafts(drafts)) requireRights(context, draft);
  // A new root is a new group. A hook has the same caller, but a view with no row condition.
  if (!kind.parent && drafts.length > 0 && caller.group !== undefined && hasRowCondition(view, kind))
    throw resultNotVisible();
}

function requireRights({ view, caller, kind: own }: RepositoryContext, draft: Draft): void {
  const { kind, path, values, links } = draft;
  // The repository withholds its own kind's methods, which an extension may still call.
  if (kind !== own && !offers(kind, "create")) throw invalidBody(path, `No ${kind.name} can be created.`);
  view.require(kind, "create");
  if (kind !== own) refuseBypass(view, kind, "nestedCreate");
  requireUnlocked(view, draft);
  // The refusal of a taken id would tell anyone which entities exist. A hook's view has no role.
  if (draft.key !== undefined && view.role && isAnonymous(caller))
    throw problemOf("forbidden", [{ path: joinPath(path, "id"), message: "Giving an id needs a credential." }]);
  for (const { relation } of links) view.require(relation.target, "list");
  if (view.allows(kind, "createInAnyState")) return;
  const right = view.role ? 'a role that can "createInAnyState"' : "the admin scope";
  const refuse = (name: string, message: string): Error =>
    problemOf("forbidden", [{ path: joinPath(path, name), message: `${message} needs ${right}.` }]);
  const state = kind.lifecycle && fieldOf(kind, kind.lifecycle.field);
  if (state && values[state.name] !== state.fixedDefault)
    throw refuse(state.name, `A new ${kind.name} is ${state.fixedDefault}. Starting in another state`);
  const number = Object.keys(kind.sequences).find((name) => name in values);
  if (number) throw refuse(number, "Is given by a sequence. Leave it out, since bringing a number");
}

interface CreationOptions {
  /** For the first entity, unless it gives its own id. */
  readonly firstKey?: Key | undefined;
  /** Nothing is created unless this holds. */
  readonly provided?: SQL;
  /** The given ids are checked only if this holds. */
  readonly checksIdsIf?: SQL | undefined;
}

export function createEntities(
  context: RepositoryContext,
  drafts: readonly Draft[],
  { firstKey, provided, checksIdsIf }: CreationOptions = {},
): Creation {
  const { view, drawKey = newKey } = context;
  const tops = drafts.map((draft, at) => newEntity(draft, drawKey, undefined, at === 0 ? firstKey : undefined));
  const entities = withDescendants(tops);
  const all = flattenDrafts(drafts);
  const inserted = insertion(context, entities, provided);
  const idsFree = assertIdsFree(view, all, checksIdsIf);
  const assertAgain = (trusted: RepositoryContext): Assertion[] => [
    ...assertParentsFound(trusted, drafts),
    ...idsFree,
    ...assertParentsThawed(trusted, drafts),
  ];
  const own: Change = {
    ...inserted,
    explain: explainTakenId(all),
    holders: entities.filter(({ children }, at) => children?.size || all[at]?.links.length),
    authorize: () => [
      ...assertParentsFound(context, drafts),
      // Before the rules, so that a repeated create learns that it was made, whatever has happened since.
      ...idsFree,
      ...assertParentsThawed(context, drafts),
      ...[...Map.groupBy(all, ({ kind }) => kind)].flatMap(([kind, members]) =>
        assertReferencesVisible(view, kind, members, provided),
      ),
      ...inserted.authorize(),
    ],
    store: (hooksWrote) => [
      ...(hooksWrote ? assertAgain({ ...context, view: trustedView(view.tenant) }) : []),
      ...inserted.store(hooksWrote),
    ],
  };
  return { tops, changes: [own, ...linkNewEntities(context, all, entities)] };
}

/** Each entity stands where its draft does. */
function linkNewEntities(
  context: RepositoryContext,
  drafts: readonly Draft[],
  entities: readonly ChangedEntity[],
): Change[] {
  const lists = drafts.flatMap(({ links }, at) =>
    links.map((list) => ({ ...list, holder: (entities[at] as ChangedEntity).key })),
  );
  if (lists.length === 0) return [];
  const { change, listsOf } = readLists(context, lists);
  for (const entity of entities) entity.lists = () => listsOf(entity.key, entity.latest?.id ?? entity.key);
  return [...byRelation(lists).map(([relation, members]) => addLinks(context, relation, members)), change];
}

function newEntity(draft: Draft, drawKey: () => Key, holder?: Key, reserved?: Key): ChangedEntity {
  const key = draft.key ?? reserved ?? drawKey();
  const { kind, path, values, parent, children } = draft;
  const parentKey = holder ?? parent?.key;
  return {
    kind,
    event: "Create",
    path,
    key,
    isKeyGiven: draft.key !== undefined,
    values: { ...values },
    parent: parentKey === undefined ? undefined : { key: parentKey, isStored: holder === undefined },
    children: new Map(
      [...children].map(([child, members]) => [child, members.map((one) => newEntity(one, drawKey, key))]),
    ),
  };
}

function withDescendants(entities: readonly ChangedEntity[]): ChangedEntity[] {
  return entities.flatMap((entity) => [entity, ...withDescendants([...(entity.children?.values() ?? [])].flat())]);
}

const parentKeysOf = (drafts: readonly Draft[]): Key[] => [
  ...new Set(drafts.flatMap(({ parent }) => parent?.key ?? [])),
];

export function parentsOf({ kind, ancestors }: RepositoryContext, drafts: readonly Draft[]): Match[] {
  if (!kind.parent) return [];
  const above = ancestors.filter((ancestor) => ancestor.kind !== kind.parent);
  return [{ ...matchKeys(kind.parent, parentKeysOf(drafts)), ancestors: above }];
}

/** A parent given in the body, unlike one in the path, makes the body invalid when it is missing. */
function assertParentsFound(context: RepositoryContext, drafts: readonly Draft[]): Assertion[] {
  const [parents] = parentsOf(context, drafts);
  if (!parents) return [];
  const refuse = (absent: ReadonlySet<Key | undefined>): Error => {
    const message = `There is no such ${parents.kind.name}.`;
    const orphans = drafts.filter(({ parent }) => absent.has(parent?.key));
    return problemOf(
      "invalid_body",
      orphans.map(({ path }) => ({ path: joinPath(path, "parentId"), message })),
    );
  };
  if (namedParent(context)) return assertAncestors(context);
  return [
    ...assertAncestors(context),
    ...assertWithinReach(context.view, parents),
    assertKeysFound(context.view, parents, parentKeysOf(drafts), refuse),
  ];
}

function assertParentsThawed(context: RepositoryContext, drafts: readonly Draft[]): Assertion[] {
  const [parents] = parentsOf(context, drafts);
  if (!parents) return [];
  const source = sourceFor(parents, context.view);
  return assertRules(
    source,
    sql`${table(source)} where ${matchSql(source, parents)}`,
    [...freezesDescendantsRules(source), ...frozenByAncestorRules(source)].map((rule) =>
      atPath(rule, ({ id }) => drafts.find(({ parent }) => parent?.key === id)?.path),
    ),
  );
}
