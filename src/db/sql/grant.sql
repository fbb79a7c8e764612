-- A Worker's role is any that may use the schema `kindred`. It gets rows only: no DDL, and no TRUNCATE,
-- which row security doesn't cover. The application's own tables in `public` are included.
do $$
declare
  worker regrole;
  owned  record;
begin
  for worker in
    select grantee from pg_namespace, aclexplode(nspacl)
    where nspname = 'kindred' and privilege_type = 'USAGE' and grantee not in (0, nspowner)
  loop
    execute format('grant usage on schema public, drizzle, kindred_plans to %s', worker);
    execute format('grant select on all tables in schema kindred, drizzle to %s', worker);
    execute format('grant insert, update, delete on kindred.tenants, kindred.api_keys, kindred.idempotency, kindred.listeners to %s', worker);
    execute format('grant insert on kindred.memberships, kindred.sign_ups to %s', worker);

    for owned in
      select oid::regclass as relation, relkind from pg_class
      where relnamespace = 'public'::regnamespace and relkind in ('r', 'p', 'S') and pg_has_role(relowner, 'usage')
    loop
      execute format('grant %s on %s to %s',
        case owned.relkind when 'S' then 'usage' else 'select, insert, update, delete' end, owned.relation, worker);
    end loop;
  end loop;
end $$;
