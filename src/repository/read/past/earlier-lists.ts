import { sql } from "drizzle-orm";
import { idOf, type Relation, rowKindOf } from "../../../model/graph/kind.ts";
import type { Key } from "../../../model/storage/id.ts";
import { matchSql } from "../../../query/sql/condition.ts";
import { column, conjunction, keysParameter, sourceFor, table } from "../../../query/sql/table-source.ts";
import type { RepositoryContext } from "../../context.ts";
import { isMemberVisible, matchListRows, pairColumns } from "../../write/lists/list-rows.ts";
import { type RowAtVersion, versionsParameter } from "./earlier-versions.ts";

/** The ids in one entity's many-to-many relation. */
export interface ListOverTime {
  readonly now: readonly string[];
  /** When the entity came to the wanted version. */
  readonly before: readonly string[];
  /** Those that were added or removed while it stayed at that version. Whoever read it may have seen either. */
  readonly unsettled: readonly string[];
}

/** A link can change while its ends keep their versions, so its history is set against theirs. */
export async function listsAtVersions(
  { kind, view, session }: RepositoryContext,
  relation: Relation,
  rows: readonly RowAtVersion[],
): Promise<ListOverTime[]> {
  const holders = rows.map(({ cells }) => ({ holder: String(cells.id) }));
  const match = { ...matchListRows(relation, holders), deleted: "include" as const };
  const link = sourceFor(match, view);
  const [holder, member] = pairColumns(link, relation);
  const entries = sql`kindred.history where tenant_id = ${view.tenant}`;
  const ofHolder = sql`${entries} and entity_id = wanted.key and prefix = ${kind.prefix}`;
  const [links = []] = await session.read([
    sql`
      select ${holder} as holder, ${member} as member, ${column(link, "live")} as now,
             coalesce(since.actions[1] = 'delete', ${column(link, "live")}) as before, since.is_unsettled
      from unnest(${keysParameter(holders.map((one) => one.holder))}, ${versionsParameter(rows)}) as wanted (key, version)
      left join lateral (select seq, xid from ${ofHolder} and version = wanted.version limit 1) reached on true
      left join lateral (select seq, xid from ${ofHolder} and version = wanted.version + 1 limit 1) passed on true
      join ${table(link)} on ${holder} = wanted.key
      cross join lateral (
        select array_agg(action order by version) as actions,
               bool_or((seq > passed.seq or xid = passed.xid) is not true) as is_unsettled
        from ${entries} and entity_id = ${column(link, "id")} and prefix = ${rowKindOf(relation).prefix}
          and action <> 'update' and seq > reached.seq and xid <> reached.xid) since
      where ${conjunction([matchSql(link, match), isMemberVisible(link, relation)])}
      order by member`,
  ]);
  const byHolder = Map.groupBy(links, (cells) => cells.holder);
  return holders.map((one) => {
    const having = (flag: string): string[] => {
      const keys = (byHolder.get(one.holder) ?? []).flatMap((cells) =>
        cells[flag] === "t" ? (cells.member as Key) : [],
      );
      return [...new Set(keys)].map((key) => idOf({ kind: relation.target, key }));
    };
    return { now: having("now"), before: having("before"), unsettled: having("is_unsettled") };
  });
}
