import { type SQL, sql } from "drizzle-orm";
import type { Assertion } from "../../db/statement.ts";
import { offers } from "../../model/declare/options/operations.ts";
import type { Field } from "../../model/graph/field.ts";
import { holderKindOf, isLink, type Kind, type Relation, referencesOf, rowKindOf } from "../../model/graph/kind.ts";
import type { Draft } from "../../model/input/draft.ts";
import { invalidBody, Problem } from "../../model/problem.ts";
import { decodeId, type Key } from "../../model/storage/id.ts";
import { matchKeys } from "../../query/conditions/match-by-key.ts";
import type { Match } from "../../query/plan.ts";
import { matchSql } from "../../query/sql/condition.ts";
import {
  column,
  keysParameter,
  sourceFor,
  sourceOf,
  subsource,
  type TableSource,
  table,
  type View,
  visibleRows,
} from "../../query/sql/table-source.ts";
import { constraintProblem } from "../write/errors/choose-problem.ts";
import { differs } from "../write/rules/lifecycle-rules.ts";
import type { Rule } from "../write/rules/rule.ts";
import type { ChangedEntity } from "../write/write-types.ts";
import { roleRefusal, trustedView } from "./view.ts";

// A caller with a row condition must be able to see what it writes. For any other caller, these assert nothing.

/** The view within one write. */
export interface WritingView extends View {
  /** The keys of the entities that the write both creates and refers to. The caller's right to see them is checked at the end. */
  readonly newTargets?: ReadonlySet<Key>;
}

const NO_KEYS: ReadonlySet<Key> = new Set();

export const newTargetsOf = (view: WritingView): ReadonlySet<Key> => view.newTargets ?? NO_KEYS;

export function hasRowCondition(view: View, kind: Kind): boolean {
  return view.rowCondition(sourceOf(kind, view)) !== undefined;
}

export function resultNotVisible(): Problem {
  return new Problem("forbidden", "The result would be outside what this caller may see.");
}

/** Asserts that the caller may see the rows of the match after the write. `also` narrows those further. */
export function assertVisible(view: View, match: Match, also?: (source: TableSource) => SQL): Assertion[] {
  const written: Match = { ...match, deleted: "include" };
  const source = sourceFor(written, view);
  const rowCondition = view.rowCondition(source);
  if (!rowCondition) return [];
  const rows = matchSql({ ...source, view: trustedView(view.tenant) }, written);
  const offenders = sql`
    select from ${table(source)} where ${rows} ${also && sql`and ${also(source)}`} and ${rowCondition} is not true`;
  return [{ offenders, refuse: resultNotVisible }];
}

export function assertEntitiesVisible(view: View, entities: readonly ChangedEntity[]): Assertion[] {
  return [...Map.groupBy(entities, ({ kind }) => kind)].flatMap(([kind, members]) => {
    const keys = members.map(({ key }) => key);
    return hasRowCondition(view, kind) ? assertVisible(view, matchKeys(kind, keys)) : [];
  });
}

/** Asserts that each key is of a live row that the caller may see, or of a new target. With `provided`, only while that holds. */
export function assertKeysFound(
  view: View,
  match: Match,
  keys: readonly Key[],
  refuse: (absent: ReadonlySet<Key | undefined>) => Error,
  provided?: SQL,
): Assertion {
  const source = sourceFor(match, view);
  const stored = keys.filter((key) => !newTargetsOf(view).has(key));
  return {
    offenders: sql`
      select string_agg(key::text, ',') as keys from unnest(${keysParameter(stored)}) as key
      where key not in (select ${column(source, "id")} from ${table(source)} where ${matchSql(source, match)})
        ${provided && sql`and ${provided}`}
      having count(*) > 0`,
    refuse: (offender) => refuse(new Set(offender.keys?.split(","))),
  };
}

/** A new entity's reference to a row that the caller can't see fails just as one to a missing row does. */
export function assertReferencesVisible(view: View, kind: Kind, drafts: readonly Draft[], provided?: SQL): Assertion[] {
  return referencesOf(kind).flatMap((relation) => {
    const { field, target } = relation;
    const keyOf = ({ given }: Draft): Key | undefined => decodeId(target.prefix, given[field.name]);
    if (!drafts.some(({ given }) => given[field.name]) || !hasRowCondition(view, target)) return [];
    const keys = [...new Set(drafts.flatMap((draft) => keyOf(draft) ?? []))];
    const refuse = (absent: ReadonlySet<Key | undefined>): Error => {
      const paths = drafts.filter((draft) => absent.has(keyOf(draft))).map(({ path }) => path);
      return constraintProblem(view, { kind, type: "reference", relation }, paths);
    };
    return assertKeysFound(view, matchKeys(target, keys), keys, refuse, provided);
  });
}

/** The same for an update, which may keep a reference that the row already has. */
export function referenceRules(source: TableSource, assigned: ReadonlyMap<Field, SQL>): Rule[] {
  return referencesOf(source.kind).flatMap((relation) => {
    const value = assigned.get(relation.field);
    const isVisible = value && isTargetVisible(source, relation, value);
    if (!isVisible) return [];
    const refuse = (): Error => constraintProblem(source.view, { kind: source.kind, type: "reference", relation });
    const newTargets = [...newTargetsOf(source.view)];
    const isStored = newTargets.length > 0 ? sql` and ${value} <> all(${keysParameter(newTargets)})` : undefined;
    return { broken: sql`${differs(source, relation.field, value)} and not ${isVisible}${isStored}`, refuse };
  });
}

/** Nothing, if the caller may see every target. */
export function isTargetVisible(source: TableSource, relation: Relation, key: SQL): SQL | undefined {
  const target = subsource(source, relation.target);
  if (!source.view.rowCondition(target)) return undefined;
  // As a subquery, a computed key is looked up in the index under row security too.
  return sql`(${key} is null or exists (select from ${table(target)} where ${visibleRows(target)} and ${column(target, "id")} = (select ${key})))`;
}

const NESTED = { create: "nestedCreate", update: "nestedUpdate", delete: "nestedDelete" } as const;

/** Why a list may not make this change to one of its rows, a child or a link, if it may not. */
export function refusalInList(
  view: View,
  relation: Relation,
  change: "create" | "update" | "delete",
): Problem | undefined {
  const kind = rowKindOf(relation);
  if (!offers(kind, change)) return invalidBody("", `No ${kind.name} can be ${change}d.`);
  const bypass = view.bypassRefusal?.(kind, NESTED[change]);
  if (bypass) return bypass;
  if (!relation.link) return view.refusal(kind, change);
  // A link needs no scope besides that of the entity that it belongs to: its parent, or without one either of its ends.
  const owner = kind.parent ?? holderKindOf(relation);
  return view.allows(kind, change)
    ? undefined
    : (roleRefusal(view.role, kind, change) ?? view.refusal(owner, "update"));
}

/** A cascade may not reach a descendant that the caller could not have changed by itself. A link needs no right. */
export function scopeRules(member: TableSource, permission: "delete" | "restore" | "purge"): Rule[] {
  const { kind, view } = member;
  const rowCondition = view.rowCondition(member);
  const broken =
    !view.allows(kind, permission) && !isLink(kind) ? sql`true` : rowCondition && sql`(${rowCondition}) is not true`;
  const refuse = (): Error =>
    new Problem("forbidden", `This would reach ${kind.plural} that the caller may not change.`);
  return broken ? [{ broken, refuse }] : [];
}
