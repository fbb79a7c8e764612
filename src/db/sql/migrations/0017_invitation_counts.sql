-- How many invitations each tenant has sent in the 24 hours that end at `ends_at`. Only `kindred.count_invitation` uses it.
create table kindred.invitation_counts (
  tenant_id bigint primary key references kindred.tenants on delete cascade,
  sent      integer not null,
  ends_at   timestamptz not null
);

alter table kindred.invitation_counts enable row level security;
