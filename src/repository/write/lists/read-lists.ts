import { sql } from "drizzle-orm";
import type { Cells } from "../../../db/statement.ts";
import type { Values } from "../../../model/graph/field.ts";
import { holderKindOf, type Relation } from "../../../model/graph/kind.ts";
import { LIMITS } from "../../../model/limits.ts";
import type { Key } from "../../../model/storage/id.ts";
import { sortOfIncluded } from "../../../query/list-order.ts";
import { ALWAYS, type Include } from "../../../query/plan.ts";
import { wholeSelection } from "../../../query/selection.ts";
import { HOLDER, mostRowsOf, selectIncluded } from "../../../query/sql/include.ts";
import { keysParameter, lookedUpByKey, sourceOf } from "../../../query/sql/table-source.ts";
import type { RepositoryContext } from "../../context.ts";
import { presentEntity } from "../../extensions/run-hooks.ts";
import { wholeEntityReader } from "../../read/rows.ts";
import type { StepWithHandler } from "../step-queue.ts";
import { type Change, type ChangedEntity, partialChange } from "../write-types.ts";
import { byRelation, type HeldList } from "./list-rows.ts";

/** Any list that can be given whole is answered whole. */
const LIMIT = LIMITS.entitiesPerArray;

interface ReadList {
  readonly byHolder: ReadonlyMap<unknown, readonly Cells[]>;
  /** The holder at which the rows ran out, if they did. Those after it have none. */
  readonly last: unknown;
}

export interface ListsInAnswer {
  readonly change: Change;
  /** The members that the lists of one holder add to it. In a replayed answer, a new one's `storedKey` is the first attempt's. */
  listsOf(key: Key, storedKey?: Key): Values;
}

/** Reads the lists that a write was given, as they are at its end. A `created` member has its own lists already. */
export function readLists(
  context: RepositoryContext,
  lists: readonly HeldList[],
  created: readonly ChangedEntity[] = [],
): ListsInAnswer {
  const results = new Map<Relation, ReadList>();
  const given = Map.groupBy(lists, ({ holder }) => holder);
  let createdByKey: Map<unknown, ChangedEntity> | undefined;

  const presenter = ({ target }: Relation): ((row: Cells) => Values) => {
    const entityOf = wholeEntityReader(context, target);
    return (row) => {
      createdByKey ??= new Map(created.map((entity) => [entity.latest?.id, entity]));
      const entity = createdByKey.get(row.id);
      return entity
        ? presentEntity(context, { ...entity, latest: row })
        : Object.assign(entityOf(row), listsOf(String(row.id)));
    };
  };
  const listsOf = (key: Key, storedKey = key): Values => {
    const members: Values = {};
    const truncated: string[] = [];
    for (const { relation } of given.get(key) ?? []) {
      const result = results.get(relation);
      if (!result) continue;
      const rows = result.byHolder.get(storedKey) ?? [];
      // A link's target is not part of the tree, even if it is also one of the holders.
      members[relation.name] = rows
        .slice(0, LIMIT)
        .map(relation.link ? wholeEntityReader(context, relation.target) : presenter(relation));
      const ranOut = result.last !== undefined && (result.last === storedKey || rows.length === 0);
      if (rows.length > LIMIT || ranOut) truncated.push(relation.name);
    }
    return truncated.length > 0 ? { ...members, truncated } : members;
  };
  const readAnswer = (): StepWithHandler[] =>
    byRelation(lists).map(([relation, members]) =>
      readList(context, relation, members, (result) => results.set(relation, result)),
    );
  return { change: partialChange({ readAnswer }), listsOf };
}

function readList(
  { view }: RepositoryContext,
  relation: Relation,
  lists: readonly HeldList[],
  keep: (result: ReadList) => void,
): StepWithHandler {
  const { target } = relation;
  const include: Include = {
    relation,
    selection: wholeSelection(target),
    condition: ALWAYS,
    sort: sortOfIncluded(relation),
    limit: LIMIT,
  };
  const holders = sql`(select unnest(${keysParameter(lists.map(({ holder }) => holder))}) as id)`;
  return {
    step: {
      with: [],
      isRead: true,
      answer: selectIncluded(lookedUpByKey(sourceOf(holderKindOf(relation), view)), include, holders),
    },
    read: (rows) =>
      keep({
        byHolder: Map.groupBy(rows, (row) => row[HOLDER]),
        last: rows.length === mostRowsOf(include) ? rows.at(-1)?.[HOLDER] : undefined,
      }),
  };
}
