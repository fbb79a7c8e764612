import { type SQL, sql } from "drizzle-orm";

/** A page of history ends before the entry that would take its values past this. Its first entry may be any size. */
const PAGE_BYTES = 2 * 1024 * 1024;

/**
 * Selects a page from `entries`, which is a table and its WHERE clause, and then the entry that follows the page, if
 * any. That one has `fits` false, and no values. Entries are taken one by one, so that no later one is unpacked.
 */
export function selectHistoryPage(entries: SQL, afterVersion: number, offset: number, limit: number): SQL {
  const entryAfter = (version: SQL, skipped: number): SQL => sql`(
    select *, coalesce(octet_length(before), 0) + coalesce(octet_length(after), 0) as bytes from (
      select version, action, at, by, hstore_to_json(before)::text as before, hstore_to_json(after)::text as after
      from (select * from ${entries} and version > ${version} order by version limit 1 offset ${skipped}) stored
      offset 0) written)`;
  return sql`
    with recursive page as (
      select entry.*, 1 as place, bytes::bigint as total, true as fits from ${entryAfter(sql`${afterVersion}`, offset)} entry
      union all
      select entry.*, place + 1, total + entry.bytes, place < ${limit} and total + entry.bytes <= ${PAGE_BYTES}
      from page, lateral ${entryAfter(sql`page.version`, 0)} entry where fits)
    select version, action, at, by, fits, case when fits then before end as before, case when fits then after end as after
    from page order by place`;
}
