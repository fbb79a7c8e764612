import { type SQL, sql } from "drizzle-orm";
import type { Assertion } from "../../../db/statement.ts";
import { holderKindOf, idOf, type Relation, rowKindOf } from "../../../model/graph/kind.ts";
import type { GivenList, Member } from "../../../model/input/list-members.ts";
import type { ListEdit } from "../../../model/input/tree.ts";
import { LIMITS } from "../../../model/limits.ts";
import { type Issue, problemOf } from "../../../model/problem.ts";
import type { Key } from "../../../model/storage/id.ts";
import { matchKeys, pointsAt } from "../../../query/conditions/match-by-key.ts";
import { ALWAYS, allOf, type Match } from "../../../query/plan.ts";
import { matchSql } from "../../../query/sql/condition.ts";
import {
  column,
  conjunction,
  keysParameter,
  sourceFor,
  type TableSource,
  table,
  type View,
} from "../../../query/sql/table-source.ts";
import { isTargetVisible } from "../../access/write-access.ts";

// A stored list is rows, children or links, each of which pairs a holder with a member. So is a given one.

export interface HeldList extends GivenList {
  readonly holder: Key;
}

export interface Pair extends Member {
  readonly holder: Key;
}

/** In the order in which each relation first appears. */
export function byRelation<List extends GivenList>(lists: readonly List[]): [Relation, List[]][] {
  return [...Map.groupBy(lists, ({ relation }) => relation)];
}

export function pairsOf<List extends HeldList>(
  lists: readonly List[],
  membersOf: (list: List) => readonly Member[],
): Pair[] {
  return lists.flatMap((list) => membersOf(list).map((member) => ({ ...member, holder: list.holder })));
}

/** The pairs as a table, with the columns `holder`, `member` and `place`, from 1. */
export function pairTable(pairs: readonly Pair[]): SQL {
  const [holders, members] = [pairs.map(({ holder }) => holder), pairs.map(({ key }) => key)];
  return sql`unnest(${keysParameter(holders)}, ${keysParameter(members)}) with ordinality as "~pair" (holder, member, place)`;
}

export function pairColumns(row: TableSource, { field, link }: Relation): [holder: SQL, member: SQL] {
  return [column(row, field.column), column(row, link?.field.column ?? "id")];
}

/** `is true` makes it a look-up in a hash table. */
export function isAmongPairs(row: TableSource, relation: Relation, pairs: readonly Pair[]): SQL {
  const [holder, member] = pairColumns(row, relation);
  return sql`((${holder}, ${member}) in (select holder, member from ${pairTable(pairs)})) is true`;
}

/** The rows of these holders' lists. With `members`, only those of such a member, which an index finds sooner. */
export function matchListRows(
  relation: Relation,
  lists: readonly Pick<Pair, "holder">[],
  members?: readonly Member[],
): Match {
  const { field, link, target } = relation;
  const held = pointsAt(field, holderKindOf(relation), [...new Set(lists.map(({ holder }) => holder))]);
  const keys = members && [...new Set(members.map(({ key }) => key))];
  const named = keys && (link ? pointsAt(link.field, target, keys) : matchKeys(target, keys).condition);
  return { kind: rowKindOf(relation), ancestors: [], condition: allOf([held, named ?? ALWAYS]) };
}

/** The place of each pair that has no live row which the view sees. */
export function selectAbsentPairs(view: View, relation: Relation, pairs: readonly Pair[]): SQL {
  const match = matchListRows(relation, pairs, pairs);
  const row = sourceFor(match, view);
  const [holder, member] = pairColumns(row, relation);
  return sql`
    select place from ${pairTable(pairs)}
    where (holder, member) not in (select ${holder}, ${member} from ${table(row)} where ${matchSql(row, match)})`;
}

/** Whether the row is of a member that these lists leave out. One that the caller can't see is not. */
export function isLeftOut(row: TableSource, relation: Relation, lists: readonly HeldList[]): SQL {
  const [holder] = pairColumns(row, relation);
  const holders = keysParameter(lists.map((list) => list.holder));
  const kept = isAmongPairs(
    row,
    relation,
    pairsOf(lists, (list) => list.kept),
  );
  return conjunction([sql`${holder} = any(${holders}) and not ${kept}`, isMemberVisible(row, relation)]);
}

/** The row's own visibility is its match's to judge. */
export function isMemberVisible(row: TableSource, relation: Relation): SQL | undefined {
  return relation.link && isTargetVisible(row, relation, column(row, relation.link.field.column));
}

/** Asserts that each child which the lists name is a live one of its holder. */
export function assertOwnChildren(view: View, relation: Relation, lists: readonly ListEdit[]): Assertion[] {
  const pairs = pairsOf(lists, ({ kept, removed }) => [
    ...kept.map((one) => ({ ...one, path: `${one.path}.id` })),
    ...removed,
  ]);
  if (pairs.length === 0) return [];
  const missing = `There is no such ${relation.target.name} in this ${holderKindOf(relation).name}.`;
  const named = new Set(lists.flatMap(({ kept }) => kept.map(({ key }) => key)));
  const issueOf = ({ path, key }: Pair): Issue => ({
    path,
    message: named.has(key) ? `${missing} To add one under its own id, send {"create": […]} as the list.` : missing,
  });
  return [
    {
      offenders: sql`select string_agg(place::text, ',') as places from (${selectAbsentPairs(view, relation, pairs)}) absent having count(*) > 0`,
      refuse: ({ places }) =>
        problemOf(
          "invalid_body",
          String(places)
            .split(",")
            .map((place) => issueOf(pairs[Number(place) - 1] as Pair)),
        ),
    },
  ];
}

/** Asserts that the whole lists which may not remove a member leave none out. */
export function assertNoneLeftOut(view: View, relation: Relation, all: readonly ListEdit[]): Assertion[] {
  const lists = all.filter(({ others }) => others === "refuse");
  if (lists.length === 0) return [];
  const match = matchListRows(relation, lists);
  const row = sourceFor(match, view);
  const [holder, member] = pairColumns(row, relation);
  const offenders = sql`
    select string_agg(pair, ',') as pairs from (
      select ${holder} || ' ' || ${member} as pair from ${table(row)}
      where ${matchSql(row, match)} and ${isLeftOut(row, relation, lists)}
      order by ${holder}, ${member} limit ${LIMITS.reportedErrors}
    ) left_out having count(*) > 0`;
  const issueOf = (pair: string): Issue => {
    const [holderKey, key = ""] = pair.split(" ");
    return leftOutIssue(lists.find((list) => list.holder === holderKey) as ListEdit, key);
  };
  return [{ offenders, refuse: ({ pairs }) => problemOf("invalid_body", String(pairs).split(",").map(issueOf)) }];
}

function leftOutIssue({ relation: { target, link }, path, wasCut }: ListEdit, key: Key): Issue {
  const pruned = path.split(".").filter((name) => !/^(\d+|update)$/.test(name));
  const remedy = wasCut
    ? `Only a part of the list was read. Send all of it, or an object with ${link ? "add and remove" : "create, update and delete"}.`
    : `Keep it in the list, or delete it with prune=${pruned.join(".")}.`;
  return { path, message: `Leaves out the ${target.name} ${idOf({ kind: target, key })}. ${remedy}` };
}
