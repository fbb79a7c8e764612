import { sql } from "drizzle-orm";
import { KEY_PREFIX, TENANT_PREFIX } from "../../auth/credential.ts";
import type { Session } from "../../db/session.ts";
import type { Key } from "../../model/storage/id.ts";
import type { RecordType } from "./format.ts";

// The tables are read from the database, not from the model, so an archive holds all that erasing the tenant would take.

export interface ArchivedTable {
  readonly type: Exclude<RecordType, "history" | "counter">;
  /** For a table of the application's own, which has no prefix, this is its name. */
  readonly prefix: string;
  /** Quoted by Postgres. */
  readonly name: string;
  /** The SQL type of each column, or null for one that Postgres computes. */
  readonly columns: Readonly<Record<string, string | null>>;
  /** Whether it is in a cycle of references, or depends on one, so that no order of its rows is sure to load. */
  readonly dependsOnCycle: boolean;
}

/** Lets an operator's transaction reach one tenant's rows, and gives the tables, each after those it refers to. */
export async function enterTenant(session: Session, tenant: Key): Promise<ArchivedTable[]> {
  const [, rows = []] = await session.read([
    sql`
      select set_config('kindred.tenant', ${tenant}, true),
             set_config('datestyle', 'iso', true), set_config('timezone', 'UTC', true),
             -- The transaction waits for the operator's connection too.
             set_config('idle_in_transaction_session_timeout', '5min', true)`,
    sql`
      select type, prefix, relation::text as name,
             (select json_object_agg(attname, case attgenerated when '' then format_type(atttypid, -1) end)
              from pg_attribute where attrelid = relation and attnum > 0 and not attisdropped) as columns,
             (select json_agg(confrelid::regclass::text) from pg_constraint where conrelid = relation and contype = 'f') as targets
      from (
        values (1, 'tenant', ${TENANT_PREFIX}, 'kindred.tenants'::regclass), (2, 'key', ${KEY_PREFIX}, 'kindred.api_keys')
        union all select 3, 'entity', prefix, relation from kindred.entity_tables
        union all select 4, 'row', relation::text, relation from kindred.own_tables join pg_class on oid = relation
        where not is_global and holds is not null and not relispartition and has_table_privilege(relation, 'select')
        union all select 4, 'row', 'kindred.memberships', 'kindred.memberships'::regclass
        where exists (select from pg_trigger where tgname ~ '^kindred_rule_[a-z0-9]+_membership$')
      ) as owned (rank, type, prefix, relation)
      order by rank, prefix`,
  ]);
  return inReferenceOrder(
    rows.map(({ type, prefix, name, columns, targets }) => ({
      table: { type, prefix, name, columns: JSON.parse(columns ?? "{}"), dependsOnCycle: false } as ArchivedTable,
      targets: JSON.parse(targets ?? "[]"),
    })),
  );
}

function inReferenceOrder(waiting: readonly { table: ArchivedTable; targets: string[] }[]): ArchivedTable[] {
  const next = waiting.find(({ targets }) => !waiting.some(({ table }) => targets.includes(table.name)));
  if (!next) return waiting.map(({ table }) => ({ ...table, dependsOnCycle: true }));
  return [next.table, ...inReferenceOrder(waiting.filter((other) => other !== next))];
}
