-- Gives the application's own tables the row security that entity tables have.
--
-- `kindred_own_tenant` is restrictive, so no policy of the application's can widen it. Postgres shows no row unless a
-- permissive policy allows it too. `kindred_all_rows` is that one, for as long as the application has none.
do $$
declare
  own    record;
  strays bigint;
  remedy constant text := 'If all tenants share the table, declare it with globalTable(), and run `kindred generate`.';
begin
  for own in
    select t.oid::regclass as relation, tenant_column, type, holds, relrowsecurity, is_global, coalesce(not is_global, false) as is_tenants,
           coalesce('kindred_own_tenant' = any(names), false) as is_limited,
           coalesce('kindred_all_rows' = any(names), false) as is_opened, coalesce(has_permissive, false) as has_permissive
    from pg_class t
    left join kindred.own_tables on relation = t.oid
    cross join lateral (
      select array_agg(polname::text), bool_or(polpermissive and polname <> 'kindred_all_rows') from pg_policy where polrelid = t.oid
    ) as policies (names, has_permissive)
    where pg_has_role(relowner, 'usage')
      and (relation is not null or names && array['kindred_own_tenant', 'kindred_all_rows', 'kindred_global_table'])
  loop
    if own.is_tenants and not own.is_limited then
      if own.holds is null then
        raise 'The column %.% is of the type %, which can''t hold a tenant. Make it text, for ids such as ten_1H8ZC5W2N6R4A. %',
          own.relation, own.tenant_column, own.type, remedy;
      end if;
      execute format('select count(*) from %s own where not exists (select from kindred.tenants where id = %s)', own.relation,
        format(case own.holds when 'key' then 'own.%I' else 'kindred.tenant_key(own.%I::text)' end, own.tenant_column)) into strays;
      if strays > 0 then
        raise 'Row security would hide % of the rows of % from everyone, since their % names no tenant. Correct or delete them. %',
          strays, own.relation, own.tenant_column, remedy;
      end if;
      execute format('create policy kindred_own_tenant on %s as restrictive using (%s)', own.relation,
        format(case own.holds
                 when 'key' then '%I = (select kindred.tenant())'
                 else '%I::text in ((select kindred.tenant_id()), (select kindred.tenant()::text))'
               end, own.tenant_column));
    elsif own.is_limited and not own.is_tenants then
      execute format('drop policy kindred_own_tenant on %s', own.relation);
    end if;

    -- A table of tenants that the application has closed, with row security and no policy, stays closed.
    if own.has_permissive and own.is_opened then
      execute format('drop policy kindred_all_rows on %s', own.relation);
    elsif not own.has_permissive and not own.is_opened and not (own.is_tenants and own.relrowsecurity) then
      execute format('create policy kindred_all_rows on %s using (true)', own.relation);
    end if;
    if not own.relrowsecurity then
      execute format('alter table %s enable row level security', own.relation);
    end if;
  end loop;
end $$;
