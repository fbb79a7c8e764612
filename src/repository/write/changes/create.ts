import { type SQL, sql } from "drizzle-orm";
import { type Assertion, REPLAN } from "../../../db/statement.ts";
import { offers } from "../../../model/declare/operations.ts";
import type { Values } from "../../../model/graph/field.ts";
import { descendantsOf, fieldOf, type Kind } from "../../../model/graph/kind.ts";
import { computedSources, derivedOnInsert } from "../../../model/input/derive.ts";
import { completeValues, type Draft, flattenDrafts } from "../../../model/input/draft.ts";
import { invalidBody, joinPath, problemOf } from "../../../model/problem.ts";
import type { Key } from "../../../model/storage/id.ts";
import { newKey } from "../../../model/storage/new-key.ts";
import { matchKeys } from "../../../query/conditions/match-by-key.ts";
import type { Match } from "../../../query/plan.ts";
import { matchSql } from "../../../query/sql/condition.ts";
import { sourceFor, table } from "../../../query/sql/table-source.ts";
import { trustedView } from "../../access/view.ts";
import {
  assertEntitiesVisible,
  assertKeysFound,
  assertReferencesVisible,
  hasRowCondition,
  resultNotVisible,
} from "../../access/write-access.ts";
import { assertAncestors, namedParent } from "../../ancestors.ts";
import type { RepositoryContext } from "../../context.ts";
import { hasHooksFor, presentEntity } from "../../extensions/run-hooks.ts";
import { explainValues } from "../errors/choose-problem.ts";
import { freezesDescendantsRules, frozenByAncestorRules } from "../rules/lifecycle-rules.ts";
import { assertRules } from "../rules/rule.ts";
import { insertRows } from "../statements/insert-rows.ts";
import type { StepWithHandler } from "../step-queue.ts";
import type { Change, ChangedEntity, Write } from "../write-types.ts";

const MANY_ROWS = 100;

export interface Creation extends Change {
  /** The entities of the top level, in the order of the drafts. */
  readonly tops: readonly ChangedEntity[];
}

export function create(context: RepositoryContext, drafts: readonly Draft[]): Write<Values[]> {
  requireRightToCreate(context, drafts);
  const all = flattenDrafts(drafts);
  const kinds = [...new Set(all.map(({ kind }) => kind))];
  const reserved = context.reserved?.shift();
  return {
    context,
    locks: parentsOf(context, drafts),
    isInteractive: kinds.some((kind) => context.extensions.hasHooks(kind, "Create")) || all.some(hasComputedSource),
    answeredKinds: kinds,
    begin: () => {
      const creation = createEntities(context, drafts, { firstKey: reserved });
      return { changes: [creation], answer: () => creation.tops.map((top) => presentEntity(context, top)) };
    },
    explain: explainValues,
  };
}

/** What can be refused without the database, and so before any hook. */
export function requireRightToCreate(context: RepositoryContext, drafts: readonly Draft[]): void {
  const { kind, view, caller } = context;
  for (const draft of flattenDrafts(drafts)) requireRights(context, draft);
  // A new root is a new group. A hook has the same caller, but a view with no row condition.
  if (!kind.parent && drafts.length > 0 && caller.group !== undefined && hasRowCondition(view, kind))
    throw resultNotVisible();
}

function requireRights({ view, kind: own }: RepositoryContext, { kind, path, values }: Draft): void {
  // The repository withholds its own kind's methods, which an extension may still call.
  if (kind !== own && !offers(kind, "create")) throw invalidBody(path, `No ${kind.name} can be created.`);
  view.require(kind, "write");
  const state = kind.lifecycle && fieldOf(kind, kind.lifecycle.field);
  if (state && values[state.name] !== state.fixedDefault && !view.allows(kind, "admin")) {
    const message = `A new ${kind.name} is ${state.fixedDefault}. Starting in another state needs the admin scope.`;
    throw problemOf("forbidden", [{ path: joinPath(path, state.name), message }]);
  }
}

/**
 * Keys are drawn here, not by the database, so a whole tree goes in at once: one statement a kind, parents first.
 * With `provided`, nothing is created unless that holds.
 */
export function createEntities(
  context: RepositoryContext,
  drafts: readonly Draft[],
  { firstKey, provided }: { readonly firstKey?: Key | undefined; readonly provided?: SQL } = {},
): Creation {
  const { view, drawKey = newKey } = context;
  const tops = drafts.map((draft, at) => newEntity(draft, drawKey, undefined, at === 0 ? firstKey : undefined));
  const entities = withDescendants(tops);
  const byKind = Map.groupBy(entities, ({ kind }) => kind);
  const kinds = [context.kind, ...descendantsOf(context.kind)].filter((kind) => byKind.has(kind));
  return {
    tops,
    entities,
    waitsForDatabase: hasHooksFor(context, "before", entities) || entities.some(hasComputedSource),
    authorize: () => [
      ...assertParents(context, drafts),
      ...[...Map.groupBy(flattenDrafts(drafts), ({ kind }) => kind)].flatMap(([kind, members]) =>
        assertReferencesVisible(view, kind, members, provided),
      ),
      ...kinds.flatMap((kind) => readComputedSources(kind, byKind.get(kind) ?? [])),
    ],
    derive: () => completeValues(entities),
    store: (hooksWrote) => [
      ...(hooksWrote ? assertParents({ ...context, view: trustedView(view.tenant) }, drafts) : []),
      ...(entities.length > MANY_ROWS ? [REPLAN] : []),
      ...kinds.map((kind) => insert(context, kind, byKind.get(kind) ?? [], provided)),
    ],
    checkFinalState: () => assertEntitiesVisible(view, entities),
  };
}

function newEntity(draft: Draft, drawKey: () => Key, holder?: Key, key = drawKey()): ChangedEntity {
  const { kind, path, values, parent, children } = draft;
  const parentKey = holder ?? parent?.key;
  return {
    kind,
    event: "Create",
    path,
    key,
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
function assertParents(context: RepositoryContext, drafts: readonly Draft[]): Assertion[] {
  const [parents] = parentsOf(context, drafts);
  if (!parents) return [];
  const source = sourceFor(parents, context.view);
  const refuse = (absent: ReadonlySet<Key | undefined>): Error => {
    const message = `There is no such ${parents.kind.name}.`;
    const orphans = drafts.filter(({ parent }) => absent.has(parent?.key));
    return problemOf(
      "invalid_body",
      orphans.map(({ path }) => ({ path: joinPath(path, "parentId"), message })),
    );
  };
  return [
    ...assertAncestors(context),
    ...(namedParent(context) ? [] : [assertKeysFound(context.view, parents, parentKeysOf(drafts), refuse)]),
    ...assertRules(source, sql`${table(source)} where ${matchSql(source, parents)}`, [
      ...freezesDescendantsRules(source),
      ...frozenByAncestorRules(source),
    ]),
  ];
}

function hasComputedSource({ kind, values }: Pick<Draft, "kind" | "values">): boolean {
  return computedSources(derivedOnInsert(kind), values).length > 0;
}

/** A default that is SQL has to be computed before a field can be derived from it. */
function readComputedSources(kind: Kind, entities: readonly ChangedEntity[]): StepWithHandler[] {
  const needs = entities.flatMap(({ values }) =>
    computedSources(derivedOnInsert(kind), values).map((name) => ({ field: fieldOf(kind, name), values })),
  );
  return [...Map.groupBy(needs, ({ field }) => field)].map(([{ name, type }, members]) => ({
    step: sql`select (${members[0]?.values[name]})::${sql.raw(type.sql)} as value from generate_series(1, ${members.length}::integer)`,
    read: (rows) => {
      for (const [at, { values }] of members.entries()) {
        const text = rows[at]?.value;
        values[name] = text == null ? null : type.decode(text);
      }
    },
  }));
}

/**
 * Keys rise in the order of the input, so sorting by key lines the stored rows up with their entities.
 * That also holds for a replayed answer, whose keys are those of the first attempt.
 */
function insert(
  { view }: RepositoryContext,
  kind: Kind,
  entities: readonly ChangedEntity[],
  provided?: SQL,
): StepWithHandler {
  return {
    step: insertRows(view, kind, entities, provided),
    read: (rows) => {
      const sorted = rows.toSorted((a, b) => Number(BigInt(a.id ?? 0) - BigInt(b.id ?? 0)));
      for (const [at, entity] of entities.entries()) entity.latest = sorted[at];
    },
  };
}
