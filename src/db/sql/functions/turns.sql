-- Writers that take several unique values of a kind could each wait for a value that the other holds. So only the writer
-- that has the kind's turn may wait for long. See src/repository/write/statements/turns.ts.

-- The second half of the turn's advisory lock. The numbers below 1000 are for the tenant's share of the database.
create or replace function kindred.turn_of(prefix text) returns integer
language sql immutable
return 1000 + (hashtext(prefix) & 1073741823);

-- Never waits. A writer that doesn't get a turn goes on, but gives up if it waits for any lock, well before Postgres
-- would look for a deadlock. Writers of one new row share a turn, since they all visit the indexes in the same order.
create or replace function kindred.try_turns(prefixes text[], is_shared boolean) returns void
language plpgsql as $$
declare
  tenant constant integer := hashint8(kindred.tenant());
  prefix  text;
  applied text;
begin
  foreach prefix in array prefixes loop
    if not (case when is_shared then pg_try_advisory_xact_lock_shared(tenant, kindred.turn_of(prefix))
                 else pg_try_advisory_xact_lock(tenant, kindred.turn_of(prefix)) end) then
      applied := set_config('lock_timeout', '100ms', true);
    end if;
  end loop;
end $$;

-- For a writer that gave up and starts again. It holds no row yet, and takes the turns in one order.
create or replace function kindred.await_turns(prefixes text[]) returns void
language plpgsql as $$
declare
  turn integer;
begin
  for turn in select kindred.turn_of(prefix) from unnest(prefixes) as prefix order by 1 loop
    perform pg_advisory_xact_lock(hashint8(kindred.tenant()), turn);
  end loop;
end $$;
