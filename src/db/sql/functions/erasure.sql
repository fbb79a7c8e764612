-- A tenant is erased in steps. Each step finds out from the tables what is left, so any process can take the next one.

-- Whether a step is running. History and rules have nothing to keep up then.
create or replace function kindred.is_erasing() returns boolean
language sql stable
return coalesce(current_setting('kindred.erasing', true) = 'on' and current_setting('kindred.operator', true) = 'on', false);

-- The tables with rows of tenants. `condition` picks one tenant's rows, given its key as $1 and its id as $2.
create or replace view kindred.erasable_tables as
select relation, 'tenant_id' as tenant_column, 'tenant_id = $1' as condition, true as is_entity from kindred.entity_tables
union all
select relation, tenant_column, format(case holds when 'key' then '%I = $1' else '%I::text in ($1::text, $2)' end, tenant_column), false
from kindred.own_tables join pg_class on oid = relation
where not is_global and holds is not null and not relispartition and has_table_privilege(relation, 'delete')
union all
select format('kindred.%I', name)::regclass, 'tenant_id', 'tenant_id = $1', false
from unnest('{history,idempotency,counters}'::text[]) as name;

-- The foreign keys among these tables, but for those in `unlinked`. `link` joins a `referrer` row to its `target` row.
-- `nullable` is a column by which the link can be cut, and `is_set` says that a row has the link.
create or replace function kindred.links_among(tables regclass[], unlinked oid[])
returns table (id oid, referrer regclass, target regclass, link text, is_set text, nullable name, is_in_circle boolean)
language sql stable as $$
  with recursive links as (
    select oid, conrelid, confrelid, conkey, confkey from pg_constraint
    where contype = 'f' and conparentid = 0 and conrelid = any(tables::oid[]) and confrelid = any(tables::oid[]) and oid <> all(unlinked)
  ), reached (first, last) as (
    select conrelid, confrelid from links
    union
    select first, confrelid from reached join links on conrelid = last
  )
  select links.oid, conrelid::regclass, confrelid::regclass,
         string_agg(format('referrer.%I = target.%I', own.attname, other.attname), ' and '),
         string_agg(format('%I is not null', own.attname), ' and '),
         min(own.attname::text) filter (
           where not own.attnotnull and own.attgenerated = '' and own.attname not in ('live', 'tenant_id', 'tenantId'))::name,
         (confrelid, conrelid) in (select first, last from reached)
  from links, unnest(conkey, confkey) as pair (own_number, other_number), pg_attribute own, pg_attribute other
  where (own.attrelid, own.attnum) = (conrelid, own_number) and (other.attrelid, other.attnum) = (confrelid, other_number)
  group by links.oid, conrelid, confrelid
$$;

-- The statement that deletes up to $3 rows of `seed`, together with all rows that refer to them, directly or not. References
-- are checked when it ends, so it can delete circles. It starts from the newest rows, to which the fewest refer.
create or replace function kindred.deletion_with_referrers(seed regclass, tables regclass[], unlinked oid[]) returns text
language sql stable as $$
  with erasable as (select * from kindred.erasable_tables where relation = any(tables))
  select format($sql$
    with recursive doomed (relation, part, place) as (
      (select %s::oid, tableoid, ctid from %s where %s %s limit $3)
      union
      select next.* from doomed, lateral (%s) as next
    ), %s
    select count(*) from %I$sql$,
    seed::oid, seed, condition, case when is_entity then 'order by id desc' end,
    (select string_agg(format(
       'select %s::oid, referrer.tableoid, referrer.ctid from %s target join %s referrer on %s
        where doomed.relation = %s and target.ctid = doomed.place and target.tableoid = doomed.part',
       referrer::oid, target, referrer, link, target::oid), ' union all ')
     from kindred.links_among(tables, unlinked)),
    (select string_agg(format(
       '%1$I as (delete from %2$s where ctid = any(array(select place from doomed where relation = %3$s))
                 and ((tableoid, ctid) in (select part, place from doomed)) is true and (%4$s) is true returning 1)',
       '~' || relation::oid, relation, relation::oid, condition), ', ')
     from erasable),
    '~' || seed::oid)
  from erasable where relation = seed
$$;

-- What to do next, as a statement that counts the rows that it changed, which is $3 at most unless it deletes circles.
--   1. Delete from a table that no other refers to.
--   2. Where tables refer to each other, or one to itself, cut the links that may be null. `firm` ones have refused that.
--   3. Delete what is still linked in circles.
create or replace function kindred.next_in_erasure(
  tables regclass[], unlinked oid[], firm oid[], out relation regclass, out cuts oid, out statement text
) language plpgsql stable as $$
declare
  some_rows constant text := $sql$
    with chosen as (select tableoid, ctid from %2$s where %3$s limit $3),
         changed as (%1$s where ctid = any(array(select ctid from chosen)) and ((tableoid, ctid) in (table chosen)) is true returning 1)
    select count(*) from changed$sql$;
begin
  select t.relation, format(some_rows, format('delete from %s', t.relation), t.relation, condition) into relation, statement
  from kindred.erasable_tables t
  where t.relation = any(tables) and t.relation not in (select target from kindred.links_among(tables, unlinked))
  order by not is_entity, t.relation limit 1;
  if found then
    return;
  end if;

  select id, format(some_rows, format('update %s set %I = null', referrer, nullable), referrer, condition || ' and ' || is_set)
  into cuts, statement
  from kindred.links_among(tables, unlinked) join kindred.erasable_tables t on t.relation = referrer
  where is_in_circle and nullable is not null and id <> all(firm)
  order by id limit 1;
  if found then
    return;
  end if;

  -- The table that the fewest others lead to is in a circle that nothing outside refers to.
  with recursive links as (select * from kindred.links_among(tables, unlinked)), reached (first, last) as (
    select referrer, target from links
    union
    select first, target from reached join links on referrer = last
  )
  select last into relation from reached group by last order by count(*), not bool_or(first = last), last limit 1;
  statement := kindred.deletion_with_referrers(relation, tables, unlinked);
end $$;

create or replace function kindred.tables_with_rows_of(tenant bigint) returns regclass[]
language plpgsql as $$
declare
  one      record;
  has_rows boolean;
  tables   regclass[] := '{}';
begin
  for one in select * from kindred.erasable_tables loop
    execute format('select exists (select from %s where %s)', one.relation, one.condition)
    into has_rows using tenant, kindred.tenant_id(tenant);
    if has_rows then
      tables := tables || one.relation;
    end if;
  end loop;
  return tables;
end $$;

-- Locks the tenant out for good, and says whether there is one.
create or replace function kindred.begin_erasure(tenant bigint) returns boolean
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
begin
  perform kindred.require_operator();
  update kindred.tenants set suspended = true where id = tenant;
  if not found then
    return false;
  end if;
  insert into kindred.erasures values (tenant) on conflict do nothing;
  return true;
end $$;

-- One step, of about so many milliseconds, or with null as long as it takes. It says whether the tenant is gone.
create or replace function kindred.erase_tenant(tenant bigint, milliseconds integer default null) returns boolean
language plpgsql security definer set search_path = pg_catalog, pg_temp set enable_bitmapscan = off set jit = off
set enable_seqscan = off set lock_timeout = '2s' as $$
declare
  most     constant integer := 20000;
  ending   constant timestamptz := clock_timestamp() + milliseconds * interval '1 millisecond';
  unlinked oid[] := '{}';
  firm     oid[] := '{}';
  tables   regclass[];
  next     record;
  size     integer;
  changed  bigint;
  began    timestamptz;
begin
  perform kindred.require_operator();
  -- Waits for another step, and for the tenant's open transactions, each of which holds this lock shared.
  begin
    perform pg_advisory_xact_lock(tenant);
  exception when lock_not_available then
    return false;
  end;
  -- A tenant of this id may have been imported since the caller's last step.
  if milliseconds is not null and not exists (select from kindred.erasures where tenant_id = tenant) then
    return true;
  end if;
  perform set_config('kindred.erasing', 'on', true), set_config('kindred.quiet', 'on', true);
  -- The checks of foreign keys may have been planned while the tables were empty.
  discard plans;

  tables := kindred.tables_with_rows_of(tenant);
  while cardinality(tables) > 0 loop
    next := kindred.next_in_erasure(tables, unlinked, firm);
    size := 200;
    loop
      began := clock_timestamp();
      begin
        execute next.statement into changed using tenant, kindred.tenant_id(tenant), size;
      exception when integrity_constraint_violation or raise_exception then
        if next.cuts is null then
          raise;
        end if;
        firm := firm || next.cuts;
        changed := 0;
      end;
      if changed > 0 and clock_timestamp() >= ending then
        return false;
      end if;
      exit when changed < size;
      -- As many rows as the remaining time allows, going by the last ones.
      size := least(most, size * 4, 200 + size * extract(epoch from ending - clock_timestamp())
                                        / greatest(extract(epoch from clock_timestamp() - began), 0.001));
    end loop;
    if next.cuts is null then
      tables := array_remove(tables, next.relation);
    elsif next.cuts <> all(firm) then
      unlinked := unlinked || next.cuts;
    end if;
  end loop;

  -- A trigger of the application's may have written more.
  if cardinality(kindred.tables_with_rows_of(tenant)) > 0 then
    return false;
  end if;
  delete from kindred.tenants where id = tenant;
  return true;
end $$;
