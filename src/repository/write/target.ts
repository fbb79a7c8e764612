import { type SQL, sql } from "drizzle-orm";
import * as v from "valibot";
import type { Assertion, Step } from "../../db/statement.ts";
import { type EntityKey, entityKeyOf, entityNotFound, type Kind, rootColumnOf } from "../../model/graph/kind.ts";
import { Problem } from "../../model/problem.ts";
import type { Key } from "../../model/storage/id.ts";
import { arrayLiteral } from "../../model/values/array.ts";
import { checkBulkCondition } from "../../query/conditions/bulk-condition.ts";
import { matchKeys, matchOne } from "../../query/conditions/match-by-key.ts";
import { forWrite } from "../../query/conditions/operator-set.ts";
import { checkOptions, FILTER_OPTIONS, option, planMatch } from "../../query/options.ts";
import type { Deleted, Match } from "../../query/plan.ts";
import { matchSql } from "../../query/sql/condition.ts";
import { column, sourceFor, type TableSource, table, type View } from "../../query/sql/table-source.ts";
import { isSeenOtherwise, outOfReach } from "../access/alternatives/choose.ts";
import { shownName } from "../access/shown-names.ts";
import { trustedView } from "../access/view.ts";
import { assertAncestors } from "../ancestors.ts";
import { type RepositoryContext, subjectOf } from "../context.ts";
import { assertRules, firstBroken, type Rule } from "./rules/rule.ts";
import { lockGroups } from "./statements/locks.ts";

/** The stored rows that a write is about: one that must exist, or however many match. */
export interface Target {
  readonly match: Match;
  readonly one?: EntityKey;
  /** The versions, one of which the row must be at. */
  readonly versions?: readonly number[] | undefined;
  /** Set where they are only some of the matches. */
  readonly rows?: TargetRows;
}

const VERSION = v.pipe(v.number(), v.safeInteger());
const VERSIONS = v.union([VERSION, v.array(VERSION)], "Must be a version, or an array of versions.");

export function targetOne(context: RepositoryContext, id: unknown, options: unknown, deleted?: Deleted): Target {
  const one = entityKeyOf(context.kind, id);
  return {
    one,
    match: { ...matchOne(one, context.ancestors), deleted },
    versions: expectedVersions(options),
  };
}

export function expectedVersions(options: unknown): number[] | undefined {
  const versions = option(checkOptions(options, ["ifVersion"]), "ifVersion", VERSIONS);
  return versions === undefined ? undefined : [versions].flat();
}

export function notAtVersion({ name }: Kind, version: unknown): Problem {
  return new Problem("precondition_failed", `The ${name} is at version ${version}. Read it again.`);
}

export function targetMany(context: RepositoryContext, filter: unknown): Target {
  const subject = forWrite(subjectOf(context));
  const match = planMatch(subject, checkOptions(filter, FILTER_OPTIONS));
  checkBulkCondition(context.kind, match.condition, (kind, name) => shownName(context.view, kind, name) ?? "");
  return { match };
}

/** The target as statements reach it. */
export interface TargetRows {
  readonly source: TableSource;
  /** Takes the locks that a filter decides. The group of one row is locked by its key, which can be done sooner. */
  readonly lock: Step[];
  /** Asserts the rules under the locks, so that they still hold at commit. `beside` is a further table for them to read. */
  assertRules(rules: readonly Rule[], beside?: SQL): Assertion[];
  /** The rows to change, once those rules have been asserted. */
  chosen(rules: readonly Rule[]): SQL;
}

export function locksOf({ one, match }: Target): Match[] {
  return one ? [match] : [];
}

/**
 * With `locksItself`, one statement locks a root and asserts the rules. After a wait for the lock Postgres reads that
 * row again, but no other, so nothing in the statement may depend on another.
 */
export function targetRows(context: RepositoryContext, target: Target, locksItself = false): TargetRows {
  const { match, one } = target;
  if (!one) return target.rows ?? filteredRows(context, match);
  const source = sourceFor(match, context.view);
  const visible = matchSql(source, match);
  const exists: Rule = { broken: sql`${column(source, "id")} is null`, refuse: () => entityNotFound(one) };
  const isSeen = isSeenOtherwise(context.view, match);
  const reached: Rule[] = isSeen
    ? [{ broken: sql`${exists.broken} and ${isSeen}`, refuse: () => outOfReach(one) }]
    : [];
  const joined = locksItself
    ? sql`(select * from ${table(source)} where ${visible} for no key update) as ${sql.raw(source.alias)} on true`
    : sql`${table(source)} on ${visible}`;
  return {
    source,
    lock: [],
    assertRules: (rules) =>
      assertRules(source, sql`(select) as always left join ${joined}`, [
        ...reached,
        exists,
        ...versionRule(source, target),
        ...rules,
      ]),
    // The assertion alone asks what the caller may see. An access rule may look at another group, and answer otherwise later.
    chosen: () => matchSql({ ...source, view: trustedView(source.view.tenant) }, match),
  };
}

/** A filter may look at other groups, so a row may come to match midway. It is changed only if that is safe. */
function filteredRows(context: RepositoryContext, match: Match): TargetRows {
  const source = sourceFor(match, context.view);
  const remember = sql`
    select set_config('kindred.groups', coalesce(array_agg(id), '{}')::text, true)
    from (${lockGroups(context.view, [match])[0]}) as locked`;
  // `is true` makes it a look-up in a hash table. A join or an array could be searched in full for each row.
  const isLocked = sql`(${column(source, rootColumnOf(match.kind))} in (select unnest(current_setting('kindred.groups')::bigint[]))) is true`;
  const locked = sql`${matchSql(source, match)} and ${isLocked}`;
  return {
    source,
    lock: [...assertAncestors(context), remember],
    assertRules: (rules) => assertRules(source, sql`${table(source)} where ${locked}`, rules),
    chosen: (rules) => (rules.length > 0 ? sql`${locked} and ${firstBroken(rules)} is null` : locked),
  };
}

/** Rows that the write has locked and read. They stay its own even if a hook changes what a filter or a rule matches. */
export function knownRows(view: View, kind: Kind, keys: readonly Key[], deleted?: Deleted): TargetRows {
  const match = { ...matchKeys(kind, keys), deleted };
  const source = sourceFor(match, view);
  const chosen = matchSql({ ...source, view: trustedView(view.tenant) }, match);
  return {
    source,
    lock: [],
    assertRules: (rules, beside) =>
      assertRules(source, sql`${table(source)} ${beside && sql`, ${beside}`} where ${chosen}`, rules),
    chosen: () => chosen,
  };
}

function versionRule(source: TableSource, { versions }: Target): Rule[] {
  if (!versions) return [];
  const broken = sql`${column(source, "version")} <> all(${arrayLiteral(versions.map(String))}::bigint[])`;
  return [{ broken, refuse: ({ version }) => notAtVersion(source.kind, version) }];
}
