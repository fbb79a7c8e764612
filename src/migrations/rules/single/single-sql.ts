import { encodeId } from "../../../model/storage/id.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import type { Search } from "../../online/breaches/search.ts";
import { quoteText, type StoredSingle } from "../stored-rules.ts";

// The primary key allows a tenant one row with the fixed key. The guard lets no other row be live, and keeps that one.

/** For a trigger before each insert, update and delete. An imported tenant's rows are settled when all have been loaded. */
export function guardSingle({ table, key }: StoredSingle): string {
  const message = `Each tenant has exactly one row in ${table}, which can't be created or deleted. Update it instead.`;
  return `
    if (case tg_op
      when 'INSERT' then not kindred.is_loading() and (new.id <> ${key} or new.deleted_at is not null)
      when 'UPDATE' then (new.tenant_id, new.id) <> (old.tenant_id, old.id)
                      or (old.deleted_at is null) <> (new.deleted_at is null) or (old.id = ${key} and new.deleted_with is not null)
      else old.id = ${key} and exists (select from kindred.tenants where id = old.tenant_id)
    end) then
      raise sqlstate 'KD403' using message = ${quoteText(message)};
    end if;`;
}

/** Gives each of the `tenants` its row, unless it has it. */
export function insertSingle({ table, key }: StoredSingle, tenants: string): string {
  return `
    insert into ${quoteName(table)} (tenant_id, id, created_by, updated_by)
    select tenant.id, ${key}, 'system', 'system' from ${tenants} tenant on conflict (tenant_id, id) do nothing;`;
}

/** Leaves every tenant with exactly one live row, or fails and names a row that is one too many. */
export function settleSingle(single: StoredSingle): string {
  return `select kindred.settle_single(${quoteText(JSON.stringify(single))}, null);`;
}

/** Finds what `settleSingle` would fail over, and writes nothing. */
export function surplusRows({ table, prefix, key }: StoredSingle): Search {
  return {
    table,
    sql: `select tenant_id, count(*), max(id) filter (where id <> ${key}) as id from ${quoteName(table)}
          where live group by 1 having count(*) > 1 order by 1 limit 1`,
    describe: ({ tenant_id: tenant, count, id }) =>
      `The tenant ${encodeId("ten", tenant)} has ${count} rows in ${table}, and a single kind has one. ` +
      `Delete all but one first, such as ${encodeId(prefix, id)}`,
  };
}
