-- The entity tables, known by the policy that their declaration gives them.
create or replace view kindred.entity_tables as
select polrelid::regclass as relation, substr(polname, length('kindred_') + 1)::text as prefix
from pg_policy
where polname ~ '^kindred_[a-z][a-z0-9]+$';

-- The application's own tables that have a column for the tenant. `globalTable()` marks one as shared by all tenants.
create or replace view kindred.own_tables as
select attrelid::regclass as relation, attname::text as tenant_column, format_type(atttypid, null) as type,
       case when atttypid in ('bigint'::regtype, 'numeric'::regtype) then 'key' when typcategory = 'S' then 'text' end as holds,
       exists (select from pg_policy where polrelid = attrelid and polname = 'kindred_global_table') as is_global
from pg_class t
join lateral (
  select * from pg_attribute where attrelid = t.oid and attname in ('tenant_id', 'tenantId') order by attname = 'tenantId' limit 1
) tenant on true
join pg_type on pg_type.oid = atttypid
where relkind in ('r', 'p') and relpersistence <> 't' and relnamespace <> 'kindred'::regnamespace
  and t.oid not in (select relation from kindred.entity_tables)
  -- An entity's table that has lost its policy is a fault for `kindred doctor` to report.
  and not exists (select from pg_trigger where tgrelid = t.oid and tgname = 'kindred_stamp');
