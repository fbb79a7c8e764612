-- History, and the answers of idempotency keys, keep values by column name, as text. This runs after each statement of
-- a migration, and compares the columns with those that it saw last.
do $$
declare
  moved   record;
  retyped record;
  taken   record;
begin
  create temporary table if not exists known_columns (relation oid, number smallint, name text, type oid, modifier integer, file oid) on commit drop;

  -- In a long history, a dropped column's values are set aside later, by a task. That can't wait once its name is taken.
  for taken in
    delete from kindred.unfinished task using kindred.entity_tables entity, pg_attribute
    where kind = 'history' and entity.relation = task.relation and attrelid = task.relation and attname = task.name
    returning prefix, hstore(task.name, '~' || task.name) as names
  loop
    update kindred.history
    set before = kindred.rename_keys(before, taken.names), after = kindred.rename_keys(after, taken.names)
    where prefix = taken.prefix and (before ?| akeys(taken.names) or after ?| akeys(taken.names));
  end loop;

  -- A renamed column's values follow it, and so do a sequence's counters. A dropped one's are set aside under `~name`, where
  -- a new column of the same name won't take them for its own, unless the same statement made it again as a generated one.
  -- All of a table's columns move at once, since one may have taken the name of another.
  for moved in
    select prefix, relation,
           bool_and(attisdropped and not exists (
             select from pg_attribute again where again.attrelid = relation and again.attname = known.name)) as only_drops,
           hstore(array_agg(known.name), array_agg(case when attisdropped then '~' || known.name else attname end)) as names
    from known_columns known
    join kindred.entity_tables using (relation)
    join pg_attribute on attrelid = relation and attnum = number and attname <> known.name
    where not (attisdropped and exists (
      select from pg_attribute again where again.attrelid = relation and again.attname = known.name and again.attgenerated <> ''))
    group by prefix, relation
  loop
    if moved.only_drops and current_setting('kindred.long_history', true) = 'true' then
      insert into kindred.unfinished (relation, kind, name) select moved.relation, 'history', skeys(moved.names) on conflict do nothing;
    else
      update kindred.history
      set before = kindred.rename_keys(before, moved.names), after = kindred.rename_keys(after, moved.names)
      where prefix = moved.prefix and (before ?| akeys(moved.names) or after ?| akeys(moved.names));
    end if;
    perform kindred.follow_in_kept_rows(moved.prefix, moved.names, null, null);
    delete from kindred.counters where prefix = moved.prefix and starts_with(moved.names -> name, '~');
    update kindred.counters set name = moved.names -> name where prefix = moved.prefix and moved.names ? name;
  end loop;

  -- A column's values follow it into another type: by the SQL in the setting `kindred.conversion`, or else by a cast.
  -- `kindred.converted` names a column that was converted within its type. Text keeps its length, since a cast would cut it.
  -- The SQL may read the row's tenant, whose key takes the place of "~tenant".
  for retyped in
    select prefix, attname::text as name,
           format('select hstore(converted) -> ''value'' from (select (%s)::%s as value from (select $1::%s as %I, "~tenant"::bigint as tenant_id) recorded) converted',
                  coalesce(nullif(current_setting('kindred.conversion', true), ''), quote_ident(attname)),
                  format_type(atttypid, case when format_type(atttypid, -1) ~ '^(character|bpchar)' then -1 else atttypmod end),
                  format_type(known.type, -1), attname) as conversion
    from known_columns known
    join kindred.entity_tables using (relation)
    join pg_attribute on attrelid = relation and attnum = number and not attisdropped
    where (atttypid, atttypmod) <> (known.type, known.modifier)
          -- A wider type that Postgres gave the column without a rewrite leaves each value's text as it is.
          and not (pg_relation_filenode(relation) = known.file
                   and (atttypid = known.type or (known.type, atttypid) = ('varchar'::regtype, 'text'::regtype)))
       or prefix || '.' || attname = current_setting('kindred.converted', true)
  loop
    update kindred.history
    set before = kindred.convert_recorded(before, retyped.name, replace(retyped.conversion, '"~tenant"', tenant_id::text)),
        after  = kindred.convert_recorded(after, retyped.name, replace(retyped.conversion, '"~tenant"', tenant_id::text))
    where prefix = retyped.prefix and (defined(before, retyped.name) or defined(after, retyped.name));
    perform kindred.follow_in_kept_rows(retyped.prefix, '', retyped.name, retyped.conversion);
  end loop;
  perform set_config('kindred.conversion', '', true), set_config('kindred.converted', '', true);

  delete from known_columns;
  insert into known_columns
  select relation, attnum, attname, atttypid, atttypmod, pg_relation_filenode(relation)
  from kindred.entity_tables join pg_attribute on attrelid = relation and attnum > 0 and not attisdropped;
end $$;
