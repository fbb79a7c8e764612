-- Erases a tenant with all that it owns, and says whether there was one.
create or replace function kindred.erase_tenant(tenant bigint) returns boolean
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
declare
  deletes text;
begin
  -- Waits for the tenant's open transactions, each of which holds this lock shared.
  perform kindred.require_operator(), pg_advisory_xact_lock(tenant);

  -- One statement, so that references between the tables are checked only when all are empty.
  select string_agg(format('%I as (delete from %s where %s)', '~' || relation::oid, relation, condition), ', ')
  into deletes from (
    select relation, 'tenant_id = $1' from kindred.entity_tables
    union all
    select relation, format(case holds when 'key' then '%I = $1' else '%I::text in ($1::text, $2)' end, tenant_column)
    from kindred.own_tables where not is_global and holds is not null and has_table_privilege(relation, 'delete')
  ) as tables (relation, condition);
  if deletes is not null then
    execute format('with %s select', deletes) using tenant, kindred.tenant_id(tenant);
  end if;

  delete from kindred.history where tenant_id = tenant;
  delete from kindred.idempotency where tenant_id = tenant;
  delete from kindred.tenants where id = tenant;
  return found;
end $$;

-- Adds the history that an imported tenant brings. Entries keep their order, and belong to this transaction, so the
-- feed gives them like any others.
create or replace function kindred.load_history(tenant bigint, entries jsonb) returns void
language plpgsql security definer set search_path = pg_catalog, public, pg_temp as $$
begin
  perform kindred.require_operator();
  insert into kindred.history (tenant_id, prefix, entity_id, root_id, version, action, at, by, before, after)
  select tenant, prefix, entity_id, root_id, version, action, at, by, before, after
  from jsonb_populate_recordset(null::kindred.history, entries) with ordinality
  order by ordinality;
end $$;

-- An imported tenant's rows keep their serial numbers. This moves each sequence of the application's own tables past them.
create or replace function kindred.advance_own_sequences() returns void
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
declare
  serial record;
begin
  perform kindred.require_operator();
  for serial in
    select relation, attname, sequence::regclass
    from kindred.own_tables join pg_attribute on attrelid = relation and attnum > 0 and not attisdropped,
      pg_get_serial_sequence(relation::text, attname) as sequence
    where not is_global and sequence is not null and has_table_privilege(relation, 'update')
  loop
    execute format('select setval($1, max(%1$I)) from %2$s having max(%1$I) >= (select last_value from %3$s)',
      serial.attname, serial.relation, serial.sequence) using serial.sequence;
  end loop;
end $$;
