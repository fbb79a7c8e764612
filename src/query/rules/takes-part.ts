import { type SQL, sql } from "drizzle-orm";
import type { Kind } from "../../model/graph/kind.ts";
import { conditionSql } from "../sql/condition.ts";
import { column, conjunction, sourceOf, trustedView } from "../sql/table-source.ts";
import type { ConflictRule } from "./conflict-rules.ts";

/** Whether the rule applies to the live row that SQL calls `alias`. A row with neither a start nor an end has no interval. */
export function takesPart(kind: Kind, { condition, interval }: ConflictRule, alias: string): SQL {
  const source = { ...sourceOf(kind, trustedView("")), alias };
  return conjunction([
    condition && conditionSql(source, condition),
    interval?.from.nullable && interval.to.nullable
      ? sql`(${column(source, interval.from.column)} is not null or ${column(source, interval.to.column)} is not null)`
      : undefined,
  ]);
}
