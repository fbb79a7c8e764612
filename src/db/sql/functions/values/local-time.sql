-- Migrations call these, so they must stay. `leave_zone(case when enter_zone(…) then … end)` evaluates any expression in
-- the time zone of one row's tenant, also where Postgres allows no subquery.

create or replace function kindred.enter_zone(tenant text, fallback text) returns boolean
language plpgsql as $$
declare
  wanted constant bigint := kindred.tenant_key(tenant);
begin
  return set_config('timezone', coalesce((select time_zone from kindred.tenants where id = wanted), fallback), true) is not null;
end $$;

create or replace function kindred.leave_zone(value anyelement) returns anyelement
language plpgsql as $$
begin
  perform set_config('timezone', 'UTC', true);
  return value;
end $$;

-- A timestamp column with no time zone holds its instants in UTC.
create or replace function kindred.from_utc(value timestamp) returns timestamptz
language sql stable set timezone = 'UTC'
return value::timestamptz;

create or replace function kindred.from_utc(value timestamp[]) returns timestamptz[]
language sql stable set timezone = 'UTC'
return value::timestamptz[];
