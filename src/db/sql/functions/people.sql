-- Comes before `kindred.enter` in each transaction of a member. `expected` is what the Worker remembers: the `member`, its
-- `person` and its `roles`. With `isSole`, the request named no tenant, so the person must have no other.
create or replace function kindred.require_member(tenant bigint, expected jsonb) returns void
language plpgsql stable security definer set search_path = pg_catalog, pg_temp set enable_seqscan = off as $$
begin
  if (
    select bool_and(tenant_id = tenant and member_id = (expected ->> 'member')::bigint and to_jsonb(roles) = expected -> 'roles')
    from kindred.memberships
    where person = expected ->> 'person' and roles <> '{}' and (tenant_id = tenant or expected @> '{"isSole": true}')
      and not exists (select from kindred.erasures where erasures.tenant_id = memberships.tenant_id)
  ) is not true then
    raise sqlstate 'KD410' using message = 'Your membership changed while this request was running.';
  end if;
end $$;

-- A member that has no roles has no access, and so is left out.
create or replace function kindred.memberships_of(wanted text)
returns table (tenant_id bigint, name text, member_id bigint, roles jsonb)
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
begin
  perform kindred.require_operator();
  return query
    select m.tenant_id, t.name, m.member_id, to_jsonb(m.roles)
    from kindred.memberships m join kindred.tenants t on t.id = m.tenant_id
    where m.person = wanted and m.roles <> '{}' and not exists (select from kindred.erasures e where e.tenant_id = t.id);
end $$;

-- Gives a member of the session's tenant its person and its invitation. The caller must hold the lock on the member's row.
create or replace function kindred.set_membership(
  member bigint, new_person text, new_hash text, lifetime interval, grantable text[]
) returns timestamptz
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
declare
  expires_at constant timestamptz(3) := now() + lifetime;
begin
  insert into kindred.memberships (tenant_id, member_id, person, invitation_hash, invitation_expires_at, invitation_roles)
  values (kindred.tenant(), member, new_person, new_hash, expires_at, grantable)
  on conflict (tenant_id, member_id) do update
    set person = excluded.person, invitation_hash = excluded.invitation_hash,
        invitation_expires_at = excluded.invitation_expires_at, invitation_roles = excluded.invitation_roles;
  return expires_at;
end $$;

-- Counts one invitation of the session's tenant, and refuses it if there are more than `most`. A day starts with its first.
create or replace function kindred.count_invitation(most integer) returns void
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
declare
  today kindred.invitation_counts;
begin
  insert into kindred.invitation_counts as counted values (kindred.tenant(), 1, now() + interval '24 hours')
  on conflict (tenant_id) do update
    set sent = case when counted.ends_at > now() then counted.sent + 1 else 1 end,
        ends_at = case when counted.ends_at > now() then counted.ends_at else excluded.ends_at end
  returning * into today;
  if today.sent > most then
    raise sqlstate 'KD430' using detail = ceil(extract(epoch from today.ends_at - now())), message = format(
      'A tenant may send %s invitations a day, and this would be more. Send fewer, wait, or ask the operator to raise INVITATIONS_PER_DAY.',
      most);
  end if;
end $$;

-- Runs at the commit, so that one transaction can hand the role from one member to another.
create or replace function kindred.keep_an_owner() returns trigger
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
begin
  -- Transactions that each take away an owner get in line here. Under a stricter isolation, the later one starts again.
  update kindred.tenants set name = name
  where id = old.tenant_id and not exists (select from kindred.erasures where tenant_id = old.tenant_id);
  if found and not exists (
    select from kindred.memberships where tenant_id = old.tenant_id and person is not null and 'owner' = any(roles)
  ) then
    raise sqlstate 'KD411' using message = 'The tenant would be left without an owner. Make another active member an owner first.';
  end if;
  return null;
end $$;

do $$
begin
  if not exists (select from pg_trigger where tgrelid = 'kindred.memberships'::regclass and tgname = 'keep_an_owner') then
    create constraint trigger keep_an_owner after update or delete on kindred.memberships
    deferrable initially deferred for each row when (old.person is not null and 'owner' = any(old.roles))
    execute function kindred.keep_an_owner();
  end if;
end $$;
