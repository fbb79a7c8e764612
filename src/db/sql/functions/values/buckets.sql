-- The first days of the years, months, weeks or days from one date to another. It refuses to give more than `most`, and
-- stops counting there.
create or replace function kindred.buckets(first date, last date, unit text, most bigint) returns setof date
language plpgsql immutable strict parallel safe rows 100 as $$
declare
  days constant date[] := array(
    select generate_series(date_trunc(unit, first::timestamp), last::timestamp, ('1 ' || unit)::interval)::date
    limit most + 1);
begin
  if cardinality(days) > most then
    raise sqlstate 'KD400' using message = 'too many buckets';
  end if;
  return query select unnest(days);
end $$;
