-- A tenant's public id, `ten_…`, and the key behind it, as model/storage/id.ts encodes them.

create or replace function kindred.scramble(value bigint, multipliers numeric[]) returns bigint
language plpgsql immutable strict parallel safe as $$
declare
  multiplier numeric;
begin
  foreach multiplier in array multipliers loop
    value := (value # (value >> 32)) * multiplier % 9223372036854775808;
  end loop;
  return value # (value >> 32);
end $$;

-- With no argument, the id of the session's tenant.
create or replace function kindred.tenant_id(tenant bigint default kindred.tenant()) returns text
language plpgsql immutable strict parallel safe as $$
declare
  scrambled constant bigint := kindred.scramble(tenant, '{6364136223846793005, 2685821657736338717}');
begin
  return 'ten_' || (
    select string_agg(substr('0123456789ABCDEFGHJKMNPQRSTVWXYZ', ((scrambled >> shift) & 31)::integer + 1, 1), '' order by shift desc)
    from generate_series(0, 60, 5) as shift);
end $$;

-- The key that an id stands for, or that is written out in digits. Null for any other text.
create or replace function kindred.tenant_key(tenant text) returns bigint
language plpgsql immutable strict parallel safe as $$
begin
  if tenant ~ '^(0|[1-9][0-9]{0,18})$' then
    return case when tenant::numeric < 9223372036854775808 then tenant::bigint end;
  elsif tenant !~ '^ten_[0-7][0-9A-HJKMNP-TV-Z]{12}$' then
    return null;
  end if;
  return kindred.scramble(
    (select bit_or((strpos('0123456789ABCDEFGHJKMNPQRSTVWXYZ', substr(tenant, 17 - shift / 5, 1)) - 1)::bigint << shift)
     from generate_series(0, 60, 5) as shift),
    '{6415128727920758069, 4654452103859546277}');
end $$;
