-- A single kind has one live row in each tenant, with a key that is fixed. `rule` is its entry in the view `kindred_rules`.

-- Gives a row another key, wherever that is stored. No version moves, and history reads as if it had always had this one.
create or replace function kindred.change_key(rule jsonb, tenant bigint, former bigint, wanted bigint) returns void
language plpgsql as $$
declare
  -- With these on, as in an erasure, the triggers neither stamp, record nor roll up.
  silencers constant text[] := '{kindred.quiet,kindred.erasing,kindred.operator}';
  earlier   constant text[] := array(select coalesce(current_setting(name, true), '') from unnest(silencers) as name);
  mention   record;
  name      text;
  updates   text[];
begin
  perform set_config(silencer, 'on', true) from unnest(silencers) as silencer;
  for mention in select * from jsonb_to_recordset(rule -> 'mentions') as given (prefix text, "table" text, columns text[]) loop
    updates := updates || format('%I as (update public.%I set %s where tenant_id = $1 and $2 in (%s))',
      mention.prefix, mention."table",
      (select string_agg(format('%1$I = case %1$I when $2 then $3 else %1$I end', one), ', ') from unnest(mention.columns) as one),
      (select string_agg(quote_ident(one), ', ') from unnest(mention.columns) as one));

    foreach name in array mention.columns loop
      update kindred.history
      set before = case when before -> name = former::text then before || public.hstore(name, wanted::text) else before end,
          after  = case when after -> name = former::text then after || public.hstore(name, wanted::text) else after end
      where tenant_id = tenant and prefix = mention.prefix and former::text in (before -> name, after -> name);
    end loop;
    if mention.columns && '{id,parent_id,root_id}' then
      update kindred.history set root_id = wanted, entity_id = case when 'id' = any(mention.columns) then wanted else entity_id end
      where tenant_id = tenant and prefix = mention.prefix and root_id = former;
    end if;
    if 'parent_id' = any(mention.columns) then
      update kindred.counters set parent_id = wanted where (tenant_id, prefix, parent_id) = (tenant, mention.prefix, former);
    end if;
  end loop;
  -- Foreign keys are checked when the statement ends.
  execute format('with %s select', array_to_string(updates, ', ')) using tenant, former, wanted;
  perform set_config(silencer, value, true) from unnest(silencers, earlier) as setting (silencer, value);
end $$;

-- Leaves one tenant, or with null each, with exactly one live row. A stored row keeps its values, and takes the fixed key.
create or replace function kindred.settle_single(rule jsonb, tenant bigint) returns void
language plpgsql as $$
declare
  fixed    constant bigint := rule ->> 'key';
  relation constant text := format('public.%I', rule ->> 'table');
  stray    record;
begin
  for stray in execute format($sql$
    select tenant_id, id, live, count(live) over (partition by tenant_id) as live_rows from %s
    where ($1 is null or tenant_id = $1) and (live or id = $2) order by tenant_id, id <> $2, id desc$sql$, relation)
    using tenant, fixed
  loop
    if stray.live and stray.id <> fixed and stray.live_rows > 1 then
      raise check_violation using message = format('The tenant %s has %s rows in %s, and a single kind has one. Delete all but one first, such as %s',
        kindred.tenant_id(stray.tenant_id), stray.live_rows, rule ->> 'table', (rule ->> 'prefix') || substr(kindred.tenant_id(stray.id), 4));
    elsif stray.live and stray.id <> fixed then
      perform kindred.change_key(rule, stray.tenant_id, stray.id, fixed);
    elsif stray.live is null then
      raise check_violation using message = format('The deleted row %s of the tenant %s has the id that the single row of %s needs. Restore or purge it first',
        (rule ->> 'prefix') || substr(kindred.tenant_id(fixed), 4), kindred.tenant_id(stray.tenant_id), rule ->> 'table');
    end if;
  end loop;

  -- If the tenant has had a row with this key before, its versions go on from that one's.
  execute format($sql$
    insert into %1$s (tenant_id, id, created_by, updated_by, version)
    select id, $2, 'system', 'system',
           (select coalesce(max(version), 0) + 1 from kindred.history where tenant_id = tenant.id and entity_id = $2)
    from kindred.tenants tenant
    where ($1 is null or id = $1) and not exists (select from %1$s where tenant_id = tenant.id and id = $2)$sql$, relation)
  using tenant, fixed;
end $$;

-- The last step of a tenant's import. A row that the file lacks is made now, and so is recorded like any new one.
create or replace function kindred.settle_singles(tenant bigint) returns void
language plpgsql security definer set search_path = pg_catalog, public, pg_temp as $$
begin
  perform kindred.require_operator(), set_config('kindred.loading', 'off', true);
  if to_regclass('public.kindred_rules') is not null then
    perform kindred.settle_single(rule, tenant) from public.kindred_rules where rule ->> 'rule' = 'single';
  end if;
end $$;
