-- The keys that lie on a circle, where `keys[n]` refers to `above[n]`. The keys must be in ascending order, and neither
-- array may hold a null. Each key is visited once, so a long chain costs no more than as many separate rows.
create or replace function kindred.keys_in_circles(keys bigint[], above bigint[]) returns setof bigint
language plpgsql immutable strict as $$
declare
  -- For each key, the walk that came to it first.
  walk_of integer[] := array_fill(0, array[cardinality(keys)]);
  place   integer;
  reached integer;
begin
  for walk in 1 .. cardinality(keys) loop
    place := walk;
    while walk_of[place] = 0 loop
      walk_of[place] := walk;
      reached := width_bucket(above[place], keys);
      place := case when keys[reached] = above[place] then reached end;
    end loop;
    -- A walk that meets its own trail has entered a circle, and goes round it once more.
    while walk_of[place] = walk loop
      walk_of[place] := -1;
      return next keys[place];
      place := width_bucket(above[place], keys);
    end loop;
  end loop;
end $$;
