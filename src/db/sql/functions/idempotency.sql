create or replace function kindred.idempotency_lifetime() returns interval
language sql immutable
return interval '24 hours';

-- Takes an idempotency key for this transaction. A duplicate waits at the insert until the first has ended, and then
-- either takes the key over, if the first failed, or is turned away.
create or replace function kindred.claim(claimed text, request text) returns void
language plpgsql as $$
begin
  insert into kindred.idempotency as spent (tenant_id, actor, key, fingerprint)
  values (kindred.tenant(), kindred.actor(), claimed, request)
  on conflict (tenant_id, actor, key) do update
    set fingerprint = request, created_at = now(), rows = '{}', results = null
    where spent.created_at < now() - kindred.idempotency_lifetime();

  if not found then
    raise sqlstate 'KD001' using message = 'The idempotency key has been used.';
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
           kindred.convert_recorded(cells, retyped, conversion) as converted)), '{}')
    from jsonb_each(rows) as statement (place, list) where jsonb_typeof(list) = 'array')
  where created_at >= now() - kindred.idempotency_lifetime() and rows <> '{}';
end $$;
