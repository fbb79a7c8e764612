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
