-- An error of class KD carries a message that is fit to show to the client.

create or replace function kindred.tenant() returns bigint
language sql stable
return nullif(current_setting('kindred.tenant', true), '')::bigint;

-- Outside a tenant's session, as in a data migration, the actor is the database role.
create or replace function kindred.actor() returns text
language sql stable
return coalesce(nullif(current_setting('kindred.actor', true), ''), session_user);

-- When the statement began, also where it is one of several in a function that keeps their plans.
create or replace function kindred.now() returns timestamptz
language sql stable
return greatest(statement_timestamp(), nullif(current_setting('kindred.now', true), '')::timestamptz);

create or replace function kindred.require_row_security() returns void
language plpgsql as $$
begin
  if not row_security_active('kindred.tenants'::regclass) then
    raise sqlstate 'KD503' using message =
      'DATABASE_URL names a role that bypasses row security, such as the database''s owner. '
      'Use the role that `kindred migrate` created for the Worker.';
  end if;
end $$;

-- Opens every transaction of a tenant. The settings end with the transaction.
-- They are made in an assignment, which PL/pgSQL evaluates by itself. PERFORM would start the executor.
create or replace function kindred.enter(
  tenant bigint, actor text, api_key bigint, organization text, timeout_ms integer, api_zone text default null
) returns void
language plpgsql as $$
declare
  -- Erasing a tenant takes this lock exclusively, and so waits for the transactions that are under way.
  admitted boolean := pg_try_advisory_xact_lock_shared(tenant);
  applied  text := set_config('kindred.tenant', tenant::text, true) || set_config('kindred.actor', actor, true)
                || set_config('statement_timeout', timeout_ms::text, true);
  known    record;
begin
  if not row_security_active('kindred.tenants'::regclass) then
    perform kindred.require_row_security();
  end if;

  select t.suspended, t.organization_id, t.time_zone, k.id as key_id, k.revoked_at, k.expires_at into known
  from kindred.tenants t left join kindred.api_keys k on k.tenant_id = t.id and k.id = api_key
  where t.id = tenant;

  if not found then
    raise sqlstate 'KD401' using message = 'The tenant does not exist.';
  elsif organization is not null and organization is distinct from known.organization_id then
    raise sqlstate 'KD401' using message = 'The organisation no longer belongs to that tenant.';
  elsif api_key is not null and (known.key_id is null or known.revoked_at is not null) then
    raise sqlstate 'KD401' using message = 'The API key has been revoked.';
  elsif known.expires_at <= now() then
    raise sqlstate 'KD401' using message = 'The API key has expired.';
  elsif known.suspended or not admitted then
    raise sqlstate 'KD402' using message = 'The tenant is suspended.';
  elsif not kindred.try_connection(tenant) then
    admitted := kindred.take_connection(tenant);
  end if;

  if known.time_zone is not null or api_zone <> 'UTC' then
    applied := set_config('kindred.time_zone', coalesce(known.time_zone, api_zone), true);
  end if;
end $$;

-- Opens the operator's transactions, which see tenants and keys, and no entities.
create or replace function kindred.enter_as_operator() returns void
language plpgsql as $$
begin
  perform kindred.require_row_security(), set_config('kindred.operator', 'on', true);
end $$;

-- Fails an assertion, and with it the transaction. It says which step failed, which Neon doesn't.
-- It is stable so that it checks the snapshot in which the offender was found.
create or replace function kindred.refuse(step integer, offender public.hstore) returns void
language plpgsql stable as $$
begin
  perform kindred.require_sound_snapshot();
  raise sqlstate 'KD000' using message = step::text, detail = public.hstore_to_json(offender)::text;
end $$;
