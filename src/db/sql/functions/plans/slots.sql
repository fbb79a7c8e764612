-- A connection keeps the plans of every function that it has called, even after the function is dropped. It frees them only
-- when it finds that the same function has a new body. So no function is ever dropped: there is a fixed number of slots, each
-- one function, which is renamed and replaced for another shape. A connection then holds one body for each slot at most.

-- In kilobytes. Every eight slots take 6.25 MB.
create or replace function kindred.size_of_slot(slot integer) returns integer
language sql immutable
return case slot % 8 when 0 then 2000 when 1 then 1000 when 2 then 1000 else 450 end;

-- The kilobytes that a connection needs for this body, a little above what was measured on Postgres 18. A plan also names every
-- column of each table that it reads. The body has each statement twice.
create or replace function kindred.size_of_body(body text) returns integer
language sql stable
return 0.12 * length(body) + 0.75 * (
  select coalesce(sum(relnatts), 0) from regexp_matches(body, '/\* (?:seeks|scans) ("\w+") \*/', 'g') as mark
  join pg_class on oid = to_regclass('public.' || mark[1]));

-- A use counts half as much after each hour.
create or replace function kindred.recent_uses(uses double precision, counted_at timestamptz) returns double precision
language sql stable
return uses * power(0.5::double precision, least(greatest(extract(epoch from now() - counted_at) / 3600, 0), 100)::double precision);

-- Adds to the uses of each shape that `counts` names. Of the shapes without a slot, the 1,000 most used are remembered.
create or replace function kindred.count_uses(counts jsonb) returns void
language plpgsql as $$
begin
  delete from kindred.shapes where name in (
    select name from kindred.shapes where slot is null order by kindred.recent_uses(uses, counted_at) desc offset 1000);
  insert into kindred.shapes as known (name, uses)
  select key, value::integer from jsonb_each_text(counts)
  on conflict (name) do update set uses = kindred.recent_uses(known.uses, known.counted_at) + excluded.uses, counted_at = now();
end $$;

-- Frees the slots from this one on. Their functions stay, under names that no Worker calls.
create or replace function kindred.forget_plans(first_slot integer default 0) returns void
language plpgsql as $$
declare
  held record;
begin
  for held in select name, slot from kindred.shapes where slot >= first_slot loop
    perform kindred.free_slot(held.slot);
  end loop;
end $$;

create or replace function kindred.free_slot(freed integer) returns void
language plpgsql as $$
declare
  holder text;
begin
  update kindred.shapes set slot = null, sender = null where slot = freed returning name into holder;
  if to_regproc('kindred_plans.' || holder) is not null then
    execute format('alter function kindred_plans.%I rename to %I', holder, 'vacant_' || freed);
  end if;
end $$;

-- The slot that a shape may have, or null. That is the smallest free one that fits, or else that of the least used shape, if
-- this one is used clearly more. Of the slots of each size, a tenant that has half takes no other tenant's, and one that has
-- more than half gives way to any shape that is in steady use.
create or replace function kindred.choose_slot(size integer, wanted_uses double precision, asker integer, most integer) returns integer
language sql stable as $$
  select slot from (
    select slot, sender, name is null as is_free, kindred.recent_uses(uses, counted_at) as uses,
           2 * count(*) filter (where sender = asker) over same_size >= count(*) over same_size as asker_has_half,
           2 * count(*) over (partition by kindred.size_of_slot(slot), sender) > count(*) over same_size as holder_has_more
    from generate_series(0, least(most, 5000) - 1) as slot left join kindred.shapes using (slot)
    where kindred.size_of_slot(slot) >= size
    window same_size as (partition by kindred.size_of_slot(slot))
  ) as fitting
  where is_free or case
    when sender <> asker and asker_has_half then false
    when sender <> asker and holder_has_more and wanted_uses >= 8 then true
    else wanted_uses > 1.25 * uses + 4
  end
  order by not is_free, uses, kindred.size_of_slot(slot), slot
  limit 1
$$;

-- Gives the name of the function with this body, and makes it if it gets a slot: null if it doesn't, and '' if another is
-- being made. `uses` is how often the Worker has sent this shape since it last asked, and `others` the same for functions.
-- This runs as the owner, since the Worker's role can create nothing. What it creates runs with its caller's rights, and as
-- the name follows from the body, no caller can change what another's name stands for.
create or replace function kindred.install_plans(
  body text, is_read boolean, most integer, uses integer default 2, others jsonb default '{}'
) returns text
language plpgsql security definer set search_path = pg_catalog, pg_temp set lock_timeout = '1s'
-- Checking would compile the function, and this connection would keep that if the transaction were undone.
set check_function_bodies = off as $$
declare
  wanted   constant text := 'batch_' || left(encode(sha256(convert_to(is_read || body, 'UTF8')), 'hex'), 40);
  existing constant text := case when to_regproc('kindred_plans.' || wanted) is not null then wanted end;
  size     constant integer := kindred.size_of_body(body);
  asker    constant integer := coalesce(hashint8(kindred.tenant()), 0);
  chosen   integer;
begin
  -- A replica makes none. The lock is that of migration.
  if current_setting('transaction_read_only')::boolean or size > kindred.size_of_slot(0) then
    return existing;
  elsif not pg_try_advisory_xact_lock(4611686018) then
    return coalesce(existing, '');
  end if;

  perform kindred.count_uses(others || jsonb_build_object(wanted, uses + coalesce((others ->> wanted)::integer, 0)));
  perform kindred.forget_plans(most);
  if to_regproc('kindred_plans.' || wanted) is not null then
    return wanted;
  end if;

  -- A function that was dropped by hand holds no slot.
  update kindred.shapes set slot = null, sender = null where slot is not null and to_regproc('kindred_plans.' || name) is null;
  select kindred.choose_slot(size, shape.uses, asker, most) into chosen from kindred.shapes shape where name = wanted;
  if chosen is null then
    return null;
  end if;

  perform kindred.free_slot(chosen);
  update kindred.shapes set slot = chosen, sender = asker where name = wanted;
  if to_regproc('kindred_plans.vacant_' || chosen) is not null then
    execute format('alter function kindred_plans.%I rename to %I', 'vacant_' || chosen, wanted);
  end if;
  -- A stable function reads all from one snapshot, as a batch of reads does.
  -- A call may have found the function under its last name just before this commits, and must not run the new body.
  execute format(
    'create or replace function kindred_plans.%I("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, '
    '"~~timeout_ms" integer, "~~values" text[], "~~api_zone" text default null) returns text language plpgsql %s security invoker as %L',
    wanted, case when is_read then 'stable' else 'volatile' end, format($body$
      #variable_conflict use_column
      begin
        if strpos(current_query(), %L) = 0 then raise undefined_function; end if;
        %s;
      end$body$, wanted, body));
  return wanted;
exception when serialization_failure or unique_violation then
  -- A read's snapshot may be older than the last change of the slots.
  return coalesce(existing, '');
end $$;
