import { type SQL, sql } from "drizzle-orm";
import type { Assertion } from "../../../db/statement.ts";
import { DIGEST, type EntityTag, entityTag, type ListDigest, parseTags } from "../../../model/entity-tag.ts";
import { type EntityKey, idOf, type Relation, rowKindOf } from "../../../model/graph/kind.ts";
import { type ListEdit, listPathsOf } from "../../../model/input/tree.ts";
import { invalidQuery, Problem } from "../../../model/problem.ts";
import { isOrderedList, POSITION } from "../../../model/rules/order/position.ts";
import { isRecord } from "../../../model/values/json.ts";
import { matchOne } from "../../../query/conditions/match-by-key.ts";
import { ALWAYS } from "../../../query/plan.ts";
import { matchSql } from "../../../query/sql/condition.ts";
import {
  column,
  conjunction,
  keyParameter,
  lookedUpByKey,
  sourceFor,
  sourceOf,
  table,
  type View,
} from "../../../query/sql/table-source.ts";
import { isMemberVisible, pairColumns } from "./list-rows.ts";

// The option `ifUnchanged`. A child's write moves no version of its parent, so a version alone can't guard a list.

/** The states, one of which the entity must be in. */
export function expectedTags(top: EntityKey, given: unknown): EntityTag[] {
  if (typeof given === "string") return parseTags(given);
  if (!isRecord(given) || given.id !== idOf(top) || !Number.isSafeInteger(given.version))
    throw invalidQuery("ifUnchanged", `Must be this ${top.kind.name} as it was read, with its version, or its ETag.`);
  return parseTags(entityTag(given.version, given, (path) => listPathsOf(top.kind).includes(path)));
}

/** Asserts that each list which the write gives whole is as it was when the tag was made. */
export function assertListsUnchanged(
  view: View,
  top: EntityKey,
  tags: readonly EntityTag[],
  lists: readonly ListEdit[],
): Assertion[] {
  const whole = lists.filter(({ others }) => others !== "keep");
  const paths = new Map(whole.map(({ via }) => [via.map(({ name }) => name).join("."), via]));
  const guarded = [...paths].filter(([path]) => tags.some((tag) => tag.lists.has(path)));
  if (guarded.length === 0) return [];

  const match = matchOne(top, []);
  const source = sourceFor(match, view);
  const holds = ({ version, lists: digests }: EntityTag): SQL =>
    conjunction([
      sql`${column(source, "version")} = ${version}::bigint`,
      ...guarded.map(([path, via]) => {
        const digest = digests.get(path);
        return digest && hasDigest(view, top, via, digest);
      }),
    ]);
  const anyHolds = sql.join(tags.map(holds), sql.raw(" or "));
  const names = guarded.map(([path]) => path).join(" or ");
  return [
    {
      offenders: sql`select ${column(source, "id")} from ${table(source)} where ${matchSql(source, match)} and not (${anyHolds})`,
      refuse: () => new Problem("precondition_failed", `The ${top.kind.name}'s ${names} have changed. Read it again.`),
    },
  ];
}

/** Replacing links changes no member, so there the versions don't count. */
function hasDigest(
  view: View,
  top: EntityKey,
  via: readonly Relation[],
  { ofIds, ofVersions, ofOrder }: ListDigest,
): SQL {
  const relation = via.at(-1) as Relation;
  const digestWith = (version: string): SQL => {
    const number = sql.raw(`mod(member + ${version} * ${DIGEST.version} + holder * ${DIGEST.holder}, ${DIGEST.prime})`);
    return sql`(
      select mod(coalesce(sum(number * number * number), 0), ${sql.raw(String(DIGEST.prime))})
      from (select ${number} as number from (${selectMembers(view, top, via)}) members) numbers)`;
  };
  const withVersions = ofVersions !== undefined && !relation.link;
  const hasMembers = sql`${String(withVersions ? ofVersions : ofIds)}::numeric = ${digestWith(withVersions ? "version" : "0")}`;
  if (!isOrderedList(relation)) return hasMembers;
  const digestInOrder = (columns: string): SQL =>
    digestWith(`row_number() over (partition by holder order by ${columns})`);
  const asRead = ofOrder === undefined ? digestInOrder("member") : sql`${String(ofOrder)}::numeric`;
  return sql`${hasMembers} and ${asRead} = ${digestInOrder("position, member")}`;
}

/** The rows of the last relation's lists that the caller sees, as `holder`, `member`, `version` and perhaps `position`. */
function selectMembers(view: View, top: EntityKey, via: readonly Relation[]): SQL {
  return via.reduce(
    (holders, relation) => {
      const kind = rowKindOf(relation);
      const row = lookedUpByKey(sourceOf(kind, view));
      const [holder, member] = pairColumns(row, relation);
      const conditions = [
        matchSql(row, { kind, ancestors: [], condition: ALWAYS }),
        sql`${holder} = any(array(select member from (${holders}) holders))`,
        isMemberVisible(row, relation),
      ];
      return sql`
        select ${holder} as holder, ${member} as member, ${column(row, "version")}
               ${kind.ordered ? sql`, ${column(row, POSITION)}` : undefined}
        from ${table(row)}
        where ${conjunction(conditions)}`;
    },
    sql`select ${keyParameter(top.key)} as member`,
  );
}
