-- What `kindred doctor` reports. It reads only the catalogue, so the Worker's role may ask too.
with
tenant_tables as (
  select oid::regclass as relation, relowner, relrowsecurity, relnamespace = 'kindred'::regnamespace as is_ours,
         -- Known by a column, since the policy that marks an entity table may be what is missing.
         exists (select from pg_attribute where attrelid = t.oid and attname = 'deleted_with') as is_entity,
         array(select polname::text from pg_policy where polrelid = t.oid) as policies
  from pg_class t
  where relkind in ('r', 'p') and relpersistence <> 't'
    and (oid = 'kindred.tenants'::regclass or exists (select from pg_attribute where attrelid = t.oid and attname in ('tenant_id', 'tenantId')))
    and not exists (select from pg_policy where polrelid = t.oid and polname = 'kindred_global_table')
),
workers as (
  select grantee::regrole as worker from pg_namespace, aclexplode(nspacl)
  where nspname = 'kindred' and privilege_type = 'USAGE' and grantee not in (0, nspowner)
  union
  select pg_roles.oid::regrole from pg_roles, pg_namespace
  where rolname = current_user and nspname = 'kindred' and pg_roles.oid <> nspowner
),
unsafe_roles as (
  select oid::regrole as unsafe, case
    when rolsuper then 'is a superuser'
    when rolbypassrls then 'has BYPASSRLS'
    when oid in (select relowner from tenant_tables) then 'owns a table of tenants'
  end as reason
  from pg_roles
),
-- Postgres rewords a policy, so the one that it must equal is taken from a table of the library's.
sound_policies as (
  select oid, polrelid
  from pg_policy, (
    select pg_get_expr(polqual, polrelid) as own from pg_policy
    where polrelid = to_regclass('kindred.history') and polname = 'own'
  ) model
  where polname ~ '^kindred_' and polpermissive and polcmd = '*' and polroles = '{0}'
    and pg_get_expr(polqual, polrelid) = own and pg_get_expr(polwithcheck, polrelid) = own
)

select 'No role is set up for the Worker. Run `kindred migrate`.' as finding
where not exists (select from workers)

union all
select format('The role %s %s, so row security does not bind it. Give the Worker a plain role.', worker,
              case when unsafe = worker then reason else format('is a member of %s, which %s', unsafe, reason) end)
from workers join pg_roles own on own.oid = worker, unsafe_roles
where reason is not null and (unsafe = worker or not own.rolsuper and pg_has_role(worker, unsafe, 'member'))

union all
select format('The role %s may truncate %s, which row security does not cover. Revoke that.', worker, relation)
from workers, tenant_tables
where has_table_privilege(worker, relation, 'truncate') and not pg_has_role(worker, relowner, 'member')

union all
select format('The table %s holds rows of tenants, but has row security off. Enable it.', relation)
from tenant_tables
where not relrowsecurity and (is_entity or is_ours)

union all
select format('The table %s holds rows of tenants, but row security does not keep them apart. Run `kindred migrate`, '
              'or declare the table with globalTable() if all tenants share it.', relation)
from tenant_tables
where not (is_entity or is_ours) and not (relrowsecurity and 'kindred_own_tenant' = any(policies))

union all
select format('The table %s lacks its tenant policy, or that has been changed. Restore it from its migration.', relation)
from tenant_tables
where is_entity and relation not in (select polrelid from sound_policies)

union all
select format('The policy %I on %s widens what a tenant sees. Drop it, or make it restrictive.', polname, relation)
from tenant_tables join pg_policy on polrelid = relation
where polpermissive and (
  is_entity and oid not in (select oid from sound_policies) and relation in (select polrelid from sound_policies)
  or is_ours and polname not in ('own', 'operator'))

union all
select format('The trigger %s on %s is %s.', name, relation,
              case when oid is null then 'missing. Run `kindred migrate`' else 'disabled. Enable it' end)
from tenant_tables
  cross join unnest(array['kindred_stamp', 'kindred_inserts', 'kindred_updates', 'kindred_deletes']) as name
  left join pg_trigger on tgrelid = relation and tgname = name
where is_entity and (oid is null or tgenabled not in ('O', 'A'))

union all
select format('The trigger that runs kindred.%s, for a declared rule, is %s.', proname,
              case when tgname is null then 'missing. Run `kindred migrate`' else 'disabled. Enable it' end)
from pg_proc left join pg_trigger on tgfoid = pg_proc.oid
where pronamespace = 'kindred'::regnamespace and starts_with(proname, 'rule_') and (tgname is null or tgenabled not in ('O', 'A'));
