-- A subscriber's name starts with its entity's prefix and a slash. Its row says where it starts, and for which deployment.
-- A deployment that finds another's row starts anew from `start`: the database is a branch of that one's, or subscribers
-- were off, and the changes in between are not for it. A script is no deployment, and passes null.
create or replace function kindred.start_subscribers(tenants bigint[], subscribers text[], starter text, start pg_snapshot)
returns void
language plpgsql as $$
begin
  insert into kindred.listeners as known (tenant_id, name, prefixes, since, deployment)
  select tenant, wanted, array[split_part(wanted, '/', 1)], start, starter
  from unnest(tenants) as tenant, unnest(subscribers) as wanted
  where not exists (
    select from kindred.listeners where tenant_id = tenant and name = wanted and (starter is null or deployment = starter))
  on conflict (tenant_id, name) do update
  set deployment = starter, since = case when known.deployment is null then known.since else start end
  where starter is not null and known.deployment is distinct from starter;
end $$;

-- The last statement of a write, where events are on. It gives the listeners that the write concerns.
create or replace function kindred.listeners_to_wake(subscribers text[], starter text default null) returns text[]
language plpgsql as $$
declare
  own    constant xid8 := pg_current_xact_id_if_assigned();
  tenant constant bigint := kindred.tenant();
begin
  if own is null then
    return null;
  end if;

  if cardinality(subscribers) > 0 then
    -- A snapshot doesn't list its own transaction as under way.
    perform kindred.start_subscribers(array[tenant], subscribers, starter, format('%s:%s:%s', pg_snapshot_xmin(now), pg_snapshot_xmax(now), (
        select string_agg(open::text, ',' order by open)
        from (select pg_snapshot_xip(now) union select own where own < pg_snapshot_xmax(now)) as under_way (open)
      ))::pg_snapshot)
    from pg_current_snapshot() as now
    where cardinality(subscribers) > (
      select count(*) from kindred.listeners
      where tenant_id = tenant and name = any(subscribers) and (starter is null or deployment = starter));
  end if;

  return array(
    select name from kindred.listeners
    where tenant_id = tenant and kindred.has_written(prefixes));
end $$;

-- Whether this transaction has changed an entity with one of the prefixes, or any if they are null.
create or replace function kindred.has_written(prefixes text[]) returns boolean
language plpgsql stable set enable_seqscan = off set plan_cache_mode = force_generic_plan as $$
begin
  return exists (
    select from kindred.history
    where tenant_id = kindred.tenant() and xid = pg_current_xact_id_if_assigned() and (prefixes is null or prefix = any(prefixes)));
end $$;

-- For the Cron Trigger: the listeners whose tenants have history that they were not yet swept for, the longest waiting
-- first. `horizon` is what to set `swept` to, once one has been woken.
create or replace function kindred.listeners_to_sweep(subscribers text[], most integer, starter text default null)
returns table (tenant bigint, listener text, horizon xid8)
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
begin
  perform kindred.require_operator();
  perform kindred.start_subscribers(
    array(select id from kindred.tenants where not suspended), subscribers, starter, pg_current_snapshot());

  -- A suspended tenant's deliveries wait with no alarm. And a database that was restored counts transactions anew.
  update kindred.listeners set swept = '0' from kindred.tenants
  where id = tenant_id and swept > '0' and (suspended or swept > pg_snapshot_xmax(pg_current_snapshot()));

  return query
    select tenant_id, l.name, pg_snapshot_xmin(pg_current_snapshot())
    from kindred.listeners l join kindred.tenants on id = tenant_id
    cross join lateral (select from kindred.history h where h.tenant_id = l.tenant_id and xid >= swept order by xid limit 1) as unswept
    where not suspended and (strpos(l.name, '/') = 0 or l.name = any(subscribers))
    order by swept limit most;
end $$;
