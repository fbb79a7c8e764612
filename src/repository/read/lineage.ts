import { sql } from "drizzle-orm";
import type { Session } from "../../db/session.ts";
import type { Cells } from "../../db/statement.ts";
import type { Values } from "../../model/graph/field.ts";
import { ancestorsOf, type EntityKey } from "../../model/graph/kind.ts";
import { matchOne } from "../../query/conditions/match-by-key.ts";
import { matchSql } from "../../query/sql/condition.ts";
import { ancestorKey, commaList, sourceOf, table } from "../../query/sql/table-source.ts";
import type { CallerContext } from "../context.ts";

/**
 * An entity with the keys of its ancestors, root first. `find` may be the application's override, which knows nothing
 * of ancestors, so their query is sent with the first read that it makes.
 */
export async function withLineage(
  { session, view }: CallerContext,
  target: EntityKey,
  find: (session: Session) => Promise<Values | null>,
): Promise<{ data: Values; lineage: EntityKey[] } | null> {
  const ancestors = ancestorsOf(target.kind);
  const source = sourceOf(target.kind, view);
  const keys = ancestors.map((kind) => sql`${ancestorKey(source, kind)} as ${sql.identifier(kind.prefix)}`);
  const query = sql`select ${commaList(keys)} from ${table(source)} where ${matchSql(source, { ...matchOne(target, []), deleted: "include" })}`;
  let found: Cells[] | undefined = ancestors.length === 0 ? [{}] : undefined;
  const read: Session["read"] = async (steps) => {
    if (found) return session.read(steps);
    const rows = await session.read([...steps, query]);
    found = rows.pop();
    return rows;
  };
  const data = await find({ ...session, read });
  if (data && !found) await read([]);
  const [cells] = found ?? [];
  if (!data || !cells) return null;
  return { data, lineage: [...ancestors.map((kind) => ({ kind, key: String(cells[kind.prefix]) })), target] };
}
