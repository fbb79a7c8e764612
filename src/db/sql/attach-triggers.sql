-- drizzle-kit doesn't manage triggers, so they are attached after each of its migrations.
-- Attaching one locks the table, so those that have the right arguments are left alone. The others keep their condition.
do $$
declare
  due record;
begin
  for due in
    select relation, name, events, function, arguments, tgqual is not null as has_condition
    from kindred.entity_tables
    cross join lateral (
      select array(select attname from pg_attribute where attrelid = relation and attnum > 0 and attname like '%~' order by 1)::text
    ) as columns (companions)
    -- The parent, and the ends of a link. The database knows those as two references that are unique together
    -- among all live rows.
    cross join lateral (
      select array(
        select attname from pg_attribute
        where attrelid = relation and (attname = 'parent_id' or exists (
          select from pg_index, lateral (select array[indkey[1], indkey[2]]) as pair (ends)
          where indrelid = relation and indisunique and indnatts = 3 and attnum = any(ends)
            and coalesce(pg_get_expr(indpred, indrelid), 'live') = 'live'
            and ends <@ array(select conkey[cardinality(conkey)] from pg_constraint where conrelid = relation and contype = 'f')))
        order by 1)::text
    ) as kept (links)
    cross join lateral (values
      ('kindred_stamp',   'before update on %s for each row',                                        'stamp',          '{}'),
      ('kindred_inserts', 'after insert on %s referencing new table as "~new"',                      'record_inserts', array[prefix, companions]),
      ('kindred_updates', 'after update on %s referencing old table as "~old" new table as "~new"',  'record_updates', array[prefix, companions]),
      ('kindred_deletes', 'after delete on %s referencing old table as "~old"',                      'record_deletes', array[prefix, links])
    ) as wanted (name, events, function, arguments)
    left join pg_trigger on tgrelid = relation and tgname = name
    where tgargs is distinct from
      (select coalesce(string_agg(convert_to(argument, 'UTF8') || '\x00'::bytea, ''), '') from unnest(arguments) as argument)
  loop
    execute format('create or replace trigger %I %s %s execute function kindred.%I(%s)',
      due.name, format(due.events, due.relation), case when due.has_condition then 'when (not kindred.is_quiet())' end,
      due.function, (select string_agg(quote_literal(argument), ', ') from unnest(due.arguments) as argument));
  end loop;
end $$;
