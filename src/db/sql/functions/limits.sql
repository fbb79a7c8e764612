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

-- Takes a free one of a tenant's places of one kind, until the transaction ends. If none comes free within `wait`, it
-- refuses the transaction, and the Worker sends it again later. So those who wait longer hold no connection.
-- A tenant gets `least_places`, or more where `max_connections` is above 200. Neon raises that with the compute's size.
-- The locks' second keys stay below 1000, where those of turns.sql begin.
create or replace function kindred.take_place(tenant bigint, kind integer, least_places integer, wait interval) returns boolean
language plpgsql as $$
declare
  give_up timestamptz;
begin
  -- The usual case is kept short, since every request pays for it.
  for place in 1 .. least_places loop
    if pg_try_advisory_xact_lock(hashint8(tenant), 3 * place + kind) then
      return true;
    end if;
  end loop;

  give_up := clock_timestamp() + wait;
  loop
    for place in 1 .. least(300, greatest(least_places, least_places * current_setting('max_connections')::integer / 200)) loop
      if pg_try_advisory_xact_lock(hashint8(tenant), 3 * place + kind) then
        return true;
      end if;
    end loop;
    exit when clock_timestamp() >= give_up;
    perform pg_sleep(0.001);
  end loop;
  raise sqlstate 'KD429' using message = 'The tenant has too many requests at the database, and this one changed nothing. Try again.';
end $$;

-- Every transaction of a tenant takes one of these, which bounds the connections that it holds. Reads and writes have
-- places of their own, so that writes that wait for a lock keep no read out.
create or replace function kindred.take_connection(tenant bigint) returns boolean
language sql
return case when current_setting('kindred.out_of_turn', true) = 'on' then true
  else kindred.take_place(tenant, current_setting('transaction_read_only')::boolean::integer, 8, interval '0') end;

-- A read that may go through many rows takes one of these too, which bounds the processors that the tenant keeps busy.
create or replace function kindred.take_processor(tenant bigint) returns boolean
language sql
return kindred.take_place(tenant, 2, 3, interval '20 ms');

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
