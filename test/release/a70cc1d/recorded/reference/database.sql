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
-- Name: rule_clb_check(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_clb_check() RETURNS trigger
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

      if exists (select from (select new.*) as "clubs" where live and not ("player_count" <= "capacity"))
         and exists (select from "clubs" where tenant_id = new.tenant_id and id = new.id and live and not ("player_count" <= "capacity")) then
        raise sqlstate 'KD409' using message = 'The club would have more players than its capacity.', detail = 'clb ' || new.id;
      end if;
return null;
end$$;


--
-- Name: rule_clb_due_update(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_clb_due_update() RETURNS trigger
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
    declare "~tenants" bigint[]; "~keys" bigint[];
    begin
      select array_agg(tenant), array_agg(key) into "~tenants", "~keys" from (select tenant_id, id from "~old" where deleted_with <> -1) as chosen (tenant, key);
      if "~keys" is not null then
        perform from "clubs" holder where holder.tenant_id = any("~tenants") and holder.id = any("~keys") order by holder.tenant_id, holder.id for no key update;
        update "clubs" holder set ("player_count") = (
    select count(1) from "players" t0
    where t0.tenant_id = holder.tenant_id and t0.parent_id = holder.id
      and (t0.live or t0.deleted_with in (-1, holder.deleted_with))) where holder.tenant_id = any("~tenants") and holder.id = any("~keys");
      end if;
    end;
       "~is" := set_config('kindred.quiet', "~was", true);
     end;
return null;
end$$;


--
-- Name: rule_clb_guard(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_clb_guard() RETURNS trigger
    LANGUAGE plpgsql
    AS $$#variable_conflict use_column
begin

    if tg_op = 'UPDATE' then new."player_count" := old."player_count"; else new."player_count" := 0; end if;
if old.deleted_with <> -1 then perform set_config('kindred.due', 'on', true); end if;
return new;
end$$;


--
-- Name: rule_itm_delete(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_itm_delete() RETURNS trigger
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
     group by 1, 2, t0.id, nullif(t0.deleted_with, -1), (true) is true, (true) is true, t0."total" having sum("~sign") <> 0) as chosen (tenant, key);
      if "~keys" is not null then
        perform from "orders" holder where holder.tenant_id = any("~tenants") and holder.id = any("~keys") order by holder.tenant_id, holder.id for no key update;
        update "orders" holder set ("item_count", "total") = (
    select count(1), coalesce(sum(t0."total"), 0) from "items" t0
    where t0.tenant_id = holder.tenant_id and t0.parent_id = holder.id
      and (t0.live or t0.deleted_with in (-1, holder.deleted_with))) where holder.tenant_id = any("~tenants") and holder.id = any("~keys");
      end if;
    end;
    else
      update "orders" holder set "item_count" = holder."item_count" + change.by0, "total" = holder."total" + change.by1
      from (
        select t0.tenant_id, t0.parent_id as id, coalesce(sum("~sign" * 1::numeric), 0) as by0, coalesce(sum("~sign" * t0."total"::numeric), 0) as by1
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
-- Name: rule_itm_guard(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_itm_guard() RETURNS trigger
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    AS $$#variable_conflict use_column
begin

    if not kindred.is_loading()  then
      new."product_sku" := old."product_sku";
      if new."product_id" is not null and (new."product_id" is distinct from old."product_id") then
        select t0."sku" into new."product_sku" from public."products" t0
        where t0.tenant_id = new.tenant_id and t0.id = new."product_id";
        
      end if;
      
    end if;
return new;
end$$;


--
-- Name: rule_itm_insert(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_itm_insert() RETURNS trigger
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
     group by 1, 2, t0.id, nullif(t0.deleted_with, -1), (true) is true, (true) is true, t0."total" having sum("~sign") <> 0) as chosen (tenant, key);
      if "~keys" is not null then
        perform from "orders" holder where holder.tenant_id = any("~tenants") and holder.id = any("~keys") order by holder.tenant_id, holder.id for no key update;
        update "orders" holder set ("item_count", "total") = (
    select count(1), coalesce(sum(t0."total"), 0) from "items" t0
    where t0.tenant_id = holder.tenant_id and t0.parent_id = holder.id
      and (t0.live or t0.deleted_with in (-1, holder.deleted_with))) where holder.tenant_id = any("~tenants") and holder.id = any("~keys");
      end if;
    end;
    else
      update "orders" holder set "item_count" = holder."item_count" + change.by0, "total" = holder."total" + change.by1
      from (
        select t0.tenant_id, t0.parent_id as id, coalesce(sum("~sign" * 1::numeric), 0) as by0, coalesce(sum("~sign" * t0."total"::numeric), 0) as by1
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
-- Name: rule_itm_update(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_itm_update() RETURNS trigger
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
     group by 1, 2, t0.id, nullif(t0.deleted_with, -1), (true) is true, (true) is true, t0."total" having sum("~sign") <> 0) as chosen (tenant, key);
      if "~keys" is not null then
        perform from "orders" holder where holder.tenant_id = any("~tenants") and holder.id = any("~keys") order by holder.tenant_id, holder.id for no key update;
        update "orders" holder set ("item_count", "total") = (
    select count(1), coalesce(sum(t0."total"), 0) from "items" t0
    where t0.tenant_id = holder.tenant_id and t0.parent_id = holder.id
      and (t0.live or t0.deleted_with in (-1, holder.deleted_with))) where holder.tenant_id = any("~tenants") and holder.id = any("~keys");
      end if;
    end;
    else
      update "orders" holder set "item_count" = holder."item_count" + change.by0, "total" = holder."total" + change.by1
      from (
        select t0.tenant_id, t0.parent_id as id, coalesce(sum("~sign" * 1::numeric), 0) as by0, coalesce(sum("~sign" * t0."total"::numeric), 0) as by1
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
-- Name: rule_ord_due_insert(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_ord_due_insert() RETURNS trigger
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
      select t0.tenant_id, 'ord', 'invoice_number', 0, 0, max(t0."invoice_number") from "~new" t0
      where t0."invoice_number" is not null group by t0.tenant_id
    ) as reached (tenant_id, prefix, name, parent_id, year, last)
    where not exists (
      select from kindred.counters known
      where (known.tenant_id, known.prefix, known.name, known.parent_id, known.year)
          = (reached.tenant_id, reached.prefix, reached.name, reached.parent_id, reached.year) and known.last >= reached.last)
    on conflict on constraint counters_pkey do update set last = greatest(counter.last, excluded.last);
return null;
end$$;


--
-- Name: rule_ord_due_update(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_ord_due_update() RETURNS trigger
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
      select t0.tenant_id, 'ord', 'invoice_number', 0, 0, max(t0."invoice_number") from "~new" t0
      where t0."invoice_number" is not null group by t0.tenant_id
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
        perform from "orders" holder where holder.tenant_id = any("~tenants") and holder.id = any("~keys") order by holder.tenant_id, holder.id for no key update;
        update "orders" holder set ("item_count", "total") = (
    select count(1), coalesce(sum(t0."total"), 0) from "items" t0
    where t0.tenant_id = holder.tenant_id and t0.parent_id = holder.id
      and (t0.live or t0.deleted_with in (-1, holder.deleted_with))) where holder.tenant_id = any("~tenants") and holder.id = any("~keys");
      end if;
    end;
       "~is" := set_config('kindred.quiet', "~was", true);
     end;
return null;
end$$;


--
-- Name: rule_ord_guard(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_ord_guard() RETURNS trigger
    LANGUAGE plpgsql
    AS $$#variable_conflict use_column
begin

    if tg_op = 'UPDATE' then new."item_count" := old."item_count"; else new."item_count" := 0; end if;

    if tg_op = 'UPDATE' then new."total" := old."total"; else new."total" := 0; end if;
if old.deleted_with <> -1 then perform set_config('kindred.due', 'on', true); end if;

    if kindred.is_loading() then perform set_config('kindred.due', 'on', true);  else new."invoice_number" := old."invoice_number"; end if;
if new."invoice_number" is null and (old."status"::text, new."status"::text) in (('placed', 'shipped')) then perform set_config('kindred.due', 'on', true); end if;
return new;
end$$;


--
-- Name: rule_ord_number_update(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_ord_number_update() RETURNS trigger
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

    if new."invoice_number" is null and (old."status"::text, new."status"::text) in (('placed', 'shipped')) then
      
      new."invoice_number" := kindred.lock_counter(new.tenant_id, 'ord', 'invoice_number', 0, 0);
      new."invoice_number" := 1 + greatest(new."invoice_number", 0, (
        select t0."invoice_number" from "orders" t0
        where t0.tenant_id = new.tenant_id and t0.live and t0."invoice_number" is not null
        order by t0."invoice_number" desc limit 1));
      -- The next row would not find a deleted one.
      if new.deleted_at is not null then 
    insert into kindred.counters as counter
    select * from (
      select t0.tenant_id, 'ord', 'invoice_number', 0, 0, max(t0."invoice_number") from (select new.*) t0
      where t0."invoice_number" is not null group by t0.tenant_id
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
-- Name: rule_ply_delete(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_ply_delete() RETURNS trigger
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
     group by 1, 2, t0.id, nullif(t0.deleted_with, -1), (true) is true having sum("~sign") <> 0) as chosen (tenant, key);
      if "~keys" is not null then
        perform from "clubs" holder where holder.tenant_id = any("~tenants") and holder.id = any("~keys") order by holder.tenant_id, holder.id for no key update;
        update "clubs" holder set ("player_count") = (
    select count(1) from "players" t0
    where t0.tenant_id = holder.tenant_id and t0.parent_id = holder.id
      and (t0.live or t0.deleted_with in (-1, holder.deleted_with))) where holder.tenant_id = any("~tenants") and holder.id = any("~keys");
      end if;
    end;
    else
      update "clubs" holder set "player_count" = holder."player_count" + change.by0
      from (
        select t0.tenant_id, t0.parent_id as id, coalesce(sum("~sign" * 1::numeric), 0) as by0
        from (select -1 as "~sign", * from "~old") t0 where t0.live or t0.deleted_with = -1 group by 1, 2
      ) change
      where holder.tenant_id = change.tenant_id and holder.id = change.id
        and (change.by0 <> 0);
    end if;
       "~is" := set_config('kindred.quiet', "~was", true);
     end;
return null;
end$$;


--
-- Name: rule_ply_insert(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_ply_insert() RETURNS trigger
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
     group by 1, 2, t0.id, nullif(t0.deleted_with, -1), (true) is true having sum("~sign") <> 0) as chosen (tenant, key);
      if "~keys" is not null then
        perform from "clubs" holder where holder.tenant_id = any("~tenants") and holder.id = any("~keys") order by holder.tenant_id, holder.id for no key update;
        update "clubs" holder set ("player_count") = (
    select count(1) from "players" t0
    where t0.tenant_id = holder.tenant_id and t0.parent_id = holder.id
      and (t0.live or t0.deleted_with in (-1, holder.deleted_with))) where holder.tenant_id = any("~tenants") and holder.id = any("~keys");
      end if;
    end;
    else
      update "clubs" holder set "player_count" = holder."player_count" + change.by0
      from (
        select t0.tenant_id, t0.parent_id as id, coalesce(sum("~sign" * 1::numeric), 0) as by0
        from (select 1 as "~sign", * from "~new") t0 where t0.live or t0.deleted_with = -1 group by 1, 2
      ) change
      where holder.tenant_id = change.tenant_id and holder.id = change.id
        and (change.by0 <> 0);
    end if;
       "~is" := set_config('kindred.quiet', "~was", true);
     end;
return null;
end$$;


--
-- Name: rule_ply_update(); Type: FUNCTION; Schema: kindred; Owner: -
--

CREATE FUNCTION kindred.rule_ply_update() RETURNS trigger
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
     group by 1, 2, t0.id, nullif(t0.deleted_with, -1), (true) is true having sum("~sign") <> 0) as chosen (tenant, key);
      if "~keys" is not null then
        perform from "clubs" holder where holder.tenant_id = any("~tenants") and holder.id = any("~keys") order by holder.tenant_id, holder.id for no key update;
        update "clubs" holder set ("player_count") = (
    select count(1) from "players" t0
    where t0.tenant_id = holder.tenant_id and t0.parent_id = holder.id
      and (t0.live or t0.deleted_with in (-1, holder.deleted_with))) where holder.tenant_id = any("~tenants") and holder.id = any("~keys");
      end if;
    end;
    else
      update "clubs" holder set "player_count" = holder."player_count" + change.by0
      from (
        select t0.tenant_id, t0.parent_id as id, coalesce(sum("~sign" * 1::numeric), 0) as by0
        from (select 1 as "~sign", * from "~new" union all select -1 as "~sign", * from "~old") t0 where t0.live or t0.deleted_with = -1 group by 1, 2
      ) change
      where holder.tenant_id = change.tenant_id and holder.id = change.id
        and (change.by0 <> 0);
    end if;
       "~is" := set_config('kindred.quiet', "~was", true);
     end;
return null;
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
-- Name: batch_becb457a9a60c8a251a9e30ec4628263afe0e232(bigint, text, bigint, text, integer, text[]); Type: FUNCTION; Schema: kindred_plans; Owner: -
--

CREATE FUNCTION kindred_plans.batch_becb457a9a60c8a251a9e30ec4628263afe0e232("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]) RETURNS text
    LANGUAGE plpgsql
    AS $_$
    #variable_conflict use_column
    declare
      "~~answer" text[] := '{}'; "~~bytes" integer := 0; "~~row" record; "~~text" text; "~~is_typical" boolean;
    begin
      if current_setting('transaction_isolation') <> 'read committed' then
        raise sqlstate 'KD002' using message = 'A write must be read committed.';
      end if;
      if pg_relation_size('orders'::regclass) > kindred.size_to_plan_again('orders'::regclass) or pg_relation_size('items'::regclass) > kindred.size_to_plan_again('items'::regclass) or pg_relation_size('packages'::regclass) > kindred.size_to_plan_again('packages'::regclass) then perform kindred.discard_plans(); end if;
      "~~is_typical" := "~~tenant" <> all(kindred.tenants_to_plan_for('orders'::regclass, 't')) and "~~tenant" <> all(kindred.tenants_to_plan_for('items'::regclass, 't')) and "~~tenant" <> all(kindred.tenants_to_plan_for('packages'::regclass, 't'));
      if "~~is_typical" then "~~text" := kindred.plan_for_any_tenant(); end if;
      "~~text" := kindred.enter("~~tenant", "~~actor", "~~api_key", "~~organization", "~~timeout_ms");
      
    declare "$1" bigint := "~~values"[1]; "$2" jsonb := "~~values"[2];
    begin
      if "~~is_typical" then
        for "~~row" in 
    insert into "orders" /* seeks "orders" */ as t0 ("tenant_id", "id", "created_at", "updated_at", "number", "name", "customer_id", "status", "ordered_on", "ship_country", "freight", "notes")
    select $1::bigint, ("~given" ->> -1)::bigint, (select kindred.now()), (select kindred.now()), ("~given" ->> 0)::integer, ("~given" ->> 1)::text, ("~given" ->> 2)::bigint, ("~given" ->> 3)::text, ("~given" ->> 4)::date, ("~given" ->> 5)::text, ("~given" ->> 6)::numeric, ("~given" ->> 7)::text
    from jsonb_array_elements($2::jsonb) as "~given" 
    returning t0."id", t0."number", t0."name", t0."customer_id", t0."status", t0."ordered_on", t0."ship_country", t0."freight", t0."notes", t0."total", t0."item_count", t0."invoice_number", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by"
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        for "~~row" in execute '
    insert into "orders" /* seeks "orders" */ as t0 ("tenant_id", "id", "created_at", "updated_at", "number", "name", "customer_id", "status", "ordered_on", "ship_country", "freight", "notes")
    select $1::bigint, ("~given" ->> -1)::bigint, (select kindred.now()), (select kindred.now()), ("~given" ->> 0)::integer, ("~given" ->> 1)::text, ("~given" ->> 2)::bigint, ("~given" ->> 3)::text, ("~given" ->> 4)::date, ("~given" ->> 5)::text, ("~given" ->> 6)::numeric, ("~given" ->> 7)::text
    from jsonb_array_elements($2::jsonb) as "~given" 
    returning t0."id", t0."number", t0."name", t0."customer_id", t0."status", t0."ordered_on", t0."ship_country", t0."freight", t0."notes", t0."total", t0."item_count", t0."invoice_number", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by"' using $1, $2 loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
    "~~text" := set_config('kindred.now', clock_timestamp()::text, true);
    declare "$1" bigint := "~~values"[3]; "$2" jsonb := "~~values"[4];
    begin
      if "~~is_typical" then
        for "~~row" in 
    insert into "items" /* seeks "items" */ as t0 ("tenant_id", "id", "created_at", "updated_at", "product_id", "name", "quantity", "unit_price", "discount", "parent_id")
    select $1::bigint, ("~given" ->> -1)::bigint, (select kindred.now()), (select kindred.now()), ("~given" ->> 0)::bigint, ("~given" ->> 1)::text, ("~given" ->> 2)::integer, ("~given" ->> 3)::numeric, ("~given" ->> 4)::numeric, ("~given" ->> -2)::bigint
    from jsonb_array_elements($2::jsonb) as "~given" 
    returning t0."id", t0."parent_id", t0."product_id", t0."name", t0."quantity", t0."unit_price", t0."discount", t0."total", t0."product_sku", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by"
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        for "~~row" in execute '
    insert into "items" /* seeks "items" */ as t0 ("tenant_id", "id", "created_at", "updated_at", "product_id", "name", "quantity", "unit_price", "discount", "parent_id")
    select $1::bigint, ("~given" ->> -1)::bigint, (select kindred.now()), (select kindred.now()), ("~given" ->> 0)::bigint, ("~given" ->> 1)::text, ("~given" ->> 2)::integer, ("~given" ->> 3)::numeric, ("~given" ->> 4)::numeric, ("~given" ->> -2)::bigint
    from jsonb_array_elements($2::jsonb) as "~given" 
    returning t0."id", t0."parent_id", t0."product_id", t0."name", t0."quantity", t0."unit_price", t0."discount", t0."total", t0."product_sku", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by"' using $1, $2 loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
    "~~text" := set_config('kindred.now', clock_timestamp()::text, true);
    declare "$1" bigint := "~~values"[5]; "$2" bigint := "~~values"[6]; "$3" jsonb := "~~values"[7];
    begin
      if "~~is_typical" then
        for "~~row" in 
    insert into "packages" /* seeks "packages" */ as t0 ("tenant_id", "id", "created_at", "updated_at", "label", "weight_grams", "parent_id", "root_id")
    select $1::bigint, ("~given" ->> -1)::bigint, (select kindred.now()), (select kindred.now()), ("~given" ->> 0)::text, ("~given" ->> 1)::integer, ("~given" ->> -2)::bigint, (
      select t1."parent_id" from "items" /* seeks "items" */ as t1
      where t1."tenant_id" = (select $2::bigint) and t1."id" = (select ("~given" ->> -2)::bigint))
    from jsonb_array_elements($3::jsonb) as "~given" 
    returning t0."id", t0."parent_id", t0."label", t0."weight_grams", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by"
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        for "~~row" in execute '
    insert into "packages" /* seeks "packages" */ as t0 ("tenant_id", "id", "created_at", "updated_at", "label", "weight_grams", "parent_id", "root_id")
    select $1::bigint, ("~given" ->> -1)::bigint, (select kindred.now()), (select kindred.now()), ("~given" ->> 0)::text, ("~given" ->> 1)::integer, ("~given" ->> -2)::bigint, (
      select t1."parent_id" from "items" /* seeks "items" */ as t1
      where t1."tenant_id" = (select $2::bigint) and t1."id" = (select ("~given" ->> -2)::bigint))
    from jsonb_array_elements($3::jsonb) as "~given" 
    returning t0."id", t0."parent_id", t0."label", t0."weight_grams", t0."version", t0."created_at", t0."created_by", t0."updated_at", t0."updated_by", t0."deleted_at", t0."deleted_by"' using $1, $2, $3 loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
    "~~text" := set_config('kindred.now', clock_timestamp()::text, true);
    declare "$1" bigint := "~~values"[8]; "$2" bigint[] := "~~values"[9];
    begin
      if "~~is_typical" then
        for "~~row" in select t0."id", t0."total", t0."item_count" from "orders" /* seeks "orders" */ as t0 where t0."tenant_id" = (select $1::bigint) and t0."live" and t0."id" = any($2::bigint[])
        loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      else
        for "~~row" in execute 'select t0."id", t0."total", t0."item_count" from "orders" /* seeks "orders" */ as t0 where t0."tenant_id" = (select $1::bigint) and t0."live" and t0."id" = any($2::bigint[])' using $1, $2 loop "~~text" := "~~row"::text; 
    "~~bytes" := "~~bytes" + octet_length("~~text");
    if "~~bytes" > 1000000 then raise sqlstate 'KD002' using message = 'The answer is too large.'; end if;
    "~~answer" := "~~answer" || "~~text"; end loop;
      end if;
      "~~answer" := "~~answer" || text ';';
    end;
    "~~text" := set_config('kindred.now', clock_timestamp()::text, true);
    declare "$1" text[] := "~~values"[10];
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
-- Name: FUNCTION batch_becb457a9a60c8a251a9e30ec4628263afe0e232("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]); Type: COMMENT; Schema: kindred_plans; Owner: -
--

COMMENT ON FUNCTION kindred_plans.batch_becb457a9a60c8a251a9e30ec4628263afe0e232("~~tenant" bigint, "~~actor" text, "~~api_key" bigint, "~~organization" text, "~~timeout_ms" integer, "~~values" text[]) IS '{"since": "2027-01-02T11:06:45.052418+00:00", "sender": -266362151}';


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
-- Name: clubs; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.clubs (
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
    capacity integer,
    player_count integer DEFAULT 0 NOT NULL,
    CONSTRAINT clb_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false))))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.clubs ALTER COLUMN tenant_id SET (pg_attver=29955336);
ALTER TABLE ONLY public.clubs ALTER COLUMN id SET (pg_attver=29955336);
ALTER TABLE ONLY public.clubs ALTER COLUMN name SET (pg_attver=29955336);
ALTER TABLE ONLY public.clubs ALTER COLUMN version SET (pg_attver=29955336);
ALTER TABLE ONLY public.clubs ALTER COLUMN created_at SET (pg_attver=29955336);
ALTER TABLE ONLY public.clubs ALTER COLUMN created_by SET (pg_attver=29955336);
ALTER TABLE ONLY public.clubs ALTER COLUMN updated_at SET (pg_attver=29955336);
ALTER TABLE ONLY public.clubs ALTER COLUMN updated_by SET (pg_attver=29955336);
ALTER TABLE ONLY public.clubs ALTER COLUMN deleted_at SET (pg_attver=29955336);
ALTER TABLE ONLY public.clubs ALTER COLUMN deleted_by SET (pg_attver=29955336);
ALTER TABLE ONLY public.clubs ALTER COLUMN deleted_with SET (pg_attver=29955336);
ALTER TABLE ONLY public.clubs ALTER COLUMN live SET (pg_attver=29955336);
ALTER TABLE ONLY public.clubs ALTER COLUMN capacity SET (pg_attver=30529064);
ALTER TABLE ONLY public.clubs ALTER COLUMN player_count SET (pg_attver=30529904);


--
-- Name: customers; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.customers (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    code text NOT NULL,
    name text NOT NULL,
    country text,
    email text,
    search_name text NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    CONSTRAINT cus_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false))))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.customers ALTER COLUMN tenant_id SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN id SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN code SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN name SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN country SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN email SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN search_name SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN version SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN created_at SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN created_by SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN updated_at SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN updated_by SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN deleted_at SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN deleted_by SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN deleted_with SET (pg_attver=30035776);
ALTER TABLE ONLY public.customers ALTER COLUMN live SET (pg_attver=30035776);


--
-- Name: items; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.items (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    parent_id bigint NOT NULL,
    product_id bigint,
    name text NOT NULL,
    quantity integer DEFAULT 1 NOT NULL,
    unit_price numeric(12,2) DEFAULT '0'::numeric NOT NULL,
    discount numeric(3,2) DEFAULT '0'::numeric NOT NULL,
    total numeric(24,2) GENERATED ALWAYS AS (round((((quantity)::numeric * unit_price) * ((1)::numeric - discount)), 2)) STORED NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    product_sku text,
    CONSTRAINT itm_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false)))),
    CONSTRAINT itm_check_quantity CHECK ((quantity >= 1))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.items ALTER COLUMN tenant_id SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN id SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN parent_id SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN product_id SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN name SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN quantity SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN unit_price SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN discount SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN total SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN version SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN created_at SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN created_by SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN updated_at SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN updated_by SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN deleted_at SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN deleted_by SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN deleted_with SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN live SET (pg_attver=30082592);
ALTER TABLE ONLY public.items ALTER COLUMN product_sku SET (pg_attver=30532000);


--
-- Name: kindred_rules; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.kindred_rules AS
 SELECT (rule)::jsonb AS rule
   FROM ( VALUES ('{"rule":"check","prefix":"clb","table":"clubs","name":"capacity","condition":"\"player_count\" <= \"capacity\"","message":"The club would have more players than its capacity."}'::text), ('{"rule":"copy","prefix":"itm","table":"items","column":"product_sku","reference":"product_id","foreignKey":"itm_ref_product_id","from":{"table":"products","column":"sku"},"isDefault":false}'::text), ('{"rule":"rollup","prefix":"clb","table":"clubs","column":"player_count","function":"count","root":"id","path":[{"prefix":"ply","table":"players"}],"isAdditive":true}'::text), ('{"rule":"rollup","prefix":"ord","table":"orders","column":"item_count","function":"count","root":"id","path":[{"prefix":"itm","table":"items"}],"isAdditive":true}'::text), ('{"rule":"rollup","prefix":"ord","table":"orders","column":"total","function":"sum","root":"id","path":[{"prefix":"itm","table":"items"}],"value":"total","isAdditive":true}'::text), ('{"rule":"sequence","prefix":"ord","table":"orders","column":"invoice_number","start":1,"on":{"column":"status","moves":[["placed","shipped"]]}}'::text)) declared(rule);


--
-- Name: orders; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.orders (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    number integer,
    name text NOT NULL,
    customer_id bigint,
    status text DEFAULT 'draft'::text NOT NULL,
    ordered_on date,
    ship_country text,
    freight numeric(12,2) DEFAULT '0'::numeric NOT NULL,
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
    "freight~" double precision GENERATED ALWAYS AS (kindred.approximate(freight)) STORED,
    total numeric(30,2) DEFAULT '0'::numeric NOT NULL,
    item_count integer DEFAULT 0 NOT NULL,
    invoice_number integer,
    CONSTRAINT ord_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false)))),
    CONSTRAINT ord_enum_status CHECK ((status = ANY (ARRAY['draft'::text, 'placed'::text, 'shipped'::text, 'delivered'::text, 'cancelled'::text])))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.orders ALTER COLUMN tenant_id SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN id SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN number SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN name SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN customer_id SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN status SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN ordered_on SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN ship_country SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN freight SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN notes SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN version SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN created_at SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN created_by SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN updated_at SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN updated_by SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN deleted_at SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN deleted_by SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN deleted_with SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN live SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN "freight~" SET (pg_attver=30178200);
ALTER TABLE ONLY public.orders ALTER COLUMN total SET (pg_attver=30532840);
ALTER TABLE ONLY public.orders ALTER COLUMN item_count SET (pg_attver=30535608);
ALTER TABLE ONLY public.orders ALTER COLUMN invoice_number SET (pg_attver=30537672);


--
-- Name: packages; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.packages (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    parent_id bigint NOT NULL,
    root_id bigint NOT NULL,
    label text NOT NULL,
    weight_grams integer,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    CONSTRAINT pkg_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false))))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.packages ALTER COLUMN tenant_id SET (pg_attver=30133608);
ALTER TABLE ONLY public.packages ALTER COLUMN id SET (pg_attver=30133608);
ALTER TABLE ONLY public.packages ALTER COLUMN parent_id SET (pg_attver=30133608);
ALTER TABLE ONLY public.packages ALTER COLUMN root_id SET (pg_attver=30133608);
ALTER TABLE ONLY public.packages ALTER COLUMN label SET (pg_attver=30133608);
ALTER TABLE ONLY public.packages ALTER COLUMN weight_grams SET (pg_attver=30133608);
ALTER TABLE ONLY public.packages ALTER COLUMN version SET (pg_attver=30133608);
ALTER TABLE ONLY public.packages ALTER COLUMN created_at SET (pg_attver=30133608);
ALTER TABLE ONLY public.packages ALTER COLUMN created_by SET (pg_attver=30133608);
ALTER TABLE ONLY public.packages ALTER COLUMN updated_at SET (pg_attver=30133608);
ALTER TABLE ONLY public.packages ALTER COLUMN updated_by SET (pg_attver=30133608);
ALTER TABLE ONLY public.packages ALTER COLUMN deleted_at SET (pg_attver=30133608);
ALTER TABLE ONLY public.packages ALTER COLUMN deleted_by SET (pg_attver=30133608);
ALTER TABLE ONLY public.packages ALTER COLUMN deleted_with SET (pg_attver=30133608);
ALTER TABLE ONLY public.packages ALTER COLUMN live SET (pg_attver=30133608);


--
-- Name: players; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.players (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    parent_id bigint NOT NULL,
    name text NOT NULL,
    rank text NOT NULL,
    rating integer DEFAULT 0 NOT NULL,
    profile jsonb,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    CONSTRAINT ply_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false)))),
    CONSTRAINT ply_enum_rank CHECK ((rank = ANY (ARRAY['30k'::text, '29k'::text, '28k'::text, '27k'::text, '26k'::text, '25k'::text, '24k'::text, '23k'::text, '22k'::text, '21k'::text, '20k'::text, '19k'::text, '18k'::text, '17k'::text, '16k'::text, '15k'::text, '14k'::text, '13k'::text, '12k'::text, '11k'::text, '10k'::text, '9k'::text, '8k'::text, '7k'::text, '6k'::text, '5k'::text, '4k'::text, '3k'::text, '2k'::text, '1k'::text, '1d'::text, '2d'::text, '3d'::text, '4d'::text, '5d'::text, '6d'::text, '7d'::text, '8d'::text, '9d'::text, '1p'::text, '2p'::text, '3p'::text, '4p'::text, '5p'::text, '6p'::text, '7p'::text, '8p'::text, '9p'::text])))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.players ALTER COLUMN tenant_id SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN id SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN parent_id SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN name SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN rank SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN rating SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN profile SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN version SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN created_at SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN created_by SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN updated_at SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN updated_by SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN deleted_at SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN deleted_by SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN deleted_with SET (pg_attver=29994512);
ALTER TABLE ONLY public.players ALTER COLUMN live SET (pg_attver=29994512);


--
-- Name: product_tags; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.product_tags (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    parent_id bigint NOT NULL,
    tag_id bigint NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    CONSTRAINT ptg_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false))))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.product_tags ALTER COLUMN tenant_id SET (pg_attver=30407824);
ALTER TABLE ONLY public.product_tags ALTER COLUMN id SET (pg_attver=30407824);
ALTER TABLE ONLY public.product_tags ALTER COLUMN parent_id SET (pg_attver=30407824);
ALTER TABLE ONLY public.product_tags ALTER COLUMN tag_id SET (pg_attver=30407824);
ALTER TABLE ONLY public.product_tags ALTER COLUMN version SET (pg_attver=30407824);
ALTER TABLE ONLY public.product_tags ALTER COLUMN created_at SET (pg_attver=30407824);
ALTER TABLE ONLY public.product_tags ALTER COLUMN created_by SET (pg_attver=30407824);
ALTER TABLE ONLY public.product_tags ALTER COLUMN updated_at SET (pg_attver=30407824);
ALTER TABLE ONLY public.product_tags ALTER COLUMN updated_by SET (pg_attver=30407824);
ALTER TABLE ONLY public.product_tags ALTER COLUMN deleted_at SET (pg_attver=30407824);
ALTER TABLE ONLY public.product_tags ALTER COLUMN deleted_by SET (pg_attver=30407824);
ALTER TABLE ONLY public.product_tags ALTER COLUMN deleted_with SET (pg_attver=30407824);
ALTER TABLE ONLY public.product_tags ALTER COLUMN live SET (pg_attver=30407824);


--
-- Name: products; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.products (
    tenant_id bigint DEFAULT kindred.tenant() NOT NULL,
    id bigint NOT NULL,
    sku text NOT NULL,
    name text NOT NULL,
    price numeric(12,2) NOT NULL,
    stock integer DEFAULT 0 NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    created_by text DEFAULT kindred.actor() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT statement_timestamp() NOT NULL,
    updated_by text DEFAULT kindred.actor() NOT NULL,
    deleted_at timestamp(3) with time zone,
    deleted_by text,
    deleted_with bigint,
    live boolean DEFAULT true,
    CONSTRAINT prd_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false)))),
    CONSTRAINT prd_check_stock CHECK ((stock >= 0))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.products ALTER COLUMN tenant_id SET (pg_attver=30231240);
ALTER TABLE ONLY public.products ALTER COLUMN id SET (pg_attver=30231240);
ALTER TABLE ONLY public.products ALTER COLUMN sku SET (pg_attver=30231240);
ALTER TABLE ONLY public.products ALTER COLUMN name SET (pg_attver=30231240);
ALTER TABLE ONLY public.products ALTER COLUMN price SET (pg_attver=30231240);
ALTER TABLE ONLY public.products ALTER COLUMN stock SET (pg_attver=30231240);
ALTER TABLE ONLY public.products ALTER COLUMN version SET (pg_attver=30231240);
ALTER TABLE ONLY public.products ALTER COLUMN created_at SET (pg_attver=30231240);
ALTER TABLE ONLY public.products ALTER COLUMN created_by SET (pg_attver=30231240);
ALTER TABLE ONLY public.products ALTER COLUMN updated_at SET (pg_attver=30231240);
ALTER TABLE ONLY public.products ALTER COLUMN updated_by SET (pg_attver=30231240);
ALTER TABLE ONLY public.products ALTER COLUMN deleted_at SET (pg_attver=30231240);
ALTER TABLE ONLY public.products ALTER COLUMN deleted_by SET (pg_attver=30231240);
ALTER TABLE ONLY public.products ALTER COLUMN deleted_with SET (pg_attver=30231240);
ALTER TABLE ONLY public.products ALTER COLUMN live SET (pg_attver=30231240);


--
-- Name: tags; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.tags (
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
    CONSTRAINT tag_check_live CHECK ((NOT (live IS DISTINCT FROM NULLIF((deleted_at IS NULL), false))))
)
WITH (autovacuum_analyze_scale_factor='0.01');
ALTER TABLE ONLY public.tags ALTER COLUMN tenant_id SET (pg_attver=30443800);
ALTER TABLE ONLY public.tags ALTER COLUMN id SET (pg_attver=30443800);
ALTER TABLE ONLY public.tags ALTER COLUMN name SET (pg_attver=30443800);
ALTER TABLE ONLY public.tags ALTER COLUMN version SET (pg_attver=30443800);
ALTER TABLE ONLY public.tags ALTER COLUMN created_at SET (pg_attver=30443800);
ALTER TABLE ONLY public.tags ALTER COLUMN created_by SET (pg_attver=30443800);
ALTER TABLE ONLY public.tags ALTER COLUMN updated_at SET (pg_attver=30443800);
ALTER TABLE ONLY public.tags ALTER COLUMN updated_by SET (pg_attver=30443800);
ALTER TABLE ONLY public.tags ALTER COLUMN deleted_at SET (pg_attver=30443800);
ALTER TABLE ONLY public.tags ALTER COLUMN deleted_by SET (pg_attver=30443800);
ALTER TABLE ONLY public.tags ALTER COLUMN deleted_with SET (pg_attver=30443800);
ALTER TABLE ONLY public.tags ALTER COLUMN live SET (pg_attver=30443800);
ALTER TABLE ONLY public.tags ALTER COLUMN "name~" SET (pg_attver=30443800);


--
-- Name: __drizzle_migrations id; Type: DEFAULT; Schema: drizzle; Owner: -
--

ALTER TABLE ONLY drizzle.__drizzle_migrations ALTER COLUMN id SET DEFAULT nextval('drizzle.__drizzle_migrations_id_seq'::regclass);


--
-- Data for Name: __drizzle_migrations; Type: TABLE DATA; Schema: drizzle; Owner: -
--

INSERT INTO drizzle.__drizzle_migrations VALUES
	(1, '093cbf329c75e1f85b5e2473c7d415f66514a811c78ae78f774adab2bad4106a', 1797750679987),
	(2, 'd452a116899c3ca2a29627fabf327d7def6d4e6eb46af27fb1d26f156ab14bdc', 1798133856886),
	(3, '03bdb9bbea789157552aef2feb869dc31607f37392b3621f5a385595897f9fab', 1798136363550),
	(4, '3fff8e18c2701bee5a1f0e5cad03d13dfd3eccbeb7d4b4c0f81e9cc4d3ef1caf', 1798146536254);


--
-- Data for Name: api_keys; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.api_keys VALUES
	(198853640652365162, 198853640652365163, 'First key', '7d63c9168166d53970b59c9e9e149f763b3646d7da4ca931b94866f19675fcce', '{*}', NULL, NULL, '2027-01-02 11:06:44.909+00', NULL, NULL);


--
-- Data for Name: applied_rules; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.applied_rules VALUES
	('15a863cac204bfe8592596797267ebf3add463aea709bbe9d54a4857e9f0fc7e'),
	('b5011266a6b51eac047cbb4dac928a15b468b5836bf35d640de073e24c1c2160'),
	('0c0066b254dad63b3e19c65055463ccdab8e42956a86544cd22f2c1c50400514'),
	('2315622e4ff3251b466f00633a44e228e360e73aef8f9d9a3a215580ff7a0379'),
	('b126befc44902b8a336abe1f104d3d7caf6b46e141bb4d3da75d14ebe054cc91'),
	('55515c34662393aed9c3967935b5390bf8b06b12b0af725b16777b1986857a0b');


--
-- Data for Name: counters; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.counters VALUES
	(198853640652365162, 'ord', 'invoice_number', 0, 0, 1);


--
-- Data for Name: history; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.history OVERRIDING SYSTEM VALUE VALUES
	(198853640652365162, 1, '757', 'cus', 198853640692355917, 198853640692355917, 1, 'create', '2027-01-02 11:06:44.936+00', 'key_24AHJBCC351CC', NULL, '"code"=>"A", "name"=>"Café Köln", "email"=>NULL, "country"=>"Germany", "search_name"=>"cafe koln"'),
	(198853640652365162, 2, '758', 'prd', 198853640746869615, 198853640746869615, 1, 'create', '2027-01-02 11:06:44.956+00', 'key_24AHJBCC351CC', NULL, '"sku"=>"T1", "name"=>"Chai", "price"=>"2.30", "stock"=>"9"'),
	(198853640652365162, 3, '759', 'tag', 198853640778730107, 198853640778730107, 1, 'create', '2027-01-02 11:06:44.97+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Tea"'),
	(198853640652365162, 4, '760', 'prd', 198853640746869615, 198853640746869615, 2, 'update', '2027-01-02 11:06:44.993+00', 'key_24AHJBCC351CC', '"version"=>"1", "updated_at"=>"2027-01-02 11:06:44.956+00"', '"version"=>"2", "updated_at"=>"2027-01-02 11:06:44.993+00"'),
	(198853640652365162, 5, '760', 'ptg', 198853640809717642, 198853640746869615, 1, 'create', '2027-01-02 11:06:44.996+00', 'key_24AHJBCC351CC', NULL, '"tag_id"=>"198853640778730107"'),
	(198853640652365162, 6, '761', 'ord', 198853640871402784, 198853640871402784, 1, 'create', '2027-01-02 11:06:45.016+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Open", "notes"=>NULL, "total"=>"0.00", "number"=>"1", "status"=>"draft", "freight"=>"1.00", "item_count"=>"0", "ordered_on"=>"2026-03-04", "customer_id"=>"198853640692355917", "ship_country"=>NULL, "invoice_number"=>NULL'),
	(198853640652365162, 7, '761', 'itm', 198853640871402785, 198853640871402784, 1, 'create', '2027-01-02 11:06:45.019+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Chai", "total"=>"4.60", "discount"=>"0.00", "quantity"=>"2", "product_id"=>"198853640746869615", "unit_price"=>"2.30", "product_sku"=>"T1"'),
	(198853640652365162, 8, '761', 'itm', 198853640871402787, 198853640871402784, 1, 'create', '2027-01-02 11:06:45.019+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Miso", "total"=>"22.50", "discount"=>"0.25", "quantity"=>"3", "product_id"=>NULL, "unit_price"=>"10.00", "product_sku"=>NULL'),
	(198853640652365162, 9, '761', 'itm', 198853640871402788, 198853640871402784, 1, 'create', '2027-01-02 11:06:45.019+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Struck out", "total"=>"99.00", "discount"=>"0.00", "quantity"=>"1", "product_id"=>NULL, "unit_price"=>"99.00", "product_sku"=>NULL'),
	(198853640652365162, 10, '761', 'pkg', 198853640871402786, 198853640871402784, 1, 'create', '2027-01-02 11:06:45.022+00', 'key_24AHJBCC351CC', NULL, '"label"=>"Box", "weight_grams"=>"250"'),
	(198853640652365162, 11, '762', 'ord', 198853640919213130, 198853640919213130, 1, 'create', '2027-01-02 11:06:45.038+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Shipped", "notes"=>NULL, "total"=>"0.00", "number"=>"2", "status"=>"draft", "freight"=>"2.00", "item_count"=>"0", "ordered_on"=>"2026-03-04", "customer_id"=>"198853640692355917", "ship_country"=>NULL, "invoice_number"=>NULL'),
	(198853640652365162, 12, '762', 'itm', 198853640919213131, 198853640919213130, 1, 'create', '2027-01-02 11:06:45.039+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Chai", "total"=>"4.60", "discount"=>"0.00", "quantity"=>"2", "product_id"=>"198853640746869615", "unit_price"=>"2.30", "product_sku"=>"T1"'),
	(198853640652365162, 13, '762', 'pkg', 198853640919213132, 198853640919213130, 1, 'create', '2027-01-02 11:06:45.04+00', 'key_24AHJBCC351CC', NULL, '"label"=>"Box", "weight_grams"=>"250"'),
	(198853640652365162, 14, '763', 'ord', 198853640952223395, 198853640952223395, 1, 'create', '2027-01-02 11:06:45.059+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Binned", "notes"=>NULL, "total"=>"0.00", "number"=>"3", "status"=>"draft", "freight"=>"3.00", "item_count"=>"0", "ordered_on"=>"2026-03-04", "customer_id"=>"198853640692355917", "ship_country"=>NULL, "invoice_number"=>NULL'),
	(198853640652365162, 15, '763', 'itm', 198853640952223396, 198853640952223395, 1, 'create', '2027-01-02 11:06:45.06+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Chai", "total"=>"4.60", "discount"=>"0.00", "quantity"=>"2", "product_id"=>"198853640746869615", "unit_price"=>"2.30", "product_sku"=>"T1"'),
	(198853640652365162, 16, '763', 'itm', 198853640952223398, 198853640952223395, 1, 'create', '2027-01-02 11:06:45.06+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Miso", "total"=>"22.50", "discount"=>"0.25", "quantity"=>"3", "product_id"=>NULL, "unit_price"=>"10.00", "product_sku"=>NULL'),
	(198853640652365162, 17, '763', 'itm', 198853640952223399, 198853640952223395, 1, 'create', '2027-01-02 11:06:45.06+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Struck out", "total"=>"99.00", "discount"=>"0.00", "quantity"=>"1", "product_id"=>NULL, "unit_price"=>"99.00", "product_sku"=>NULL'),
	(198853640652365162, 18, '763', 'pkg', 198853640952223397, 198853640952223395, 1, 'create', '2027-01-02 11:06:45.061+00', 'key_24AHJBCC351CC', NULL, '"label"=>"Box", "weight_grams"=>"250"'),
	(198853640652365162, 19, '765', 'ord', 198853641026155566, 198853641026155566, 1, 'create', '2027-01-02 11:06:45.102+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Empty", "notes"=>NULL, "total"=>"0.00", "number"=>"4", "status"=>"draft", "freight"=>"0.00", "item_count"=>"0", "ordered_on"=>NULL, "customer_id"=>NULL, "ship_country"=>NULL, "invoice_number"=>NULL'),
	(198853640652365162, 20, '767', 'ord', 198853640871402784, 198853640871402784, 2, 'update', '2027-01-02 11:06:45.139+00', 'key_24AHJBCC351CC', '"notes"=>NULL, "version"=>"1", "updated_at"=>"2027-01-02 11:06:45.016+00"', '"notes"=>"Fragile", "version"=>"2", "updated_at"=>"2027-01-02 11:06:45.139+00"'),
	(198853640652365162, 21, '768', 'itm', 198853640871402785, 198853640871402784, 2, 'update', '2027-01-02 11:06:45.153+00', 'key_24AHJBCC351CC', '"total"=>"4.60", "version"=>"1", "quantity"=>"2", "updated_at"=>"2027-01-02 11:06:45.019+00"', '"total"=>"9.20", "version"=>"2", "quantity"=>"4", "updated_at"=>"2027-01-02 11:06:45.153+00"'),
	(198853640652365162, 22, '769', 'itm', 198853640871402788, 198853640871402784, 2, 'delete', '2027-01-02 11:06:45.167+00', 'key_24AHJBCC351CC', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:45.019+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:45.167+00", "deleted_by"=>"key_24AHJBCC351CC", "updated_at"=>"2027-01-02 11:06:45.167+00", "deleted_with"=>"198853640871402788"'),
	(198853640652365162, 23, '770', 'itm', 198853640952223399, 198853640952223395, 2, 'delete', '2027-01-02 11:06:45.181+00', 'key_24AHJBCC351CC', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:45.06+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:45.181+00", "deleted_by"=>"key_24AHJBCC351CC", "updated_at"=>"2027-01-02 11:06:45.181+00", "deleted_with"=>"198853640952223399"'),
	(198853640652365162, 24, '771', 'ord', 198853640952223395, 198853640952223395, 2, 'delete', '2027-01-02 11:06:45.193+00', 'key_24AHJBCC351CC', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:45.059+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:45.193+00", "deleted_by"=>"key_24AHJBCC351CC", "updated_at"=>"2027-01-02 11:06:45.193+00", "deleted_with"=>"198853640952223395"'),
	(198853640652365162, 25, '771', 'pkg', 198853640952223397, 198853640952223395, 2, 'delete', '2027-01-02 11:06:45.193+00', 'key_24AHJBCC351CC', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:45.061+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:45.193+00", "deleted_by"=>"key_24AHJBCC351CC", "updated_at"=>"2027-01-02 11:06:45.193+00", "deleted_with"=>"198853640952223395"'),
	(198853640652365162, 26, '771', 'itm', 198853640952223396, 198853640952223395, 2, 'delete', '2027-01-02 11:06:45.193+00', 'key_24AHJBCC351CC', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:45.06+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:45.193+00", "deleted_by"=>"key_24AHJBCC351CC", "updated_at"=>"2027-01-02 11:06:45.193+00", "deleted_with"=>"198853640952223395"'),
	(198853640652365162, 27, '771', 'itm', 198853640952223398, 198853640952223395, 2, 'delete', '2027-01-02 11:06:45.193+00', 'key_24AHJBCC351CC', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2027-01-02 11:06:45.06+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2027-01-02 11:06:45.193+00", "deleted_by"=>"key_24AHJBCC351CC", "updated_at"=>"2027-01-02 11:06:45.193+00", "deleted_with"=>"198853640952223395"'),
	(198853640652365162, 28, '772', 'itm', 198853641277306137, 198853640919213130, 1, 'create', '2027-01-02 11:06:45.212+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Honey", "total"=>"5.00", "discount"=>"0.00", "quantity"=>"1", "product_id"=>NULL, "unit_price"=>"5.00", "product_sku"=>NULL'),
	(198853640652365162, 29, '772', 'ord', 198853640919213130, 198853640919213130, 2, 'update', '2027-01-02 11:06:45.213+00', 'key_24AHJBCC351CC', '"status"=>"draft", "version"=>"1", "updated_at"=>"2027-01-02 11:06:45.038+00"', '"status"=>"placed", "version"=>"2", "updated_at"=>"2027-01-02 11:06:45.213+00"'),
	(198853640652365162, 30, '772', 'ord', 198853640919213130, 198853640919213130, 3, 'update', '2027-01-02 11:06:45.214+00', 'key_24AHJBCC351CC', '"status"=>"placed", "version"=>"2", "updated_at"=>"2027-01-02 11:06:45.213+00", "invoice_number"=>NULL', '"status"=>"shipped", "version"=>"3", "updated_at"=>"2027-01-02 11:06:45.214+00", "invoice_number"=>"1"'),
	(198853640652365162, 31, '773', 'ord', 198853641026155566, 198853641026155566, 2, 'update', '2027-01-02 11:06:45.246+00', 'key_24AHJBCC351CC', '"notes"=>NULL, "version"=>"1", "updated_at"=>"2027-01-02 11:06:45.102+00"', '"notes"=>"None", "version"=>"2", "updated_at"=>"2027-01-02 11:06:45.246+00"'),
	(198853640652365162, 32, '776', 'clb', 198853641397513817, 198853641397513817, 1, 'create', '2027-01-02 11:06:45.266+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Kiin", "capacity"=>NULL, "player_count"=>"0"'),
	(198853640652365162, 33, '776', 'ply', 198853641397513818, 198853641397513817, 1, 'create', '2027-01-02 11:06:45.267+00', 'key_24AHJBCC351CC', NULL, '"name"=>"Shusaku", "rank"=>"7d", "rating"=>"0", "profile"=>"{\"won\": [19, null]}"');


--
-- Data for Name: idempotency; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.idempotency VALUES
	(198853640652365162, 'key_24AHJBCC351CC', 'a create', 'df8df30c5fcedf8dad44231160ad4b40515edeffb7563be76292fac69451c9f4', '2027-01-02 11:06:44.929837+00', '{"0": [{"id": "198853640692355917", "code": "A", "name": "Café Köln", "email": null, "country": "Germany", "version": "1", "created_at": "2027-01-02 11:06:44.936+00", "created_by": "key_24AHJBCC351CC", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:44.936+00", "updated_by": "key_24AHJBCC351CC", "search_name": "cafe koln"}]}', NULL),
	(198853640652365162, 'key_24AHJBCC351CC', 'a create of a tree', '4f1f60fbaa34e7b9e881f313da39d621fe3acd513249a07db3a2ed3e1c94230a', '2027-01-02 11:06:45.014016+00', '{"0": [{"id": "198853640871402784", "name": "Open", "notes": null, "total": "0.00", "number": "1", "status": "draft", "freight": "1.00", "version": "1", "created_at": "2027-01-02 11:06:45.016+00", "created_by": "key_24AHJBCC351CC", "deleted_at": null, "deleted_by": null, "item_count": "0", "ordered_on": "2026-03-04", "updated_at": "2027-01-02 11:06:45.016+00", "updated_by": "key_24AHJBCC351CC", "customer_id": "198853640692355917", "ship_country": null, "invoice_number": null}], "1": [{"id": "198853640871402785", "name": "Chai", "total": "4.60", "version": "1", "discount": "0.00", "quantity": "2", "parent_id": "198853640871402784", "created_at": "2027-01-02 11:06:45.019+00", "created_by": "key_24AHJBCC351CC", "deleted_at": null, "deleted_by": null, "product_id": "198853640746869615", "unit_price": "2.30", "updated_at": "2027-01-02 11:06:45.019+00", "updated_by": "key_24AHJBCC351CC", "product_sku": "T1"}, {"id": "198853640871402787", "name": "Miso", "total": "22.50", "version": "1", "discount": "0.25", "quantity": "3", "parent_id": "198853640871402784", "created_at": "2027-01-02 11:06:45.019+00", "created_by": "key_24AHJBCC351CC", "deleted_at": null, "deleted_by": null, "product_id": null, "unit_price": "10.00", "updated_at": "2027-01-02 11:06:45.019+00", "updated_by": "key_24AHJBCC351CC", "product_sku": null}, {"id": "198853640871402788", "name": "Struck out", "total": "99.00", "version": "1", "discount": "0.00", "quantity": "1", "parent_id": "198853640871402784", "created_at": "2027-01-02 11:06:45.019+00", "created_by": "key_24AHJBCC351CC", "deleted_at": null, "deleted_by": null, "product_id": null, "unit_price": "99.00", "updated_at": "2027-01-02 11:06:45.019+00", "updated_by": "key_24AHJBCC351CC", "product_sku": null}], "2": [{"id": "198853640871402786", "label": "Box", "version": "1", "parent_id": "198853640871402785", "created_at": "2027-01-02 11:06:45.022+00", "created_by": "key_24AHJBCC351CC", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:45.022+00", "updated_by": "key_24AHJBCC351CC", "weight_grams": "250"}], "read 0": [{"id": "198853640871402784", "total": "126.10", "item_count": "3"}]}', NULL),
	(198853640652365162, 'key_24AHJBCC351CC', 'an import', 'c1d2fe63b21bf3c48691bd63dc24f0cdc4eed1c244207a48725baeecd8824379', '2027-01-02 11:06:45.095037+00', '{}', '{"created":1,"updated":0}'),
	(198853640652365162, 'key_24AHJBCC351CC', 'a link', '5dbd6e10d3b72c5e7efe5ca507d3b99c13293003df637bd4e086d26663cd3407', '2027-01-02 11:06:44.989481+00', '{"0": [{"id": "198853640746869615", "sku": "T1", "name": "Chai", "price": "2.30", "stock": "9", "version": "2", "created_at": "2027-01-02 11:06:44.956+00", "created_by": "key_24AHJBCC351CC", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:44.993+00", "updated_by": "key_24AHJBCC351CC"}], "1": [{"count": "0"}], "2": [{"id": "198853640809717642", "tag_id": "198853640778730107", "version": "1", "parent_id": "198853640746869615", "created_at": "2027-01-02 11:06:44.996+00", "created_by": "key_24AHJBCC351CC", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:44.996+00", "updated_by": "key_24AHJBCC351CC"}], "read 0": [{"id": "198853640778730107", "name": "Tea", "version": "1", "~holder": "198853640746869615", "created_at": "2027-01-02 11:06:44.97+00", "created_by": "key_24AHJBCC351CC", "deleted_at": null, "deleted_by": null, "updated_at": "2027-01-02 11:06:44.97+00", "updated_by": "key_24AHJBCC351CC"}]}', NULL),
	(198853640652365162, 'key_24AHJBCC351CC', 'a patch of a child', 'f2d0b46765ba44d62110ac268f4cc7fa037d83215212bad5f19ba07f807c3fea', '2027-01-02 11:06:45.150703+00', '{"0": [{"id": "198853640871402785", "name": "Chai", "total": "9.20", "version": "2", "discount": "0.00", "quantity": "4", "parent_id": "198853640871402784", "created_at": "2027-01-02 11:06:45.019+00", "created_by": "key_24AHJBCC351CC", "deleted_at": null, "deleted_by": null, "product_id": "198853640746869615", "unit_price": "2.30", "updated_at": "2027-01-02 11:06:45.153+00", "updated_by": "key_24AHJBCC351CC", "product_sku": "T1"}]}', NULL),
	(198853640652365162, 'key_24AHJBCC351CC', 'a delete of a child', 'a3ede4b4d0aeb3e6420fdb5613fcaafae2200db8a142fe0dd6af30877fc7c3b0', '2027-01-02 11:06:45.16444+00', '{"0": [{"count": "1"}]}', NULL),
	(198853640652365162, 'key_24AHJBCC351CC', 'a patch', '4f098fa555f9981107ff5c7d0d10508f215efe461c39c71e3e55e3b5da07a71b', '2027-01-02 11:06:45.137006+00', '{"0": [{"id": "198853640871402784", "name": "Open", "notes": "Fragile", "total": "126.10", "number": "1", "status": "draft", "freight": "1.00", "version": "2", "created_at": "2027-01-02 11:06:45.016+00", "created_by": "key_24AHJBCC351CC", "deleted_at": null, "deleted_by": null, "item_count": "3", "ordered_on": "2026-03-04", "updated_at": "2027-01-02 11:06:45.139+00", "updated_by": "key_24AHJBCC351CC", "customer_id": "198853640692355917", "ship_country": null, "invoice_number": null}]}', NULL),
	(198853640652365162, 'key_24AHJBCC351CC', 'a delete that cascades', 'bd80fe3713b6b29ea54da294804ba8eb324c5701209678d0f022d7be48a879e3', '2027-01-02 11:06:45.191168+00', '{"0": [{"count": "1"}]}', NULL),
	(198853640652365162, 'key_24AHJBCC351CC', 'a batch', '91a70c24921dec17ad1cfabca9d2b13e1d8d0b6f938848440239cd1096339401', '2027-01-02 11:06:45.208624+00', '{"0": [{"id": "198853641277306137", "name": "Honey", "total": "5.00", "version": "1", "discount": "0.00", "quantity": "1", "parent_id": "198853640919213130", "created_at": "2027-01-02 11:06:45.212+00", "created_by": "key_24AHJBCC351CC", "deleted_at": null, "deleted_by": null, "product_id": null, "unit_price": "5.00", "updated_at": "2027-01-02 11:06:45.212+00", "updated_by": "key_24AHJBCC351CC", "product_sku": null}], "1": [{"id": "198853640919213130", "name": "Shipped", "notes": null, "total": "9.60", "number": "2", "status": "placed", "freight": "2.00", "version": "2", "created_at": "2027-01-02 11:06:45.038+00", "created_by": "key_24AHJBCC351CC", "deleted_at": null, "deleted_by": null, "item_count": "2", "ordered_on": "2026-03-04", "updated_at": "2027-01-02 11:06:45.213+00", "updated_by": "key_24AHJBCC351CC", "customer_id": "198853640692355917", "ship_country": null, "invoice_number": null}], "2": [{"id": "198853640919213130", "name": "Shipped", "notes": null, "total": "9.60", "number": "2", "status": "shipped", "freight": "2.00", "version": "3", "created_at": "2027-01-02 11:06:45.038+00", "created_by": "key_24AHJBCC351CC", "deleted_at": null, "deleted_by": null, "item_count": "2", "ordered_on": "2026-03-04", "updated_at": "2027-01-02 11:06:45.214+00", "updated_by": "key_24AHJBCC351CC", "customer_id": "198853640692355917", "ship_country": null, "invoice_number": "1"}]}', NULL),
	(198853640652365162, 'key_24AHJBCC351CC', 'an upsert of an array', '5af0613b1ca0d6fd99c438cd2b7fb57bc3bbc87def4409d900cd2cc3d831b983', '2027-01-02 11:06:45.235546+00', '{}', '[{"status":200,"body":{"data":[{"id":"ord_5G8RCB9K7DD31","number":4,"name":"Empty","customerId":null,"status":"draft","orderedOn":null,"shipCountry":null,"freight":"0.00","notes":"None","total":"0.00","itemCount":0,"invoiceNumber":null,"version":2,"createdAt":"2027-01-02T11:06:45.102Z","createdBy":"key_24AHJBCC351CC","updatedAt":"2027-01-02T11:06:45.246Z","updatedBy":"key_24AHJBCC351CC","actions":["place","cancel"]}]}}]');


--
-- Data for Name: listeners; Type: TABLE DATA; Schema: kindred; Owner: -
--



--
-- Data for Name: migrations; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.migrations VALUES
	('0001_tenants', '2027-01-02 11:06:43.238657+00'),
	('0002_search', '2027-01-02 11:06:43.238657+00'),
	('0003_history', '2027-01-02 11:06:43.238657+00'),
	('0004_idempotency', '2027-01-02 11:06:43.238657+00'),
	('0005_rules', '2027-01-02 11:06:43.238657+00'),
	('0006_roles', '2027-01-02 11:06:43.238657+00'),
	('0007_time_zones', '2027-01-02 11:06:43.238657+00'),
	('0008_listeners', '2027-01-02 11:06:43.238657+00');


--
-- Data for Name: tenants; Type: TABLE DATA; Schema: kindred; Owner: -
--

INSERT INTO kindred.tenants VALUES
	(198853640652365162, 'acme', NULL, false, '2027-01-02 11:06:44.909+00', NULL);


--
-- Data for Name: clubs; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.clubs VALUES
	(198853640652365162, 198853641397513817, 'Kiin', 1, '2027-01-02 11:06:45.266+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.266+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true, NULL, 1);


--
-- Data for Name: customers; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.customers VALUES
	(198853640652365162, 198853640692355917, 'A', 'Café Köln', 'Germany', NULL, 'cafe koln', 1, '2027-01-02 11:06:44.936+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:44.936+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true);


--
-- Data for Name: items; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.items VALUES
	(198853640652365162, 198853640871402787, 198853640871402784, NULL, 'Miso', 3, 10.00, 0.25, DEFAULT, 1, '2027-01-02 11:06:45.019+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.019+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true, NULL),
	(198853640652365162, 198853640919213131, 198853640919213130, 198853640746869615, 'Chai', 2, 2.30, 0.00, DEFAULT, 1, '2027-01-02 11:06:45.039+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.039+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true, 'T1'),
	(198853640652365162, 198853640871402785, 198853640871402784, 198853640746869615, 'Chai', 4, 2.30, 0.00, DEFAULT, 2, '2027-01-02 11:06:45.019+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.153+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true, 'T1'),
	(198853640652365162, 198853640871402788, 198853640871402784, NULL, 'Struck out', 1, 99.00, 0.00, DEFAULT, 2, '2027-01-02 11:06:45.019+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.167+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.167+00', 'key_24AHJBCC351CC', 198853640871402788, NULL, NULL),
	(198853640652365162, 198853640952223399, 198853640952223395, NULL, 'Struck out', 1, 99.00, 0.00, DEFAULT, 2, '2027-01-02 11:06:45.06+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.181+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.181+00', 'key_24AHJBCC351CC', 198853640952223399, NULL, NULL),
	(198853640652365162, 198853640952223396, 198853640952223395, 198853640746869615, 'Chai', 2, 2.30, 0.00, DEFAULT, 2, '2027-01-02 11:06:45.06+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.193+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.193+00', 'key_24AHJBCC351CC', 198853640952223395, NULL, 'T1'),
	(198853640652365162, 198853640952223398, 198853640952223395, NULL, 'Miso', 3, 10.00, 0.25, DEFAULT, 2, '2027-01-02 11:06:45.06+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.193+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.193+00', 'key_24AHJBCC351CC', 198853640952223395, NULL, NULL),
	(198853640652365162, 198853641277306137, 198853640919213130, NULL, 'Honey', 1, 5.00, 0.00, DEFAULT, 1, '2027-01-02 11:06:45.212+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.212+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true, NULL);


--
-- Data for Name: orders; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.orders VALUES
	(198853640652365162, 198853640871402784, 1, 'Open', 198853640692355917, 'draft', '2026-03-04', NULL, 1.00, 'Fragile', 2, '2027-01-02 11:06:45.016+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.139+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true, DEFAULT, 31.70, 2, NULL),
	(198853640652365162, 198853640952223395, 3, 'Binned', 198853640692355917, 'draft', '2026-03-04', NULL, 3.00, NULL, 2, '2027-01-02 11:06:45.059+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.193+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.193+00', 'key_24AHJBCC351CC', 198853640952223395, NULL, DEFAULT, 27.10, 2, NULL),
	(198853640652365162, 198853640919213130, 2, 'Shipped', 198853640692355917, 'shipped', '2026-03-04', NULL, 2.00, NULL, 3, '2027-01-02 11:06:45.038+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.214+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true, DEFAULT, 9.60, 2, 1),
	(198853640652365162, 198853641026155566, 4, 'Empty', NULL, 'draft', NULL, NULL, 0.00, 'None', 2, '2027-01-02 11:06:45.102+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.246+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true, DEFAULT, 0.00, 0, NULL);


--
-- Data for Name: packages; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.packages VALUES
	(198853640652365162, 198853640871402786, 198853640871402785, 198853640871402784, 'Box', 250, 1, '2027-01-02 11:06:45.022+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.022+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true),
	(198853640652365162, 198853640919213132, 198853640919213131, 198853640919213130, 'Box', 250, 1, '2027-01-02 11:06:45.04+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.04+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true),
	(198853640652365162, 198853640952223397, 198853640952223396, 198853640952223395, 'Box', 250, 2, '2027-01-02 11:06:45.061+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.193+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.193+00', 'key_24AHJBCC351CC', 198853640952223395, NULL);


--
-- Data for Name: players; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.players VALUES
	(198853640652365162, 198853641397513818, 198853641397513817, 'Shusaku', '7d', 0, '{"won": [19, null]}', 1, '2027-01-02 11:06:45.267+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:45.267+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true);


--
-- Data for Name: product_tags; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.product_tags VALUES
	(198853640652365162, 198853640809717642, 198853640746869615, 198853640778730107, 1, '2027-01-02 11:06:44.996+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:44.996+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true);


--
-- Data for Name: products; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.products VALUES
	(198853640652365162, 198853640746869615, 'T1', 'Chai', 2.30, 9, 2, '2027-01-02 11:06:44.956+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:44.993+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true);


--
-- Data for Name: tags; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.tags VALUES
	(198853640652365162, 198853640778730107, 'Tea', 1, '2027-01-02 11:06:44.97+00', 'key_24AHJBCC351CC', '2027-01-02 11:06:44.97+00', 'key_24AHJBCC351CC', NULL, NULL, NULL, true, DEFAULT);


--
-- Name: __drizzle_migrations_id_seq; Type: SEQUENCE SET; Schema: drizzle; Owner: -
--

SELECT pg_catalog.setval('drizzle.__drizzle_migrations_id_seq', 4, true);


--
-- Name: history_seq_seq; Type: SEQUENCE SET; Schema: kindred; Owner: -
--

SELECT pg_catalog.setval('kindred.history_seq_seq', 33, true);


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
-- Name: clubs clb_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.clubs
    ADD CONSTRAINT clb_key PRIMARY KEY (tenant_id, id);


--
-- Name: clubs clb_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.clubs
    ADD CONSTRAINT clb_live UNIQUE (tenant_id, live, id);


--
-- Name: customers cus_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.customers
    ADD CONSTRAINT cus_key PRIMARY KEY (tenant_id, id);


--
-- Name: customers cus_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.customers
    ADD CONSTRAINT cus_live UNIQUE (tenant_id, live, id);


--
-- Name: items itm_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.items
    ADD CONSTRAINT itm_key PRIMARY KEY (tenant_id, id);


--
-- Name: items itm_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.items
    ADD CONSTRAINT itm_live UNIQUE (tenant_id, live, id);


--
-- Name: orders ord_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.orders
    ADD CONSTRAINT ord_key PRIMARY KEY (tenant_id, id);


--
-- Name: orders ord_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.orders
    ADD CONSTRAINT ord_live UNIQUE (tenant_id, live, id);


--
-- Name: packages pkg_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.packages
    ADD CONSTRAINT pkg_key PRIMARY KEY (tenant_id, id);


--
-- Name: packages pkg_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.packages
    ADD CONSTRAINT pkg_live UNIQUE (tenant_id, live, id);


--
-- Name: players ply_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.players
    ADD CONSTRAINT ply_key PRIMARY KEY (tenant_id, id);


--
-- Name: players ply_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.players
    ADD CONSTRAINT ply_live UNIQUE (tenant_id, live, id);


--
-- Name: products prd_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.products
    ADD CONSTRAINT prd_key PRIMARY KEY (tenant_id, id);


--
-- Name: products prd_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.products
    ADD CONSTRAINT prd_live UNIQUE (tenant_id, live, id);


--
-- Name: product_tags ptg_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.product_tags
    ADD CONSTRAINT ptg_key PRIMARY KEY (tenant_id, id);


--
-- Name: product_tags ptg_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.product_tags
    ADD CONSTRAINT ptg_live UNIQUE (tenant_id, live, id);


--
-- Name: tags tag_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tags
    ADD CONSTRAINT tag_key PRIMARY KEY (tenant_id, id);


--
-- Name: tags tag_live; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tags
    ADD CONSTRAINT tag_live UNIQUE (tenant_id, live, id);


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
-- Name: cus_search; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX cus_search ON public.customers USING gin (tenant_id, kindred.searchable(name) public.gin_trgm_ops, kindred.searchable(search_name) public.gin_trgm_ops);


--
-- Name: cus_sort_code; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX cus_sort_code ON public.customers USING btree (tenant_id, code COLLATE "und-x-icu", id) WHERE live;


--
-- Name: cus_unique_code; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX cus_unique_code ON public.customers USING btree (tenant_id, code) WHERE live;


--
-- Name: itm_children; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX itm_children ON public.items USING btree (tenant_id, parent_id, live, id);


--
-- Name: itm_ref_product_id; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX itm_ref_product_id ON public.items USING btree (tenant_id, product_id, live, id);


--
-- Name: ord_index_customer_id_ordered_on; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX ord_index_customer_id_ordered_on ON public.orders USING btree (tenant_id, customer_id, ordered_on, id) WHERE live;


--
-- Name: ord_index_freight; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX ord_index_freight ON public.orders USING btree (tenant_id, "freight~", freight, id) WHERE live;


--
-- Name: ord_index_ordered_on; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX ord_index_ordered_on ON public.orders USING btree (tenant_id, ordered_on, id) WHERE live;


--
-- Name: ord_index_ship_country; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX ord_index_ship_country ON public.orders USING btree (tenant_id, ship_country, id) WHERE live;


--
-- Name: ord_ref_customer_id; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX ord_ref_customer_id ON public.orders USING btree (tenant_id, customer_id, live, id);


--
-- Name: ord_search; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX ord_search ON public.orders USING gin (tenant_id, kindred.searchable(name) public.gin_trgm_ops, kindred.searchable(notes) public.gin_trgm_ops);


--
-- Name: ord_sort_ship_country; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX ord_sort_ship_country ON public.orders USING btree (tenant_id, ship_country COLLATE "und-x-icu", id) WHERE live;


--
-- Name: ord_unique_invoice_number; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX ord_unique_invoice_number ON public.orders USING btree (tenant_id, invoice_number) WHERE live;


--
-- Name: ord_unique_number; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX ord_unique_number ON public.orders USING btree (tenant_id, number) WHERE live;


--
-- Name: pkg_children; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX pkg_children ON public.packages USING btree (tenant_id, parent_id, live, id);


--
-- Name: pkg_group; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX pkg_group ON public.packages USING btree (tenant_id, root_id, live, id);


--
-- Name: ply_children; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX ply_children ON public.players USING btree (tenant_id, parent_id, live, id);


--
-- Name: prd_search; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX prd_search ON public.products USING gin (tenant_id, kindred.searchable(name) public.gin_trgm_ops, kindred.searchable(sku) public.gin_trgm_ops);


--
-- Name: prd_sort_sku; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX prd_sort_sku ON public.products USING btree (tenant_id, sku COLLATE "und-x-icu", id) WHERE live;


--
-- Name: prd_unique_sku; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX prd_unique_sku ON public.products USING btree (tenant_id, sku) WHERE live;


--
-- Name: ptg_children; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX ptg_children ON public.product_tags USING btree (tenant_id, parent_id, live, id);


--
-- Name: ptg_ref_tag_id; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX ptg_ref_tag_id ON public.product_tags USING btree (tenant_id, tag_id, live, id);


--
-- Name: ptg_unique_parent_id_tag_id; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX ptg_unique_parent_id_tag_id ON public.product_tags USING btree (tenant_id, parent_id, tag_id) WHERE live;


--
-- Name: tag_sort_name; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX tag_sort_name ON public.tags USING btree (tenant_id, name COLLATE "und-x-icu", id) WHERE live;


--
-- Name: tag_unique_name; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX tag_unique_name ON public.tags USING btree (tenant_id, "name~") WHERE live;


--
-- Name: clubs kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.clubs REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('clb');


--
-- Name: customers kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.customers REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('cus');


--
-- Name: items kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.items REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('itm');


--
-- Name: orders kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.orders REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('ord');


--
-- Name: packages kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.packages REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('pkg');


--
-- Name: players kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.players REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('ply');


--
-- Name: product_tags kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.product_tags REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('ptg');


--
-- Name: products kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.products REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('prd');


--
-- Name: tags kindred_deletes; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_deletes AFTER DELETE ON public.tags REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_deletes('tag');


--
-- Name: clubs kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.clubs REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('clb', '{}');


--
-- Name: customers kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.customers REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('cus', '{}');


--
-- Name: items kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.items REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('itm', '{}');


--
-- Name: orders kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.orders REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('ord', '{freight~}');


--
-- Name: packages kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.packages REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('pkg', '{}');


--
-- Name: players kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.players REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('ply', '{}');


--
-- Name: product_tags kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.product_tags REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('ptg', '{}');


--
-- Name: products kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.products REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('prd', '{}');


--
-- Name: tags kindred_inserts; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_inserts AFTER INSERT ON public.tags REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_inserts('tag', '{name~}');


--
-- Name: clubs kindred_rule_clb_check; Type: TRIGGER; Schema: public; Owner: -
--

CREATE CONSTRAINT TRIGGER kindred_rule_clb_check AFTER INSERT OR UPDATE ON public.clubs DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION kindred.rule_clb_check();


--
-- Name: TRIGGER kindred_rule_clb_check ON clubs; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_clb_check ON public.clubs IS 'create constraint trigger kindred_rule_clb_check after insert or update on "clubs" deferrable initially deferred for each row execute function kindred.rule_clb_check()';


--
-- Name: clubs kindred_rule_clb_due_update; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_clb_due_update AFTER UPDATE ON public.clubs REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT WHEN (((current_setting('kindred.due'::text, true) = 'on'::text) AND (NOT kindred.is_quiet()))) EXECUTE FUNCTION kindred.rule_clb_due_update();


--
-- Name: TRIGGER kindred_rule_clb_due_update ON clubs; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_clb_due_update ON public.clubs IS 'create trigger kindred_rule_clb_due_update after update on "clubs" referencing old table as "~old" new table as "~new" for each statement when (current_setting(''kindred.due'', true) = ''on'' and not kindred.is_quiet()) execute function kindred.rule_clb_due_update()';


--
-- Name: clubs kindred_rule_clb_guard; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_clb_guard BEFORE INSERT OR UPDATE ON public.clubs FOR EACH ROW WHEN ((NOT kindred.is_quiet())) EXECUTE FUNCTION kindred.rule_clb_guard();


--
-- Name: TRIGGER kindred_rule_clb_guard ON clubs; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_clb_guard ON public.clubs IS 'create trigger kindred_rule_clb_guard before insert or update on "clubs" for each row when (not kindred.is_quiet()) execute function kindred.rule_clb_guard()';


--
-- Name: items kindred_rule_itm_delete; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_itm_delete AFTER DELETE ON public.items REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.rule_itm_delete();


--
-- Name: TRIGGER kindred_rule_itm_delete ON items; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_itm_delete ON public.items IS 'create trigger kindred_rule_itm_delete after delete on "items" referencing old table as "~old" for each statement execute function kindred.rule_itm_delete()';


--
-- Name: items kindred_rule_itm_guard; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_itm_guard BEFORE INSERT OR UPDATE ON public.items FOR EACH ROW WHEN ((NOT kindred.is_quiet())) EXECUTE FUNCTION kindred.rule_itm_guard();


--
-- Name: TRIGGER kindred_rule_itm_guard ON items; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_itm_guard ON public.items IS 'create trigger kindred_rule_itm_guard before insert or update on "items" for each row when (not kindred.is_quiet()) execute function kindred.rule_itm_guard()';


--
-- Name: items kindred_rule_itm_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_itm_insert AFTER INSERT ON public.items REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.rule_itm_insert();


--
-- Name: TRIGGER kindred_rule_itm_insert ON items; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_itm_insert ON public.items IS 'create trigger kindred_rule_itm_insert after insert on "items" referencing new table as "~new" for each statement execute function kindred.rule_itm_insert()';


--
-- Name: items kindred_rule_itm_update; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_itm_update AFTER UPDATE ON public.items REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.rule_itm_update();


--
-- Name: TRIGGER kindred_rule_itm_update ON items; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_itm_update ON public.items IS 'create trigger kindred_rule_itm_update after update on "items" referencing old table as "~old" new table as "~new" for each statement execute function kindred.rule_itm_update()';


--
-- Name: orders kindred_rule_ord_due_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_ord_due_insert AFTER INSERT ON public.orders REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT WHEN (((current_setting('kindred.due'::text, true) = 'on'::text) AND (NOT kindred.is_quiet()))) EXECUTE FUNCTION kindred.rule_ord_due_insert();


--
-- Name: TRIGGER kindred_rule_ord_due_insert ON orders; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_ord_due_insert ON public.orders IS 'create trigger kindred_rule_ord_due_insert after insert on "orders" referencing new table as "~new" for each statement when (current_setting(''kindred.due'', true) = ''on'' and not kindred.is_quiet()) execute function kindred.rule_ord_due_insert()';


--
-- Name: orders kindred_rule_ord_due_update; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_ord_due_update AFTER UPDATE ON public.orders REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT WHEN (((current_setting('kindred.due'::text, true) = 'on'::text) AND (NOT kindred.is_quiet()))) EXECUTE FUNCTION kindred.rule_ord_due_update();


--
-- Name: TRIGGER kindred_rule_ord_due_update ON orders; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_ord_due_update ON public.orders IS 'create trigger kindred_rule_ord_due_update after update on "orders" referencing old table as "~old" new table as "~new" for each statement when (current_setting(''kindred.due'', true) = ''on'' and not kindred.is_quiet()) execute function kindred.rule_ord_due_update()';


--
-- Name: orders kindred_rule_ord_guard; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_ord_guard BEFORE INSERT OR UPDATE ON public.orders FOR EACH ROW WHEN ((NOT kindred.is_quiet())) EXECUTE FUNCTION kindred.rule_ord_guard();


--
-- Name: TRIGGER kindred_rule_ord_guard ON orders; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_ord_guard ON public.orders IS 'create trigger kindred_rule_ord_guard before insert or update on "orders" for each row when (not kindred.is_quiet()) execute function kindred.rule_ord_guard()';


--
-- Name: orders kindred_rule_ord_number_update; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_ord_number_update BEFORE UPDATE ON public.orders FOR EACH ROW WHEN (((current_setting('kindred.due'::text, true) = 'on'::text) AND (NOT kindred.is_quiet()))) EXECUTE FUNCTION kindred.rule_ord_number_update();


--
-- Name: TRIGGER kindred_rule_ord_number_update ON orders; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_ord_number_update ON public.orders IS 'create trigger kindred_rule_ord_number_update before update on "orders" for each row when (current_setting(''kindred.due'', true) = ''on'' and not kindred.is_quiet()) execute function kindred.rule_ord_number_update()';


--
-- Name: players kindred_rule_ply_delete; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_ply_delete AFTER DELETE ON public.players REFERENCING OLD TABLE AS "~old" FOR EACH STATEMENT EXECUTE FUNCTION kindred.rule_ply_delete();


--
-- Name: TRIGGER kindred_rule_ply_delete ON players; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_ply_delete ON public.players IS 'create trigger kindred_rule_ply_delete after delete on "players" referencing old table as "~old" for each statement execute function kindred.rule_ply_delete()';


--
-- Name: players kindred_rule_ply_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_ply_insert AFTER INSERT ON public.players REFERENCING NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.rule_ply_insert();


--
-- Name: TRIGGER kindred_rule_ply_insert ON players; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_ply_insert ON public.players IS 'create trigger kindred_rule_ply_insert after insert on "players" referencing new table as "~new" for each statement execute function kindred.rule_ply_insert()';


--
-- Name: players kindred_rule_ply_update; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_rule_ply_update AFTER UPDATE ON public.players REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.rule_ply_update();


--
-- Name: TRIGGER kindred_rule_ply_update ON players; Type: COMMENT; Schema: public; Owner: -
--

COMMENT ON TRIGGER kindred_rule_ply_update ON public.players IS 'create trigger kindred_rule_ply_update after update on "players" referencing old table as "~old" new table as "~new" for each statement execute function kindred.rule_ply_update()';


--
-- Name: clubs kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.clubs FOR EACH ROW WHEN ((NOT kindred.is_quiet())) EXECUTE FUNCTION kindred.stamp();


--
-- Name: customers kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.customers FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: items kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.items FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: orders kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.orders FOR EACH ROW WHEN ((NOT kindred.is_quiet())) EXECUTE FUNCTION kindred.stamp();


--
-- Name: packages kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.packages FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: players kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.players FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: product_tags kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.product_tags FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: products kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.products FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: tags kindred_stamp; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_stamp BEFORE UPDATE ON public.tags FOR EACH ROW EXECUTE FUNCTION kindred.stamp();


--
-- Name: clubs kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.clubs REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT WHEN ((NOT kindred.is_quiet())) EXECUTE FUNCTION kindred.record_updates('clb', '{}');


--
-- Name: customers kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.customers REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('cus', '{}');


--
-- Name: items kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.items REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('itm', '{}');


--
-- Name: orders kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.orders REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT WHEN ((NOT kindred.is_quiet())) EXECUTE FUNCTION kindred.record_updates('ord', '{freight~}');


--
-- Name: packages kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.packages REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('pkg', '{}');


--
-- Name: players kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.players REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('ply', '{}');


--
-- Name: product_tags kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.product_tags REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('ptg', '{}');


--
-- Name: products kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.products REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('prd', '{}');


--
-- Name: tags kindred_updates; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER kindred_updates AFTER UPDATE ON public.tags REFERENCING OLD TABLE AS "~old" NEW TABLE AS "~new" FOR EACH STATEMENT EXECUTE FUNCTION kindred.record_updates('tag', '{name~}');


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
-- Name: items itm_parent; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.items
    ADD CONSTRAINT itm_parent FOREIGN KEY (tenant_id, parent_id) REFERENCES public.orders(tenant_id, id) ON DELETE CASCADE;


--
-- Name: items itm_ref_product_id; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.items
    ADD CONSTRAINT itm_ref_product_id FOREIGN KEY (tenant_id, live, product_id) REFERENCES public.products(tenant_id, live, id) DEFERRABLE;


--
-- Name: orders ord_ref_customer_id; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.orders
    ADD CONSTRAINT ord_ref_customer_id FOREIGN KEY (tenant_id, live, customer_id) REFERENCES public.customers(tenant_id, live, id) DEFERRABLE;


--
-- Name: packages pkg_parent; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.packages
    ADD CONSTRAINT pkg_parent FOREIGN KEY (tenant_id, parent_id) REFERENCES public.items(tenant_id, id) ON DELETE CASCADE;


--
-- Name: players ply_parent; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.players
    ADD CONSTRAINT ply_parent FOREIGN KEY (tenant_id, parent_id) REFERENCES public.clubs(tenant_id, id) ON DELETE CASCADE;


--
-- Name: product_tags ptg_parent; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.product_tags
    ADD CONSTRAINT ptg_parent FOREIGN KEY (tenant_id, parent_id) REFERENCES public.products(tenant_id, id) ON DELETE CASCADE;


--
-- Name: product_tags ptg_ref_tag_id; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.product_tags
    ADD CONSTRAINT ptg_ref_tag_id FOREIGN KEY (tenant_id, live, tag_id) REFERENCES public.tags(tenant_id, live, id) DEFERRABLE;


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
-- Name: clubs; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.clubs ENABLE ROW LEVEL SECURITY;

--
-- Name: customers; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.customers ENABLE ROW LEVEL SECURITY;

--
-- Name: items; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.items ENABLE ROW LEVEL SECURITY;

--
-- Name: clubs kindred_clb; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_clb ON public.clubs USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: customers kindred_cus; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_cus ON public.customers USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: items kindred_itm; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_itm ON public.items USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: orders kindred_ord; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_ord ON public.orders USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: packages kindred_pkg; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_pkg ON public.packages USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: players kindred_ply; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_ply ON public.players USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: products kindred_prd; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_prd ON public.products USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: product_tags kindred_ptg; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_ptg ON public.product_tags USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: tags kindred_tag; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY kindred_tag ON public.tags USING ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif"))) WITH CHECK ((tenant_id = ( SELECT (NULLIF(current_setting('kindred.tenant'::text, true), ''::text))::bigint AS "nullif")));


--
-- Name: orders; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.orders ENABLE ROW LEVEL SECURITY;

--
-- Name: packages; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.packages ENABLE ROW LEVEL SECURITY;

--
-- Name: players; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.players ENABLE ROW LEVEL SECURITY;

--
-- Name: product_tags; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.product_tags ENABLE ROW LEVEL SECURITY;

--
-- Name: products; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.products ENABLE ROW LEVEL SECURITY;

--
-- Name: tags; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.tags ENABLE ROW LEVEL SECURITY;

--
-- PostgreSQL database dump complete
--


