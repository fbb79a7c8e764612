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

-- How much each shape of batch is used, and which of them have a function in `kindred_plans`. See functions/plans/slots.sql.
create table kindred.shapes (
  name       text primary key,
  uses       double precision not null,
  counted_at timestamptz not null default now(),
  slot       integer unique,
  -- A hash of the tenant whose request took the slot: enough to tell tenants apart, and nothing to erase with one.
  sender     integer
);

alter table kindred.shapes enable row level security;

-- The functions from before have no slots. The other two come back with the counts as parameters.
drop schema if exists kindred_plans cascade;
drop function if exists kindred.keep_plans(text[], boolean, regclass[], regclass[], integer), kindred.install_plans(text, boolean, integer);
