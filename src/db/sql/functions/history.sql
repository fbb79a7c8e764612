-- Statement-level triggers on every entity table, given the entity's prefix and the columns that only serve an index.
-- They run as the owner: the Worker's role can read history, and can't write it.
-- Dates are kept in one form, whatever the writer's session has set.
-- A name with a tilde can't be taken for one of the entity's columns.

create or replace function kindred.root_of(entity public.hstore) returns bigint
language sql immutable
return coalesce(entity -> 'root_id', entity -> 'parent_id', entity -> 'id')::bigint;

create or replace function kindred.rename_keys(cells public.hstore, names public.hstore) returns public.hstore
language sql immutable
return (select public.hstore(array_agg(coalesce(names -> key, key)), array_agg(value)) from public.each(cells));

-- What some columns of an entity held just before one of its versions. Those that have not changed since are left out.
create or replace function kindred.values_before(tenant bigint, kind text, entity bigint, first integer, names text[])
returns public.hstore
language sql stable as $$
  select coalesce(public.hstore(array_agg(key), array_agg(value)), '') from (
    select distinct on (key) key, value from kindred.history, public.each(before)
    where tenant_id = tenant and entity_id = entity and prefix = kind and version >= first and key = any(names)
    order by key, version
  ) earliest
$$;

-- Those of the keys that an entity of any kind has, or had before it was purged. Only history_of_entity gives this order
-- without a sort, so the plan suits any tenant and can be kept.
create or replace function kindred.used_keys(tenant bigint, keys bigint[]) returns setof bigint
language plpgsql stable set enable_seqscan = off set enable_sort = off set jit = off
set plan_cache_mode = force_generic_plan as $$
begin
  return query select sought from unnest(keys) as sought, lateral (
    select from kindred.history where tenant_id = tenant and entity_id = sought order by version limit 1
  ) entry;
end $$;

-- A row with recorded values put back. It stays as it is if one of them doesn't fit its column's present type.
create or replace function kindred.with_values(entity anyelement, cells public.hstore) returns anyelement
language plpgsql stable as $$
begin
  return public.populate_record(entity, cells);
exception when data_exception then
  return entity;
end $$;

create or replace function kindred.record_inserts() returns trigger
language plpgsql security definer set search_path = pg_catalog, public, pg_temp
set datestyle = iso set timezone = 'UTC' as $$
declare
  "~omitted" constant text[] := tg_argv[1]::text[]
    || '{tenant_id,id,parent_id,root_id,version,created_at,created_by,updated_at,updated_by,live}'::text[]
    || '{deleted_at,deleted_by,deleted_with}'::text[];
begin
  -- A tenant that the operator imports brings its own history.
  if kindred.is_loading() then
    return null;
  end if;

  insert into kindred.history (tenant_id, prefix, entity_id, root_id, version, action, at, by, after)
  select tenant_id, tg_argv[0], id, kindred.root_of(cells), version, 'create', updated_at, updated_by, cells - "~omitted"
  from (select tenant_id, id, version, updated_at, updated_by, hstore("~new") as cells from "~new" offset 0) inserted;
  return null;
end $$;

create or replace function kindred.record_updates() returns trigger
language plpgsql security definer set search_path = pg_catalog, public, pg_temp
set datestyle = iso set timezone = 'UTC' as $$
declare
  "~companions" constant text[] := tg_argv[1]::text[];
begin
  if kindred.is_erasing() then
    return null;
  end if;

  insert into kindred.history (tenant_id, prefix, entity_id, root_id, version, action, at, by, before, after)
  select tenant_id, tg_argv[0], id, kindred.root_of(after), version, action, updated_at, updated_by,
         before - after, after - before
  from (
    select tenant_id, id, "~new".version, "~new".updated_at, "~new".updated_by,
           -- A row that was set aside (see kindred.stamp) never stopped being live.
           case "~old".deleted_with
             when -1 then hstore("~old") || 'live => t, deleted_at => NULL, deleted_with => NULL'::hstore
             else hstore("~old")
           end - "~companions" as before,
           hstore("~new") - "~companions" as after,
           case
             when "~old".deleted_with = -1 then 'update'
             when "~old".live and "~new".live is null then 'delete'
             when "~old".live is null and "~new".live then 'restore'
             else 'update'
           end as action
    -- The plan is kept from the first call, often for one row. A full join can't be planned as a nested loop.
    from "~old" full join "~new" using (tenant_id, id)
    offset 0
  ) updated
  where after -> 'deleted_with' is distinct from '-1';
  return null;
end $$;

-- Erases the history of rows that are gone. One entry stays, to tell readers of the feed. It holds no values but
-- the keys in the trigger's second argument, by which an event names a parent and the ends of a link.
create or replace function kindred.record_deletes() returns trigger
language plpgsql security definer set search_path = pg_catalog, public, pg_temp as $$
declare
  gone record;
begin
  if kindred.is_erasing() then
    return null;
  end if;

  for gone in select tenant_id, array_agg(id) as ids from "~old" group by tenant_id loop
    delete from kindred.history h
    where h.tenant_id = gone.tenant_id and h.entity_id = any(gone.ids) and h.prefix = tg_argv[0];
    perform kindred.erase_kept_answers(gone.tenant_id, tg_argv[0], gone.ids);
  end loop;

  insert into kindred.history (tenant_id, prefix, entity_id, root_id, version, action, at, by, before)
  select tenant_id, tg_argv[0], id, kindred.root_of(hstore("~old")), version + 1, 'purge',
         kindred.now(), kindred.actor(), nullif(slice(hstore("~old"), tg_argv[1]::text[]), '')
  from "~old";
  return null;
end $$;

-- Puts one recorded value into its column's new type, or leaves it as it is if it has no counterpart there. `conversion`
-- is a query of one parameter.
create or replace function kindred.convert_recorded(cells public.hstore, name text, conversion text) returns public.hstore
language plpgsql strict set datestyle = iso set timezone = 'UTC' as $$
declare
  converted text;
begin
  if not defined(cells, name) then
    return cells;
  end if;
  execute conversion into converted using cells -> name;
  return cells || hstore(name, converted);
exception when data_exception or syntax_error_or_access_rule_violation then
  return cells;
end $$;
