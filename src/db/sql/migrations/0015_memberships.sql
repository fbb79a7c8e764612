-- One row for each live member of the application's table, kept by triggers. See functions/people.sql.
-- The person and the invitation are here, and not in the entity, so that no client, history or event can reach them.
create table kindred.memberships (
  tenant_id             bigint not null references kindred.tenants on delete cascade,
  member_id             bigint not null,
  roles                 text[] not null default '{}',
  -- The issuer and the subject, as a JSON array. It is null until an invitation is accepted.
  person                text,
  invitation_hash       text,
  invitation_expires_at timestamptz(3),
  -- The roles that whoever was shown the secret could grant. Null if that is all of them, or if nobody was shown it.
  invitation_roles      text[],
  primary key (tenant_id, member_id),
  constraint one_member_for_a_person unique (person, tenant_id)
);

alter table kindred.memberships enable row level security;
create policy own on kindred.memberships for select
  using (tenant_id = nullif(current_setting('kindred.tenant', true), '')::bigint);
create policy operator on kindred.memberships for insert
  with check (tenant_id = nullif(current_setting('kindred.tenant', true), '')::bigint
              and current_setting('kindred.operator', true) = 'on');

-- Who signed each tenant up. It bounds how many one person can make, whoever owns them later.
create table kindred.sign_ups (
  tenant_id bigint primary key references kindred.tenants on delete cascade,
  person    text not null
);

create index on kindred.sign_ups (person);

alter table kindred.sign_ups enable row level security;
create policy operator on kindred.sign_ups
  using (current_setting('kindred.operator', true) = 'on');
