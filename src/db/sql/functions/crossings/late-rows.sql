-- Under a deferred foreign key, a row can refer to one that is not there yet. If another transaction added that one,
-- neither would see the other's row, and a tree or a rollup would miss the reference. So the two wait for each other.

-- For a transaction that has added rows of the kind. Postgres has room for only so many locks, so one stands for many.
create or replace function kindred.announce_rows(prefix text, tenants bigint[]) returns void
language plpgsql as $$
begin
  if cardinality(tenants) > 100 then
    perform pg_advisory_xact_lock(hashtext('rows of ' || prefix));
  else
    perform pg_advisory_xact_lock_shared(hashtextextended('rows of ' || prefix, tenant)) from unnest(tenants) as tenant;
  end if;
end $$;

-- For a transaction that refers to a missing row. After this, the row is either visible or can only be its own to add.
create or replace function kindred.await_rows(prefix text, tenant bigint) returns void
language plpgsql as $$
begin
  perform pg_advisory_xact_lock_shared(hashtext('rows of ' || prefix));
  perform pg_advisory_xact_lock(hashtextextended('rows of ' || prefix, tenant));
end $$;
