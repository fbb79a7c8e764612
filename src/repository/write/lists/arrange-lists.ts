import { type SQL, sql } from "drizzle-orm";
import type { Assertion } from "../../../db/statement.ts";
import { fieldOf, type Kind, type Relation, rowKindOf } from "../../../model/graph/kind.ts";
import type { ListEdit } from "../../../model/input/tree.ts";
import { isOrderedList, POSITION } from "../../../model/rules/order/position.ts";
import type { Key } from "../../../model/storage/id.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import { matchSql } from "../../../query/sql/condition.ts";
import { column, sourceFor, type TableSource, table, type View } from "../../../query/sql/table-source.ts";
import { lockedFieldRules } from "../../access/field-rights.ts";
import { trustedView } from "../../access/view.ts";
import { refusalInList } from "../../access/write-access.ts";
import { assertRules, atPath, type Rule, refusalRules } from "../rules/rule.ts";
import { changeRules } from "../rules/update-rules.ts";
import { type Change, type ChangedEntity, partialChange } from "../write-types.ts";
import { matchListRows, type Pair, pairColumns } from "./list-rows.ts";

/**
 * Stores the whole lists of an ordered relation in the order given, once their members are all there. `created` are the
 * new children. Members that the caller can't see are not named, and keep their positions.
 */
export function arrangeLists(
  view: View,
  relation: Relation,
  all: readonly ListEdit[],
  created: readonly ChangedEntity[],
): Change[] {
  const lists = isOrderedList(relation) ? all.filter(({ others }) => others !== "keep") : [];
  const newByHolder = Map.groupBy(created, ({ parent }) => parent?.key);
  const pairs = lists.flatMap(({ holder, kept }) =>
    [...kept, ...(newByHolder.get(holder) ?? [])]
      .map(({ key, path }): Pair => ({ holder, key, path }))
      .sort((one, other) => placeOf(one) - placeOf(other)),
  );
  if (pairs.length < 2) return [];

  const kind = rowKindOf(relation);
  const match = matchListRows(relation, lists, pairs);
  const row = sourceFor(match, view);
  const [holder, member] = pairColumns(row, relation);
  const places = JSON.stringify(Object.fromEntries(pairs.map((pair, at) => [`${pair.holder} ${pair.key}`, at])));
  const place = sql`(${places}::jsonb ->> (${holder} || ' ' || ${member}))::integer`;
  const named = sql`
    select * from (
      select ${column(row, "id")}, ${holder} as holder, ${column(row, POSITION)}, ${place} as place from ${table(row)}
      where ${matchSql({ ...row, view: trustedView(view.tenant) }, match)} offset 0
    ) listed where place is not null`;

  const pathOf = (key: Key | null | undefined): string | undefined => lists.find((list) => list.holder === key)?.path;
  const assertOfMoved = (rules: readonly Rule[]): Assertion[] =>
    assertRules(
      row,
      rowsOutOfOrder(row, named),
      rules.map((rule) => atPath(rule, (cells) => pathOf(cells.holder))),
      sql`${holder} as holder`,
    );
  // The rules ask only whether a value differs from the stored one.
  const moving = new Map([[fieldOf(kind, POSITION), sql`0`]]);
  return [
    partialChange({
      // Changing the order of stored members is an update of them. Putting a new member first is giving it a position.
      authorize: () =>
        assertOfMoved([...refusalRules(refusalInList(view, relation, "update")), ...changeRules(row, moving)]),
      store: () => [
        ...assertOfMoved(lockedFieldRules(row, moving)),
        arrangeRows(kind, sql`select id from (${named}) named order by place`),
      ],
    }),
  ];
}

/** Has the rows trade positions within their lists, to follow each other as `keys` gives them. Their groups must be locked. */
export function arrangeRows(kind: Kind, keys: SQL): SQL {
  return sql`select kindred.arrange(${`public.${quoteName(kind.table)}`}::text::regclass, array(${keys}))`;
}

/** The path of a whole list's member ends in its index. */
function placeOf({ path }: Pair): number {
  return Number(path.slice(path.lastIndexOf(".") + 1));
}

function rowsOutOfOrder(row: TableSource, named: SQL): SQL {
  return sql`${table(row)} where ${column(row, "tenant_id")} = ${row.view.tenant} and ${column(row, "id")} = any(array(
    select id from (
      select id, rank() over (partition by holder order by place) <> rank() over (partition by holder order by position, id) as moves
      from (${named}) named
    ) compared where moves))`;
}
