-- What the application's migrations have made that a running Worker may rely on. A part keeps its key when it is renamed.
with tables as (
  select t.*, t.oid::regclass::text as sql_name, t.oid in (select relation from kindred.entity_tables) as is_entity
  from pg_class t join pg_namespace on pg_namespace.oid = relnamespace
  where nspname !~ '^(pg_|kindred$|kindred_plans$|drizzle$|information_schema$)' and relkind in ('r', 'p', 'v', 'm', 'S')
    and relname <> 'kindred_rules'
)

select jsonb_build_object(
  'key', oid::text, 'name', sql_name, 'isSecured', relrowsecurity,
  'kind', case when relkind in ('r', 'p') then 'table' when relkind = 'S' then 'sequence' else 'view' end,
  'isDerived', relkind in ('v', 'm')) as part
from tables

union all
select jsonb_build_object(
  'key', format('%s.%s', attrelid, attnum), 'kind', 'column', 'name', attname, 'table', sql_name, 'tableKey', attrelid::text,
  'isDerived', attgenerated <> '', 'type', format_type(atttypid, atttypmod),
  'isRequired', attnotnull and attidentity = '' and not exists (
    select from pg_constraint where conrelid = attrelid and contype = 'p' and attnum = any(conkey)),
  'default', case attgenerated when '' then pg_get_expr(adbin, adrelid) end,
  'isStructural', attname in ('tenant_id', 'tenantId') or is_entity and attname in ('parent_id', 'root_id'))
from tables join pg_attribute on attrelid = tables.oid and attnum > 0 and not attisdropped
left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
where relkind in ('r', 'p')

-- An upsert fails without its unique index. No upsert names the index of a `unique` that has a `where`.
union all
select jsonb_build_object('key', indexrelid::text, 'kind', 'index', 'name', indexrelid::regclass::text, 'isDerived', true)
from tables join pg_index on indrelid = tables.oid
where indisunique and indexrelid::regclass::text !~ '^kindred_[a-z0-9]+_unique_'
  and not exists (select from pg_constraint where conindid = indexrelid and contype in ('p', 'u'))

union all
select jsonb_build_object('key', pg_enum.oid::text, 'kind', 'value', 'name', enumlabel, 'table', enumtypid::regtype::text)
from pg_enum

union all
select jsonb_build_object('key', c.oid::text, 'kind', 'constraint', 'name', conname, 'table', sql_name)
from tables join pg_constraint c on conrelid = tables.oid
where conparentid = 0 and (contype = 'c' or contype = 'f' and not (is_entity and conname ~ '_parent$'))

union all
select jsonb_build_object(
  'key', format('%s %s', tables.oid, policyname), 'kind', 'policy', 'name', policyname, 'tableKey', tables.oid::text,
  'definition', concat(format('as %s for %s to %s', permissive, cmd, (select string_agg(quote_ident(one), ', ') from unnest(roles) as one)),
                       ' using (' || qual || ')', ' with check (' || with_check || ')'))
from tables join pg_policies on format('%I.%I', schemaname, tablename) = format('%s.%I', relnamespace::regnamespace, relname)
where policyname not in ('kindred_own_tenant', 'kindred_all_rows');
