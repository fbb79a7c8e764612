create or replace function kindred.idempotency_lifetime() returns interval
language sql immutable
return interval '24 hours';

-- Takes an idempotency key for this transaction. A duplicate waits at the insert until the first has ended, and then
-- either takes the key over, if the first failed, or is turned away.
-- The Worker that still runs while a migration is applied may be one that lists no entities, and so gives no `shown`.
drop function if exists kindred.claim(text, text);
create or replace function kindred.claim(claimed text, request text, shown bigint[] default '{0}') returns void
language plpgsql as $$
begin
  insert into kindred.idempotency as spent (tenant_id, actor, key, fingerprint, entities)
  values (kindred.tenant(), kindred.actor(), claimed, request, shown)
  on conflict (tenant_id, actor, key) do update
    set fingerprint = request, created_at = now(), rows = '{}', results = null, entities = shown, erased = false
    where spent.created_at < now() - kindred.idempotency_lifetime();

  if not found then
    raise sqlstate 'KD001' using message = 'The idempotency key has been used.';
  end if;
end $$;

-- The keys of the entities among the rows that were kept for an answer.
create or replace function kindred.keys_in_kept_rows(kept jsonb) returns bigint[]
language sql immutable
return translate(jsonb_path_query_array(kept, '$.*[*].id')::text, '[]', '{}')::bigint[];

-- Erases the kept answers that show any of these entities of one kind, which have just been purged.
-- The idempotency keys stay spent, so that a repeated request is still not carried out twice.
create or replace function kindred.erase_kept_answers(tenant bigint, prefix text, purged bigint[]) returns void
language plpgsql set enable_seqscan = off set jit = off as $$
begin
  if not exists (select from kindred.idempotency where tenant_id = tenant) then
    return;
  end if;

  -- Each key is looked up by itself: one search for all would compare every answer that it finds with every key.
  -- `is true` keeps Postgres from reading all of the tenant's answers through the primary key.
  update kindred.idempotency set rows = '{}', results = null, entities = '{}', erased = true
  where ctid = any(array(
    select answer.ctid from unnest(purged || '{0,-1}'::bigint[]) as sought, lateral (
      select ctid from kindred.idempotency
      where (tenant_id = tenant) is true and entities <> '{}' and entities @> array[sought]
        and (sought <> 0 or kindred.keys_in_kept_rows(rows) && purged or strpos(results, '"id":"' || prefix || '_') > 0)
      offset 0
    ) answer));
  perform set_config('kindred.has_purged', 'on', true);
end $$;

-- A batch may show an entity and then purge it. Its answer is kept only afterwards, so the purge could not erase it.
create or replace function kindred.erase_answer_of_own_purge() returns trigger
language plpgsql as $$
begin
  if exists (
    select from kindred.history
    where tenant_id = new.tenant_id and entity_id = any(new.entities) and action = 'purge'
  ) then
    select '{}', null, '{}', true into new.rows, new.results, new.entities, new.erased;
  end if;
  return new;
end $$;

do $$
begin
  if not exists (select from pg_trigger where tgrelid = 'kindred.idempotency'::regclass and tgname = 'own_purge') then
    create trigger own_purge before update of entities on kindred.idempotency for each row
    when (new.entities <> '{}' and current_setting('kindred.has_purged', true) = 'on')
    execute function kindred.erase_answer_of_own_purge();
  end if;
end $$;

-- Has the answers that are kept for one kind follow a migration, as its history does: columns get the new `names`, or
-- `retyped` is put through `conversion`. A kept row doesn't say its kind, but its history does.
create or replace function kindred.follow_in_kept_rows(kind text, names public.hstore, retyped text, conversion text)
returns void
language plpgsql as $$
begin
  update kindred.idempotency spent set rows = rows || (
    select coalesce(jsonb_object_agg(place, (
      select jsonb_agg(case when is_of_kind then hstore_to_jsonb(coalesce(converted, renamed)) else kept end order by position)
      from jsonb_array_elements(list) with ordinality as element (kept, position),
           lateral (select hstore(array_agg(key), array_agg(value)) from jsonb_each_text(kept)) as stored (cells),
           lateral (select exists (
             select from kindred.history h
             where h.tenant_id = spent.tenant_id and h.entity_id = (cells -> 'id')::bigint and h.prefix = kind)) as own (is_of_kind),
           kindred.rename_keys(cells, names) as renamed,
           kindred.convert_recorded(cells, retyped, replace(conversion, '"~tenant"', spent.tenant_id::text)) as converted)), '{}')
    from jsonb_each(rows) as statement (place, list) where jsonb_typeof(list) = 'array')
  where created_at >= now() - kindred.idempotency_lifetime() and rows <> '{}';
end $$;
