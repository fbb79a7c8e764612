-- The tenants that are being erased. A row goes when its tenant does, which is the last step.
create table kindred.erasures (
  tenant_id  bigint primary key references kindred.tenants on delete cascade,
  started_at timestamptz not null default now()
);

alter table kindred.erasures enable row level security;
create policy operator on kindred.erasures for select
  using (current_setting('kindred.operator', true) = 'on');

-- It comes back with a limit on its time.
drop function if exists kindred.erase_tenant(bigint);
