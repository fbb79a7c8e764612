import { type SQL, sql } from "drizzle-orm";
import { TENANT_PREFIX, tenantId } from "../../auth/credential.ts";
import { refuseErasing } from "../../auth/erasure/refuse-erasing.ts";
import type { Databases } from "../../db/driver/databases.ts";
import { adminSession } from "../../db/open-session.ts";
import type { Session } from "../../db/session.ts";
import type { Cells } from "../../db/statement.ts";
import { notFound } from "../../model/problem.ts";
import { isCompanion } from "../../model/storage/companions.ts";
import { encodeId, type Key } from "../../model/storage/id.ts";
import { arrayLiteral } from "../../model/values/array.ts";
import { ArchiveWriter, type RecordType } from "./format.ts";
import { type ArchivedTable, enterTenant } from "./tables.ts";

const PAGE = { rows: 2_000, bytes: 1024 * 1024 };

/** Selects `prefix`, `key` and `cells`, and a `position` where the rows have an order. */
interface Section {
  readonly type: RecordType;
  readonly table?: string;
  readonly rows: SQL;
}

/** Sends all that a tenant owns, as it stood at one instant. Writers are not held up. */
export async function exportTenant(
  databases: Databases,
  tenant: Key,
  send: (text: string) => Promise<void>,
): Promise<void> {
  let hasSent = false;
  await adminSession(databases.of(tenant)).transaction(async (session) => {
    if (hasSent) throw new Error("The export collided with another transaction, and can't start again halfway.");
    const tables = await enterTenant(session, tenant);
    const names = [...tables.map(({ name }) => name), "kindred.history", "kindred.counters"];
    const [, [found] = []] = await session.read([
      // A migration that would rewrite one of them waits for the export. One that just has makes it start again here.
      sql.raw(`lock table ${names.join(", ")} in access share mode`),
      sql`select exists (select from kindred.counters where tenant_id = ${tenant}) as counts from kindred.tenants where id = ${tenant}`,
      // Going by stale statistics, Postgres could sort all of the tenant's rows for each page.
      sql`select set_config('enable_sort', 'off', true), set_config('jit', 'off', true)`,
      refuseErasing(tenant),
    ]);
    if (!found) throw notFound("tenant", tenantId(tenant));
    const counters = found.counts === "t" ? [countersOf(tenant)] : [];
    const hasOwnTables = tables.some(({ type }) => type === "row");
    const archive = new ArchiveWriter(hasOwnTables ? 3 : counters.length > 0 ? 2 : 1);
    hasSent = true;
    await send(archive.header(tenant));
    for (const { type, table, rows } of [
      ...tables.map((one) => sectionOf(one, tenant)),
      historyOf(tenant),
      ...counters,
    ]) {
      for await (const page of type === "row" ? fetchesOf(session, rows) : pagesOf(session, rows)) {
        const lines = page.map(({ prefix, key, cells }) =>
          archive.record({ type, id: encodeId(String(prefix), String(key)), table, cells: JSON.parse(String(cells)) }),
        );
        await send(lines.join(""));
      }
    }
    await send(archive.trailer());
  }, "repeatable read");
}

function sectionOf({ type, prefix, name, columns }: ArchivedTable, tenant: Key): Section {
  if (type === "row") {
    // Row security leaves only the tenant's rows.
    const rows = sql`select ${TENANT_PREFIX}::text as prefix, ${tenant}::bigint as key, hstore(own.*) as cells from ${sql.raw(name)} own`;
    return { type, table: name, rows };
  }
  // A companion belongs to an index, which the deployment that imports need not have.
  const omitted = arrayLiteral(["tenant_id", "id", "live", ...Object.keys(columns).filter(isCompanion)]);
  const rows = sql`
    select id as position, ${prefix}::text as prefix, id as key, hstore(stored.*) - ${omitted}::text[] as cells
    from ${sql.raw(name)} stored where ${sql.raw(type === "tenant" ? "id" : "tenant_id")} = ${tenant}`;
  return { type, rows };
}

function historyOf(tenant: Key): Section {
  const rows = sql`
    select seq as position, prefix, entity_id as key, hstore(entry) - '{tenant_id,seq,xid,prefix,entity_id}'::text[] as cells
    from kindred.history entry where tenant_id = ${tenant}`;
  return { type: "history", rows };
}

function countersOf(tenant: Key): Section {
  const rows = sql`
    select row_number() over (order by counter.prefix, name, parent_id, year) as position, ${TENANT_PREFIX}::text as prefix,
           tenant_id as key, hstore(counter) - 'tenant_id'::text as cells
    from kindred.counters counter where tenant_id = ${tenant}`;
  return { type: "counter", rows };
}

/** A page ends with the row that fills it, so its size is bounded however large the rows are. */
async function* pagesOf(session: Session, rows: SQL): AsyncGenerator<Cells[]> {
  for (let [after, limit] = [sql`true`, 100]; ; ) {
    const [page = []] = await session.read([
      sql`
        select position, prefix, key, hstore_to_json(cells) as cells
        from (
          select *, sum(pg_column_size(cells)) over (order by position) - pg_column_size(cells) as before
          from (select * from (${rows}) section where ${after} order by position limit ${limit}) candidates
        ) measured
        where before < ${PAGE.bytes}
        order by position`,
    ]);
    if (page.length === 0) return;
    yield page;
    after = sql`position > ${page.at(-1)?.position}`;
    limit = Math.min(PAGE.rows, Math.ceil(page.length * 1.5));
  }
}

/** A table of the application's own may have no key to page by. Each fetch is sized by the rows of the one before. */
async function* fetchesOf(session: Session, rows: SQL): AsyncGenerator<Cells[]> {
  await session.read([
    sql`declare own no scroll cursor for select prefix, key, hstore_to_json(cells) as cells from (${rows}) section`,
  ]);
  for (let limit = 1; ; ) {
    const [page = []] = await session.read([sql.raw(`fetch ${limit} from own`)]);
    if (page.length === 0) break;
    yield page;
    const longest = Math.max(...page.map(({ cells }) => String(cells).length));
    limit = Math.min(PAGE.rows, 2 * limit, Math.ceil(PAGE.bytes / longest));
  }
  await session.read([sql`close own`]);
}
