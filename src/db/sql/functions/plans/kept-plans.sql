-- Neon's proxy has every statement planned anew, but a connection keeps the plans inside a PL/pgSQL function. So a batch
-- that a Worker sends often becomes a function in this schema, named by the hash of its text. See src/db/plans/.
-- During a deploy the previous Worker still calls these, so a change must keep its calls working.
create schema if not exists kindred_plans;

-- Postgres starts a statement's timer before it runs it, so a limit that the statement sets comes too late. This says that
-- it is immutable to be run sooner: while the call that has it as an argument is planned.
create or replace function kindred.time_limit(milliseconds integer) returns integer
language plpgsql immutable as $$
declare
  applied constant text := set_config('statement_timeout', milliseconds::text, true);
begin
  return milliseconds;
end $$;

-- One statement of a batch, as a block that adds its rows to the answer. Its parameters keep their names and get the
-- types that Postgres infers for them. `before` is the number of parameters in the statements ahead of it.
create or replace function kindred.block_of(statement text, is_read boolean, types regtype[], before integer) returns text
language plpgsql stable as $$
declare
  add_text constant text := $add$
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text";$add$;
  add_rows constant text := format('loop "~~text" := "~~row"::text; %s end loop;', add_text);
  declared text;
  passed   text;
begin
  select string_agg(format('"$%s" %s := "~~values"[%s];', place, format_type(type, -1), before + place), ' ' order by place),
         'using ' || string_agg('$' || place, ', ' order by place)
  into declared, passed
  from unnest(types) with ordinality as parameter (type, place);

  return format($block$
    declare %s
    begin
      if "~~is_typical" then
        for "~~row" in %s
        %s
      else
        %s
      end if;
      "~~answer" := "~~answer" || text ';';
    end;$block$,
    declared, statement, add_rows,
    -- A loop reads through a cursor, which gets no parallel workers. A write gets none anyway, and can't be a subquery.
    case when is_read
      then format('execute %L into "~~text" %s; %s',
        format($read$select array_to_string(array(select "~~row"::text from (%s) as "~~row"), '')$read$, statement), passed, add_text)
      else format('for "~~row" in execute %L %s %s', statement, passed, add_rows)
    end);
end $$;

-- A batch as the body of a function. It gives each statement's rows in the text form of records, and then a semicolon.
-- `seeks` and `scans` are the tables that the statements read. A tenant that is not typical of them gets plans of its own.
create or replace function kindred.body_of(statements text[], is_read boolean, seeks regclass[], scans regclass[]) returns text
language plpgsql as $$
declare
  -- A pooler may leave behind one that a cancelled call had prepared.
  prepared constant text := 'kindred_' || md5(random()::text);
  statement text;
  described record;
  blocks    text[];
  before    integer := 0;
begin
  foreach statement in array statements loop
    execute format('prepare %I as %s', prepared, statement);
    select parameter_types, result_types into described from pg_prepared_statements where name = prepared;
    execute format('deallocate %I', prepared);
    if described.result_types is null then
      return null;
    end if;
    blocks := blocks || kindred.block_of(statement, is_read, described.parameter_types, before);
    before := before + cardinality(described.parameter_types);
  end loop;

  return format($body$
    declare
      "~~answer" text[] := '{}'; "~~bytes" integer := 0; "~~row" record; "~~text" text; "~~is_typical" boolean;
    begin
      %s
      if %s then perform kindred.discard_plans(); end if;
      "~~is_typical" := %s;
      if "~~is_typical" then "~~text" := kindred.plan_for_any_tenant(); end if;
      "~~text" := kindred.enter("~~tenant", "~~actor", "~~api_key", "~~organization", "~~timeout_ms", "~~api_zone");
      if %L and "~~is_typical" is not true then "~~text" := kindred.take_processor("~~tenant"); end if;
      %s
      %s
      return array_to_string("~~answer", '');
    end$body$,
    case when is_read
      then $read$"~~text" := set_config('transaction_read_only', 'on', true);$read$
      else $write$if current_setting('transaction_isolation') <> 'read committed' then
        raise sqlstate 'KD002' using message = 'A write must be read committed.';
      end if;$write$
    end,
    (select string_agg(format('pg_relation_size(%1$L::regclass) > kindred.size_to_plan_again(%1$L::regclass)', relation), ' or ')
     from unnest(seeks || scans) as relation),
    (select string_agg(format('"~~tenant" <> all(kindred.tenants_to_plan_for(%L::regclass, %L))', relation, relation = any(seeks)), ' and ')
     from unnest(seeks || scans) as relation),
    is_read and cardinality(scans) > 0,
    -- A write's stamps must be later than its wait for a lock, as they are when it is sent as statements.
    array_to_string(blocks, case when is_read then '' else $now$
    "~~text" := set_config('kindred.now', clock_timestamp()::text, true);$now$ end),
    (select 'if ' || string_agg(format('kindred.check_snapshot_after_altering(%L::regclass)', relation), ' and ') || ' then null; end if;'
     from unnest(seeks || scans) as relation where is_read));
end $$;

-- The name of the function in `kindred_plans` that does what these statements do, or null. It is sent beside them, and
-- must never be what fails them.
create or replace function kindred.keep_plans(
  statements text[], is_read boolean, seeks regclass[], scans regclass[], most integer,
  uses integer default 2, others jsonb default '{}'
) returns text
language plpgsql as $$
declare
  body text;
begin
  body := kindred.body_of(statements, is_read, seeks, scans);
  return case when body is not null then kindred.install_plans(body, is_read, most, uses, others) end;
exception when others then
  return null;
end $$;
