-- Made by a70cc1d. Load it as the owner.
--
-- PostgreSQL database dump
--


-- Dumped from database version 18.7
-- Dumped by pg_dump version 18.6

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET transaction_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: drizzle; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA drizzle;


--
-- Name: kindred; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA kindred;


--
-- Name: SCHEMA kindred; Type: COMMENT; Schema: -; Owner: -
--

COMMENT ON SCHEMA kindred IS 'Functions b509c556cb98e8dabc668d11693286ca713e31196bb3bb1951ad1bb36823046b';


--
-- Name: kindred_plans; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA kindred_plans;


--
-- Name: btree_gin; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS btree_gin WITH SCHEMA public;


--
-- Name: EXTENSION btree_gin; Type: COMMENT; Schema: -; Owner: -
--

COMMENT ON EXTENSION btree_gin IS 'support for indexing common datatypes in GIN';


--
-- Name: hstore; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS hstore WITH SCHEMA public;


--
-- Name: EXTENSION hstore; Type: COMMENT; Schema: -; Owner: -
--

COMMENT ON EXTENSION hstore IS 'data type for storing sets of (key, value) pairs';


--
-- Name: pg_trgm; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA public;


--
-- Name: EXTENSION pg_trgm; Type: COMMENT; Schema: -; Owner: -
--

COMMENT ON EXTENSION pg_trgm IS 'text similarity measurement and index searching based on trigrams';


--
-- Name: condition; Type: TYPE; Schema: public; Owner: -
--

CREATE TYPE public.condition AS ENUM (
    'new',
    'used',
    'worn'
);


--
-- Name: actor(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.actor() RETURNS text
    LANGUAGE sql STABLE
    RETURN COALESCE(NULLIF(current_setting('kindred.actor'::text, true), ''::text), (SESSION_USER)::text);


--
-- Name: apply_rules_again(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.apply_rules_again() RETURNS void
    LANGUAGE plpgsql
    AS $$
begin
  delete from kindred.applied_rules;
end $$;


--
-- Name: approximate(numeric); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.approximate(value numeric) RETURNS double precision
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE WHEN (abs(value) > '1000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000'::numeric) THEN (sign(value) * '1000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000'::numeric) WHEN (abs(value) < 0.000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000001) THEN (0)::numeric ELSE value END;


--
-- Name: block_of(text, boolean, regtype[], integer); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.block_of(statement text, is_read boolean, types regtype[], before integer) RETURNS text
    LANGUAGE plpgsql STABLE
    AS $_$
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
end $_$;


--
-- Name: body_of(text[], boolean, regclass[], regclass[]); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.body_of(statements text[], is_read boolean, seeks regclass[], scans regclass[]) RETURNS text
    LANGUAGE plpgsql
    AS $_$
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
    #variable_conflict use_column
    declare
      "~~answer" text[] := '{}'; "~~bytes" integer := 0; "~~row" record; "~~text" text; "~~is_typical" boolean;
    begin
      %s
      if %s then perform kindred.discard_plans(); end if;
      "~~is_typical" := %s;
      if "~~is_typical" then "~~text" := kindred.plan_for_any_tenant(); end if;
      "~~text" := kindred.enter("~~tenant", "~~actor", "~~api_key", "~~organization", "~~timeout_ms");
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
    -- A write's stamps must be later than its wait for a lock, as they are when it is sent as statements.
    array_to_string(blocks, case when is_read then '' else $now$
    "~~text" := set_config('kindred.now', clock_timestamp()::text, true);$now$ end));
end $_$;


--
-- Name: claim(text, text); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.claim(claimed text, request text) RETURNS void
    LANGUAGE plpgsql
    AS $$
begin
  insert into kindred.idempotency as spent (tenant_id, actor, key, fingerprint)
  values (kindred.tenant(), kindred.actor(), claimed, request)
  on conflict (tenant_id, actor, key) do update
    set fingerprint = request, created_at = now(), rows = '{}', results = null
    where spent.created_at < now() - kindred.idempotency_lifetime();

  if not found then
    raise sqlstate 'KD001' using message = 'The idempotency key has been used.';
  end if;
end $$;


--
-- Name: convert_recorded(public.hstore, text, text); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.convert_recorded(cells public.hstore, name text, conversion text) RETURNS public.hstore
    LANGUAGE plpgsql STRICT
    SET "DateStyle" TO 'iso'
    SET "TimeZone" TO 'UTC'
    AS $$
declare
  converted text;
begin
  if not defined(cells, name) then
    return cells;
  end if;
  execute conversion into converted using cells -> name;
  return cells || hstore(name, converted);
exception when data_exception or syntax_error_or_access_rule_violation then
  return cells;
end $$;


--
-- Name: discard_plans(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.discard_plans() RETURNS void
    LANGUAGE plpgsql
    AS $$
begin
  discard plans;
end $$;


--
-- Name: end_of_day(date, text); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.end_of_day(day date, zone text) RETURNS timestamp with time zone
    LANGUAGE plpgsql STABLE PARALLEL SAFE
    AS $$
begin
  if zone is null then
    return kindred.start_of_day(day, zone);
  end if;
  return kindred.start_of_day(day + 1, zone) - interval '1 microsecond';
end $$;


--
-- Name: enter(bigint, text, bigint, text, integer); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.enter(tenant bigint, actor text, api_key bigint, organization text, timeout_ms integer) RETURNS void
    LANGUAGE plpgsql
    AS $$
declare
  -- Erasing a tenant takes this lock exclusively, and so waits for the transactions that are under way.
  admitted boolean := pg_try_advisory_xact_lock_shared(tenant);
  applied  text := set_config('kindred.tenant', tenant::text, true) || set_config('kindred.actor', actor, true)
                || set_config('statement_timeout', timeout_ms::text, true);
  known    record;
begin
  if not row_security_active('kindred.tenants'::regclass) then
    perform kindred.require_row_security();
  end if;

  select t.suspended, t.organization_id, t.time_zone, k.id as key_id, k.revoked_at, k.expires_at into known
  from kindred.tenants t left join kindred.api_keys k on k.tenant_id = t.id and k.id = api_key
  where t.id = tenant;

  if not found then
    raise sqlstate 'KD401' using message = 'The tenant does not exist.';
  elsif organization is not null and organization is distinct from known.organization_id then
    raise sqlstate 'KD401' using message = 'The organisation no longer belongs to that tenant.';
  elsif api_key is not null and (known.key_id is null or known.revoked_at is not null) then
    raise sqlstate 'KD401' using message = 'The API key has been revoked.';
  elsif known.expires_at <= now() then
    raise sqlstate 'KD401' using message = 'The API key has expired.';
  elsif known.suspended or not admitted then
    raise sqlstate 'KD402' using message = 'The tenant is suspended.';
  end if;

  if known.time_zone is not null then
    applied := set_config('kindred.time_zone', known.time_zone, true);
  end if;
end $$;


--
-- Name: enter_as_operator(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.enter_as_operator() RETURNS void
    LANGUAGE plpgsql
    AS $$
begin
  perform kindred.require_row_security(), set_config('kindred.operator', 'on', true);
end $$;


--
-- Name: erase_tenant(bigint); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.erase_tenant(tenant bigint) RETURNS boolean
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
declare
  deletes text;
begin
  -- Waits for the tenant's open transactions, each of which holds this lock shared.
  perform kindred.require_operator(), pg_advisory_xact_lock(tenant);

  -- One statement, so that references between the tables are checked only when all are empty.
  select string_agg(format('%I as (delete from %s where tenant_id = $1)', '~' || prefix, relation), ', ')
  into deletes from kindred.entity_tables;
  if deletes is not null then
    execute format('with %s select', deletes) using tenant;
  end if;

  delete from kindred.history where tenant_id = tenant;
  delete from kindred.idempotency where tenant_id = tenant;
  delete from kindred.tenants where id = tenant;
  return found;
end $_$;


--
-- Name: find_words(regclass, text[], text[], boolean, integer, bigint); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.find_words(relation regclass, columns text[], words text[], is_literal boolean, most integer DEFAULT NULL::integer, after bigint DEFAULT NULL::bigint) RETURNS SETOF bigint
    LANGUAGE plpgsql STABLE SECURITY DEFINER ROWS 100
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
declare
  test constant text := case when is_literal then '%1$I ilike %3$L and ' else '' end || 'kindred.searchable(%1$I) like %2$L';
begin
  return query execute format(
    'select id from %s where tenant_id = $1 and (%s) %s',
    relation,
    (select string_agg(
       (select string_agg(
          format(test, name, kindred.like_containing(kindred.searchable(word)), kindred.like_containing(word)), ' or ')
        from unnest(columns) as name), ') and (')
     from unnest(words) as word),
    case when most is not null then 'and live and ($3 is null or id > $3) order by id limit $2' end
  ) using kindred.tenant(), most, after;
end $_$;


--
-- Name: fold_case(text); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.fold_case(value text) RETURNS text
    LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE
    AS $$
begin
  return lower(upper(value collate "und-x-icu"));
end $$;


--
-- Name: follow_in_kept_rows(text, public.hstore, text, text); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.follow_in_kept_rows(kind text, names public.hstore, retyped text, conversion text) RETURNS void
    LANGUAGE plpgsql
    AS $$
begin
  update kindred.idempotency spent set rows = rows || (
    select coalesce(jsonb_object_agg(place, (
      select jsonb_agg(case when is_of_kind then hstore_to_jsonb(coalesce(converted, renamed)) else kept end order by position)
      from jsonb_array_elements(list) with ordinality as element (kept, position),
           lateral (select hstore(array_agg(key), array_agg(value)) from jsonb_each_text(kept)) as stored (cells),
           lateral (select exists (
             select from kindred.history h
             where h.tenant_id = spent.tenant_id and h.entity_id = (cells -> 'id')::bigint and h.prefix = kind)) as own (is_of_kind),
           kindred.rename_keys(cells, names) as renamed,
           kindred.convert_recorded(cells, retyped, conversion) as converted)), '{}')
    from jsonb_each(rows) as statement (place, list) where jsonb_typeof(list) = 'array')
  where created_at >= now() - kindred.idempotency_lifetime() and rows <> '{}';
end $$;


--
-- Name: generation(text, text[]); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.generation(known text, prefixes text[], OUT unchanged boolean, OUT generation text) RETURNS record
    LANGUAGE plpgsql STABLE
    SET enable_seqscan TO 'off'
    AS $$
declare
  -- Past this many entries to look at, running the query is the cheaper way to know.
  most   constant integer := 2000;
  tenant constant bigint := kindred.tenant();
  since  constant pg_snapshot := nullif(split_part(known, ' ', 1), '');
  epoch  constant text := (select xmin from kindred.tenants where id = tenant);
begin
  generation := pg_current_snapshot() || ' ' || epoch;
  unchanged := coalesce(split_part(known, ' ', 2) = epoch, false)
               and pg_snapshot_xmax(since) <= pg_snapshot_xmax(pg_current_snapshot());

  if unchanged then
    select count(*) < most and count(*) filter (where prefix = any(prefixes) and not pg_visible_in_snapshot(xid, since)) = 0
    into unchanged
    from (
      select prefix, xid from kindred.history
      where tenant_id = tenant and xid >= pg_snapshot_xmin(since)
      order by xid limit most
    ) recent;
  end if;

  perform set_config('kindred.unchanged', unchanged::text, true);
end $$;


--
-- Name: has_written(text[]); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.has_written(prefixes text[]) RETURNS boolean
    LANGUAGE plpgsql STABLE
    SET enable_seqscan TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    AS $$
begin
  return exists (
    select from kindred.history
    where tenant_id = kindred.tenant() and xid = pg_current_xact_id_if_assigned() and (prefixes is null or prefix = any(prefixes)));
end $$;


--
-- Name: idempotency_lifetime(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.idempotency_lifetime() RETURNS interval
    LANGUAGE sql IMMUTABLE
    RETURN '24:00:00'::interval;


--
-- Name: install_plans(text, boolean, integer); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.install_plans(body text, is_read boolean, most integer) RETURNS text
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET lock_timeout TO '1s'
    AS $$
declare
  -- A stable function reads all from one snapshot, as a batch of reads does.
  definition constant text := format(
    '("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]) '
    'returns text language plpgsql %s security invoker as %L', case when is_read then 'stable' else 'volatile' end, body);
  name   constant text := 'batch_' || left(encode(sha256(convert_to(definition, 'UTF8')), 'hex'), 40);
  room   constant integer := least(most, 5000);
  -- Enough to tell tenants apart, and nothing that has to be erased with one.
  sender constant integer := hashint8(kindred.tenant());
  existing     constant regproc := to_regproc('kindred_plans.' || name);
  is_read_only constant boolean := current_setting('transaction_read_only');
  noted  jsonb;
  kept   record;
begin
  -- A replica makes none. The lock is that of migration.
  if existing is null and (is_read_only or length(body) > 200000) then
    return null;
  elsif existing is null and not pg_try_advisory_xact_lock(4611686018) then
    return '';
  elsif existing is not null then
    -- New isolates keep asking for the functions that are in use, so those never grow old.
    noted := obj_description(existing, 'pg_proc');
    if not is_read_only and (noted ->> 'since')::timestamptz < now() - interval '1 hour' and pg_try_advisory_xact_lock(4611686018) then
      execute format('comment on function %s is %L', existing, noted || jsonb_build_object('since', now()));
    end if;
    return name;
  end if;

  select count(*) as total, count(*) filter (where is_own) as own,
         (array_agg(function order by since) filter (where is_old))[1] as oldest,
         (array_agg(function order by since) filter (where is_old and is_own))[1] as oldest_own
  into kept
  from (
    select oid::regproc as function, since, note ->> 'sender' = sender::text as is_own, since < now() - interval '1 day' as is_old
    from pg_proc, cast(obj_description(oid, 'pg_proc') as jsonb) as note, cast(note ->> 'since' as timestamptz) as since
    where pronamespace = 'kindred_plans'::regnamespace
  ) functions;

  -- One tenant gets half of the room. Only a function that nobody has asked for in a day gives way, which bounds how many are ever made.
  if kept.own * 2 >= room or kept.total >= room then
    kept.oldest := case when kept.own * 2 >= room then kept.oldest_own else kept.oldest end;
    if kept.oldest is null then
      return null;
    end if;
    execute format('drop function %s', kept.oldest);
  end if;

  execute format('create function kindred_plans.%I %s', name, definition);
  execute format('comment on function kindred_plans.%I is %L', name, jsonb_build_object('sender', sender, 'since', now()));
  return name;
end $$;


--
-- Name: is_loading(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.is_loading() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN COALESCE(((current_setting('kindred.loading'::text, true) = 'on'::text) AND (current_setting('kindred.operator'::text, true) = 'on'::text)), false);


--
-- Name: is_quiet(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.is_quiet() RETURNS boolean
    LANGUAGE plpgsql STABLE
    AS $$
begin
  return coalesce(current_setting('kindred.quiet', true) = 'on', false) and not row_security_active('kindred.tenants'::regclass);
end $$;


--
-- Name: keep_plans(text[], boolean, regclass[], regclass[], integer); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.keep_plans(statements text[], is_read boolean, seeks regclass[], scans regclass[], most integer) RETURNS text
    LANGUAGE plpgsql
    AS $$
declare
  body text;
begin
  body := kindred.body_of(statements, is_read, seeks, scans);
  return case when body is not null then kindred.install_plans(body, is_read, most) end;
exception when others then
  return null;
end $$;


--
-- Name: like_containing(text); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.like_containing(part text) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN (('%'::text || regexp_replace(part, '[\\%_]'::text, '\\\&'::text, 'g'::text)) || '%'::text);


--
-- Name: listeners_to_sweep(text[], integer); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.listeners_to_sweep(subscribers text[], most integer) RETURNS TABLE(tenant bigint, listener text, horizon xid8)
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
begin
  perform kindred.require_operator();
  insert into kindred.listeners (tenant_id, name, prefixes, since)
  select id, wanted, array[split_part(wanted, '/', 1)], pg_current_snapshot() from kindred.tenants, unnest(subscribers) as wanted
  where not suspended
  on conflict do nothing;

  -- A suspended tenant's deliveries wait with no alarm. And a database that was restored counts transactions anew.
  update kindred.listeners set swept = '0' from kindred.tenants
  where id = tenant_id and swept > '0' and (suspended or swept > pg_snapshot_xmax(pg_current_snapshot()));

  return query
    select tenant_id, l.name, pg_snapshot_xmin(pg_current_snapshot())
    from kindred.listeners l join kindred.tenants on id = tenant_id
    cross join lateral (select from kindred.history h where h.tenant_id = l.tenant_id and xid >= swept order by xid limit 1) as unswept
    where not suspended and (strpos(l.name, '/') = 0 or l.name = any(subscribers))
    order by swept limit most;
end $$;


--
-- Name: listeners_to_wake(text[]); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.listeners_to_wake(subscribers text[]) RETURNS text[]
    LANGUAGE plpgsql
    AS $$
declare
  own    constant xid8 := pg_current_xact_id_if_assigned();
  tenant constant bigint := kindred.tenant();
begin
  if own is null then
    return null;
  end if;

  if cardinality(subscribers) > 0 then
    -- A snapshot doesn't list its own transaction as under way.
    insert into kindred.listeners (tenant_id, name, prefixes, since)
    select tenant, wanted, array[split_part(wanted, '/', 1)], format('%s:%s:%s', pg_snapshot_xmin(now), pg_snapshot_xmax(now), (
        select string_agg(open::text, ',' order by open)
        from (select pg_snapshot_xip(now) union select own where own < pg_snapshot_xmax(now)) as under_way (open)
      ))::pg_snapshot
    from unnest(subscribers) as wanted, pg_current_snapshot() as now
    where not exists (select from kindred.listeners where tenant_id = tenant and name = wanted)
    on conflict do nothing;
  end if;

  return array(
    select name from kindred.listeners
    where tenant_id = tenant and kindred.has_written(prefixes));
end $$;


--
-- Name: load_counters(bigint, jsonb); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.load_counters(tenant bigint, entries jsonb) RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
begin
  perform kindred.require_operator();
  insert into kindred.counters as counter
  select tenant, prefix, name, parent_id, year, last from jsonb_populate_recordset(null::kindred.counters, entries)
  on conflict on constraint counters_pkey do update set last = greatest(counter.last, excluded.last);
end $$;


--
-- Name: load_history(bigint, jsonb); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.load_history(tenant bigint, entries jsonb) RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    AS $$
begin
  perform kindred.require_operator();
  insert into kindred.history (tenant_id, prefix, entity_id, root_id, version, action, at, by, before, after)
  select tenant, prefix, entity_id, root_id, version, action, at, by, before, after
  from jsonb_populate_recordset(null::kindred.history, entries) with ordinality
  order by ordinality;
end $$;


--
-- Name: lock_counter(bigint, text, text, bigint, integer); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.lock_counter(tenant bigint, entity text, sequence text, parent bigint, in_year integer) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
declare
  given bigint;
begin
  loop
    select last into given from kindred.counters
    where (tenant_id, prefix, name, parent_id, year) = (tenant, entity, sequence, parent, in_year)
    for no key update;
    exit when found;
    insert into kindred.counters values (tenant, entity, sequence, parent, in_year) on conflict do nothing;
  end loop;
  return given;
end $$;


--
-- Name: merge_patch(jsonb, jsonb); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.merge_patch(target jsonb, patch jsonb) RETURNS jsonb
    LANGUAGE plpgsql IMMUTABLE
    AS $$
begin
  if jsonb_typeof(patch) is distinct from 'object' then
    return patch;
  end if;

  return (
    select coalesce(
             jsonb_object_agg(key, coalesce(kindred.merge_patch(kept.value, given.value), kept.value)),
             '{}')
    from jsonb_each(case jsonb_typeof(target) when 'object' then target else '{}' end) kept
    full join jsonb_each(patch) given using (key)
    where given.value is distinct from 'null'
  );
end $$;


--
-- Name: now(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.now() RETURNS timestamp with time zone
    LANGUAGE sql STABLE
    RETURN GREATEST(statement_timestamp(), (NULLIF(current_setting('kindred.now'::text, true), ''::text))::timestamp with time zone);


--
-- Name: pause_rules(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.pause_rules() RETURNS void
    LANGUAGE plpgsql
    AS $$
declare
  rule regproc;
begin
  for rule in select oid from pg_proc where pronamespace = 'kindred'::regnamespace and starts_with(proname, 'rule_') loop
    execute format('drop function %s cascade', rule);
  end loop;
end $$;


--
-- Name: plan_for_any_tenant(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.plan_for_any_tenant() RETURNS text
    LANGUAGE sql
    RETURN ((set_config('plan_cache_mode'::text, 'force_generic_plan'::text, true) || set_config('enable_seqscan'::text, 'off'::text, true)) || set_config('jit'::text, 'off'::text, true));


--
-- Name: plan_for_new_tenant(regclass[]); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.plan_for_new_tenant(relations regclass[]) RETURNS void
    LANGUAGE plpgsql
    AS $$
declare
  relation regclass;
  known    record;
  share    real;
  covered  real;
begin
  foreach relation in array relations loop
    known := kindred.tenant_statistics(relation);
    continue when coalesce(kindred.tenant() = any(known.tenants), true);
    covered := 0;
    foreach share in array known.shares loop
      covered := covered + share;
    end loop;
    if covered > 0.9999 then
      perform kindred.plan_for_any_tenant();
      return;
    end if;
  end loop;
end $$;


--
-- Name: purge_deleted(regclass, regclass, text, interval, integer); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.purge_deleted(relation regclass, root regclass, root_column text, age interval, most integer) RETURNS integer
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
declare
  purged integer;
begin
  perform kindred.require_operator(), set_config('kindred.actor', 'retention', true);
  execute format($sql$
    delete from %1$s entity
    using (
      select top.tenant_id, top.id
      from %1$s top join %2$s root on root.tenant_id = top.tenant_id and root.id = top.%3$I
      where top.live is null and top.deleted_with = top.id and top.deleted_at < now() - $1
      limit $2
      for no key update of root skip locked
    ) due
    where entity.tenant_id = due.tenant_id and entity.id = due.id and entity.deleted_at < now() - $1
  $sql$, relation, root, root_column) using age, most;
  get diagnostics purged = row_count;
  return purged;
end $_$;


--
-- Name: purge_idempotency_keys(integer); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.purge_idempotency_keys(most integer) RETURNS integer
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
declare
  purged integer;
begin
  perform kindred.require_operator();
  delete from kindred.idempotency
  where ctid = any(array(
    select ctid from kindred.idempotency
    where created_at < now() - kindred.idempotency_lifetime()
    limit most for update skip locked));
  get diagnostics purged = row_count;
  return purged;
end $$;


--
-- Name: record_deletes(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.record_deletes() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    AS $$
declare
  gone record;
begin
  for gone in select tenant_id, array_agg(id) as ids from "~old" group by tenant_id loop
    delete from kindred.history h
    where h.tenant_id = gone.tenant_id and h.entity_id = any(gone.ids) and h.prefix = tg_argv[0];
  end loop;

  insert into kindred.history (tenant_id, prefix, entity_id, root_id, version, action, at, by)
  select tenant_id, tg_argv[0], id, kindred.root_of(hstore("~old")), version + 1, 'purge',
         kindred.now(), kindred.actor()
  from "~old";
  return null;
end $$;


--
-- Name: record_inserts(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.record_inserts() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    SET "DateStyle" TO 'iso'
    SET "TimeZone" TO 'UTC'
    AS $$
declare
  "~omitted" constant text[] := tg_argv[1]::text[]
    || '{tenant_id,id,parent_id,root_id,version,created_at,created_by,updated_at,updated_by,live}'::text[]
    || '{deleted_at,deleted_by,deleted_with}'::text[];
begin
  -- A tenant that the operator imports brings its own history.
  if kindred.is_loading() then
    return null;
  end if;

  insert into kindred.history (tenant_id, prefix, entity_id, root_id, version, action, at, by, after)
  select tenant_id, tg_argv[0], id, kindred.root_of(cells), version, 'create', updated_at, updated_by, cells - "~omitted"
  from (select tenant_id, id, version, updated_at, updated_by, hstore("~new") as cells from "~new" offset 0) inserted;
  return null;
end $$;


--
-- Name: record_updates(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.record_updates() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    SET "DateStyle" TO 'iso'
    SET "TimeZone" TO 'UTC'
    AS $$
declare
  "~companions" constant text[] := tg_argv[1]::text[];
begin
  insert into kindred.history (tenant_id, prefix, entity_id, root_id, version, action, at, by, before, after)
  select tenant_id, tg_argv[0], id, kindred.root_of(after), version, action, updated_at, updated_by,
         before - after, after - before
  from (
    select tenant_id, id, "~new".version, "~new".updated_at, "~new".updated_by,
           -- A row that was set aside (see kindred.stamp) never stopped being live.
           case "~old".deleted_with
             when -1 then hstore("~old") || 'live => t, deleted_at => NULL, deleted_with => NULL'::hstore
             else hstore("~old")
           end - "~companions" as before,
           hstore("~new") - "~companions" as after,
           case
             when "~old".deleted_with = -1 then 'update'
             when "~old".live and "~new".live is null then 'delete'
             when "~old".live is null and "~new".live then 'restore'
             else 'update'
           end as action
    -- The plan is kept from the first call, often for one row. A full join can't be planned as a nested loop.
    from "~old" full join "~new" using (tenant_id, id)
    offset 0
  ) updated
  where after -> 'deleted_with' is distinct from '-1';
  return null;
end $$;


--
-- Name: refuse(integer, public.hstore); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.refuse(step integer, offender public.hstore) RETURNS void
    LANGUAGE plpgsql
    AS $$
begin
  raise sqlstate 'KD000' using message = step::text, detail = public.hstore_to_json(offender)::text;
end $$;


--
-- Name: relevance(text[], text[]); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.relevance(texts text[], words text[]) RETURNS integer
    LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE
    AS $$
declare
  breaks constant text := '[[:punct:] ]+';
  best   integer[] := array_fill(0, array[cardinality(words)]);
  total  integer := 0;
  plain  text;
  spaced text;
  word   text;
  score  integer;
begin
  for place in 1..cardinality(texts) loop
    plain := kindred.searchable(texts[place]);
    spaced := null;
    for at in 1..cardinality(words) loop
      continue when coalesce(plain, '') = '' or strpos(plain, words[at]) = 0;
      spaced := coalesce(spaced, regexp_replace(' ' || plain || ' ' collate "C", breaks, ' ', 'g'));
      word := regexp_replace(' ' || words[at] || ' ' collate "C", breaks, ' ', 'g');
      score := 1000000 * (1 + sign(strpos(spaced, word)) + sign(strpos(spaced, rtrim(word))))
               + 1000 * greatest(100 - place, 0) + 999::bigint * length(words[at]) / length(plain);
      total := total + greatest(score - best[at], 0);
      best[at] := greatest(best[at], score);
    end loop;
  end loop;
  return total;
end $$;


--
-- Name: rename_keys(public.hstore, public.hstore); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rename_keys(cells public.hstore, names public.hstore) RETURNS public.hstore
    LANGUAGE sql IMMUTABLE
    RETURN (SELECT public.hstore(array_agg(COALESCE((rename_keys.names OPERATOR(public.->) each.key), each.key)), array_agg(each.value)) AS hstore FROM public.each(rename_keys.cells) each(key, value));


--
-- Name: require_operator(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.require_operator() RETURNS void
    LANGUAGE plpgsql
    AS $$
begin
  if current_setting('kindred.operator', true) is distinct from 'on' then
    raise sqlstate 'KD403' using message = 'Only the operator may do this.';
  end if;
end $$;


--
-- Name: require_row_security(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.require_row_security() RETURNS void
    LANGUAGE plpgsql
    AS $$
begin
  if not row_security_active('kindred.tenants'::regclass) then
    raise sqlstate 'KD503' using message =
      'DATABASE_URL names a role that bypasses row security, such as the database''s owner. '
      'Use the role that `kindred migrate` created for the Worker.';
  end if;
end $$;


--
-- Name: root_of(public.hstore); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.root_of(entity public.hstore) RETURNS bigint
    LANGUAGE sql IMMUTABLE
    RETURN (COALESCE((entity OPERATOR(public.->) 'root_id'::text), (entity OPERATOR(public.->) 'parent_id'::text), (entity OPERATOR(public.->) 'id'::text)))::bigint;


--
-- Name: rule_chg_delete(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_chg_delete() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_hashjoin TO 'off'
    SET enable_mergejoin TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$#variable_conflict use_column
begin
declare
       "~was" text := current_setting('kindred.quiet', true);
       "~is"  text := set_config('kindred.quiet', 'on', true);
     begin 
    if exists (select from (select -1 as "~sign", * from "~old") t0 where t0.deleted_with not in (-1, t0.id)) then 
    declare "~tenants" bigint[]; "~keys" bigint[];
    begin
      select array_agg(tenant), array_agg(key) into "~tenants", "~keys" from (select t0.tenant_id, t0.parent_id from (select -1 as "~sign", * from "~old") t0
     group by 1, 2, t0.id, nullif(t0.deleted_with, -1), (true) is true, (true) is true, t0."cents" having sum("~sign") <> 0) as chosen (tenant, key);
      if "~keys" is not null then
        perform from "invoices" holder where holder.tenant_id = any("~tenants") and holder.id = any("~keys") order by holder.tenant_id, holder.id for no key update;
        update "invoices" holder set ("charge_count", "total") = (
    select count(1), coalesce(sum(t0."cents"), 0) from "charges" t0
    where t0.tenant_id = holder.tenant_id and t0.parent_id = holder.id
      and (t0.live or t0.deleted_with in (-1, holder.deleted_with))) where holder.tenant_id = any("~tenants") and holder.id = any("~keys");
      end if;
    end;
    else
      update "invoices" holder set "charge_count" = holder."charge_count" + change.by0, "total" = holder."total" + change.by1
      from (
        select t0.tenant_id, t0.parent_id as id, coalesce(sum("~sign" * 1::numeric), 0) as by0, coalesce(sum("~sign" * t0."cents"::numeric), 0) as by1
        from (select -1 as "~sign", * from "~old") t0 where t0.live or t0.deleted_with = -1 group by 1, 2
      ) change
      where holder.tenant_id = change.tenant_id and holder.id = change.id
        and (change.by0 <> 0 or change.by1 <> 0);
    end if;
       "~is" := set_config('kindred.quiet', "~was", true);
     end;
return null;
end$$;


--
-- Name: rule_chg_due_insert(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_chg_due_insert() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_hashjoin TO 'off'
    SET enable_mergejoin TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$#variable_conflict use_column
begin

    insert into kindred.counters as counter
    select * from (
      select t0.tenant_id, 'chg', 'place', t0.parent_id, 0, max(t0."place") from "~new" t0
      where t0."place" is not null and t0.parent_id is not null group by t0.tenant_id, t0.parent_id
    ) as reached (tenant_id, prefix, name, parent_id, year, last)
    where not exists (
      select from kindred.counters known
      where (known.tenant_id, known.prefix, known.name, known.parent_id, known.year)
          = (reached.tenant_id, reached.prefix, reached.name, reached.parent_id, reached.year) and known.last >= reached.last)
    on conflict on constraint counters_pkey do update set last = greatest(counter.last, excluded.last);
return null;
end$$;


--
-- Name: rule_chg_due_update(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_chg_due_update() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_hashjoin TO 'off'
    SET enable_mergejoin TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$#variable_conflict use_column
begin

    insert into kindred.counters as counter
    select * from (
      select t0.tenant_id, 'chg', 'place', t0.parent_id, 0, max(t0."place") from "~new" t0
      where t0."place" is not null and t0.parent_id is not null group by t0.tenant_id, t0.parent_id
    ) as reached (tenant_id, prefix, name, parent_id, year, last)
    where not exists (
      select from kindred.counters known
      where (known.tenant_id, known.prefix, known.name, known.parent_id, known.year)
          = (reached.tenant_id, reached.prefix, reached.name, reached.parent_id, reached.year) and known.last >= reached.last)
    on conflict on constraint counters_pkey do update set last = greatest(counter.last, excluded.last);
return null;
end$$;


--
-- Name: rule_chg_guard(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_chg_guard() RETURNS trigger
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    AS $$#variable_conflict use_column
begin

    if not kindred.is_loading() or new."cents" is null then
      
      if new."tool_id" is not null and ((new."tool_id" is distinct from old."tool_id" and new."cents" is not distinct from old."cents") or (new."cents" is null and (new."tool_id" is distinct from old."tool_id" or old."cents" is not null))) then
        select t0."cents" into new."cents" from public."tools" t0
        where t0.tenant_id = new.tenant_id and t0.id = new."tool_id";
        if not found then raise foreign_key_violation using constraint = 'chg_ref_tool_id'; end if;
      end if;
      if new."cents" is null then raise not_null_violation using constraint = 'chg_copy_cents'; end if;
    end if;

    if not kindred.is_loading()  then
      new."sku" := old."sku";
      if new."tool_id" is not null and (new."tool_id" is distinct from old."tool_id") then
        select t0."sku" into new."sku" from public."tools" t0
        where t0.tenant_id = new.tenant_id and t0.id = new."tool_id";
        
      end if;
      
    end if;

    if kindred.is_loading() then perform set_config('kindred.due', 'on', true);  else new."place" := old."place"; end if;
if new."place" is null and tg_op = 'INSERT' then perform set_config('kindred.due', 'on', true); end if;
return new;
end$$;


--
-- Name: rule_chg_insert(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_chg_insert() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_hashjoin TO 'off'
    SET enable_mergejoin TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$#variable_conflict use_column
begin
declare
       "~was" text := current_setting('kindred.quiet', true);
       "~is"  text := set_config('kindred.quiet', 'on', true);
     begin 
    if exists (select from (select 1 as "~sign", * from "~new") t0 where t0.deleted_with not in (-1, t0.id)) then 
    declare "~tenants" bigint[]; "~keys" bigint[];
    begin
      select array_agg(tenant), array_agg(key) into "~tenants", "~keys" from (select t0.tenant_id, t0.parent_id from (select 1 as "~sign", * from "~new") t0
     group by 1, 2, t0.id, nullif(t0.deleted_with, -1), (true) is true, (true) is true, t0."cents" having sum("~sign") <> 0) as chosen (tenant, key);
      if "~keys" is not null then
        perform from "invoices" holder where holder.tenant_id = any("~tenants") and holder.id = any("~keys") order by holder.tenant_id, holder.id for no key update;
        update "invoices" holder set ("charge_count", "total") = (
    select count(1), coalesce(sum(t0."cents"), 0) from "charges" t0
    where t0.tenant_id = holder.tenant_id and t0.parent_id = holder.id
      and (t0.live or t0.deleted_with in (-1, holder.deleted_with))) where holder.tenant_id = any("~tenants") and holder.id = any("~keys");
      end if;
    end;
    else
      update "invoices" holder set "charge_count" = holder."charge_count" + change.by0, "total" = holder."total" + change.by1
      from (
        select t0.tenant_id, t0.parent_id as id, coalesce(sum("~sign" * 1::numeric), 0) as by0, coalesce(sum("~sign" * t0."cents"::numeric), 0) as by1
        from (select 1 as "~sign", * from "~new") t0 where t0.live or t0.deleted_with = -1 group by 1, 2
      ) change
      where holder.tenant_id = change.tenant_id and holder.id = change.id
        and (change.by0 <> 0 or change.by1 <> 0);
    end if;
       "~is" := set_config('kindred.quiet', "~was", true);
     end;
return null;
end$$;


--
-- Name: rule_chg_number_insert(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_chg_number_insert() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_hashjoin TO 'off'
    SET enable_mergejoin TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$#variable_conflict use_column
begin

    if new."place" is null and tg_op = 'INSERT' then
      
      new."place" := kindred.lock_counter(new.tenant_id, 'chg', 'place', new.parent_id, 0);
      new."place" := 1 + greatest(new."place", 0, (
        select t0."place" from "charges" t0
        where t0.tenant_id = new.tenant_id and t0.parent_id = new.parent_id and t0.live and t0."place" is not null
        order by t0."place" desc limit 1));
      -- The next row would not find a deleted one.
      if new.deleted_at is not null then 
    insert into kindred.counters as counter
    select * from (
      select t0.tenant_id, 'chg', 'place', t0.parent_id, 0, max(t0."place") from (select new.*) t0
      where t0."place" is not null and t0.parent_id is not null group by t0.tenant_id, t0.parent_id
    ) as reached (tenant_id, prefix, name, parent_id, year, last)
    where not exists (
      select from kindred.counters known
      where (known.tenant_id, known.prefix, known.name, known.parent_id, known.year)
          = (reached.tenant_id, reached.prefix, reached.name, reached.parent_id, reached.year) and known.last >= reached.last)
    on conflict on constraint counters_pkey do update set last = greatest(counter.last, excluded.last); end if;
    end if;
return new;
end$$;


--
-- Name: rule_chg_update(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_chg_update() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_hashjoin TO 'off'
    SET enable_mergejoin TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$#variable_conflict use_column
begin
declare
       "~was" text := current_setting('kindred.quiet', true);
       "~is"  text := set_config('kindred.quiet', 'on', true);
     begin 
    if exists (select from (select 1 as "~sign", * from "~new" union all select -1 as "~sign", * from "~old") t0 where t0.deleted_with not in (-1, t0.id)) then 
    declare "~tenants" bigint[]; "~keys" bigint[];
    begin
      select array_agg(tenant), array_agg(key) into "~tenants", "~keys" from (select t0.tenant_id, t0.parent_id from (select 1 as "~sign", * from "~new" union all select -1 as "~sign", * from "~old") t0
     group by 1, 2, t0.id, nullif(t0.deleted_with, -1), (true) is true, (true) is true, t0."cents" having sum("~sign") <> 0) as chosen (tenant, key);
      if "~keys" is not null then
        perform from "invoices" holder where holder.tenant_id = any("~tenants") and holder.id = any("~keys") order by holder.tenant_id, holder.id for no key update;
        update "invoices" holder set ("charge_count", "total") = (
    select count(1), coalesce(sum(t0."cents"), 0) from "charges" t0
    where t0.tenant_id = holder.tenant_id and t0.parent_id = holder.id
      and (t0.live or t0.deleted_with in (-1, holder.deleted_with))) where holder.tenant_id = any("~tenants") and holder.id = any("~keys");
      end if;
    end;
    else
      update "invoices" holder set "charge_count" = holder."charge_count" + change.by0, "total" = holder."total" + change.by1
      from (
        select t0.tenant_id, t0.parent_id as id, coalesce(sum("~sign" * 1::numeric), 0) as by0, coalesce(sum("~sign" * t0."cents"::numeric), 0) as by1
        from (select 1 as "~sign", * from "~new" union all select -1 as "~sign", * from "~old") t0 where t0.live or t0.deleted_with = -1 group by 1, 2
      ) change
      where holder.tenant_id = change.tenant_id and holder.id = change.id
        and (change.by0 <> 0 or change.by1 <> 0);
    end if;
       "~is" := set_config('kindred.quiet', "~was", true);
     end;
return null;
end$$;


--
-- Name: rule_inv_check(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_inv_check() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_hashjoin TO 'off'
    SET enable_mergejoin TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$#variable_conflict use_column
begin

      if exists (select from (select new.*) as "invoices" where live and not ("total" <= "credit_limit"))
         and exists (select from "invoices" where tenant_id = new.tenant_id and id = new.id and live and not ("total" <= "credit_limit")) then
        raise sqlstate 'KD409' using message = 'The invoice would be over its credit limit.', detail = 'inv ' || new.id;
      end if;
return null;
end$$;


--
-- Name: rule_inv_delete(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_inv_delete() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_hashjoin TO 'off'
    SET enable_mergejoin TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$#variable_conflict use_column
begin

    delete from kindred.counters counter using "~old" gone
    where (counter.tenant_id, counter.prefix, counter.name, counter.parent_id) = (gone.tenant_id, 'chg', 'place', gone.id);
return null;
end$$;


--
-- Name: rule_inv_due_insert(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_inv_due_insert() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_hashjoin TO 'off'
    SET enable_mergejoin TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$#variable_conflict use_column
begin

    insert into kindred.counters as counter
    select * from (
      select t0.tenant_id, 'inv', 'number', 0, 0, max(t0."number") from "~new" t0
      where t0."number" is not null group by t0.tenant_id
    ) as reached (tenant_id, prefix, name, parent_id, year, last)
    where not exists (
      select from kindred.counters known
      where (known.tenant_id, known.prefix, known.name, known.parent_id, known.year)
          = (reached.tenant_id, reached.prefix, reached.name, reached.parent_id, reached.year) and known.last >= reached.last)
    on conflict on constraint counters_pkey do update set last = greatest(counter.last, excluded.last);
return null;
end$$;


--
-- Name: rule_inv_due_update(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_inv_due_update() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_hashjoin TO 'off'
    SET enable_mergejoin TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$#variable_conflict use_column
begin

    insert into kindred.counters as counter
    select * from (
      select t0.tenant_id, 'inv', 'number', 0, 0, max(t0."number") from "~new" t0
      where t0."number" is not null group by t0.tenant_id
    ) as reached (tenant_id, prefix, name, parent_id, year, last)
    where not exists (
      select from kindred.counters known
      where (known.tenant_id, known.prefix, known.name, known.parent_id, known.year)
          = (reached.tenant_id, reached.prefix, reached.name, reached.parent_id, reached.year) and known.last >= reached.last)
    on conflict on constraint counters_pkey do update set last = greatest(counter.last, excluded.last);
declare
       "~was" text := current_setting('kindred.quiet', true);
       "~is"  text := set_config('kindred.quiet', 'on', true);
     begin 
    declare "~tenants" bigint[]; "~keys" bigint[];
    begin
      select array_agg(tenant), array_agg(key) into "~tenants", "~keys" from (select tenant_id, id from "~old" where deleted_with <> -1) as chosen (tenant, key);
      if "~keys" is not null then
        perform from "invoices" holder where holder.tenant_id = any("~tenants") and holder.id = any("~keys") order by holder.tenant_id, holder.id for no key update;
        update "invoices" holder set ("charge_count", "total") = (
    select count(1), coalesce(sum(t0."cents"), 0) from "charges" t0
    where t0.tenant_id = holder.tenant_id and t0.parent_id = holder.id
      and (t0.live or t0.deleted_with in (-1, holder.deleted_with))) where holder.tenant_id = any("~tenants") and holder.id = any("~keys");
      end if;
    end;
       "~is" := set_config('kindred.quiet', "~was", true);
     end;
return null;
end$$;


--
-- Name: rule_inv_guard(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_inv_guard() RETURNS trigger
    LANGUAGE plpgsql
    AS $$#variable_conflict use_column
begin

    if tg_op = 'UPDATE' then new."charge_count" := old."charge_count"; else new."charge_count" := 0; end if;

    if tg_op = 'UPDATE' then new."total" := old."total"; else new."total" := 0; end if;
if old.deleted_with <> -1 then perform set_config('kindred.due', 'on', true); end if;

    if kindred.is_loading() then perform set_config('kindred.due', 'on', true);  else new."number" := old."number"; end if;
if new."number" is null and tg_op = 'INSERT' then perform set_config('kindred.due', 'on', true); end if;
return new;
end$$;


--
-- Name: rule_inv_number_insert(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_inv_number_insert() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'public', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_hashjoin TO 'off'
    SET enable_mergejoin TO 'off'
    SET enable_sort TO 'off'
    SET jit TO 'off'
    AS $$#variable_conflict use_column
begin

    if new."number" is null and tg_op = 'INSERT' then
      
      new."number" := kindred.lock_counter(new.tenant_id, 'inv', 'number', 0, 0);
      new."number" := 1 + greatest(new."number", 999, (
        select t0."number" from "invoices" t0
        where t0.tenant_id = new.tenant_id and t0.live and t0."number" is not null
        order by t0."number" desc limit 1));
      -- The next row would not find a deleted one.
      if new.deleted_at is not null then 
    insert into kindred.counters as counter
    select * from (
      select t0.tenant_id, 'inv', 'number', 0, 0, max(t0."number") from (select new.*) t0
      where t0."number" is not null group by t0.tenant_id
    ) as reached (tenant_id, prefix, name, parent_id, year, last)
    where not exists (
      select from kindred.counters known
      where (known.tenant_id, known.prefix, known.name, known.parent_id, known.year)
          = (reached.tenant_id, reached.prefix, reached.name, reached.parent_id, reached.year) and known.last >= reached.last)
    on conflict on constraint counters_pkey do update set last = greatest(counter.last, excluded.last); end if;
    end if;
return new;
end$$;


--
-- Name: searchable(text); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.searchable(value text) RETURNS text
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $_$
begin
  if value collate "C" !~ '[^ -~]|  ' then
    return lower(value collate "C");
  end if;

  -- Accents, the vowel signs of Hebrew and Arabic, and characters that can't be seen.
  value := kindred.fold_case(regexp_replace(normalize(value, nfkd) collate "C",
    '[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe00-\ufe0f\ufe20-\ufe2f'
    '\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0640\u064b-\u065f\u0670\u00ad\u200b-\u200f\u2060\ufeff]', '', 'g'));
  if value collate "C" !~ '[^ -~]|  ' then
    return value;
  end if;

  -- Letters that Unicode doesn't take apart, and typographers' punctuation.
  value := replace(replace(replace(replace(value, 'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe'), 'þ', 'th');
  value := translate(value, 'øđðłħŧŋĸəς‘’ʻʼ“”„‐‒–—', $to$oddlhtnkeσ''''"""----$to$);
  return regexp_replace(value collate "C", '\s+', ' ', 'g');
end $_$;


--
-- Name: size_to_plan_again(regclass); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.size_to_plan_again(relation regclass) RETURNS bigint
    LANGUAGE plpgsql IMMUTABLE
    AS $$
begin
  return 2 * pg_relation_size(relation) + 65536;
end $$;


--
-- Name: stamp(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.stamp() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
begin
  -- The mark -1 sets a row aside, out of the unique indexes, until its next update. Nothing else about it may change.
  if old.deleted_with = -1 then
    new.deleted_at := null;
  elsif old.live and new.deleted_with = -1 then
    new              := old;
    new.live         := null;
    new.deleted_at   := old.updated_at;
    new.deleted_with := -1;
    return new;
  end if;

  new.version    := old.version + 1;
  new.updated_at := greatest(kindred.now(), old.updated_at);
  new.updated_by := kindred.actor();
  new.live       := nullif(new.deleted_at is null, false);

  if new.live then
    new.deleted_by   := null;
    new.deleted_with := null;
  elsif old.live then
    new.deleted_by   := new.updated_by;
    new.deleted_with := coalesce(new.deleted_with, new.id);
  end if;

  return new;
end $$;


--
-- Name: start_of_day(date, text); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.start_of_day(day date, zone text) RETURNS timestamp with time zone
    LANGUAGE plpgsql STABLE PARALLEL SAFE
    AS $$
begin
  return least(
    day::timestamp at time zone coalesce(zone, 'UTC'),
    (day - interval '1 microsecond') at time zone coalesce(zone, 'UTC') + interval '1 microsecond');
end $$;


--
-- Name: tenant(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.tenant() RETURNS bigint
    LANGUAGE sql STABLE
    RETURN (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint;


--
-- Name: tenant_statistics(regclass); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.tenant_statistics(relation regclass, OUT tenants bigint[], OUT shares real[], OUT total real, OUT average real) RETURNS record
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    SET plan_cache_mode TO 'force_generic_plan'
    AS $$
declare
  analysed record;
begin
  select relname, relpages, reltuples into analysed from pg_class where oid = relation;
  total := greatest(analysed.reltuples, 0) * pg_relation_size(relation) / 8192 / greatest(analysed.relpages, 1);
  select most_common_vals::text::bigint[], most_common_freqs, case when n_distinct < 0 then -1 / n_distinct else total / nullif(n_distinct, 0) end
  into tenants, shares, average
  from pg_stats where schemaname = 'public' and tablename = analysed.relname and attname = 'tenant_id' and not inherited;
end $$;


--
-- Name: tenants_to_plan_for(regclass, boolean); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.tenants_to_plan_for(relation regclass, seeks boolean) RETURNS bigint[]
    LANGUAGE plpgsql IMMUTABLE
    AS $$
declare
  few   constant integer := 5000;
  tiny  constant integer := 100;
  known constant record := kindred.tenant_statistics(relation);
begin
  return case
    when seeks and known.average >= tiny then '{}'
    when not seeks and coalesce(known.average, pg_relation_size(relation) / 200) > few then null
    else array(select tenant from unnest(known.tenants, known.shares) as each (tenant, share) where share * known.total > few)
  end;
end $$;


--
-- Name: time_limit(integer); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.time_limit(milliseconds integer) RETURNS integer
    LANGUAGE plpgsql IMMUTABLE
    AS $$
declare
  applied constant text := set_config('statement_timeout', milliseconds::text, true);
begin
  return milliseconds;
end $$;


--
-- Name: time_zone(text); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.time_zone(fallback text) RETURNS text
    LANGUAGE plpgsql STABLE PARALLEL SAFE
    AS $$
begin
  return coalesce(nullif(current_setting('kindred.time_zone', true), ''), fallback);
end $$;


--
-- Name: batch_1833c8f4e5056e0f565cc5481a3cfcfca7703f5f(bigint, text, bigint, text, integer, text[]); Type: FUNCTION; Schema: kindred_plans; Owner: -
--

CREATE FUNCTION kindred_plans.batch_1833c8f4e5056e0f565cc5481a3cfcfca7703f5f("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]) RETURNS text
    LANGUAGE plpgsql
    AS $_$
    #variable_conflict use_column
    declare
      "~~answer" text[] := '{}'; "~~bytes" integer := 0; "~~row" record; "~~text" text; "~~is_typical" boolean;
    begin
      if current_setting('transaction_isolation') <> 'read committed' then
        raise sqlstate 'KD002' using message = 'A write must be read committed.';
      end if;
      if pg_relation_size('notices'::regclass) > kindred.size_to_plan_again('notices'::regclass) then perform kindred.discard_plans(); end if;
      "~~is_typical" := "~~tenant" <> all(kindred.tenants_to_plan_for('notices'::regclass, 't'));
      if "~~is_typical" then "~~text" := kindred.plan_for_any_tenant(); end if;
      "~~text" := kindred.enter("~~tenant", "~~actor", "~~api_key", "~~organization", "~~timeout_ms");
      
    declare "$1" bigint := "~~values"[1]; "$2" jsonb := "~~values"[2];
    begin
      if "~~is_typical" then
        for "~~row" in 
    insert into "notices" /* seeks "notices" */ as t0 ("tenant_id", "id", "created_at", "updated_at", "text")
    select $1::bigint, ("~given" ->> -1)::bigint, (select kindred.now()), (select kindred.now()), ("~given" ->> 0)::text
    from jsonb_array_elements($2::jsonb) as "~given" 
    returning t0."id", t0."text", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by"
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        for "~~row" in execute '
    insert into "notices" /* seeks "notices" */ as t0 ("tenant_id", "id", "created_at", "updated_at", "text")
    select $1::bigint, ("~given" ->> -1)::bigint, (select kindred.now()), (select kindred.now()), ("~given" ->> 0)::text
    from jsonb_array_elements($2::jsonb) as "~given" 
    returning t0."id", t0."text", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by"' using $1, $2 loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
    "~~text" := set_config('kindred.now', clock_timestamp()::text, true);
    declare "$1" text[] := "~~values"[3];
    begin
      if "~~is_typical" then
        for "~~row" in select kindred.listeners_to_wake($1) as names
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        for "~~row" in execute 'select kindred.listeners_to_wake($1) as names' using $1 loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
      return array_to_string("~~answer", '');
    end$_$;


--
-- Name: FUNCTION batch_1833c8f4e5056e0f565cc5481a3cfcfca7703f5f("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]); Type: COMMENT; Schema: kindred_plans; Owner: -
--

COMMENT ON FUNCTION kindred_plans.batch_1833c8f4e5056e0f565cc5481a3cfcfca7703f5f("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]) IS '{"since": "2027-01-02T11:06:39.012334+00:00", "sender": 458472937}';


--
-- Name: batch_5aba479179f911434841bc569afaff03828a165e(bigint, text, bigint, text, integer, text[]); Type: FUNCTION; Schema: kindred_plans; Owner: -
--

CREATE FUNCTION kindred_plans.batch_5aba479179f911434841bc569afaff03828a165e("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]) RETURNS text
    LANGUAGE plpgsql
    AS $_$
    #variable_conflict use_column
    declare
      "~~answer" text[] := '{}'; "~~bytes" integer := 0; "~~row" record; "~~text" text; "~~is_typical" boolean;
    begin
      if current_setting('transaction_isolation') <> 'read committed' then
        raise sqlstate 'KD002' using message = 'A write must be read committed.';
      end if;
      if pg_relation_size('members'::regclass) > kindred.size_to_plan_again('members'::regclass) then perform kindred.discard_plans(); end if;
      "~~is_typical" := "~~tenant" <> all(kindred.tenants_to_plan_for('members'::regclass, 't'));
      if "~~is_typical" then "~~text" := kindred.plan_for_any_tenant(); end if;
      "~~text" := kindred.enter("~~tenant", "~~actor", "~~api_key", "~~organization", "~~timeout_ms");
      
    declare "$1" bigint := "~~values"[1]; "$2" jsonb := "~~values"[2];
    begin
      if "~~is_typical" then
        for "~~row" in 
    insert into "members" /* seeks "members" */ as t0 ("tenant_id", "id", "created_at", "updated_at", "email", "name", "slug", "pin", "credit", "profile", "sponsor_id")
    select $1::bigint, ("~given" ->> -1)::bigint, (select kindred.now()), (select kindred.now()), ("~given" ->> 0)::text, ("~given" ->> 1)::text, ("~given" ->> 2)::text, ("~given" ->> 3)::text, ("~given" ->> 4)::numeric, ("~given" -> 5 #> '{0}'), ("~given" ->> 6)::bigint
    from jsonb_array_elements($2::jsonb) as "~given" 
    returning t0."id", t0."email", t0."name", t0."slug", t0."pin", t0."credit", t0."profile", t0."sponsor_id", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by"
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        for "~~row" in execute '
    insert into "members" /* seeks "members" */ as t0 ("tenant_id", "id", "created_at", "updated_at", "email", "name", "slug", "pin", "credit", "profile", "sponsor_id")
    select $1::bigint, ("~given" ->> -1)::bigint, (select kindred.now()), (select kindred.now()), ("~given" ->> 0)::text, ("~given" ->> 1)::text, ("~given" ->> 2)::text, ("~given" ->> 3)::text, ("~given" ->> 4)::numeric, ("~given" -> 5 #> ''{0}''), ("~given" ->> 6)::bigint
    from jsonb_array_elements($2::jsonb) as "~given" 
    returning t0."id", t0."email", t0."name", t0."slug", t0."pin", t0."credit", t0."profile", t0."sponsor_id", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by"' using $1, $2 loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
    "~~text" := set_config('kindred.now', clock_timestamp()::text, true);
    declare "$1" text[] := "~~values"[3];
    begin
      if "~~is_typical" then
        for "~~row" in select kindred.listeners_to_wake($1) as names
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        for "~~row" in execute 'select kindred.listeners_to_wake($1) as names' using $1 loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
      return array_to_string("~~answer", '');
    end$_$;


--
-- Name: FUNCTION batch_5aba479179f911434841bc569afaff03828a165e("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]); Type: COMMENT; Schema: kindred_plans; Owner: -
--

COMMENT ON FUNCTION kindred_plans.batch_5aba479179f911434841bc569afaff03828a165e("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]) IS '{"since": "2027-01-02T11:06:37.961349+00:00", "sender": 458472937}';


--
-- Name: batch_a4525764e378d9cf70c3ca3deb309592fc297539(bigint, text, bigint, text, integer, text[]); Type: FUNCTION; Schema: kindred_plans; Owner: -
--

CREATE FUNCTION kindred_plans.batch_a4525764e378d9cf70c3ca3deb309592fc297539("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]) RETURNS text
    LANGUAGE plpgsql STABLE
    AS $_$
    #variable_conflict use_column
    declare
      "~~answer" text[] := '{}'; "~~bytes" integer := 0; "~~row" record; "~~text" text; "~~is_typical" boolean;
    begin
      "~~text" := set_config('transaction_read_only', 'on', true);
      if pg_relation_size('invoices'::regclass) > kindred.size_to_plan_again('invoices'::regclass) then perform kindred.discard_plans(); end if;
      "~~is_typical" := "~~tenant" <> all(kindred.tenants_to_plan_for('invoices'::regclass, 't'));
      if "~~is_typical" then "~~text" := kindred.plan_for_any_tenant(); end if;
      "~~text" := kindred.enter("~~tenant", "~~actor", "~~api_key", "~~organization", "~~timeout_ms");
      
    declare "$1" bigint := "~~values"[1]; "$2" bigint := "~~values"[2];
    begin
      if "~~is_typical" then
        for "~~row" in select t0."id", t0."number", t0."payer_id", t0."total", t0."charge_count", t0."credit_limit", t0."due_at", t0."notes", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by" from "invoices" /* seeks "invoices" */ as t0 where t0."tenant_id" = (select $1::bigint) and t0."id" = $2::bigint
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        execute 'select array_to_string(array(select "~~row"::text from (select t0."id", t0."number", t0."payer_id", t0."total", t0."charge_count", t0."credit_limit", t0."due_at", t0."notes", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by" from "invoices" /* seeks "invoices" */ as t0 where t0."tenant_id" = (select $1::bigint) and t0."id" = $2::bigint) as "~~row"), '''')' into "~~text" using $1, $2; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text";
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
      return array_to_string("~~answer", '');
    end$_$;


--
-- Name: FUNCTION batch_a4525764e378d9cf70c3ca3deb309592fc297539("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]); Type: COMMENT; Schema: kindred_plans; Owner: -
--

COMMENT ON FUNCTION kindred_plans.batch_a4525764e378d9cf70c3ca3deb309592fc297539("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]) IS '{"since": "2027-01-02T11:06:39.001669+00:00", "sender": 458472937}';


--
-- Name: batch_a734bdb14c895f032434dbac7316802a921feaee(bigint, text, bigint, text, integer, text[]); Type: FUNCTION; Schema: kindred_plans; Owner: -
--

CREATE FUNCTION kindred_plans.batch_a734bdb14c895f032434dbac7316802a921feaee("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]) RETURNS text
    LANGUAGE plpgsql STABLE
    AS $_$
    #variable_conflict use_column
    declare
      "~~answer" text[] := '{}'; "~~bytes" integer := 0; "~~row" record; "~~text" text; "~~is_typical" boolean;
    begin
      "~~text" := set_config('transaction_read_only', 'on', true);
      if pg_relation_size('notices'::regclass) > kindred.size_to_plan_again('notices'::regclass) then perform kindred.discard_plans(); end if;
      "~~is_typical" := "~~tenant" <> all(kindred.tenants_to_plan_for('notices'::regclass, 't'));
      if "~~is_typical" then "~~text" := kindred.plan_for_any_tenant(); end if;
      "~~text" := kindred.enter("~~tenant", "~~actor", "~~api_key", "~~organization", "~~timeout_ms");
      
    declare "$1" bigint := "~~values"[1]; "$2" bigint := "~~values"[2]; "$3" bigint := "~~values"[3];
    begin
      if "~~is_typical" then
        for "~~row" in 
    select t0."id", t0."text", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by", t0."id" as "~0"
    from "notices" /* seeks "notices" */ as t0 where t0."tenant_id" = $1::bigint and t0."live"  order by t0."id" limit $2 offset $3
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        execute 'select array_to_string(array(select "~~row"::text from (
    select t0."id", t0."text", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by", t0."id" as "~0"
    from "notices" /* seeks "notices" */ as t0 where t0."tenant_id" = $1::bigint and t0."live"  order by t0."id" limit $2 offset $3) as "~~row"), '''')' into "~~text" using $1, $2, $3; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text";
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
      return array_to_string("~~answer", '');
    end$_$;


--
-- Name: FUNCTION batch_a734bdb14c895f032434dbac7316802a921feaee("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]); Type: COMMENT; Schema: kindred_plans; Owner: -
--

COMMENT ON FUNCTION kindred_plans.batch_a734bdb14c895f032434dbac7316802a921feaee("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]) IS '{"since": "2027-01-02T11:06:39.338596+00:00", "sender": 458472937}';


--
-- Name: batch_e090b8b66c41b344441db4f69900c71ede045a26(bigint, text, bigint, text, integer, text[]); Type: FUNCTION; Schema: kindred_plans; Owner: -
--

CREATE FUNCTION kindred_plans.batch_e090b8b66c41b344441db4f69900c71ede045a26("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]) RETURNS text
    LANGUAGE plpgsql
    AS $_$
    #variable_conflict use_column
    declare
      "~~answer" text[] := '{}'; "~~bytes" integer := 0; "~~row" record; "~~text" text; "~~is_typical" boolean;
    begin
      if current_setting('transaction_isolation') <> 'read committed' then
        raise sqlstate 'KD002' using message = 'A write must be read committed.';
      end if;
      if pg_relation_size('tools'::regclass) > kindred.size_to_plan_again('tools'::regclass) then perform kindred.discard_plans(); end if;
      "~~is_typical" := "~~tenant" <> all(kindred.tenants_to_plan_for('tools'::regclass, 't'));
      if "~~is_typical" then "~~text" := kindred.plan_for_any_tenant(); end if;
      "~~text" := kindred.enter("~~tenant", "~~actor", "~~api_key", "~~organization", "~~timeout_ms");
      
    declare "$1" text := "~~values"[1]; "$2" text := "~~values"[2];
    begin
      if "~~is_typical" then
        for "~~row" in select kindred.claim($1, $2)
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        for "~~row" in execute 'select kindred.claim($1, $2)' using $1, $2 loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
    "~~text" := set_config('kindred.now', clock_timestamp()::text, true);
    declare "$1" bigint := "~~values"[3]; "$2" text[] := "~~values"[4];
    begin
      if "~~is_typical" then
        for "~~row" in 
    select set_config('kindred.groups', coalesce(array_agg(id), '{}')::text, true)
    from (select t0."id" from "tools" /* seeks "tools" */ as t0 where t0."tenant_id" = (select $1::bigint) and t0."live" and t0."sku" = any($2::text[]) order by 1 for no key update) as locked
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        for "~~row" in execute '
    select set_config(''kindred.groups'', coalesce(array_agg(id), ''{}'')::text, true)
    from (select t0."id" from "tools" /* seeks "tools" */ as t0 where t0."tenant_id" = (select $1::bigint) and t0."live" and t0."sku" = any($2::text[]) order by 1 for no key update) as locked' using $1, $2 loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
    "~~text" := set_config('kindred.now', clock_timestamp()::text, true);
    declare "$1" bigint := "~~values"[5]; "$2" text[] := "~~values"[6];
    begin
      if "~~is_typical" then
        for "~~row" in 
    select set_config('kindred.chosen', coalesce(array_agg(t0."id"), '{}')::text, true) is null
    from "tools" /* seeks "tools" */ as t0 where t0."tenant_id" = (select $1::bigint) and t0."live" and t0."sku" = any($2::text[]) and (t0."id" in (select unnest(current_setting('kindred.groups')::bigint[]))) is true
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        for "~~row" in execute '
    select set_config(''kindred.chosen'', coalesce(array_agg(t0."id"), ''{}'')::text, true) is null
    from "tools" /* seeks "tools" */ as t0 where t0."tenant_id" = (select $1::bigint) and t0."live" and t0."sku" = any($2::text[]) and (t0."id" in (select unnest(current_setting(''kindred.groups'')::bigint[]))) is true' using $1, $2 loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
    "~~text" := set_config('kindred.now', clock_timestamp()::text, true);
    declare "$1" text := "~~values"[7]; "$2" text := "~~values"[8]; "$3" integer := "~~values"[9]; "$4" bigint := "~~values"[10]; "$5" text[] := "~~values"[11]; "$6" text := "~~values"[12]; "$7" bigint := "~~values"[13]; "$8" text := "~~values"[14]; "$9" text := "~~values"[15];
    begin
      if "~~is_typical" then
        for "~~row" in with "~answer" as (
    update "tools" /* seeks "tools" */ as t0 set "sku" = $1::text, "title" = $2::text, "cents" = $3::integer
     where t0."tenant_id" = (select $4::bigint) and t0."live" and t0."sku" = any($5::text[]) and (t0."id" in (select unnest(current_setting('kindred.groups')::bigint[]))) is true and (t0."id" in (select unnest(current_setting('kindred.chosen')::bigint[]))) is true
    returning t0."id", t0."sku", t0."title", t0."cents", t0."stock", t0."condition", t0."serial", t0."kilograms", t0."tag", t0."labels", t0."archived", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by"), "~kept" as (
      update kindred.idempotency
      set rows = rows || jsonb_build_object($6::text, (select jsonb_agg(hstore_to_jsonb(hstore("~answer"))) from "~answer"))
      where tenant_id = $7 and actor = $8 and key = $9) select * from "~answer"
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        for "~~row" in execute 'with "~answer" as (
    update "tools" /* seeks "tools" */ as t0 set "sku" = $1::text, "title" = $2::text, "cents" = $3::integer
     where t0."tenant_id" = (select $4::bigint) and t0."live" and t0."sku" = any($5::text[]) and (t0."id" in (select unnest(current_setting(''kindred.groups'')::bigint[]))) is true and (t0."id" in (select unnest(current_setting(''kindred.chosen'')::bigint[]))) is true
    returning t0."id", t0."sku", t0."title", t0."cents", t0."stock", t0."condition", t0."serial", t0."kilograms", t0."tag", t0."labels", t0."archived", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by"), "~kept" as (
      update kindred.idempotency
      set rows = rows || jsonb_build_object($6::text, (select jsonb_agg(hstore_to_jsonb(hstore("~answer"))) from "~answer"))
      where tenant_id = $7 and actor = $8 and key = $9) select * from "~answer"' using $1, $2, $3, $4, $5, $6, $7, $8, $9 loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
    "~~text" := set_config('kindred.now', clock_timestamp()::text, true);
    declare "$1" bigint := "~~values"[16]; "$2" jsonb := "~~values"[17]; "$3" text := "~~values"[18]; "$4" bigint := "~~values"[19]; "$5" text := "~~values"[20]; "$6" text := "~~values"[21];
    begin
      if "~~is_typical" then
        for "~~row" in with "~answer" as (
    insert into "tools" /* seeks "tools" */ as t0 ("tenant_id", "id", "created_at", "updated_at", "sku", "title", "cents", "stock", "condition", "serial", "kilograms", "tag", "labels", "archived")
    select $1::bigint, ("~given" ->> -1)::bigint, (select kindred.now()), (select kindred.now()), ("~given" ->> 0)::text, ("~given" ->> 1)::text, ("~given" ->> 2)::integer, ("~given" ->> 3)::smallint, ("~given" ->> 4)::"public"."condition", ("~given" ->> 5)::bigint, ("~given" ->> 6)::double precision, ("~given" ->> 7)::uuid, ("~given" ->> 8)::text[], ("~given" ->> 9)::boolean
    from jsonb_array_elements($2::jsonb) as "~given" where current_setting('kindred.chosen') = '{}'
    returning t0."id", t0."sku", t0."title", t0."cents", t0."stock", t0."condition", t0."serial", t0."kilograms", t0."tag", t0."labels", t0."archived", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by"), "~kept" as (
      update kindred.idempotency
      set rows = rows || jsonb_build_object($3::text, (select jsonb_agg(hstore_to_jsonb(hstore("~answer"))) from "~answer"))
      where tenant_id = $4 and actor = $5 and key = $6) select * from "~answer"
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        for "~~row" in execute 'with "~answer" as (
    insert into "tools" /* seeks "tools" */ as t0 ("tenant_id", "id", "created_at", "updated_at", "sku", "title", "cents", "stock", "condition", "serial", "kilograms", "tag", "labels", "archived")
    select $1::bigint, ("~given" ->> -1)::bigint, (select kindred.now()), (select kindred.now()), ("~given" ->> 0)::text, ("~given" ->> 1)::text, ("~given" ->> 2)::integer, ("~given" ->> 3)::smallint, ("~given" ->> 4)::"public"."condition", ("~given" ->> 5)::bigint, ("~given" ->> 6)::double precision, ("~given" ->> 7)::uuid, ("~given" ->> 8)::text[], ("~given" ->> 9)::boolean
    from jsonb_array_elements($2::jsonb) as "~given" where current_setting(''kindred.chosen'') = ''{}''
    returning t0."id", t0."sku", t0."title", t0."cents", t0."stock", t0."condition", t0."serial", t0."kilograms", t0."tag", t0."labels", t0."archived", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by"), "~kept" as (
      update kindred.idempotency
      set rows = rows || jsonb_build_object($3::text, (select jsonb_agg(hstore_to_jsonb(hstore("~answer"))) from "~answer"))
      where tenant_id = $4 and actor = $5 and key = $6) select * from "~answer"' using $1, $2, $3, $4, $5, $6 loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
    "~~text" := set_config('kindred.now', clock_timestamp()::text, true);
    declare "$1" text[] := "~~values"[22];
    begin
      if "~~is_typical" then
        for "~~row" in select kindred.listeners_to_wake($1) as names
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        for "~~row" in execute 'select kindred.listeners_to_wake($1) as names' using $1 loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
      return array_to_string("~~answer", '');
    end$_$;


--
-- Name: FUNCTION batch_e090b8b66c41b344441db4f69900c71ede045a26("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]); Type: COMMENT; Schema: kindred_plans; Owner: -
--

COMMENT ON FUNCTION kindred_plans.batch_e090b8b66c41b344441db4f69900c71ede045a26("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]) IS '{"since": "2027-01-02T11:06:38.132464+00:00", "sender": 458472937}';


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: __drizzle_migrations; Type: TABLE; Schema: drizzle; Owner: -
--

CREATE TABLE drizzle.__drizzle_migrations (
    id integer NOT NULL,
    hash text NOT NULL,
    created_at bigint
);
ALTER TABLE ONLY drizzle.__drizzle_migrations ALTER COLUMN id SET (pg_attver=29927192);
ALTER TABLE ONLY drizzle.__drizzle_migrations ALTER COLUMN hash SET (pg_attver=29927192);
ALTER TABLE ONLY drizzle.__drizzle_migrations ALTER COLUMN created_at SET (pg_attver=29927192);


--
-- Name: __drizzle_migrations_id_seq; Type: SEQUENCE; Schema: drizzle; Owner: -
--

CREATE SEQUENCE drizzle.__drizzle_migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: __drizzle_migrations_id_seq; Type: SEQUENCE OWNED BY; Schema: drizzle; Owner: -
--

ALTER SEQUENCE drizzle.__drizzle_migrations_id_seq OWNED BY drizzle.__drizzle_migrations.id;


--
-- Name: api_keys; Type: TABLE; Schema: kindred; Owner: -
--

CREATE TABLE kindred.api_keys (
    tenant_id bigint NOT NULL,
    id bigint NOT NULL,
    name text NOT NULL,
    secret_hash text NOT NULL,
    scopes text[] NOT NULL,
    group_id text,
    expires_at timestamp(3) with time zone,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    revoked_at timestamp(3) with time zone,
    role text
);
ALTER TABLE ONLY kindred.api_keys ALTER COLUMN tenant_id SET (pg_attver=29216808);
ALTER TABLE ONLY kindred.api_keys ALTER COLUMN id SET (pg_attver=29216808);
ALTER TABLE ONLY kindred.api_keys ALTER COLUMN name SET (pg_attver=29216808);
ALTER TABLE ONLY kindred.api_keys ALTER COLUMN secret_hash SET (pg_attver=29216808);
ALTER TABLE ONLY kindred.api_keys ALTER COLUMN scopes SET (pg_attver=29216808);
ALTER TABLE ONLY kindred.api_keys ALTER COLUMN group_id SET (pg_attver=29216808);
ALTER TABLE ONLY kindred.api_keys ALTER COLUMN expires_at SET (pg_attver=29216808);
ALTER TABLE ONLY kindred.api_keys ALTER COLUMN created_at SET (pg_attver=29216808);
ALTER TABLE ONLY kindred.api_keys ALTER COLUMN revoked_at SET (pg_attver=29216808);
ALTER TABLE ONLY kindred.api_keys ALTER COLUMN role SET (pg_attver=29776520);


--
-- Name: applied_rules; Type: TABLE; Schema: kindred; Owner: -
--

CREATE TABLE kindred.applied_rules (
    digest text NOT NULL
);
ALTER TABLE ONLY kindred.applied_rules ALTER COLUMN digest SET (pg_attver=29764592);


--
-- Name: counters; Type: TABLE; Schema: kindred; Owner: -
--

CREATE TABLE kindred.counters (
    tenant_id bigint NOT NULL,
    prefix text NOT NULL,
    name text NOT NULL,
    parent_id bigint NOT NULL,
    year integer NOT NULL,
    last bigint
);
ALTER TABLE ONLY kindred.counters ALTER COLUMN tenant_id SET (pg_attver=29737392);
ALTER TABLE ONLY kindred.counters ALTER COLUMN prefix SET (pg_attver=29737392);
ALTER TABLE ONLY kindred.counters ALTER COLUMN name SET (pg_attver=29737392);
ALTER TABLE ONLY kindred.counters ALTER COLUMN parent_id SET (pg_attver=29737392);
ALTER TABLE ONLY kindred.counters ALTER COLUMN year SET (pg_attver=29737392);
ALTER TABLE ONLY kindred.counters ALTER COLUMN last SET (pg_attver=29737392);


--
-- Name: entity_tables; Type: VIEW; Schema: kindred; Owner: -
--

CREATE VIEW kindred.entity_tables AS
 SELECT (polrelid)::regclass AS relation,
    substr((polname)::text, (length('kindred_'::text) + 1)) AS prefix
   FROM pg_policy
  WHERE (polname ~ '^kindred_[a-z][a-z0-9]+$'::text);


--
-- Name: history; Type: TABLE; Schema: kindred; Owner: -
--

CREATE TABLE kindred.history (
    tenant_id bigint NOT NULL,
    seq bigint NOT NULL,
    xid xid8 DEFAULT pg_current_xact_id() NOT NULL,
    prefix text NOT NULL,
    entity_id bigint NOT NULL,
    root_id bigint NOT NULL,
    version integer NOT NULL,
    action text NOT NULL,
    at timestamp(3) with time zone NOT NULL,
    by text NOT NULL,
    before public.hstore,
    after public.hstore,
    CONSTRAINT history_action_check CHECK ((action = ANY (ARRAY['create'::text, 'update'::text, 'delete'::text, 'restore'::text, 'purge'::text])))
);
ALTER TABLE ONLY kindred.history ALTER COLUMN tenant_id SET (pg_attver=29676200);
ALTER TABLE ONLY kindred.history ALTER COLUMN seq SET (pg_attver=29676200);
ALTER TABLE ONLY kindred.history ALTER COLUMN xid SET (pg_attver=29676200);
ALTER TABLE ONLY kindred.history ALTER COLUMN prefix SET (pg_attver=29676200);
ALTER TABLE ONLY kindred.history ALTER COLUMN entity_id SET (pg_attver=29676200);
ALTER TABLE ONLY kindred.history ALTER COLUMN root_id SET (pg_attver=29676200);
ALTER TABLE ONLY kindred.history ALTER COLUMN version SET (pg_attver=29676200);
ALTER TABLE ONLY kindred.history ALTER COLUMN action SET (pg_attver=29676200);
ALTER TABLE ONLY kindred.history ALTER COLUMN at SET (pg_attver=29676200);
ALTER TABLE ONLY kindred.history ALTER COLUMN by SET (pg_attver=29676200);
ALTER TABLE ONLY kindred.history ALTER COLUMN before SET (pg_attver=29676200);
ALTER TABLE ONLY kindred.history ALTER COLUMN after SET (pg_attver=29676200);


--
-- Name: history_seq_seq; Type: SEQUENCE; Schema: kindred; Owner: -
--

ALTER TABLE kindred.history ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME kindred.history_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: idempotency; Type: TABLE; Schema: kindred; Owner: -
--

CREATE TABLE kindred.idempotency (
    tenant_id bigint NOT NULL,
    actor text NOT NULL,
    key text NOT NULL,
    fingerprint text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    rows jsonb DEFAULT '{}'::jsonb NOT NULL,
    results text
);
ALTER TABLE ONLY kindred.idempotency ALTER COLUMN tenant_id SET (pg_attver=29711448);
ALTER TABLE ONLY kindred.idempotency ALTER COLUMN actor SET (pg_attver=29711448);
ALTER TABLE ONLY kindred.idempotency ALTER COLUMN key SET (pg_attver=29711448);
ALTER TABLE ONLY kindred.idempotency ALTER COLUMN fingerprint SET (pg_attver=29711448);
ALTER TABLE ONLY kindred.idempotency ALTER COLUMN created_at SET (pg_attver=29711448);
ALTER TABLE ONLY kindred.idempotency ALTER COLUMN rows SET (pg_attver=29711448);
ALTER TABLE ONLY kindred.idempotency ALTER COLUMN results SET (pg_attver=29711448);


--
-- Name: listeners; Type: TABLE; Schema: kindred; Owner: -
--

CREATE TABLE kindred.listeners (
    tenant_id bigint NOT NULL,
    name text NOT NULL,
    prefixes text[],
    since pg_snapshot NOT NULL,
    swept xid8 DEFAULT '0'::xid8 NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE ONLY kindred.listeners ALTER COLUMN tenant_id SET (pg_attver=29780200);
ALTER TABLE ONLY kindred.listeners ALTER COLUMN name SET (pg_attver=29780200);
ALTER TABLE ONLY kindred.listeners ALTER COLUMN prefixes SET (pg_attver=29780200);
ALTER TABLE ONLY kindred.listeners ALTER COLUMN since SET (pg_attver=29780200);
ALTER TABLE ONLY kindred.listeners ALTER COLUMN swept SET (pg_attver=29780200);
ALTER TABLE ONLY kindred.listeners ALTER COLUMN created_at SET (pg_attver=29780200);


--
-- Name: migrations; Type: TABLE; Schema: kindred; Owner: -
--

CREATE TABLE kindred.migrations (
    name text NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE ONLY kindred.migrations ALTER COLUMN name SET (pg_attver=29015416);
ALTER TABLE ONLY kindred.migrations ALTER COLUMN applied_at SET (pg_attver=29015416);


--
-- Name: tenants; Type: TABLE; Schema: kindred; Owner: -
--

CREATE TABLE kindred.tenants (
    id bigint NOT NULL,
    name text NOT NULL,
    organization_id text,
    suspended boolean DEFAULT false NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    time_zone text
);
ALTER TABLE ONLY kindred.tenants ALTER COLUMN id SET (pg_attver=29195488);
ALTER TABLE ONLY kindred.tenants ALTER COLUMN name SET (pg_attver=29195488);
ALTER TABLE ONLY kindred.tenants ALTER COLUMN organization_id SET (pg_attver=29195488);
ALTER TABLE ONLY kindred.tenants ALTER COLUMN suspended SET (pg_attver=29195488);
ALTER TABLE ONLY kindred.tenants ALTER COLUMN created_at SET (pg_attver=29195488);
ALTER TABLE ONLY kindred.tenants ALTER COLUMN time_zone SET (pg_attver=29777512);


--
-- Name: bookings; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.bookings (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    number integer NOT NULL,
    member_id bigint,
    status text DEFAULT 'draft'::text NOT NULL,
    deposit numeric(10,2) DEFAULT '0'::numeric NOT NULL,
    starts_on date,
    pickup time without time zone,
    due_at timestamp with time zone,
    notes text,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    "deposit~" double precision GENERATED ALWAYS AS (kindred.approximate(deposit)) STORED,
    CONSTRAINT bkg_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false)))),
    CONSTRAINT bkg_enum_status CHECK ((status = ANY (ARRAY['draft'::text, 'out'::text, 'returned'::text])))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.bookings ALTER COLUMN tenant_id SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN id SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN number SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN member_id SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN status SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN deposit SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN starts_on SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN pickup SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN due_at SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN notes SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN version SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN created_at SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN created_by SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN updated_at SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN updated_by SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN deleted_at SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN deleted_by SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN deleted_with SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN live SET (pg_attver=29957960);
ALTER TABLE ONLY public.bookings ALTER COLUMN "deposit~" SET (pg_attver=29957960);


--
-- Name: charges; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.charges (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    parent_id bigint NOT NULL,
    place integer NOT NULL,
    tool_id bigint,
    sku character varying(12),
    cents integer NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    CONSTRAINT chg_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false))))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.charges ALTER COLUMN tenant_id SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN id SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN parent_id SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN place SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN tool_id SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN sku SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN cents SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN version SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN created_at SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN created_by SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN updated_at SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN updated_by SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN deleted_at SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN deleted_by SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN deleted_with SET (pg_attver=30360360);
ALTER TABLE ONLY public.charges ALTER COLUMN live SET (pg_attver=30360360);


--
-- Name: damage; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.damage (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    parent_id bigint NOT NULL,
    root_id bigint NOT NULL,
    place text NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    CONSTRAINT scr_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false))))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.damage ALTER COLUMN tenant_id SET (pg_attver=30133360);
ALTER TABLE ONLY public.damage ALTER COLUMN id SET (pg_attver=30133360);
ALTER TABLE ONLY public.damage ALTER COLUMN parent_id SET (pg_attver=30133360);
ALTER TABLE ONLY public.damage ALTER COLUMN root_id SET (pg_attver=30133360);
ALTER TABLE ONLY public.damage ALTER COLUMN place SET (pg_attver=30133360);
ALTER TABLE ONLY public.damage ALTER COLUMN version SET (pg_attver=30133360);
ALTER TABLE ONLY public.damage ALTER COLUMN created_at SET (pg_attver=30133360);
ALTER TABLE ONLY public.damage ALTER COLUMN created_by SET (pg_attver=30133360);
ALTER TABLE ONLY public.damage ALTER COLUMN updated_at SET (pg_attver=30133360);
ALTER TABLE ONLY public.damage ALTER COLUMN updated_by SET (pg_attver=30133360);
ALTER TABLE ONLY public.damage ALTER COLUMN deleted_at SET (pg_attver=30133360);
ALTER TABLE ONLY public.damage ALTER COLUMN deleted_by SET (pg_attver=30133360);
ALTER TABLE ONLY public.damage ALTER COLUMN deleted_with SET (pg_attver=30133360);
ALTER TABLE ONLY public.damage ALTER COLUMN live SET (pg_attver=30133360);


--
-- Name: invoice_labels; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.invoice_labels (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    parent_id bigint NOT NULL,
    label_id bigint NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    CONSTRAINT ivl_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false))))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.invoice_labels ALTER COLUMN tenant_id SET (pg_attver=30442864);
ALTER TABLE ONLY public.invoice_labels ALTER COLUMN id SET (pg_attver=30442864);
ALTER TABLE ONLY public.invoice_labels ALTER COLUMN parent_id SET (pg_attver=30442864);
ALTER TABLE ONLY public.invoice_labels ALTER COLUMN label_id SET (pg_attver=30442864);
ALTER TABLE ONLY public.invoice_labels ALTER COLUMN version SET (pg_attver=30442864);
ALTER TABLE ONLY public.invoice_labels ALTER COLUMN created_at SET (pg_attver=30442864);
ALTER TABLE ONLY public.invoice_labels ALTER COLUMN created_by SET (pg_attver=30442864);
ALTER TABLE ONLY public.invoice_labels ALTER COLUMN updated_at SET (pg_attver=30442864);
ALTER TABLE ONLY public.invoice_labels ALTER COLUMN updated_by SET (pg_attver=30442864);
ALTER TABLE ONLY public.invoice_labels ALTER COLUMN deleted_at SET (pg_attver=30442864);
ALTER TABLE ONLY public.invoice_labels ALTER COLUMN deleted_by SET (pg_attver=30442864);
ALTER TABLE ONLY public.invoice_labels ALTER COLUMN deleted_with SET (pg_attver=30442864);
ALTER TABLE ONLY public.invoice_labels ALTER COLUMN live SET (pg_attver=30442864);


--
-- Name: invoices; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.invoices (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    number integer NOT NULL,
    payer_id bigint,
    total numeric(10,2) DEFAULT '0'::numeric NOT NULL,
    charge_count integer DEFAULT 0 NOT NULL,
    credit_limit numeric(10,2),
    due_at timestamp with time zone,
    notes text,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    CONSTRAINT inv_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false))))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.invoices ALTER COLUMN tenant_id SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN id SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN number SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN payer_id SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN total SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN charge_count SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN credit_limit SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN due_at SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN notes SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN version SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN created_at SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN created_by SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN updated_at SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN updated_by SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN deleted_at SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN deleted_by SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN deleted_with SET (pg_attver=30400040);
ALTER TABLE ONLY public.invoices ALTER COLUMN live SET (pg_attver=30400040);


--
-- Name: kindred_rules; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.kindred_rules AS
 SELECT (rule)::jsonb AS rule
   FROM ( VALUES ('{"rule":"check","prefix":"inv","table":"invoices","name":"credit","condition":"\"total\" <= \"credit_limit\"","message":"The invoice would be over its credit limit."}'::text), ('{"rule":"copy","prefix":"chg","table":"charges","column":"cents","reference":"tool_id","foreignKey":"chg_ref_tool_id","from":{"table":"tools","column":"cents"},"isDefault":true,"required":"chg_copy_cents"}'::text), ('{"rule":"copy","prefix":"chg","table":"charges","column":"sku","reference":"tool_id","foreignKey":"chg_ref_tool_id","from":{"table":"tools","column":"sku"},"isDefault":false}'::text), ('{"rule":"rollup","prefix":"inv","table":"invoices","column":"charge_count","function":"count","root":"id","path":[{"prefix":"chg","table":"charges"}],"isAdditive":true}'::text), ('{"rule":"rollup","prefix":"inv","table":"invoices","column":"total","function":"sum","root":"id","path":[{"prefix":"chg","table":"charges"}],"value":"cents","isAdditive":true}'::text), ('{"rule":"sequence","prefix":"chg","table":"charges","column":"place","start":1,"parent":{"prefix":"inv","table":"invoices"}}'::text), ('{"rule":"sequence","prefix":"inv","table":"invoices","column":"number","start":1000}'::text)) declared(rule);


--
-- Name: labels; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.labels (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    name text NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    "name~" text GENERATED ALWAYS AS (kindred.fold_case(name)) STORED,
    CONSTRAINT lbl_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false))))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.labels ALTER COLUMN tenant_id SET (pg_attver=30481304);
ALTER TABLE ONLY public.labels ALTER COLUMN id SET (pg_attver=30481304);
ALTER TABLE ONLY public.labels ALTER COLUMN name SET (pg_attver=30481304);
ALTER TABLE ONLY public.labels ALTER COLUMN version SET (pg_attver=30481304);
ALTER TABLE ONLY public.labels ALTER COLUMN created_at SET (pg_attver=30481304);
ALTER TABLE ONLY public.labels ALTER COLUMN created_by SET (pg_attver=30481304);
ALTER TABLE ONLY public.labels ALTER COLUMN updated_at SET (pg_attver=30481304);
ALTER TABLE ONLY public.labels ALTER COLUMN updated_by SET (pg_attver=30481304);
ALTER TABLE ONLY public.labels ALTER COLUMN deleted_at SET (pg_attver=30481304);
ALTER TABLE ONLY public.labels ALTER COLUMN deleted_by SET (pg_attver=30481304);
ALTER TABLE ONLY public.labels ALTER COLUMN deleted_with SET (pg_attver=30481304);
ALTER TABLE ONLY public.labels ALTER COLUMN live SET (pg_attver=30481304);
ALTER TABLE ONLY public.labels ALTER COLUMN "name~" SET (pg_attver=30481304);


--
-- Name: lines; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.lines (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    parent_id bigint NOT NULL,
    tool_id bigint NOT NULL,
    days integer DEFAULT 1 NOT NULL,
    rate numeric(10,2) DEFAULT '0'::numeric NOT NULL,
    total numeric(20,2) GENERATED ALWAYS AS (((days)::numeric * rate)) STORED NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    CONSTRAINT lin_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false))))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.lines ALTER COLUMN tenant_id SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN id SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN parent_id SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN tool_id SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN days SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN rate SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN total SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN version SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN created_at SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN created_by SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN updated_at SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN updated_by SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN deleted_at SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN deleted_by SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN deleted_with SET (pg_attver=30006048);
ALTER TABLE ONLY public.lines ALTER COLUMN live SET (pg_attver=30006048);


--
-- Name: members; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.members (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    email text NOT NULL,
    name text NOT NULL,
    slug text NOT NULL,
    pin text DEFAULT 'pin-0000'::text,
    credit numeric(10,2) DEFAULT '0'::numeric NOT NULL,
    profile jsonb,
    sponsor_id bigint,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    CONSTRAINT mem_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false))))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.members ALTER COLUMN tenant_id SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN id SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN email SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN name SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN slug SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN pin SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN credit SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN profile SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN sponsor_id SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN version SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN created_at SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN created_by SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN updated_at SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN updated_by SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN deleted_at SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN deleted_by SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN deleted_with SET (pg_attver=30056784);
ALTER TABLE ONLY public.members ALTER COLUMN live SET (pg_attver=30056784);


--
-- Name: notices; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.notices (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    text text NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    CONSTRAINT ntc_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false))))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.notices ALTER COLUMN tenant_id SET (pg_attver=30518184);
ALTER TABLE ONLY public.notices ALTER COLUMN id SET (pg_attver=30518184);
ALTER TABLE ONLY public.notices ALTER COLUMN text SET (pg_attver=30518184);
ALTER TABLE ONLY public.notices ALTER COLUMN version SET (pg_attver=30518184);
ALTER TABLE ONLY public.notices ALTER COLUMN created_at SET (pg_attver=30518184);
ALTER TABLE ONLY public.notices ALTER COLUMN created_by SET (pg_attver=30518184);
ALTER TABLE ONLY public.notices ALTER COLUMN updated_at SET (pg_attver=30518184);
ALTER TABLE ONLY public.notices ALTER COLUMN updated_by SET (pg_attver=30518184);
ALTER TABLE ONLY public.notices ALTER COLUMN deleted_at SET (pg_attver=30518184);
ALTER TABLE ONLY public.notices ALTER COLUMN deleted_by SET (pg_attver=30518184);
ALTER TABLE ONLY public.notices ALTER COLUMN deleted_with SET (pg_attver=30518184);
ALTER TABLE ONLY public.notices ALTER COLUMN live SET (pg_attver=30518184);


--
-- Name: reviews; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.reviews (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    member_id bigint NOT NULL,
    text text NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    CONSTRAINT rev_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false))))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.reviews ALTER COLUMN tenant_id SET (pg_attver=30097216);
ALTER TABLE ONLY public.reviews ALTER COLUMN id SET (pg_attver=30097216);
ALTER TABLE ONLY public.reviews ALTER COLUMN member_id SET (pg_attver=30097216);
ALTER TABLE ONLY public.reviews ALTER COLUMN text SET (pg_attver=30097216);
ALTER TABLE ONLY public.reviews ALTER COLUMN version SET (pg_attver=30097216);
ALTER TABLE ONLY public.reviews ALTER COLUMN created_at SET (pg_attver=30097216);
ALTER TABLE ONLY public.reviews ALTER COLUMN created_by SET (pg_attver=30097216);
ALTER TABLE ONLY public.reviews ALTER COLUMN updated_at SET (pg_attver=30097216);
ALTER TABLE ONLY public.reviews ALTER COLUMN updated_by SET (pg_attver=30097216);
ALTER TABLE ONLY public.reviews ALTER COLUMN deleted_at SET (pg_attver=30097216);
ALTER TABLE ONLY public.reviews ALTER COLUMN deleted_by SET (pg_attver=30097216);
ALTER TABLE ONLY public.reviews ALTER COLUMN deleted_with SET (pg_attver=30097216);
ALTER TABLE ONLY public.reviews ALTER COLUMN live SET (pg_attver=30097216);


--
-- Name: tools; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.tools (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    sku character varying(12) NOT NULL,
    title text NOT NULL,
    cents integer NOT NULL,
    stock smallint DEFAULT 0 NOT NULL,
    condition public.condition DEFAULT 'new'::public.condition NOT NULL,
    serial bigint,
    kilograms double precision,
    tag uuid,
    labels text[],
    archived boolean DEFAULT false NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    CONSTRAINT tol_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false)))),
    CONSTRAINT tol_check_stock CHECK ((stock >= 0))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.tools ALTER COLUMN tenant_id SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN id SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN sku SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN title SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN cents SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN stock SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN condition SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN serial SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN kilograms SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN tag SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN labels SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN archived SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN version SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN created_at SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN created_by SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN updated_at SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN updated_by SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN deleted_at SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN deleted_by SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN deleted_with SET (pg_attver=30175880);
ALTER TABLE ONLY public.tools ALTER COLUMN live SET (pg_attver=30175880);


--
-- Name: __drizzle_migrations id; Type: DEFAULT; Schema: drizzle; Owner: -
--

ALTER TABLE ONLY drizzle.__drizzle_migrations ALTER COLUMN id SET DEFAULT nextval('drizzle.__drizzle_migrations_id_seq'::regclass);


--
-- Data for Name: __drizzle_migrations; Type: TABLE DATA; Schema: drizzle; Owner: -
--

INSERT INTO drizzle.__drizzle_migrations VALUES
	(1, 'ca39c2c7f8f443e9f0ed4e311957aab466398032917d81b76e22f14086f2f4f4', 1797847196363),
	(2, '1182f76b2b89a73c745ef17f2dc330462ddbab5e6d034bb8052427d62f413179', 1798887846678);


--
-- Data for Name: api_keys; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.api_keys VALUES
	(198853625903953193, 198853625919839516, 'First key', '7588b7fb1110209c3a0d743a4aa8ea2878856d8d3560b311f0dfaec56218ef88', '{*}', NULL, NULL, '2027-01-02 11:06:37.884+00', NULL, NULL),
	(198853625950173957, 198853625950173958, 'First key', '2dee1ebee1da382bbc11247174786fa7cc43806643db7c5218ebcc2da0b45953', '{*}', NULL, NULL, '2027-01-02 11:06:37.898+00', NULL, NULL),
	(198853625903953193, 198853627549559975, 'clerk', 'e5d7c41ef694b3180362e76c2ae901842e7655832181cea59d7439e1cc4db3f5', '{rental:write}', NULL, '2999-01-01 00:00:00+00', '2027-01-02 11:06:38.66+00', NULL, NULL),
	(198853625903953193, 198853627572773225, 'reader', '3b9a07fa045e08913dfe231538f74067a9525c4d30f69643d37a7b3b547183d5', '{rental.tools:read}', NULL, NULL, '2027-01-02 11:06:38.671+00', NULL, NULL),
	(198853625903953193, 198853627606047803, 'guest', '8a1d92740db2fb4a0348a7d1496486e4d114fac2baba06a0d73d8e5aacec544f', '{*}', 'bkg_6P67T8ADZMP7D', NULL, '2027-01-02 11:06:38.687+00', NULL, NULL),
	(198853625903953193, 198853627627132835, 'revoked', 'e5d914821d3cb2ae3ea7881fe83416e29478d15e7d3403a8ea96aacd06f68f48', '{*}', NULL, NULL, '2027-01-02 11:06:38.698+00', '2027-01-02 11:06:38.707+00', NULL),
	(198853625903953193, 198853628653190743, 'cashier', '05ee5c99532d0a5ccbae742a38248646c7f520e86a928c04a9c63641d3fb50a9', '{}', NULL, NULL, '2027-01-02 11:06:39.186+00', NULL, 'cashier');


--
-- Data for Name: applied_rules; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.applied_rules VALUES
	('e33ed3feae5d115486fe5cab36d51212794fd868568a4a2d810c48d2440f8427'),
	('2536eabb128850f7342b0cf22f1c12a86e94e4226f3b4e74ee413335cd660470'),
	('6b9b52557838b893c0df2f0fe017115aad58b2f2904432ea95f40d2cc1ad4537'),
	('50dacd9048b36afc9f648b268cfe0893b84d64a17a2225239e7aaa050e6394a6'),
	('a4f4bb625d60c045a5dd3dfe12be2f0035651faf50ca75a5acf08a54e587acc8'),
	('c3013a40698c75aedeb19c51282228baab78529b0f8f33bed8943ec6454807c5'),
	('ad60a8c239886c0cc1ee267bff8244f41ad40550ab0f1c8e7ce7e3b5ddc6be5a');


--
-- Data for Name: counters; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.counters VALUES
	(198853625903953193, 'chg', 'place', 198853627786453802, 0, 3),
	(198853625903953193, 'chg', 'place', 198853628185715325, 0, 1),
	(198853625903953193, 'inv', 'number', 0, 0, 1002),
	(198853625903953193, 'chg', 'place', 198853628680094363, 0, 1);


--
-- Data for Name: history; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.history OVERRIDING SYSTEM VALUE VALUES
	(198853625950173957, 1, '758', 'mem', 198853625982799231, 198853625982799231, 1, 'create', '2027-01-02 11:06:37.921+00', 'key_5HSDZZPQA3XVQ', NULL, '"pin"=>"pin-0000", "name"=>"Of Globex", "slug"=>"of-globex", "email"=>"ana@example.com", "credit"=>"0.00", "profile"=>NULL, "sponsor_id"=>NULL'),
	(198853625903953193, 2, '759', 'mem', 198853626040158032, 198853626040158032, 1, 'create', '2027-01-02 11:06:37.944+00', 'key_1FCCX8S2ACKN6', NULL, '"pin"=>"pin-0000", "name"=>"Ana \"Ä\" O''Neil \\ 茶", "slug"=>"ana-\"ä\"-o''neil-\\-茶", "email"=>"ana@example.com", "credit"=>"0.00", "profile"=>"{\"phone\": \"1\", \"address\": {\"city\": \"Köln\"}}", "sponsor_id"=>NULL'),
	(198853625903953193, 3, '760', 'mem', 198853626081455944, 198853626081455944, 1, 'create', '2027-01-02 11:06:37.968+00', 'key_1FCCX8S2ACKN6', NULL, '"pin"=>"pin-0000", "name"=>"Bo Berg", "slug"=>"bo-berg", "email"=>"bo@example.com", "credit"=>"0.00", "profile"=>NULL, "sponsor_id"=>"198853626040158032"'),
	(198853625903953193, 4, '762', 'mem', 198853626129868571, 198853626129868571, 1, 'create', '2027-01-02 11:06:37.985+00', 'key_1FCCX8S2ACKN6', NULL, '"pin"=>"pin-0000", "name"=>"Cy", "slug"=>"cy", "email"=>"cy@example.com", "credit"=>"0.00", "profile"=>NULL, "sponsor_id"=>NULL'),
	(198853625903953193, 5, '763', 'mem', 198853626040158032, 198853626040158032, 2, 'update', '2027-01-02 11:06:38.008+00', 'key_1FCCX8S2ACKN6', '"pin"=>"pin-0000", "version"=>"1", "updated_at"=>"2027-01-02 11:06:37.944+00"', '"pin"=>"pin-4711", "version"=>"2", "updated_at"=>"2027-01-02 11:06:38.008+00"'),
	(198853625903953193, 6, '764', 'mem', 198853626040158032, 198853626040158032, 3, 'update', '2027-01-02 11:06:38.03+00', 'key_1FCCX8S2ACKN6', '"profile"=>"{\"phone\": \"1\", \"address\": {\"city\": \"Köln\"}}", "version"=>"2", "updated_at"=>"2027-01-02 11:06:38.008+00"', '"profile"=>"{\"address\": {\"city\": \"Köln\", \"street\": \"\"}}", "version"=>"3", "updated_at"=>"2027-01-02 11:06:38.03+00"'),
	(198853625903953193, 7, '765', 'mem', 198853626129868571, 198853626129868571, 2, 'delete', '2027-01-02 11:06:38.07+00', 'key_1FCCX8S2ACKN6', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:37.985+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:38.07+00", "deleted_by"=>"key_1FCCX8S2ACKN6", "updated_at"=>"2027-01-02 11:06:38.07+00", "deleted_with"=>"198853626129868571"'),
	(198853625903953193, 8, '767', 'tol', 198853626359046268, 198853626359046268, 1, 'create', '2027-01-02 11:06:38.097+00', 'key_1FCCX8S2ACKN6', NULL, '"sku"=>"SAW", "tag"=>NULL, "cents"=>"1250", "stock"=>"5", "title"=>"Saw", "labels"=>"{\"a,b\",\"NULL\",\"\"}", "serial"=>"9007199254740993", "archived"=>"f", "condition"=>"new", "kilograms"=>NULL'),
	(198853625903953193, 9, '767', 'tol', 198853626359046269, 198853626359046269, 1, 'create', '2027-01-02 11:06:38.097+00', 'key_1FCCX8S2ACKN6', NULL, '"sku"=>"AXE", "tag"=>"7c9c1d52-3f0e-4c55-9d0b-52a6f0f4f7a1", "cents"=>"900", "stock"=>"0", "title"=>"=Axe
heavy", "labels"=>NULL, "serial"=>NULL, "archived"=>"f", "condition"=>"new", "kilograms"=>"0.1"'),
	(198853625903953193, 10, '767', 'tol', 198853626359046270, 198853626359046270, 1, 'create', '2027-01-02 11:06:38.097+00', 'key_1FCCX8S2ACKN6', NULL, '"sku"=>"AWL", "tag"=>NULL, "cents"=>"100", "stock"=>"0", "title"=>"Awl", "labels"=>NULL, "serial"=>NULL, "archived"=>"t", "condition"=>"worn", "kilograms"=>NULL'),
	(198853625903953193, 11, '768', 'tol', 198853626359046268, 198853626359046268, 2, 'update', '2027-01-02 11:06:38.117+00', 'key_1FCCX8S2ACKN6', '"cents"=>"1250", "title"=>"Saw", "version"=>"1", "updated_at"=>"2027-01-02 11:06:38.097+00"', '"cents"=>"1300", "title"=>"Bow saw", "version"=>"2", "updated_at"=>"2027-01-02 11:06:38.117+00"'),
	(198853625903953193, 12, '769', 'tol', 198853626440507092, 198853626440507092, 1, 'create', '2027-01-02 11:06:38.141+00', 'key_1FCCX8S2ACKN6', NULL, '"sku"=>"PICK", "tag"=>NULL, "cents"=>"1", "stock"=>"0", "title"=>"Pick", "labels"=>NULL, "serial"=>NULL, "archived"=>"f", "condition"=>"new", "kilograms"=>NULL'),
	(198853625903953193, 13, '771', 'tol', 198853626359046269, 198853626359046269, 2, 'update', '2027-01-02 11:06:38.171+00', 'key_1FCCX8S2ACKN6', '"stock"=>"0", "version"=>"1", "updated_at"=>"2027-01-02 11:06:38.097+00"', '"stock"=>"2", "version"=>"2", "updated_at"=>"2027-01-02 11:06:38.171+00"'),
	(198853625903953193, 14, '774', 'tol', 198853626359046268, 198853626359046268, 3, 'update', '2027-01-02 11:06:38.195+00', 'key_1FCCX8S2ACKN6', '"stock"=>"5", "version"=>"2", "updated_at"=>"2027-01-02 11:06:38.117+00"', '"stock"=>"7", "version"=>"3", "updated_at"=>"2027-01-02 11:06:38.195+00"'),
	(198853625903953193, 15, '775', 'tol', 198853626440507092, 198853626440507092, 2, 'update', '2027-01-02 11:06:38.21+00', 'key_1FCCX8S2ACKN6', '"cents"=>"1", "title"=>"Pick", "version"=>"1", "updated_at"=>"2027-01-02 11:06:38.141+00"', '"cents"=>"750", "title"=>"Pickaxe", "version"=>"2", "updated_at"=>"2027-01-02 11:06:38.21+00"'),
	(198853625903953193, 16, '776', 'tol', 198853626662700158, 198853626662700158, 1, 'create', '2027-01-02 11:06:38.251+00', 'key_1FCCX8S2ACKN6', NULL, '"sku"=>"HOE", "tag"=>NULL, "cents"=>"400", "stock"=>"0", "title"=>"Hoe", "labels"=>NULL, "serial"=>NULL, "archived"=>"f", "condition"=>"new", "kilograms"=>NULL'),
	(198853625903953193, 17, '779', 'bkg', 198853626733613192, 198853626733613192, 1, 'create', '2027-01-02 11:06:38.276+00', 'key_1FCCX8S2ACKN6', NULL, '"notes"=>NULL, "due_at"=>"2026-03-06 10:00:00.123456+00", "number"=>"1", "pickup"=>"09:30:00", "status"=>"draft", "deposit"=>"20.10", "member_id"=>"198853626040158032", "starts_on"=>"2026-03-04"'),
	(198853625903953193, 18, '779', 'lin', 198853626733613193, 198853626733613192, 1, 'create', '2027-01-02 11:06:38.278+00', 'key_1FCCX8S2ACKN6', NULL, '"days"=>"2", "rate"=>"2.30", "total"=>"4.60", "tool_id"=>"198853626359046268"'),
	(198853625903953193, 19, '779', 'scr', 198853626733613194, 198853626733613192, 1, 'create', '2027-01-02 11:06:38.28+00', 'key_1FCCX8S2ACKN6', NULL, '"place"=>"Blade"'),
	(198853625903953193, 20, '780', 'bkg', 198853626733613192, 198853626733613192, 2, 'update', '2027-01-02 11:06:38.297+00', 'key_1FCCX8S2ACKN6', '"status"=>"draft", "version"=>"1", "updated_at"=>"2027-01-02 11:06:38.276+00"', '"status"=>"out", "version"=>"2", "updated_at"=>"2027-01-02 11:06:38.297+00"'),
	(198853625903953193, 21, '781', 'bkg', 198853626813557497, 198853626813557497, 1, 'create', '2027-01-02 11:06:38.311+00', 'key_1FCCX8S2ACKN6', NULL, '"notes"=>NULL, "due_at"=>NULL, "number"=>"2", "pickup"=>NULL, "status"=>"draft", "deposit"=>"0.00", "member_id"=>NULL, "starts_on"=>NULL'),
	(198853625903953193, 22, '781', 'lin', 198853626813557498, 198853626813557497, 1, 'create', '2027-01-02 11:06:38.312+00', 'key_1FCCX8S2ACKN6', NULL, '"days"=>"1", "rate"=>"0.00", "total"=>"0.00", "tool_id"=>"198853626359046268"'),
	(198853625903953193, 23, '781', 'lin', 198853626813557500, 198853626813557497, 1, 'create', '2027-01-02 11:06:38.312+00', 'key_1FCCX8S2ACKN6', NULL, '"days"=>"1", "rate"=>"0.00", "total"=>"0.00", "tool_id"=>"198853626359046269"'),
	(198853625903953193, 24, '781', 'scr', 198853626813557499, 198853626813557497, 1, 'create', '2027-01-02 11:06:38.313+00', 'key_1FCCX8S2ACKN6', NULL, '"place"=>"Grip"'),
	(198853625903953193, 25, '782', 'lin', 198853626813557500, 198853626813557497, 2, 'delete', '2027-01-02 11:06:38.328+00', 'key_1FCCX8S2ACKN6', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:38.312+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:38.328+00", "deleted_by"=>"key_1FCCX8S2ACKN6", "updated_at"=>"2027-01-02 11:06:38.328+00", "deleted_with"=>"198853626813557500"'),
	(198853625903953193, 26, '783', 'bkg', 198853626813557497, 198853626813557497, 2, 'delete', '2027-01-02 11:06:38.342+00', 'key_1FCCX8S2ACKN6', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:38.311+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:38.342+00", "deleted_by"=>"key_1FCCX8S2ACKN6", "updated_at"=>"2027-01-02 11:06:38.342+00", "deleted_with"=>"198853626813557497"'),
	(198853625903953193, 55, '810', 'chg', 198853627786453803, 198853627786453802, 1, 'create', '2027-01-02 11:06:38.79+00', 'key_1FCCX8S2ACKN6', NULL, '"sku"=>"PICK", "cents"=>"750", "place"=>"1", "tool_id"=>"198853626440507092"'),
	(198853625903953193, 27, '783', 'scr', 198853626813557499, 198853626813557497, 2, 'delete', '2027-01-02 11:06:38.342+00', 'key_1FCCX8S2ACKN6', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:38.313+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:38.342+00", "deleted_by"=>"key_1FCCX8S2ACKN6", "updated_at"=>"2027-01-02 11:06:38.342+00", "deleted_with"=>"198853626813557497"'),
	(198853625903953193, 28, '783', 'lin', 198853626813557498, 198853626813557497, 2, 'delete', '2027-01-02 11:06:38.342+00', 'key_1FCCX8S2ACKN6', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:38.312+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:38.342+00", "deleted_by"=>"key_1FCCX8S2ACKN6", "updated_at"=>"2027-01-02 11:06:38.342+00", "deleted_with"=>"198853626813557497"'),
	(198853625903953193, 29, '784', 'bkg', 198853626993667057, 198853626993667057, 1, 'create', '2027-01-02 11:06:38.402+00', 'key_1FCCX8S2ACKN6', NULL, '"notes"=>NULL, "due_at"=>NULL, "number"=>"3", "pickup"=>NULL, "status"=>"draft", "deposit"=>"5.00", "member_id"=>"198853626081455944", "starts_on"=>NULL'),
	(198853625903953193, 30, '784', 'lin', 198853626993672058, 198853626993667057, 1, 'create', '2027-01-02 11:06:38.404+00', 'key_1FCCX8S2ACKN6', NULL, '"days"=>"3", "rate"=>"9.00", "total"=>"27.00", "tool_id"=>"198853626359046269"'),
	(198853625903953193, 31, '784', 'bkg', 198853626993667057, 198853626993667057, 2, 'update', '2027-01-02 11:06:38.406+00', 'key_1FCCX8S2ACKN6', '"version"=>"1", "starts_on"=>NULL, "updated_at"=>"2027-01-02 11:06:38.402+00"', '"version"=>"2", "starts_on"=>"2025-12-31", "updated_at"=>"2027-01-02 11:06:38.406+00"'),
	(198853625903953193, 32, '784', 'tol', 198853626662700158, 198853626662700158, 2, 'update', '2027-01-02 11:06:38.407+00', 'key_1FCCX8S2ACKN6', '"stock"=>"0", "version"=>"1", "updated_at"=>"2027-01-02 11:06:38.251+00"', '"stock"=>"1", "version"=>"2", "updated_at"=>"2027-01-02 11:06:38.407+00"'),
	(198853625903953193, 33, '785', 'bkg', 198853626993667057, 198853626993667057, 3, 'delete', '2027-01-02 11:06:38.423+00', 'key_1FCCX8S2ACKN6', '"live"=>"t", "version"=>"2", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:38.406+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"3", "deleted_at"=>"2027-01-02 11:06:38.423+00", "deleted_by"=>"key_1FCCX8S2ACKN6", "updated_at"=>"2027-01-02 11:06:38.423+00", "deleted_with"=>"198853626993667057"'),
	(198853625903953193, 34, '785', 'lin', 198853626993672058, 198853626993667057, 2, 'delete', '2027-01-02 11:06:38.423+00', 'key_1FCCX8S2ACKN6', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:38.404+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:38.423+00", "deleted_by"=>"key_1FCCX8S2ACKN6", "updated_at"=>"2027-01-02 11:06:38.423+00", "deleted_with"=>"198853626993667057"'),
	(198853625903953193, 35, '786', 'bkg', 198853626993667057, 198853626993667057, 4, 'restore', '2027-01-02 11:06:38.438+00', 'key_1FCCX8S2ACKN6', '"live"=>NULL, "version"=>"3", "deleted_at"=>"2027-01-02 11:06:38.423+00", "deleted_by"=>"key_1FCCX8S2ACKN6", "updated_at"=>"2027-01-02 11:06:38.423+00", "deleted_with"=>"198853626993667057"', '"live"=>"t", "version"=>"4", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:38.438+00", "deleted_with"=>NULL'),
	(198853625903953193, 36, '786', 'lin', 198853626993672058, 198853626993667057, 3, 'restore', '2027-01-02 11:06:38.438+00', 'key_1FCCX8S2ACKN6', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:38.423+00", "deleted_by"=>"key_1FCCX8S2ACKN6", "updated_at"=>"2027-01-02 11:06:38.423+00", "deleted_with"=>"198853626993667057"', '"live"=>"t", "version"=>"3", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:38.438+00", "deleted_with"=>NULL'),
	(198853625903953193, 37, '787', 'bkg', 198853626993667057, 198853626993667057, 5, 'update', '2027-01-02 11:06:38.453+00', 'key_1FCCX8S2ACKN6', '"notes"=>NULL, "version"=>"4", "updated_at"=>"2027-01-02 11:06:38.438+00"', '"notes"=>"Call first", "version"=>"5", "updated_at"=>"2027-01-02 11:06:38.453+00"'),
	(198853625903953193, 38, '787', 'bkg', 198853626733613192, 198853626733613192, 3, 'update', '2027-01-02 11:06:38.453+00', 'key_1FCCX8S2ACKN6', '"notes"=>NULL, "version"=>"2", "updated_at"=>"2027-01-02 11:06:38.297+00"', '"notes"=>"Call first", "version"=>"3", "updated_at"=>"2027-01-02 11:06:38.453+00"'),
	(198853625903953193, 39, '788', 'tol', 198853626662700158, 198853626662700158, 3, 'delete', '2027-01-02 11:06:38.474+00', 'key_1FCCX8S2ACKN6', '"live"=>"t", "version"=>"2", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:38.407+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"3", "deleted_at"=>"2027-01-02 11:06:38.474+00", "deleted_by"=>"key_1FCCX8S2ACKN6", "updated_at"=>"2027-01-02 11:06:38.474+00", "deleted_with"=>"198853626662700158"'),
	(198853625903953193, 41, '790', 'bkg', 198853627190881223, 198853627190881223, 2, 'purge', '2027-01-02 11:06:38.503+00', 'key_1FCCX8S2ACKN6', NULL, NULL),
	(198853625903953193, 42, '791', 'rev', 198853627243835761, 198853627243835761, 1, 'create', '2027-01-02 11:06:38.53+00', 'key_1FCCX8S2ACKN6', NULL, '"text"=>"darn good", "member_id"=>"198853626081455944"'),
	(198853625903953193, 43, '791', 'mem', 198853626081455944, 198853626081455944, 2, 'update', '2027-01-02 11:06:38.535+00', 'key_1FCCX8S2ACKN6', '"credit"=>"0.00", "version"=>"1", "updated_at"=>"2027-01-02 11:06:37.968+00"', '"credit"=>"0.50", "version"=>"2", "updated_at"=>"2027-01-02 11:06:38.535+00"'),
	(198853625903953193, 44, '794', 'tol', 198853626359046270, 198853626359046270, 2, 'update', '2027-01-02 11:06:38.58+00', 'key_1FCCX8S2ACKN6', '"stock"=>"0", "version"=>"1", "updated_at"=>"2027-01-02 11:06:38.097+00"', '"stock"=>"1", "version"=>"2", "updated_at"=>"2027-01-02 11:06:38.58+00"'),
	(198853625903953193, 45, '797', 'bkg', 198853627424240667, 198853627424240667, 1, 'create', '2027-01-02 11:06:38.604+00', 'key_1FCCX8S2ACKN6', NULL, '"notes"=>NULL, "due_at"=>NULL, "number"=>"5", "pickup"=>NULL, "status"=>"draft", "deposit"=>"0.00", "member_id"=>NULL, "starts_on"=>NULL'),
	(198853625903953193, 46, '797', 'lin', 198853627424245668, 198853627424240667, 1, 'create', '2027-01-02 11:06:38.606+00', 'key_1FCCX8S2ACKN6', NULL, '"days"=>"1", "rate"=>"0.00", "total"=>"0.00", "tool_id"=>"198853626359046268"'),
	(198853625903953193, 47, '797', 'tol', 198853626359046268, 198853626359046268, 4, 'update', '2027-01-02 11:06:38.607+00', 'key_1FCCX8S2ACKN6', '"stock"=>"7", "version"=>"3", "updated_at"=>"2027-01-02 11:06:38.195+00"', '"stock"=>"6", "version"=>"4", "updated_at"=>"2027-01-02 11:06:38.607+00"'),
	(198853625903953193, 48, '798', 'mem', 198853627468036339, 198853627468036339, 1, 'create', '2027-01-02 11:06:38.634+00', 'key_1FCCX8S2ACKN6', NULL, '"pin"=>"pin-0000", "name"=>"Di", "slug"=>"di", "email"=>"di@example.com", "credit"=>"0.00", "profile"=>NULL, "sponsor_id"=>NULL'),
	(198853625903953193, 49, '798', 'rev', 198853627468041340, 198853627468041340, 1, 'create', '2027-01-02 11:06:38.638+00', 'key_1FCCX8S2ACKN6', NULL, '"text"=>"Joined", "member_id"=>"198853627468036339"'),
	(198853625903953193, 50, '798', 'mem', 198853627468036339, 198853627468036339, 2, 'update', '2027-01-02 11:06:38.641+00', 'key_1FCCX8S2ACKN6', '"credit"=>"0.00", "version"=>"1", "updated_at"=>"2027-01-02 11:06:38.634+00"', '"credit"=>"0.50", "version"=>"2", "updated_at"=>"2027-01-02 11:06:38.641+00"'),
	(198853625903953193, 51, '807', 'bkg', 198853627668969633, 198853627668969633, 1, 'create', '2027-01-02 11:06:38.719+00', 'key_7W2866AFTH3X4', NULL, '"notes"=>NULL, "due_at"=>NULL, "number"=>"6", "pickup"=>NULL, "status"=>"draft", "deposit"=>"0.00", "member_id"=>NULL, "starts_on"=>NULL'),
	(198853625903953193, 52, '809', 'lbl', 198853627746990076, 198853627746990076, 1, 'create', '2027-01-02 11:06:38.757+00', 'key_1FCCX8S2ACKN6', NULL, '"name"=>"Kept"'),
	(198853625903953193, 53, '809', 'lbl', 198853627746990077, 198853627746990077, 1, 'create', '2027-01-02 11:06:38.757+00', 'key_1FCCX8S2ACKN6', NULL, '"name"=>"Late"'),
	(198853625903953193, 54, '810', 'inv', 198853627786453802, 198853627786453802, 1, 'create', '2027-01-02 11:06:38.786+00', 'key_1FCCX8S2ACKN6', NULL, '"notes"=>"Café på kaia", "total"=>"0.00", "due_at"=>"2026-03-28 23:30:00+00", "number"=>"1000", "payer_id"=>"198853626040158032", "charge_count"=>"0", "credit_limit"=>"5000.00"'),
	(198853625903953193, 56, '810', 'chg', 198853627786453804, 198853627786453802, 1, 'create', '2027-01-02 11:06:38.79+00', 'key_1FCCX8S2ACKN6', NULL, '"sku"=>NULL, "cents"=>"50", "place"=>"2", "tool_id"=>NULL'),
	(198853625903953193, 57, '810', 'chg', 198853627786453805, 198853627786453802, 1, 'create', '2027-01-02 11:06:38.79+00', 'key_1FCCX8S2ACKN6', NULL, '"sku"=>NULL, "cents"=>"7", "place"=>"3", "tool_id"=>NULL'),
	(198853625903953193, 58, '810', 'ivl', 198853627786453806, 198853627786453802, 1, 'create', '2027-01-02 11:06:38.795+00', 'key_1FCCX8S2ACKN6', NULL, '"label_id"=>"198853627746990076"'),
	(198853625903953193, 59, '810', 'ivl', 198853627786453807, 198853627786453802, 1, 'create', '2027-01-02 11:06:38.795+00', 'key_1FCCX8S2ACKN6', NULL, '"label_id"=>"198853627746990077"'),
	(198853625903953193, 60, '811', 'ntc', 198853627972990528, 198853627972990528, 1, 'create', '2027-01-02 11:06:38.864+00', 'subscriber:notices', NULL, '"text"=>"Invoice 1000"'),
	(198853625903953193, 61, '812', 'inv', 198853628185715325, 198853628185715325, 1, 'create', '2027-01-02 11:06:38.965+00', 'key_1FCCX8S2ACKN6', NULL, '"notes"=>NULL, "total"=>"0.00", "due_at"=>NULL, "number"=>"1001", "payer_id"=>NULL, "charge_count"=>"0", "credit_limit"=>NULL'),
	(198853625903953193, 62, '812', 'chg', 198853628185715326, 198853628185715325, 1, 'create', '2027-01-02 11:06:38.968+00', 'key_1FCCX8S2ACKN6', NULL, '"sku"=>NULL, "cents"=>"1", "place"=>"1", "tool_id"=>NULL'),
	(198853625903953193, 63, '815', 'ntc', 198853628287826539, 198853628287826539, 1, 'create', '2027-01-02 11:06:39.015+00', 'subscriber:notices', NULL, '"text"=>"Invoice 1001"'),
	(198853625903953193, 64, '817', 'inv', 198853627786453802, 198853627786453802, 2, 'update', '2027-01-02 11:06:39.135+00', 'key_1FCCX8S2ACKN6', '"version"=>"1", "updated_at"=>"2027-01-02 11:06:38.786+00"', '"version"=>"2", "updated_at"=>"2027-01-02 11:06:39.135+00"'),
	(198853625903953193, 65, '817', 'chg', 198853627786453805, 198853627786453802, 2, 'delete', '2027-01-02 11:06:39.137+00', 'key_1FCCX8S2ACKN6', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:38.79+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:39.137+00", "deleted_by"=>"key_1FCCX8S2ACKN6", "updated_at"=>"2027-01-02 11:06:39.137+00", "deleted_with"=>"198853627786453805"'),
	(198853625903953193, 66, '817', 'chg', 198853627786453804, 198853627786453802, 2, 'update', '2027-01-02 11:06:39.14+00', 'key_1FCCX8S2ACKN6', '"cents"=>"50", "version"=>"1", "updated_at"=>"2027-01-02 11:06:38.79+00"', '"cents"=>"60", "version"=>"2", "updated_at"=>"2027-01-02 11:06:39.14+00"'),
	(198853625903953193, 67, '818', 'inv', 198853628185715325, 198853628185715325, 2, 'delete', '2027-01-02 11:06:39.16+00', 'key_1FCCX8S2ACKN6', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:38.965+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:39.16+00", "deleted_by"=>"key_1FCCX8S2ACKN6", "updated_at"=>"2027-01-02 11:06:39.16+00", "deleted_with"=>"198853628185715325"'),
	(198853625903953193, 68, '818', 'chg', 198853628185715326, 198853628185715325, 2, 'delete', '2027-01-02 11:06:39.16+00', 'key_1FCCX8S2ACKN6', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:38.968+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:39.16+00", "deleted_by"=>"key_1FCCX8S2ACKN6", "updated_at"=>"2027-01-02 11:06:39.16+00", "deleted_with"=>"198853628185715325"'),
	(198853625903953193, 69, '820', 'inv', 198853628680094363, 198853628680094363, 1, 'create', '2027-01-02 11:06:39.201+00', 'key_7W4M0CESQDT3E', NULL, '"notes"=>NULL, "total"=>"0.00", "due_at"=>NULL, "number"=>"1002", "payer_id"=>NULL, "charge_count"=>"0", "credit_limit"=>NULL'),
	(198853625903953193, 70, '820', 'chg', 198853628680094364, 198853628680094363, 1, 'create', '2027-01-02 11:06:39.202+00', 'key_7W4M0CESQDT3E', NULL, '"sku"=>"PICK", "cents"=>"750", "place"=>"1", "tool_id"=>"198853626440507092"'),
	(198853625903953193, 71, '821', 'ntc', 198853628757896839, 198853628757896839, 1, 'create', '2027-01-02 11:06:39.237+00', 'subscriber:notices', NULL, '"text"=>"Invoice 1002"');


--
-- Data for Name: idempotency; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.idempotency VALUES
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a create', 'eb679d3e598220af076ecc7d93f666d3874dfa32a5e00ebe21076d1e2b6a73df', '2027-01-02 11:06:37.940981+00', '{"0": [{"id": "198853626040158032", "pin": "pin-0000", "name": "Ana \"Ä\" O''Neil \\ 茶", "slug": "ana-\"ä\"-o''neil-\\-茶", "email": "ana@example.com", "credit": "0.00", "profile": "{\"phone\": \"1\", \"address\": {\"city\": \"Köln\"}}", "version": "1", "created_at": "2027-01-02 11:06:37.944+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "sponsor_id": null, "updated_at": "2027-01-02 11:06:37.944+00", "updated_by": "key_1FCCX8S2ACKN6"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a patch', '157ce2223ab65cdb8425f825595cb1ca01c1c5e7479d85586c7ffb77016bb0a8', '2027-01-02 11:06:38.026013+00', '{"0": [{"id": "198853626040158032", "pin": "pin-4711", "name": "Ana \"Ä\" O''Neil \\ 茶", "slug": "ana-\"ä\"-o''neil-\\-茶", "email": "ana@example.com", "credit": "0.00", "profile": "{\"address\": {\"city\": \"Köln\", \"street\": \"\"}}", "version": "3", "created_at": "2027-01-02 11:06:37.944+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "sponsor_id": null, "updated_at": "2027-01-02 11:06:38.03+00", "updated_by": "key_1FCCX8S2ACKN6"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'an overridden delete', 'd7c7697d78a23524301adf150b2ea9bce614f7e05b885ed355ddc42edb6849e7', '2027-01-02 11:06:38.05736+00', '{}', '[{"status":204}]'),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a create of an array', '49cb101b7db4a6c5b46153ca319e85473c34d820f9e311efeb4fb858b8b6ad25', '2027-01-02 11:06:38.093871+00', '{"0": [{"id": "198853626359046268", "sku": "SAW", "tag": null, "cents": "1250", "stock": "5", "title": "Saw", "labels": "{\"a,b\",\"NULL\",\"\"}", "serial": "9007199254740993", "version": "1", "archived": "f", "condition": "new", "kilograms": null, "created_at": "2027-01-02 11:06:38.097+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.097+00", "updated_by": "key_1FCCX8S2ACKN6"}, {"id": "198853626359046269", "sku": "AXE", "tag": "7c9c1d52-3f0e-4c55-9d0b-52a6f0f4f7a1", "cents": "900", "stock": "0", "title": "=Axe\nheavy", "labels": null, "serial": null, "version": "1", "archived": "f", "condition": "new", "kilograms": "0.1", "created_at": "2027-01-02 11:06:38.097+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.097+00", "updated_by": "key_1FCCX8S2ACKN6"}, {"id": "198853626359046270", "sku": "AWL", "tag": null, "cents": "100", "stock": "0", "title": "Awl", "labels": null, "serial": null, "version": "1", "archived": "t", "condition": "worn", "kilograms": null, "created_at": "2027-01-02 11:06:38.097+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.097+00", "updated_by": "key_1FCCX8S2ACKN6"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a replace in v2', 'ae20fa70a904b07f7fc5c6db1366320a375435a75fc54c55c4760c2327c47707', '2027-01-02 11:06:38.207772+00', '{"0": [{"id": "198853626440507092", "sku": "PICK", "tag": null, "cents": "750", "stock": "0", "title": "Pickaxe", "labels": null, "serial": null, "version": "2", "archived": "f", "condition": "new", "kilograms": null, "created_at": "2027-01-02 11:06:38.141+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.21+00", "updated_by": "key_1FCCX8S2ACKN6"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'an upsert that updates', '2ae917ea43b3e94cdd3b7df283616d160133341e94d0683944840e2c571e81de', '2027-01-02 11:06:38.11372+00', '{"0": [{"id": "198853626359046268", "sku": "SAW", "tag": null, "cents": "1300", "stock": "5", "title": "Bow saw", "labels": "{\"a,b\",\"NULL\",\"\"}", "serial": "9007199254740993", "version": "2", "archived": "f", "condition": "new", "kilograms": null, "created_at": "2027-01-02 11:06:38.097+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.117+00", "updated_by": "key_1FCCX8S2ACKN6"}], "1": null}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'an upsert that creates', '9ce3806b71100b661ecb91130b8110aef5aba7846ec66e2b37e5a8322fb13813', '2027-01-02 11:06:38.132464+00', '{"0": null, "1": [{"id": "198853626440507092", "sku": "PICK", "tag": null, "cents": "1", "stock": "0", "title": "Pick", "labels": null, "serial": null, "version": "1", "archived": "f", "condition": "new", "kilograms": null, "created_at": "2027-01-02 11:06:38.141+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.141+00", "updated_by": "key_1FCCX8S2ACKN6"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'an upsert of an array', '0dd2e473f1ce84da43b3138b1418a7ed1ad5168ec0ab6d153ff230b6342c7bfb', '2027-01-02 11:06:38.160494+00', '{}', '[{"status":200,"body":{"data":[{"id":"tol_3S1X8V4VEKG6Z","sku":"AXE","title":"=Axe\nheavy","cents":900,"stock":2,"condition":"new","serial":null,"kilograms":0.1,"tag":"7c9c1d52-3f0e-4c55-9d0b-52a6f0f4f7a1","labels":null,"archived":false,"version":2,"createdAt":"2027-01-02T11:06:38.097Z","createdBy":"key_1FCCX8S2ACKN6","updatedAt":"2027-01-02T11:06:38.171Z","updatedBy":"key_1FCCX8S2ACKN6"}]}}]'),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'an increment', 'af8955e331d9044bf3b14c9599f6b8126493e0fc426c122a01bc72b94cd22548', '2027-01-02 11:06:38.192273+00', '{"0": [{"id": "198853626359046268", "sku": "SAW", "tag": null, "cents": "1300", "stock": "7", "title": "Bow saw", "labels": "{\"a,b\",\"NULL\",\"\"}", "serial": "9007199254740993", "version": "3", "archived": "f", "condition": "new", "kilograms": null, "created_at": "2027-01-02 11:06:38.097+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.195+00", "updated_by": "key_1FCCX8S2ACKN6"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'an import', '12639cecc33f33fe10b45e131a663e4609f28febaf855e06cc9975879e53e661', '2027-01-02 11:06:38.244073+00', '{}', '{"created":1,"updated":0}'),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a create of a tree', '3931b7f9d072141d69e1d49b06d89e402d32acdfe94cb2f9774fa37eb2ad33bf', '2027-01-02 11:06:38.274033+00', '{"0": [{"id": "198853626733613192", "notes": null, "due_at": "2026-03-06 10:00:00.123456+00", "number": "1", "pickup": "09:30:00", "status": "draft", "deposit": "20.10", "version": "1", "member_id": "198853626040158032", "starts_on": "2026-03-04", "created_at": "2027-01-02 11:06:38.276+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.276+00", "updated_by": "key_1FCCX8S2ACKN6"}], "1": [{"id": "198853626733613193", "days": "2", "rate": "2.30", "total": "4.60", "tool_id": "198853626359046268", "version": "1", "parent_id": "198853626733613192", "created_at": "2027-01-02 11:06:38.278+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.278+00", "updated_by": "key_1FCCX8S2ACKN6"}], "2": [{"id": "198853626733613194", "place": "Blade", "version": "1", "parent_id": "198853626733613193", "created_at": "2027-01-02 11:06:38.28+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.28+00", "updated_by": "key_1FCCX8S2ACKN6"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'an action', 'ae59ea0b285d462e00c99bfeacc2d7333244a412c47196af3ad796c8c761254f', '2027-01-02 11:06:38.294504+00', '{"0": [{"id": "198853626733613192", "notes": null, "due_at": "2026-03-06 10:00:00.123456+00", "number": "1", "pickup": "09:30:00", "status": "out", "deposit": "20.10", "version": "2", "member_id": "198853626040158032", "starts_on": "2026-03-04", "created_at": "2027-01-02 11:06:38.276+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.297+00", "updated_by": "key_1FCCX8S2ACKN6"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a delete that cascades', '7a9a7fe0b4e8b1ddbd7104ecba10cac27a5205eff4954998a8c5c8a29abf868d', '2027-01-02 11:06:38.339509+00', '{"0": [{"count": "1"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'an update by filter', '67a096ba3a8e2a19bff7566f6a0ccd437993f1fe15a31e7c1c3054fc0705d929', '2027-01-02 11:06:38.45132+00', '{"0": [{"count": "2"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a delete by filter', 'e7002438f3ac3ee9945235df062f9521f19039ee6b2d4a9179c09041f87c7cd3', '2027-01-02 11:06:38.470495+00', '{"0": [{"count": "1"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a batch', 'd8fa96c99dc6a29b2b9d957b4a07deb0d1e8810b39d9c302de4a35f6a333ff8d', '2027-01-02 11:06:38.39935+00', '{"0": [{"id": "198853626993667057", "notes": null, "due_at": null, "number": "3", "pickup": null, "status": "draft", "deposit": "5.00", "version": "1", "member_id": "198853626081455944", "starts_on": null, "created_at": "2027-01-02 11:06:38.402+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.402+00", "updated_by": "key_1FCCX8S2ACKN6"}], "1": [{"id": "198853626993672058", "days": "3", "rate": "9.00", "total": "27.00", "tool_id": "198853626359046269", "version": "1", "parent_id": "198853626993667057", "created_at": "2027-01-02 11:06:38.404+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.404+00", "updated_by": "key_1FCCX8S2ACKN6"}], "2": [{"id": "198853626993667057", "notes": null, "due_at": null, "number": "3", "pickup": null, "status": "draft", "deposit": "5.00", "version": "2", "member_id": "198853626081455944", "starts_on": "2025-12-31", "created_at": "2027-01-02 11:06:38.402+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.406+00", "updated_by": "key_1FCCX8S2ACKN6"}], "3": [{"count": "1"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a restore', '0eb66eb14748257bce8e1deca653d813f77617327e6e8c16521747e2d2dad6d8', '2027-01-02 11:06:38.434819+00', '{"0": [{"id": "198853626993667057", "notes": null, "due_at": null, "number": "3", "pickup": null, "status": "draft", "deposit": "5.00", "version": "4", "member_id": "198853626081455944", "starts_on": "2025-12-31", "created_at": "2027-01-02 11:06:38.402+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.438+00", "updated_by": "key_1FCCX8S2ACKN6"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a purge', '69f55f3aac88c51c4af8d9e42a6fb2b354c941a54a5396bd9027e8160cfb6326', '2027-01-02 11:06:38.500424+00', '{"0": [{"count": "1"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a hooked create', 'fbbb5627065ef3b83e5ef5fe935926b9f2f81af06882d9a7649ea6e9374911d1', '2027-01-02 11:06:38.521072+00', '{}', '[{"status":201,"body":{"id":"rev_1S57J5Z58Q808","memberId":"mem_4Z178G41HDW1G","text":"**** good","version":1,"createdAt":"2027-01-02T11:06:38.530Z","createdBy":"key_1FCCX8S2ACKN6","updatedAt":"2027-01-02T11:06:38.530Z","updatedBy":"key_1FCCX8S2ACKN6"},"headers":{"ETag":"\"1\"","Location":"/api/v1/rental/reviews/rev_1S57J5Z58Q808"}}]'),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a batch with a read', '998eb9966429a92b982e51aa73687a2f67b1eee888416fffa2adb607252b2a11', '2027-01-02 11:06:38.570812+00', '{}', '[{"status":200,"body":{"id":"tol_2CR2J3W6G7BTT","sku":"AWL","title":"Awl","cents":100,"stock":1,"condition":"worn","serial":null,"kilograms":null,"tag":null,"labels":null,"archived":true,"version":2,"createdAt":"2027-01-02T11:06:38.097Z","createdBy":"key_1FCCX8S2ACKN6","updatedAt":"2027-01-02T11:06:38.580Z","updatedBy":"key_1FCCX8S2ACKN6"},"headers":{"ETag":"\"2\""}},{"status":200,"body":{"id":"mem_02VCHA94W3AZ6","email":"ana@example.com","name":"Ana \"Ä\" O''Neil \\ 茶","slug":"ana-\"ä\"-o''neil-\\-茶","credit":"0.00","profile":{"address":{"city":"Köln","street":""}},"sponsorId":null,"version":3,"createdAt":"2027-01-02T11:06:37.944Z","createdBy":"key_1FCCX8S2ACKN6","updatedAt":"2027-01-02T11:06:38.030Z","updatedBy":"key_1FCCX8S2ACKN6"},"headers":{"ETag":"\"3\""}}]'),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a plain store.batch', 'ca22fcb2995e075c12dfb1e856a2a9004be2885a9c98fd6eba955fd17646db0b', '2027-01-02 11:06:38.601672+00', '{"0": [{"id": "198853627424240667", "notes": null, "due_at": null, "number": "5", "pickup": null, "status": "draft", "deposit": "0.00", "version": "1", "member_id": null, "starts_on": null, "created_at": "2027-01-02 11:06:38.604+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.604+00", "updated_by": "key_1FCCX8S2ACKN6"}], "1": [{"id": "198853627424245668", "days": "1", "rate": "0.00", "total": "0.00", "tool_id": "198853626359046268", "version": "1", "parent_id": "198853627424240667", "created_at": "2027-01-02 11:06:38.606+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.606+00", "updated_by": "key_1FCCX8S2ACKN6"}], "2": [{"id": "198853626359046268", "sku": "SAW", "tag": null, "cents": "1300", "stock": "6", "title": "Bow saw", "labels": "{\"a,b\",\"NULL\",\"\"}", "serial": "9007199254740993", "version": "4", "archived": "f", "condition": "new", "kilograms": null, "created_at": "2027-01-02 11:06:38.097+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.607+00", "updated_by": "key_1FCCX8S2ACKN6"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a hooked store.batch', 'e41107b08cb29cd12f091bf5b0726cd2247ef9e3722aae399e4c43deb06c125d', '2027-01-02 11:06:38.626571+00', '{}', '[{"id":"mem_0CZQ6MSNP1E5K","email":"di@example.com","name":"Di","slug":"di","pin":"pin-0000","credit":"0.00","profile":null,"sponsorId":null,"version":1,"createdAt":"2027-01-02T11:06:38.634Z","createdBy":"key_1FCCX8S2ACKN6","updatedAt":"2027-01-02T11:06:38.634Z","updatedBy":"key_1FCCX8S2ACKN6"},{"id":"rev_3H3BVGAR4SBH8","memberId":"mem_0CZQ6MSNP1E5K","text":"Joined","version":1,"createdAt":"2027-01-02T11:06:38.638Z","createdBy":"key_1FCCX8S2ACKN6","updatedAt":"2027-01-02T11:06:38.638Z","updatedBy":"key_1FCCX8S2ACKN6"}]'),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a save of a tree', '468e3849e61fba7fd2d025822d7d0ceb7f31d47444f6a0fd934e0039b9c4204b', '2027-01-02 11:06:39.132119+00', '{"0": [{"id": "198853627786453802", "notes": "Café på kaia", "total": "807.00", "due_at": "2026-03-28 23:30:00+00", "number": "1000", "version": "2", "payer_id": "198853626040158032", "created_at": "2027-01-02 11:06:38.786+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:39.135+00", "updated_by": "key_1FCCX8S2ACKN6", "charge_count": "3", "credit_limit": "5000.00"}], "1": [{"count": "1"}], "2": [{"id": "198853627786453804"}], "read 0": [{"id": "198853627786453802", "total": "810.00", "charge_count": "2"}], "read 1": [{"id": "198853627786453803", "sku": "PICK", "cents": "750", "place": "1", "tool_id": "198853626440507092", "version": "1", "~holder": "198853627786453802", "parent_id": "198853627786453802", "created_at": "2027-01-02 11:06:38.79+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.79+00", "updated_by": "key_1FCCX8S2ACKN6"}, {"id": "198853627786453804", "sku": null, "cents": "60", "place": "2", "tool_id": null, "version": "2", "~holder": "198853627786453802", "parent_id": "198853627786453802", "created_at": "2027-01-02 11:06:38.79+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:39.14+00", "updated_by": "key_1FCCX8S2ACKN6"}]}', NULL),
	(198853625903953193, 'key_1FCCX8S2ACKN6', 'a create with rules', '6cb664d3a5d3e5cccd5e85eaf35afb6a06dc9ca7ff0c962079e4d4d8b1f077bf', '2027-01-02 11:06:38.779251+00', '{"0": [{"id": "198853627786453802", "notes": "Café på kaia", "total": "0.00", "due_at": "2026-03-28 23:30:00+00", "number": "1000", "version": "1", "payer_id": "198853626040158032", "created_at": "2027-01-02 11:06:38.786+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.786+00", "updated_by": "key_1FCCX8S2ACKN6", "charge_count": "0", "credit_limit": "5000.00"}], "1": [{"id": "198853627786453803", "sku": "PICK", "cents": "750", "place": "1", "tool_id": "198853626440507092", "version": "1", "parent_id": "198853627786453802", "created_at": "2027-01-02 11:06:38.79+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.79+00", "updated_by": "key_1FCCX8S2ACKN6"}, {"id": "198853627786453804", "sku": null, "cents": "50", "place": "2", "tool_id": null, "version": "1", "parent_id": "198853627786453802", "created_at": "2027-01-02 11:06:38.79+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.79+00", "updated_by": "key_1FCCX8S2ACKN6"}, {"id": "198853627786453805", "sku": null, "cents": "7", "place": "3", "tool_id": null, "version": "1", "parent_id": "198853627786453802", "created_at": "2027-01-02 11:06:38.79+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.79+00", "updated_by": "key_1FCCX8S2ACKN6"}], "2": [{"id": "198853627786453806", "version": "1", "label_id": "198853627746990076", "parent_id": "198853627786453802", "created_at": "2027-01-02 11:06:38.795+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.795+00", "updated_by": "key_1FCCX8S2ACKN6"}, {"id": "198853627786453807", "version": "1", "label_id": "198853627746990077", "parent_id": "198853627786453802", "created_at": "2027-01-02 11:06:38.795+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.795+00", "updated_by": "key_1FCCX8S2ACKN6"}], "read 0": [{"id": "198853627786453802", "total": "807.00", "charge_count": "3"}], "read 1": [{"id": "198853627746990076", "name": "Kept", "version": "1", "~holder": "198853627786453802", "created_at": "2027-01-02 11:06:38.757+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.757+00", "updated_by": "key_1FCCX8S2ACKN6"}, {"id": "198853627746990077", "name": "Late", "version": "1", "~holder": "198853627786453802", "created_at": "2027-01-02 11:06:38.757+00", "created_by": "key_1FCCX8S2ACKN6", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:38.757+00", "updated_by": "key_1FCCX8S2ACKN6"}]}', NULL);


--
-- Data for Name: listeners; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.listeners VALUES
	(198853625950173957, 'inv/notices', '{inv}', '758:758:', '0', '2027-01-02 11:06:37.915832+00'),
	(198853625903953193, 'inv/notices', '{inv}', '759:759:', '0', '2027-01-02 11:06:37.940981+00'),
	(198853625903953193, 'whk_0GG4AB5WA23KQ', '{inv}', '808:808:', '0', '2027-01-02 11:06:38.734603+00');


--
-- Data for Name: migrations; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.migrations VALUES
	('0001_tenants', '2027-01-02 11:06:35.895336+00'),
	('0002_search', '2027-01-02 11:06:35.895336+00'),
	('0003_history', '2027-01-02 11:06:35.895336+00'),
	('0004_idempotency', '2027-01-02 11:06:35.895336+00'),
	('0005_rules', '2027-01-02 11:06:35.895336+00'),
	('0006_roles', '2027-01-02 11:06:35.895336+00'),
	('0007_time_zones', '2027-01-02 11:06:35.895336+00'),
	('0008_listeners', '2027-01-02 11:06:35.895336+00');


--
-- Data for Name: tenants; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.tenants VALUES
	(198853625903953193, 'acme', 'org_acme', false, '2027-01-02 11:06:37.884+00', 'Europe/Oslo'),
	(198853625950173957, 'globex', NULL, false, '2027-01-02 11:06:37.898+00', NULL);


--
-- Data for Name: bookings; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.bookings VALUES
	(198853625903953193, 198853626813557497, 2, NULL, 'draft', 0.00, NULL, NULL, NULL, NULL, 2, '2027-01-02 11:06:38.311+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.342+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.342+00', 'key_1FCCX8S2ACKN6', 198853626813557497, NULL, DEFAULT),
	(198853625903953193, 198853626993667057, 3, 198853626081455944, 'draft', 5.00, '2025-12-31', NULL, NULL, 'Call first', 5, '2027-01-02 11:06:38.402+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.453+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true, DEFAULT),
	(198853625903953193, 198853626733613192, 1, 198853626040158032, 'out', 20.10, '2026-03-04', '09:30:00', '2026-03-06 10:00:00.123456+00', 'Call first', 3, '2027-01-02 11:06:38.276+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.453+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true, DEFAULT),
	(198853625903953193, 198853627424240667, 5, NULL, 'draft', 0.00, NULL, NULL, NULL, NULL, 1, '2027-01-02 11:06:38.604+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.604+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true, DEFAULT),
	(198853625903953193, 198853627668969633, 6, NULL, 'draft', 0.00, NULL, NULL, NULL, NULL, 1, '2027-01-02 11:06:38.719+00', 'key_7W2866AFTH3X4', '2027-01-02 11:06:38.719+00', 'key_7W2866AFTH3X4', NULL, NULL, NULL, true, DEFAULT);


--
-- Data for Name: charges; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.charges VALUES
	(198853625903953193, 198853627786453803, 198853627786453802, 1, 198853626440507092, 'PICK', 750, 1, '2027-01-02 11:06:38.79+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.79+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true),
	(198853625903953193, 198853627786453805, 198853627786453802, 3, NULL, NULL, 7, 2, '2027-01-02 11:06:38.79+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:39.137+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:39.137+00', 'key_1FCCX8S2ACKN6', 198853627786453805, NULL),
	(198853625903953193, 198853627786453804, 198853627786453802, 2, NULL, NULL, 60, 2, '2027-01-02 11:06:38.79+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:39.14+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true),
	(198853625903953193, 198853628185715326, 198853628185715325, 1, NULL, NULL, 1, 2, '2027-01-02 11:06:38.968+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:39.16+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:39.16+00', 'key_1FCCX8S2ACKN6', 198853628185715325, NULL),
	(198853625903953193, 198853628680094364, 198853628680094363, 1, 198853626440507092, 'PICK', 750, 1, '2027-01-02 11:06:39.202+00', 'key_7W4M0CESQDT3E', '2027-01-02 11:06:39.202+00', 'key_7W4M0CESQDT3E', NULL, NULL, NULL, true);


--
-- Data for Name: damage; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.damage VALUES
	(198853625903953193, 198853626733613194, 198853626733613193, 198853626733613192, 'Blade', 1, '2027-01-02 11:06:38.28+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.28+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true),
	(198853625903953193, 198853626813557499, 198853626813557498, 198853626813557497, 'Grip', 2, '2027-01-02 11:06:38.313+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.342+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.342+00', 'key_1FCCX8S2ACKN6', 198853626813557497, NULL);


--
-- Data for Name: invoice_labels; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.invoice_labels VALUES
	(198853625903953193, 198853627786453806, 198853627786453802, 198853627746990076, 1, '2027-01-02 11:06:38.795+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.795+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true),
	(198853625903953193, 198853627786453807, 198853627786453802, 198853627746990077, 1, '2027-01-02 11:06:38.795+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.795+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true);


--
-- Data for Name: invoices; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.invoices VALUES
	(198853625903953193, 198853627786453802, 1000, 198853626040158032, 810.00, 2, 5000.00, '2026-03-28 23:30:00+00', 'Café på kaia', 2, '2027-01-02 11:06:38.786+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:39.135+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true),
	(198853625903953193, 198853628185715325, 1001, NULL, 1.00, 1, NULL, NULL, NULL, 2, '2027-01-02 11:06:38.965+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:39.16+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:39.16+00', 'key_1FCCX8S2ACKN6', 198853628185715325, NULL),
	(198853625903953193, 198853628680094363, 1002, NULL, 750.00, 1, NULL, NULL, NULL, 1, '2027-01-02 11:06:39.201+00', 'key_7W4M0CESQDT3E', '2027-01-02 11:06:39.201+00', 'key_7W4M0CESQDT3E', NULL, NULL, NULL, true);


--
-- Data for Name: labels; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.labels VALUES
	(198853625903953193, 198853627746990076, 'Kept', 1, '2027-01-02 11:06:38.757+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.757+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true, DEFAULT),
	(198853625903953193, 198853627746990077, 'Late', 1, '2027-01-02 11:06:38.757+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.757+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true, DEFAULT);


--
-- Data for Name: lines; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.lines VALUES
	(198853625903953193, 198853626733613193, 198853626733613192, 198853626359046268, 2, 2.30, DEFAULT, 1, '2027-01-02 11:06:38.278+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.278+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true),
	(198853625903953193, 198853626813557500, 198853626813557497, 198853626359046269, 1, 0.00, DEFAULT, 2, '2027-01-02 11:06:38.312+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.328+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.328+00', 'key_1FCCX8S2ACKN6', 198853626813557500, NULL),
	(198853625903953193, 198853626813557498, 198853626813557497, 198853626359046268, 1, 0.00, DEFAULT, 2, '2027-01-02 11:06:38.312+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.342+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.342+00', 'key_1FCCX8S2ACKN6', 198853626813557497, NULL),
	(198853625903953193, 198853626993672058, 198853626993667057, 198853626359046269, 3, 9.00, DEFAULT, 3, '2027-01-02 11:06:38.404+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.438+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true),
	(198853625903953193, 198853627424245668, 198853627424240667, 198853626359046268, 1, 0.00, DEFAULT, 1, '2027-01-02 11:06:38.606+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.606+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true);


--
-- Data for Name: members; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.members VALUES
	(198853625950173957, 198853625982799231, 'ana@example.com', 'Of Globex', 'of-globex', 'pin-0000', 0.00, NULL, NULL, 1, '2027-01-02 11:06:37.921+00', 'key_5HSDZZPQA3XVQ', '2027-01-02 11:06:37.921+00', 'key_5HSDZZPQA3XVQ', NULL, NULL, NULL, true),
	(198853625903953193, 198853626040158032, 'ana@example.com', 'Ana "Ä" O''Neil \ 茶', 'ana-"ä"-o''neil-\-茶', 'pin-4711', 0.00, '{"address": {"city": "Köln", "street": ""}}', NULL, 3, '2027-01-02 11:06:37.944+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.03+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true),
	(198853625903953193, 198853626129868571, 'cy@example.com', 'Cy', 'cy', 'pin-0000', 0.00, NULL, NULL, 2, '2027-01-02 11:06:37.985+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.07+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.07+00', 'key_1FCCX8S2ACKN6', 198853626129868571, NULL),
	(198853625903953193, 198853626081455944, 'bo@example.com', 'Bo Berg', 'bo-berg', 'pin-0000', 0.50, NULL, 198853626040158032, 2, '2027-01-02 11:06:37.968+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.535+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true),
	(198853625903953193, 198853627468036339, 'di@example.com', 'Di', 'di', 'pin-0000', 0.50, NULL, NULL, 2, '2027-01-02 11:06:38.634+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.641+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true);


--
-- Data for Name: notices; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.notices VALUES
	(198853625903953193, 198853627972990528, 'Invoice 1000', 1, '2027-01-02 11:06:38.864+00', 'subscriber:notices', '2027-01-02 11:06:38.864+00', 'subscriber:notices', NULL, NULL, NULL, true),
	(198853625903953193, 198853628287826539, 'Invoice 1001', 1, '2027-01-02 11:06:39.015+00', 'subscriber:notices', '2027-01-02 11:06:39.015+00', 'subscriber:notices', NULL, NULL, NULL, true),
	(198853625903953193, 198853628757896839, 'Invoice 1002', 1, '2027-01-02 11:06:39.237+00', 'subscriber:notices', '2027-01-02 11:06:39.237+00', 'subscriber:notices', NULL, NULL, NULL, true);


--
-- Data for Name: reviews; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.reviews VALUES
	(198853625903953193, 198853627243835761, 198853626081455944, 'darn good', 1, '2027-01-02 11:06:38.53+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.53+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true),
	(198853625903953193, 198853627468041340, 198853627468036339, 'Joined', 1, '2027-01-02 11:06:38.638+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.638+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true);


--
-- Data for Name: tools; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.tools VALUES
	(198853625903953193, 198853626359046269, 'AXE', '=Axe
heavy', 900, 2, 'new', NULL, 0.1, '7c9c1d52-3f0e-4c55-9d0b-52a6f0f4f7a1', NULL, false, 2, '2027-01-02 11:06:38.097+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.171+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true),
	(198853625903953193, 198853626440507092, 'PICK', 'Pickaxe', 750, 0, 'new', NULL, NULL, NULL, NULL, false, 2, '2027-01-02 11:06:38.141+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.21+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true),
	(198853625903953193, 198853626662700158, 'HOE', 'Hoe', 400, 1, 'new', NULL, NULL, NULL, NULL, false, 3, '2027-01-02 11:06:38.251+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.474+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.474+00', 'key_1FCCX8S2ACKN6', 198853626662700158, NULL),
	(198853625903953193, 198853626359046270, 'AWL', 'Awl', 100, 1, 'worn', NULL, NULL, NULL, NULL, true, 2, '2027-01-02 11:06:38.097+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.58+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true),
	(198853625903953193, 198853626359046268, 'SAW', 'Bow saw', 1300, 6, 'new', 9007199254740993, NULL, NULL, '{"a,b","NULL",""}', false, 4, '2027-01-02 11:06:38.097+00', 'key_1FCCX8S2ACKN6', '2027-01-02 11:06:38.607+00', 'key_1FCCX8S2ACKN6', NULL, NULL, NULL, true);


--
-- Name: __drizzle_migrations_id_seq; Type: SEQUENCE SET; Schema: drizzle; Owner: -
--

SELECT pg_catalog.setval('drizzle.__drizzle_migrations_id_seq', 2, true);


--
-- Name: history_seq_seq; Type: SEQUENCE SET; Schema: kindred; Owner: -
--

SELECT pg_catalog.setval('kindred.history_seq_seq', 71, true);


--
-- Name: __drizzle_migrations __drizzle_migrations_pkey; Type: CONSTRAINT; Schema: drizzle; Owner: -
--

ALTER TABLE ONLY drizzle.__drizzle_migrations
    ADD CONSTRAINT __drizzle_migrations_pkey PRIMARY KEY (id);


--
-- Name: api_keys api_keys_pkey; Type: CONSTRAINT; Schema: kindred; Owner: -
--

ALTER TABLE ONLY kindred.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (tenant_id, id);


--
-- Name: api_keys api_keys_secret_hash_key; Type: CONSTRAINT; Schema: kindred; Owner: -
--

ALTER TABLE ONLY kindred.api_keys
    ADD CONSTRAINT api_keys_secret_hash_key UNIQUE (secret_hash);


--
-- Name: applied_rules applied_rules_pkey; Type: CONSTRAINT; Schema: kindred; Owner: -
--

ALTER TABLE ONLY kindred.applied_rules
    ADD CONSTRAINT applied_rules_pkey PRIMARY KEY (digest);


--
-- Name: counters counters_pkey; Type: CONSTRAINT; Schema: kindred; Owner: -
--

ALTER TABLE ONLY kindred.counters
    ADD CONSTRAINT counters_pkey PRIMARY KEY (tenant_id, prefix, name, parent_id, year);


--
-- Name: history history_pkey; Type: CONSTRAINT; Schema: kindred; Owner: -
--

ALTER TABLE ONLY kindred.history
    ADD CONSTRAINT history_pkey PRIMARY KEY (tenant_id, seq);


--
-- Name: idempotency idempotency_pkey; Type: CONSTRAINT; Schema: kindred; Owner: -
--

ALTER TABLE ONLY kindred.idempotency
    ADD CONSTRAINT idempotency_pkey PRIMARY KEY (tenant_id, actor, key);


--
-- Name: listeners listeners_pkey; Type: CONSTRAINT; Schema: kindred; Owner: -
--

ALTER TABLE ONLY kindred.listeners
    ADD CONSTRAINT listeners_pkey PRIMARY KEY (tenant_id, name);


--
-- Name: migrations migrations_pkey; Type: CONSTRAINT; Schema: kindred; Owner: -
--

ALTER TABLE ONLY kindred.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (name);


--
-- Name: tenants tenants_organization_id_key; Type: CONSTRAINT; Schema: kindred; Owner: -
--

ALTER TABLE ONLY kindred.tenants
    ADD CONSTRAINT tenants_organization_id_key UNIQUE (organization_id);


--
-- Name: tenants tenants_pkey; Type: CONSTRAINT; Schema: kindred; Owner: -
--

ALTER TABLE ONLY kindred.tenants
    ADD CONSTRAINT tenants_pkey PRIMARY KEY (id);


--
-- Name: bookings bkg_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bookings
    ADD CONSTRAINT bkg_key PRIMARY KEY (tenant_id, id);


--
-- Name: bookings bkg_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bookings
    ADD CONSTRAINT bkg_live UNIQUE (tenant_id, live, id);


--
-- Name: charges chg_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.charges
    ADD CONSTRAINT chg_key PRIMARY KEY (tenant_id, id);


--
-- Name: charges chg_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.charges
    ADD CONSTRAINT chg_live UNIQUE (tenant_id, live, id);


--
-- Name: invoices inv_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.invoices
    ADD CONSTRAINT inv_key PRIMARY KEY (tenant_id, id);


--
-- Name: invoices inv_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.invoices
    ADD CONSTRAINT inv_live UNIQUE (tenant_id, live, id);


--
-- Name: invoice_labels ivl_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.invoice_labels
    ADD CONSTRAINT ivl_key PRIMARY KEY (tenant_id, id);


--
-- Name: invoice_labels ivl_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.invoice_labels
    ADD CONSTRAINT ivl_live UNIQUE (tenant_id, live, id);


--
-- Name: labels lbl_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.labels
    ADD CONSTRAINT lbl_key PRIMARY KEY (tenant_id, id);


--
-- Name: labels lbl_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.labels
    ADD CONSTRAINT lbl_live UNIQUE (tenant_id, live, id);


--
-- Name: lines lin_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.lines
    ADD CONSTRAINT lin_key PRIMARY KEY (tenant_id, id);


--
-- Name: lines lin_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.lines
    ADD CONSTRAINT lin_live UNIQUE (tenant_id, live, id);


--
-- Name: members mem_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.members
    ADD CONSTRAINT mem_key PRIMARY KEY (tenant_id, id);


--
-- Name: members mem_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.members
    ADD CONSTRAINT mem_live UNIQUE (tenant_id, live, id);


--
-- Name: notices ntc_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.notices
    ADD CONSTRAINT ntc_key PRIMARY KEY (tenant_id, id);


--
-- Name: notices ntc_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.notices
    ADD CONSTRAINT ntc_live UNIQUE (tenant_id, live, id);


--
-- Name: reviews rev_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.reviews
    ADD CONSTRAINT rev_key PRIMARY KEY (tenant_id, id);


--
-- Name: reviews rev_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.reviews
    ADD CONSTRAINT rev_live UNIQUE (tenant_id, live, id);


--
-- Name: damage scr_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.damage
    ADD CONSTRAINT scr_key PRIMARY KEY (tenant_id, id);


--
-- Name: damage scr_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.damage
    ADD CONSTRAINT scr_live UNIQUE (tenant_id, live, id);


--
-- Name: tools tol_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tools
    ADD CONSTRAINT tol_key PRIMARY KEY (tenant_id, id);


--
-- Name: tools tol_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tools
    ADD CONSTRAINT tol_live UNIQUE (tenant_id, live, id);


--
-- Name: history_by_transaction; Type: INDEX; Schema: kindred; Owner: -
--

CREATE INDEX history_by_transaction ON kindred.history USING btree (tenant_id, xid);


--
-- Name: history_of_entity; Type: INDEX; Schema: kindred; Owner: -
--

CREATE INDEX history_of_entity ON kindred.history USING btree (tenant_id, entity_id, version);


--
-- Name: idempotency_by_age; Type: INDEX; Schema: kindred; Owner: -
--

CREATE INDEX idempotency_by_age ON kindred.idempotency USING btree (created_at);


--
-- Name: bkg_index_deposit; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX bkg_index_deposit ON public.bookings USING btree (tenant_id, "deposit~", deposit, id) WHERE live;


--
-- Name: bkg_index_status_starts_on; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX bkg_index_status_starts_on ON public.bookings USING btree (tenant_id, status, starts_on, id) WHERE live;


--
-- Name: bkg_ref_member_id; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX bkg_ref_member_id ON public.bookings USING btree (tenant_id, member_id, live, id);


--
-- Name: bkg_sort_status_starts_on; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX bkg_sort_status_starts_on ON public.bookings USING btree (tenant_id, status COLLATE "und-x-icu", starts_on, id) WHERE live;


--
-- Name: bkg_unique_number; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX bkg_unique_number ON public.bookings USING btree (tenant_id, number) WHERE live;


--
-- Name: chg_children; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX chg_children ON public.charges USING btree (tenant_id, parent_id, live, id);


--
-- Name: chg_ref_tool_id; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX chg_ref_tool_id ON public.charges USING btree (tenant_id, tool_id, live, id);


--
-- Name: chg_unique_parent_id_place; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX chg_unique_parent_id_place ON public.charges USING btree (tenant_id, parent_id, place) WHERE live;


--
-- Name: inv_ref_payer_id; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX inv_ref_payer_id ON public.invoices USING btree (tenant_id, payer_id, live, id);


--
-- Name: inv_search; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX inv_search ON public.invoices USING gin (tenant_id, kindred.searchable(notes) public.gin_trgm_ops);


--
-- Name: inv_unique_number; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX inv_unique_number ON public.invoices USING btree (tenant_id, number) WHERE live;


--
-- Name: ivl_children; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX ivl_children ON public.invoice_labels USING btree (tenant_id, parent_id, live, id);


--
-- Name: ivl_ref_label_id; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX ivl_ref_label_id ON public.invoice_labels USING btree (tenant_id, label_id, live, id);


--
-- Name: ivl_unique_parent_id_label_id; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX ivl_unique_parent_id_label_id ON public.invoice_labels USING btree (tenant_id, parent_id, label_id) WHERE live;


--
-- Name: lbl_sort_name; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX lbl_sort_name ON public.labels USING btree (tenant_id, name COLLATE "und-x-icu", id) WHERE live;


--
-- Name: lbl_unique_name; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX lbl_unique_name ON public.labels USING btree (tenant_id, "name~") WHERE live;


--
-- Name: lin_children; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX lin_children ON public.lines USING btree (tenant_id, parent_id, live, id);


--
-- Name: lin_ref_tool_id; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX lin_ref_tool_id ON public.lines USING btree (tenant_id, tool_id, live, id);


--
-- Name: lin_unique_parent_id_tool_id; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX lin_unique_parent_id_tool_id ON public.lines USING btree (tenant_id, parent_id, tool_id) WHERE live;


--
-- Name: mem_ref_sponsor_id; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX mem_ref_sponsor_id ON public.members USING btree (tenant_id, sponsor_id, live, id);


--
-- Name: mem_search; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX mem_search ON public.members USING gin (tenant_id, kindred.searchable(name) public.gin_trgm_ops);


--
-- Name: mem_sort_email; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX mem_sort_email ON public.members USING btree (tenant_id, email COLLATE "und-x-icu", id) WHERE live;


--
-- Name: mem_unique_email; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX mem_unique_email ON public.members USING btree (tenant_id, email) WHERE live;


--
-- Name: rev_ref_member_id; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rev_ref_member_id ON public.reviews USING btree (tenant_id, member_id, live, id);


--
-- Name: scr_children; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX scr_children ON public.damage USING btree (tenant_id, parent_id, live, id);


--
-- Name: scr_group; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX scr_group ON public.damage USING btree (tenant_id, root_id, live, id);


--
-- Name: tol_sort_sku; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX tol_sort_sku ON public.tools USING btree (tenant_id, sku COLLATE "und-x-icu", id) WHERE live;


--
-- Name: tol_unique_sku; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX tol_unique_sku ON public.tools USING btree (tenant_id, sku) WHERE live;


--
-- Name: bookings kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.bookings REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('bkg');


--
-- Name: charges kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.charges REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('chg');


--
-- Name: damage kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.damage REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('scr');


--
-- Name: invoice_labels kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.invoice_labels REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('ivl');


--
-- Name: invoices kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.invoices REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('inv');


--
-- Name: labels kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.labels REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('lbl');


--
-- Name: lines kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.lines REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('lin');


--
-- Name: members kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.members REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('mem');


--
-- Name: notices kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.notices REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('ntc');


--
-- Name: reviews kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.reviews REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('rev');


--
-- Name: tools kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.tools REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('tol');


--
-- Name: bookings kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.bookings REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('bkg', '{deposit~}');


--
-- Name: charges kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.charges REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('chg', '{}');


--
-- Name: damage kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.damage REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('scr', '{}');


--
-- Name: invoice_labels kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.invoice_labels REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('ivl', '{}');


--
-- Name: invoices kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.invoices REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('inv', '{}');


--
-- Name: labels kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.labels REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('lbl', '{name~}');


--
-- Name: lines kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.lines REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('lin', '{}');


--
-- Name: members kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.members REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('mem', '{}');


--
-- Name: notices kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.notices REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('ntc', '{}');


--
-- Name: reviews kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.reviews REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('rev', '{}');


--
-- Name: tools kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.tools REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('tol', '{}');


--
-- Name: charges kindred_rule_chg_delete; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_chg_delete AFTER DELETE ON public.charges REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.rule_chg_delete();


--
-- Name: TRIGGER kindred_rule_chg_delete ON charges; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_chg_delete ON public.charges IS 'create trigger kindred_rule_chg_delete after delete on "charges" referencing old table as "~old" for each statement execute function kindred.rule_chg_delete()';


--
-- Name: charges kindred_rule_chg_due_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_chg_due_insert AFTER INSERT ON public.charges REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT WHEN (((current_setting('kindred.due'::text, true) = 'on'::text) AND (NOT kindred.is_quiet()))) EXECUTE FUNCTION kindred.rule_chg_due_insert();


--
-- Name: TRIGGER kindred_rule_chg_due_insert ON charges; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_chg_due_insert ON public.charges IS 'create trigger kindred_rule_chg_due_insert after insert on "charges" referencing new table as "~new" for each statement when (current_setting(''kindred.due'', true) = ''on'' and not kindred.is_quiet()) execute function kindred.rule_chg_due_insert()';


--
-- Name: charges kindred_rule_chg_due_update; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_chg_due_update AFTER UPDATE ON public.charges REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT WHEN (((current_setting('kindred.due'::text, true) = 'on'::text) AND (NOT kindred.is_quiet()))) EXECUTE FUNCTION kindred.rule_chg_due_update();


--
-- Name: TRIGGER kindred_rule_chg_due_update ON charges; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_chg_due_update ON public.charges IS 'create trigger kindred_rule_chg_due_update after update on "charges" referencing old table as "~old" new table as "~new" for each statement when (current_setting(''kindred.due'', true) = ''on'' and not kindred.is_quiet()) execute function kindred.rule_chg_due_update()';


--
-- Name: charges kindred_rule_chg_guard; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_chg_guard BEFORE INSERT OR UPDATE ON public.charges FOR EACH ROW WHEN ((NOT kindred.is_quiet())) EXECUTE FUNCTION kindred.rule_chg_guard();


--
-- Name: TRIGGER kindred_rule_chg_guard ON charges; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_chg_guard ON public.charges IS 'create trigger kindred_rule_chg_guard before insert or update on "charges" for each row when (not kindred.is_quiet()) execute function kindred.rule_chg_guard()';


--
-- Name: charges kindred_rule_chg_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_chg_insert AFTER INSERT ON public.charges REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.rule_chg_insert();


--
-- Name: TRIGGER kindred_rule_chg_insert ON charges; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_chg_insert ON public.charges IS 'create trigger kindred_rule_chg_insert after insert on "charges" referencing new table as "~new" for each statement execute function kindred.rule_chg_insert()';


--
-- Name: charges kindred_rule_chg_number_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_chg_number_insert BEFORE INSERT ON public.charges FOR EACH ROW WHEN (((current_setting('kindred.due'::text, true) = 'on'::text) AND (NOT kindred.is_quiet()))) EXECUTE FUNCTION kindred.rule_chg_number_insert();


--
-- Name: TRIGGER kindred_rule_chg_number_insert ON charges; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_chg_number_insert ON public.charges IS 'create trigger kindred_rule_chg_number_insert before insert on "charges" for each row when (current_setting(''kindred.due'', true) = ''on'' and not kindred.is_quiet()) execute function kindred.rule_chg_number_insert()';


--
-- Name: charges kindred_rule_chg_update; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_chg_update AFTER UPDATE ON public.charges REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.rule_chg_update();


--
-- Name: TRIGGER kindred_rule_chg_update ON charges; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_chg_update ON public.charges IS 'create trigger kindred_rule_chg_update after update on "charges" referencing old table as "~old" new table as "~new" for each statement execute function kindred.rule_chg_update()';


--
-- Name: invoices kindred_rule_inv_check; Type: TRIGGER; Schema: public; Owner: -
--

CREATE CONSTRAINT TRIGGER kindred_rule_inv_check AFTER INSERT OR UPDATE ON public.invoices DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION kindred.rule_inv_check();


--
-- Name: TRIGGER kindred_rule_inv_check ON invoices; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_inv_check ON public.invoices IS 'create constraint trigger kindred_rule_inv_check after insert or update on "invoices" deferrable initially deferred for each row execute function kindred.rule_inv_check()';


--
-- Name: invoices kindred_rule_inv_delete; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_inv_delete AFTER DELETE ON public.invoices REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.rule_inv_delete();


--
-- Name: TRIGGER kindred_rule_inv_delete ON invoices; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_inv_delete ON public.invoices IS 'create trigger kindred_rule_inv_delete after delete on "invoices" referencing old table as "~old" for each statement execute function kindred.rule_inv_delete()';


--
-- Name: invoices kindred_rule_inv_due_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_inv_due_insert AFTER INSERT ON public.invoices REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT WHEN (((current_setting('kindred.due'::text, true) = 'on'::text) AND (NOT kindred.is_quiet()))) EXECUTE FUNCTION kindred.rule_inv_due_insert();


--
-- Name: TRIGGER kindred_rule_inv_due_insert ON invoices; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_inv_due_insert ON public.invoices IS 'create trigger kindred_rule_inv_due_insert after insert on "invoices" referencing new table as "~new" for each statement when (current_setting(''kindred.due'', true) = ''on'' and not kindred.is_quiet()) execute function kindred.rule_inv_due_insert()';


--
-- Name: invoices kindred_rule_inv_due_update; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_inv_due_update AFTER UPDATE ON public.invoices REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT WHEN (((current_setting('kindred.due'::text, true) = 'on'::text) AND (NOT kindred.is_quiet()))) EXECUTE FUNCTION kindred.rule_inv_due_update();


--
-- Name: TRIGGER kindred_rule_inv_due_update ON invoices; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_inv_due_update ON public.invoices IS 'create trigger kindred_rule_inv_due_update after update on "invoices" referencing old table as "~old" new table as "~new" for each statement when (current_setting(''kindred.due'', true) = ''on'' and not kindred.is_quiet()) execute function kindred.rule_inv_due_update()';


--
-- Name: invoices kindred_rule_inv_guard; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_inv_guard BEFORE INSERT OR UPDATE ON public.invoices FOR EACH ROW WHEN ((NOT kindred.is_quiet())) EXECUTE FUNCTION kindred.rule_inv_guard();


--
-- Name: TRIGGER kindred_rule_inv_guard ON invoices; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_inv_guard ON public.invoices IS 'create trigger kindred_rule_inv_guard before insert or update on "invoices" for each row when (not kindred.is_quiet()) execute function kindred.rule_inv_guard()';


--
-- Name: invoices kindred_rule_inv_number_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_inv_number_insert BEFORE INSERT ON public.invoices FOR EACH ROW WHEN (((current_setting('kindred.due'::text, true) = 'on'::text) AND (NOT kindred.is_quiet()))) EXECUTE FUNCTION kindred.rule_inv_number_insert();


--
-- Name: TRIGGER kindred_rule_inv_number_insert ON invoices; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_inv_number_insert ON public.invoices IS 'create trigger kindred_rule_inv_number_insert before insert on "invoices" for each row when (current_setting(''kindred.due'', true) = ''on'' and not kindred.is_quiet()) execute function kindred.rule_inv_number_insert()';


--
-- Name: bookings kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.bookings FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: charges kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.charges FOR EACH ROW WHEN ((NOT kindred.is_quiet())) EXECUTE FUNCTION kindred.stamp();


--
-- Name: damage kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.damage FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: invoice_labels kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.invoice_labels FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: invoices kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.invoices FOR EACH ROW WHEN ((NOT kindred.is_quiet())) EXECUTE FUNCTION kindred.stamp();


--
-- Name: labels kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.labels FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: lines kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.lines FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: members kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.members FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: notices kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.notices FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: reviews kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.reviews FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: tools kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.tools FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: bookings kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.bookings REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('bkg', '{deposit~}');


--
-- Name: charges kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.charges REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT WHEN ((NOT kindred.is_quiet())) EXECUTE FUNCTION kindred.record_updates('chg', '{}');


--
-- Name: damage kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.damage REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('scr', '{}');


--
-- Name: invoice_labels kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.invoice_labels REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('ivl', '{}');


--
-- Name: invoices kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.invoices REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT WHEN ((NOT kindred.is_quiet())) EXECUTE FUNCTION kindred.record_updates('inv', '{}');


--
-- Name: labels kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.labels REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('lbl', '{name~}');


--
-- Name: lines kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.lines REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('lin', '{}');


--
-- Name: members kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.members REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('mem', '{}');


--
-- Name: notices kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.notices REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('ntc', '{}');


--
-- Name: reviews kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.reviews REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('rev', '{}');


--
-- Name: tools kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.tools REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('tol', '{}');


--
-- Name: api_keys api_keys_tenant_id_fkey; Type: FK CONSTRAINT; Schema: kindred; Owner: -
--

ALTER TABLE ONLY kindred.api_keys
    ADD CONSTRAINT api_keys_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES kindred.tenants(id) ON DELETE CASCADE;


--
-- Name: counters counters_tenant_id_fkey; Type: FK CONSTRAINT; Schema: kindred; Owner: -
--

ALTER TABLE ONLY kindred.counters
    ADD CONSTRAINT counters_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES kindred.tenants(id) ON DELETE CASCADE;


--
-- Name: listeners listeners_tenant_id_fkey; Type: FK CONSTRAINT; Schema: kindred; Owner: -
--

ALTER TABLE ONLY kindred.listeners
    ADD CONSTRAINT listeners_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES kindred.tenants(id) ON DELETE CASCADE;


--
-- Name: bookings bkg_ref_member_id; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bookings
    ADD CONSTRAINT bkg_ref_member_id FOREIGN KEY (tenant_id, live, member_id) REFERENCES public.members(tenant_id, live, id) DEFERRABLE;


--
-- Name: charges chg_parent; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.charges
    ADD CONSTRAINT chg_parent FOREIGN KEY (tenant_id, parent_id) REFERENCES public.invoices(tenant_id, id) ON DELETE CASCADE;


--
-- Name: charges chg_ref_tool_id; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.charges
    ADD CONSTRAINT chg_ref_tool_id FOREIGN KEY (tenant_id, live, tool_id) REFERENCES public.tools(tenant_id, live, id) DEFERRABLE;


--
-- Name: invoices inv_ref_payer_id; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.invoices
    ADD CONSTRAINT inv_ref_payer_id FOREIGN KEY (tenant_id, live, payer_id) REFERENCES public.members(tenant_id, live, id) DEFERRABLE;


--
-- Name: invoice_labels ivl_parent; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.invoice_labels
    ADD CONSTRAINT ivl_parent FOREIGN KEY (tenant_id, parent_id) REFERENCES public.invoices(tenant_id, id) ON DELETE CASCADE;


--
-- Name: invoice_labels ivl_ref_label_id; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.invoice_labels
    ADD CONSTRAINT ivl_ref_label_id FOREIGN KEY (tenant_id, live, label_id) REFERENCES public.labels(tenant_id, live, id) DEFERRABLE;


--
-- Name: lines lin_parent; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.lines
    ADD CONSTRAINT lin_parent FOREIGN KEY (tenant_id, parent_id) REFERENCES public.bookings(tenant_id, id) ON DELETE CASCADE;


--
-- Name: lines lin_ref_tool_id; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.lines
    ADD CONSTRAINT lin_ref_tool_id FOREIGN KEY (tenant_id, live, tool_id) REFERENCES public.tools(tenant_id, live, id) DEFERRABLE;


--
-- Name: members mem_ref_sponsor_id; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.members
    ADD CONSTRAINT mem_ref_sponsor_id FOREIGN KEY (tenant_id, live, sponsor_id) REFERENCES public.members(tenant_id, live, id) DEFERRABLE;


--
-- Name: reviews rev_ref_member_id; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.reviews
    ADD CONSTRAINT rev_ref_member_id FOREIGN KEY (tenant_id, live, member_id) REFERENCES public.members(tenant_id, live, id) DEFERRABLE;


--
-- Name: damage scr_parent; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.damage
    ADD CONSTRAINT scr_parent FOREIGN KEY (tenant_id, parent_id) REFERENCES public.lines(tenant_id, id) ON DELETE CASCADE;


--
-- Name: api_keys; Type: ROW SECURITY; Schema: kindred; Owner: -
--

ALTER TABLE kindred.api_keys ENABLE ROW LEVEL SECURITY;

--
-- Name: counters; Type: ROW SECURITY; Schema: kindred; Owner: -
--

ALTER TABLE kindred.counters ENABLE ROW LEVEL SECURITY;

--
-- Name: history; Type: ROW SECURITY; Schema: kindred; Owner: -
--

ALTER TABLE kindred.history ENABLE ROW LEVEL SECURITY;

--
-- Name: idempotency; Type: ROW SECURITY; Schema: kindred; Owner: -
--

ALTER TABLE kindred.idempotency ENABLE ROW LEVEL SECURITY;

--
-- Name: listeners; Type: ROW SECURITY; Schema: kindred; Owner: -
--

ALTER TABLE kindred.listeners ENABLE ROW LEVEL SECURITY;

--
-- Name: api_keys operator; Type: POLICY; Schema: kindred; Owner: -
--

CREATE POLICY operator ON kindred.api_keys USING ((current_setting('kindred.operator'::text, true) = 'on'::text));


--
-- Name: listeners operator; Type: POLICY; Schema: kindred; Owner: -
--

CREATE POLICY operator ON kindred.listeners USING ((current_setting('kindred.operator'::text, true) = 'on'::text));


--
-- Name: tenants operator; Type: POLICY; Schema: kindred; Owner: -
--

CREATE POLICY operator ON kindred.tenants USING ((current_setting('kindred.operator'::text, true) = 'on'::text));


--
-- Name: api_keys own; Type: POLICY; Schema: kindred; Owner: -
--

CREATE POLICY own ON kindred.api_keys FOR SELECT USING ((tenant_id = (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint));


--
-- Name: counters own; Type: POLICY; Schema: kindred; Owner: -
--

CREATE POLICY own ON kindred.counters USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: history own; Type: POLICY; Schema: kindred; Owner: -
--

CREATE POLICY own ON kindred.history USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: idempotency own; Type: POLICY; Schema: kindred; Owner: -
--

CREATE POLICY own ON kindred.idempotency USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: listeners own; Type: POLICY; Schema: kindred; Owner: -
--

CREATE POLICY own ON kindred.listeners USING ((tenant_id = (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint));


--
-- Name: tenants own; Type: POLICY; Schema: kindred; Owner: -
--

CREATE POLICY own ON kindred.tenants FOR SELECT USING ((id = (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint));


--
-- Name: tenants; Type: ROW SECURITY; Schema: kindred; Owner: -
--

ALTER TABLE kindred.tenants ENABLE ROW LEVEL SECURITY;

--
-- Name: bookings; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.bookings ENABLE ROW LEVEL SECURITY;

--
-- Name: charges; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.charges ENABLE ROW LEVEL SECURITY;

--
-- Name: damage; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.damage ENABLE ROW LEVEL SECURITY;

--
-- Name: invoice_labels; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.invoice_labels ENABLE ROW LEVEL SECURITY;

--
-- Name: invoices; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.invoices ENABLE ROW LEVEL SECURITY;

--
-- Name: bookings kindred_bkg; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_bkg ON public.bookings USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: charges kindred_chg; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_chg ON public.charges USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: invoices kindred_inv; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_inv ON public.invoices USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: invoice_labels kindred_ivl; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_ivl ON public.invoice_labels USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: labels kindred_lbl; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_lbl ON public.labels USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: lines kindred_lin; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_lin ON public.lines USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: members kindred_mem; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_mem ON public.members USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: notices kindred_ntc; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_ntc ON public.notices USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: reviews kindred_rev; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_rev ON public.reviews USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: damage kindred_scr; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_scr ON public.damage USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: tools kindred_tol; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_tol ON public.tools USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: labels; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.labels ENABLE ROW LEVEL SECURITY;

--
-- Name: lines; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.lines ENABLE ROW LEVEL SECURITY;

--
-- Name: members; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.members ENABLE ROW LEVEL SECURITY;

--
-- Name: notices; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.notices ENABLE ROW LEVEL SECURITY;

--
-- Name: reviews; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.reviews ENABLE ROW LEVEL SECURITY;

--
-- Name: tools; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.tools ENABLE ROW LEVEL SECURITY;

--
-- PostgreSQL database dump complete
--


