-- Stores whole ordered lists. The rows with these keys trade the positions that they hold, so that they follow each other
-- as the keys do. Other members stay where they are. It moves no stamp, since the write is one of the list's holder, and
-- the caller has locked that group.
create or replace function kindred.arrange(members regclass, keys bigint[]) returns void
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
declare
  was_quiet constant text := current_setting('kindred.quiet', true);
  positions jsonb;
begin
  if not exists (select from pg_trigger where tgrelid = members and tgname like 'kindred\_rule\_%\_order\_update') then
    raise sqlstate 'KD503' using message = 'The database lacks the triggers of an ordered list. Run `kindred migrate`.';
  end if;

  execute format($query$
    select jsonb_object_agg(id, due) from (
      select unnest(array_agg(id order by ($3 ->> id::text)::integer)) as id,
             unnest(array_agg(position order by ($3 ->> id::text)::integer)) as held,
             unnest(array_agg(position order by position)) as due
      from %s where tenant_id = $1 and id = any($2) and deleted_at is null group by parent_id
    ) arranged where held <> due $query$, members)
  into positions
  using kindred.tenant(), keys, (select jsonb_object_agg(key, place) from unnest(keys) with ordinality as given (key, place));
  if positions is null then
    return;
  end if;

  perform set_config('kindred.quiet', 'on', true);
  execute format('update %s set position = ($3 ->> id::text)::integer where tenant_id = $1 and id = any($2)', members)
  using kindred.tenant(), array(select jsonb_object_keys(positions)::bigint), positions;
  perform set_config('kindred.quiet', was_quiet, true);
end $$;
