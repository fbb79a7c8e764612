-- These are not in plain SQL, since Postgres would inline them, and then take COALESCE for something that may leak. Under
-- row security, a comparison with it could use no index.

-- The zone that `kindred.enter` chose: the tenant's, or else the application's. Outside a tenant's session it is `fallback`.
create or replace function kindred.time_zone(fallback text) returns text
language plpgsql stable parallel safe as $$
begin
  return coalesce(nullif(current_setting('kindred.time_zone', true), ''), fallback, 'UTC');
end $$;

-- The first instant of a local day. Where midnight comes twice Postgres takes the second, so the day before is asked too.
create or replace function kindred.start_of_day(day date, zone text) returns timestamptz
language plpgsql stable parallel safe as $$
begin
  return least(
    day::timestamp at time zone zone,
    (day - interval '1 microsecond') at time zone zone + interval '1 microsecond');
end $$;

-- Its last instant.
create or replace function kindred.end_of_day(day date, zone text) returns timestamptz
language plpgsql stable parallel safe as $$
begin
  return kindred.start_of_day(day + 1, zone) - interval '1 microsecond';
end $$;
