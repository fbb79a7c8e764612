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

-- Takes the first free one of a tenant's locks that are numbered from `first`. It is held until the transaction ends.
create or replace function kindred.take_one_of(tenant bigint, first integer, count integer) returns boolean
language plpgsql as $$
begin
  -- Connections start at different locks, so the first try is usually the last.
  for step in 1..count loop
    if pg_try_advisory_xact_lock(hashint8(tenant), first + (pg_backend_pid() + step) % count) then
      return true;
    end if;
  end loop;
  return false;
end $$;

-- A tenant has a number of places for reads, and as many for writes, so that writes that wait for a lock keep no read out.
-- Neon raises `max_connections` with the size of the compute, so a larger database gives more.
create or replace function kindred.take_place(tenant bigint, patience_ms integer) returns boolean
language plpgsql as $$
declare
  places constant integer := greatest(8, current_setting('max_connections')::integer / 25);
  is_read constant boolean := current_setting('transaction_read_only');
begin
  if current_setting('kindred.out_of_turn', true) = 'on' then
    return true;
  elsif not kindred.take_one_of(tenant, case when is_read then 0 else places end, places) then
    raise sqlstate 'KD429' using message = 'The tenant has too many requests at the database, and nothing was changed. Try again.';
  end if;
  return true;
end $$;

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
