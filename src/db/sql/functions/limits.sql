-- What keeps one transaction from hurting the others, and a migration from hurting it. See src/db/limits/.

-- Gives the statements that follow what is left of the transaction's time. With a number, that time starts anew.
create or replace function kindred.limit_time(milliseconds integer default null) returns text
language plpgsql as $$
declare
  deadline constant timestamptz := case
    when milliseconds is null then current_setting('kindred.deadline')
    else set_config('kindred.deadline', (statement_timestamp() + milliseconds * interval '1 ms')::text, true)
  end;
begin
  -- Zero would mean no limit.
  return set_config('statement_timeout', greatest(1, 1000 * date_part('epoch', deadline - clock_timestamp()))::integer::text, true);
end $$;

-- A tenant has a few places of each kind: 0 for writes, 1 for reads, and 2 for reads of many rows. A place is an advisory
-- lock, which is held until the transaction ends. The second keys stay below 1000, where those of turns.sql begin.
create or replace function kindred.try_place(tenant bigint, kind integer, place integer) returns boolean
language sql
return pg_try_advisory_xact_lock(hashint8(tenant), 3 * place + kind);

-- Takes a free place, and gives its number. If none comes free within `wait`, it refuses the transaction, and the Worker sends
-- that again later. So those who wait longer hold no connection.
-- There are `least_places`, or more where `max_connections` is above 200. Neon raises that with the compute's size.
create or replace function kindred.take_place(tenant bigint, kind integer, least_places integer, wait interval) returns integer
language plpgsql as $$
declare
  places  constant integer := least(300, least_places * greatest(200, current_setting('max_connections')::integer) / 200);
  give_up constant timestamptz := clock_timestamp() + wait;
begin
  loop
    for place in 0 .. places - 1 loop
      if kindred.try_place(tenant, kind, place) then
        return place;
      end if;
    end loop;
    exit when clock_timestamp() >= give_up;
    perform pg_sleep(0.002);
  end loop;
  raise sqlstate 'KD429' using message = 'The tenant has too many requests at the database, and this one changed nothing. Try again.';
end $$;

-- Every transaction of a tenant takes a place, which bounds the connections that the tenant holds. Reads and writes have
-- places of their own, so that writes that wait for a lock keep no read out.
create or replace function kindred.take_connection(tenant bigint) returns boolean
language sql
return case when current_setting('kindred.out_of_turn', true) = 'on' then true
  else kindred.take_place(tenant, current_setting('transaction_read_only')::boolean::integer, 8, interval '0') >= 0 end;

-- A guess at a free place, which spares most requests the search for one.
create or replace function kindred.try_connection(tenant bigint) returns boolean
language sql
return kindred.try_place(tenant, (current_setting('transaction_read_only') = 'on')::integer, pg_backend_pid() % 8);

-- A read that may go through many rows takes a second place, which bounds the processors that the tenant keeps busy.
-- For the same reason, only the first such read gets parallel workers.
create or replace function kindred.take_processor(tenant bigint) returns boolean
language sql
return case when kindred.take_place(tenant, 2, 2, interval '20 ms') = 0 then true
  else set_config('max_parallel_workers_per_gather', '0', true) = '0' end;

-- A table that was rewritten after a snapshot was taken looks empty in it. This fails the transaction as a collision does,
-- so that it is run again. It follows the reads, and checks the tables that they have locked.
-- It is stable so that it sees `pg_class` in its caller's snapshot, while `pg_relation_filenode` gives the file of now.
create or replace function kindred.require_sound_snapshot() returns boolean
language plpgsql stable as $$
declare
  first_own_oid constant oid := 16384;
begin
  perform from pg_class
  where oid >= first_own_oid and relkind = 'r' and relfilenode <> pg_relation_filenode(oid)
    and exists (select from pg_locks where relation = pg_class.oid and pid = pg_backend_pid() offset 0);
  if found then
    raise serialization_failure using message = 'A table was rewritten while it was read.';
  end if;
  return true;
end $$;

-- The same check at no cost, for a function that keeps its plans. This says that it is immutable, so that Postgres runs it
-- only while it plans the call. It plans that again whenever the table in the argument has been altered.
create or replace function kindred.check_snapshot_after_altering(relation regclass) returns boolean
language plpgsql immutable as $$
begin
  return kindred.require_sound_snapshot();
end $$;
