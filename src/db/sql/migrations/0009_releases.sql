-- The parts of applied migrations that wait until the new Worker is live, since the old one could not work after them.
create table kindred.postponed (
  id          integer generated always as identity primary key,
  -- The time by which drizzle.__drizzle_migrations knows the migration.
  migration   bigint not null,
  kind        text not null check (kind in ('fill', 'requirement', 'drop')),
  description text not null,
  -- SQL, or for a fill its directive's JSON.
  work        text not null,
  created_at  timestamptz not null default now()
);

-- The Workers that `kindred deploy` has given this database. A branch inherits these rows, and so shows that it is a copy.
create table kindred.deployments (
  worker      text primary key,
  database    text not null,
  -- Null where that is not decided yet, since the Worker has no events.
  subscribers boolean
);

-- The check of a deployment writes made-up entities in tenants of its own, for which no subscriber may send mail.
create function kindred.skip_throwaway_tenant() returns trigger
language plpgsql as $$
begin
  if exists (select from kindred.tenants where id = new.tenant_id and name ~ '^kindred doctor [0-9a-f-]{36}$') then
    return null;
  end if;
  return new;
end $$;

create trigger skip_throwaway_tenant before insert on kindred.listeners
for each row execute function kindred.skip_throwaway_tenant();
