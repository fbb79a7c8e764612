-- The actor that made a key, or gave a webhook its URL. Rows from before this migration have none.
alter table kindred.api_keys add column created_by text;
alter table kindred.listeners add column created_by text;

-- Where that actor is a key: its row, which SQL can't work out from its id.
alter table kindred.api_keys add column created_by_key bigint;
create index api_keys_by_maker on kindred.api_keys (tenant_id, created_by_key) where created_by_key is not null;

-- For a subscriber: the deployment that `since` is meant for. See kindred.start_subscribers.
alter table kindred.listeners add column deployment text;
-- A subscriber that has been swept has its cursor in its object. No other deployment may start from its `since`.
update kindred.listeners set deployment = 'unknown' where strpos(name, '/') > 0 and swept > '0';
-- The next Cron run wakes every webhook, which then notes the names that its events have.
update kindred.listeners set swept = '0' where starts_with(name, 'whk_');

-- These two come back with one more parameter, which has a default.
drop function if exists kindred.listeners_to_wake(text[]), kindred.listeners_to_sweep(text[], integer);
drop function if exists kindred.companions_of;

-- The organisations whose tenants were erased, so that a sign-in doesn't create them again. Only a digest is kept.
create table kindred.erased_organizations (digest bytea primary key);

alter table kindred.erased_organizations enable row level security;
create policy operator on kindred.erased_organizations for select
  using (current_setting('kindred.operator', true) = 'on');

create function kindred.note_erased_organization() returns trigger
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
begin
  insert into kindred.erased_organizations values (sha256(convert_to(old.organization_id, 'UTF8'))) on conflict do nothing;
  return null;
end $$;

create trigger note_erased_organization after delete on kindred.tenants
for each row when (old.organization_id is not null) execute function kindred.note_erased_organization();
