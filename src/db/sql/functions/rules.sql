-- What the triggers of the declared rules share. Those are written by migration, from the view `kindred_rules`.

-- Whether a rule is writing, which moves no stamp and leaves no history. A role that row security binds can't claim it.
-- It is the condition of triggers. In plain SQL, Postgres would read its body anew for each statement.
create or replace function kindred.is_quiet() returns boolean
language plpgsql stable as $$
begin
  return coalesce(current_setting('kindred.quiet', true) = 'on', false) and not row_security_active('kindred.tenants'::regclass);
end $$;

-- Whether the operator is importing a tenant, whose rows bring their history, numbers and copies.
create or replace function kindred.is_loading() returns boolean
language sql stable
return coalesce(current_setting('kindred.loading', true) = 'on' and current_setting('kindred.operator', true) = 'on', false);

-- Makes other writers of this sequence wait until the transaction ends, and gives its last number.
create or replace function kindred.lock_counter(tenant bigint, entity text, sequence text, parent bigint, in_year integer)
returns bigint
language plpgsql as $$
declare
  given bigint;
begin
  loop
    select last into given from kindred.counters
    where (tenant_id, prefix, name, parent_id, year) = (tenant, entity, sequence, parent, in_year)
    for no key update;
    exit when found;
    insert into kindred.counters values (tenant, entity, sequence, parent, in_year) on conflict do nothing;
  end loop;
  return given;
end $$;

-- Adds the counters that an imported tenant brings. They may be ahead of its rows, of which some were purged.
create or replace function kindred.load_counters(tenant bigint, entries jsonb) returns void
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
begin
  perform kindred.require_operator();
  insert into kindred.counters as counter
  select tenant, prefix, name, parent_id, year, last from jsonb_populate_recordset(null::kindred.counters, entries)
  on conflict on constraint counters_pkey do update set last = greatest(counter.last, excluded.last);
end $$;

-- For a migration that updates rows while the old rules' triggers may name columns that it has changed. `kindred migrate`
-- installs them again when the migration ends. Migrations call it, so it must stay.
create or replace function kindred.pause_rules() returns void
language plpgsql as $$
declare
  rule regproc;
begin
  -- The trigger that seeds a single kind names no such column. To drop it would lock the tenants, and so every request.
  for rule in
    select oid from pg_proc where pronamespace = 'kindred'::regnamespace and starts_with(proname, 'rule_') and proname !~ '_seed$'
  loop
    execute format('drop function %s cascade', rule);
  end loop;
end $$;

-- For a migration that has changed rows behind the triggers' backs. When it ends, `kindred migrate` applies every rule to
-- the stored rows as if it were new. Migrations call it, so it must stay.
create or replace function kindred.apply_rules_again() returns void
language plpgsql as $$
begin
  delete from kindred.applied_rules;
end $$;
