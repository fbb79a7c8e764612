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
create or replace function kindred.take_place(kind integer, least_places integer, wait interval) returns boolean
language plpgsql as $$
declare
  places  constant integer := greatest(least_places, least_places * current_setting('max_connections')::integer / 200);
  give_up constant timestamptz := clock_timestamp() + wait;
begin
  loop
    -- Connections start at different places, so the first try is usually the last.
    for step in pg_backend_pid() .. pg_backend_pid() + places - 1 loop
      if pg_try_advisory_xact_lock(hashint8(kindred.tenant()), 3 * (step % places) + kind) then
        return true;
      end if;
    end loop;
    if clock_timestamp() >= give_up then
      raise sqlstate 'KD429' using message = 'The tenant has too many requests at the database, and this one changed nothing. Try again.';
    end if;
    perform pg_sleep(0.001);
  end loop;
end $$;

-- Every transaction of a tenant takes one of these, which bounds the connections that it holds. Reads and writes have
-- places of their own, so that writes that wait for a lock keep no read out.
create or replace function kindred.take_connection() returns boolean
language sql
return case when current_setting('kindred.out_of_turn', true) = 'on' then true
  else kindred.take_place(current_setting('transaction_read_only')::boolean::integer, 8, interval '0') end;

-- A read that may go through many rows takes one of these too, which bounds the processors that the tenant keeps busy.
create or replace function kindred.take_processor() returns boolean
language sql
return kindred.take_place(2, 3, interval '20 ms');

-- A table that was rewritten after a snapshot was taken looks empty in it. This fails the transaction as a collision does,
-- so that it is run again. It follows the reads, and checks these tables, or else all that the transaction has used.
-- It is stable so that it sees `pg_class` in its caller's snapshot, while `pg_relation_filenode` gives the file of now.
create or replace function kindred.require_sound_snapshot(relations oid[] default null) returns boolean
language plpgsql stable as $$
declare
  first_own_oid constant oid := 16384;
begin
  if relations is null then
    perform from pg_class
    where oid >= first_own_oid and relkind = 'r' and relfilenode <> pg_relation_filenode(oid)
      and exists (select from pg_locks where relation = pg_class.oid and pid = pg_backend_pid() offset 0);
  else
    perform from pg_class where oid = any(relations) and relfilenode <> pg_relation_filenode(oid);
  end if;
  if found then
    raise serialization_failure using message = 'A table was rewritten while it was read.';
  end if;
  return true;
end $$;
