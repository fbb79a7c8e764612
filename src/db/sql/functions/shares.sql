-- A member's shares end for good when the member is removed, leaves, or is handed to another person.
create or replace function kindred.end_shares() returns trigger
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
begin
  if tg_op = 'DELETE' or new.person is distinct from old.person then
    update kindred.api_keys set revoked_at = now()
    where tenant_id = old.tenant_id and sharer is not null and sharer ->> 'member' = old.member_id::text and revoked_at is null;
  end if;
  return null;
end $$;

do $$
begin
  if not exists (select from pg_trigger where tgrelid = 'kindred.memberships'::regclass and tgname = 'end_shares') then
    create trigger end_shares after update of person or delete on kindred.memberships
    for each row when (old.person is not null) execute function kindred.end_shares();
  end if;
end $$;
