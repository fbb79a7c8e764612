-- Made by f3e116d. Load it as the owner.
begin;

create schema if not exists kindred;
    create table if not exists kindred.migrations (name text primary key, applied_at timestamptz not null default now());

create extension if not exists hstore with schema public;

create table kindred.tenants (
  id              bigint primary key,
  name            text not null,
  organization_id text unique,
  suspended       boolean not null default false,
  created_at      timestamptz(3) not null default now()
);

create table kindred.api_keys (
  tenant_id   bigint not null references kindred.tenants on delete cascade,
  id          bigint not null,
  name        text not null,
  secret_hash text not null unique,
  scopes      text[] not null,
  group_id    text,
  expires_at  timestamptz(3),
  created_at  timestamptz(3) not null default now(),
  revoked_at  timestamptz(3),
  primary key (tenant_id, id)
);

-- A tenant's session may read its own rows, which is how it checks its key. Only the operator's may write.

alter table kindred.tenants enable row level security;
create policy own on kindred.tenants for select
  using (id = nullif(current_setting('kindred.tenant', true), '')::bigint);
create policy operator on kindred.tenants
  using (current_setting('kindred.operator', true) = 'on');

alter table kindred.api_keys enable row level security;
create policy own on kindred.api_keys for select
  using (tenant_id = nullif(current_setting('kindred.tenant', true), '')::bigint);
create policy operator on kindred.api_keys
  using (current_setting('kindred.operator', true) = 'on');

create extension if not exists pg_trgm with schema public;
-- Lets a trigram index start with the tenant.
create extension if not exists btree_gin with schema public;

-- One row for each version of each entity. Values are kept by column name, in Postgres's text form, so that they stay
-- exact and readable whatever later migrations do to the columns.
create table kindred.history (
  tenant_id bigint not null,
  seq       bigint generated always as identity,
  xid       xid8 not null default pg_current_xact_id(),
  prefix    text not null,
  entity_id bigint not null,
  root_id   bigint not null,
  version   integer not null,
  action    text not null check (action in ('create', 'update', 'delete', 'restore', 'purge')),
  at        timestamptz(3) not null,
  by        text not null,
  before    hstore,
  after     hstore,
  primary key (tenant_id, seq)
);

create index history_of_entity on kindred.history (tenant_id, entity_id, version);
create index history_by_transaction on kindred.history (tenant_id, xid);

alter table kindred.history enable row level security;
create policy own on kindred.history
  using (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

create table kindred.idempotency (
  tenant_id   bigint not null,
  actor       text not null,
  key         text not null,
  fingerprint text not null,
  created_at  timestamptz not null default now(),
  -- The answer: the rows that each step gave, by position, or for an interactive transaction its results as JSON text.
  rows        jsonb not null default '{}',
  results     text,
  primary key (tenant_id, actor, key)
);

create index idempotency_by_age on kindred.idempotency (created_at);

alter table kindred.idempotency enable row level security;
create policy own on kindred.idempotency
  using (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

-- The float nearest to a decimal, for the column beside an indexed one. It keeps order, and never fails: a cast alone
-- would, outside the range of floats. Its results are stored, so it must never change.
create or replace function kindred.approximate(value numeric) returns double precision
language sql immutable parallel safe
return case when abs(value) > 1e300 then sign(value) * 1e300 when abs(value) < 1e-300 then 0 else value end;

-- Says whether the entities with these prefixes are as they were at the generation `known`, and what it is now.
-- A generation is a snapshot, and every write advances it by its history entry. So writers do no more work, and share
-- no counter to queue on. It also holds the version of the tenant's row, which an import or a migration renews.
create or replace function kindred.generation(known text, prefixes text[], out unchanged boolean, out generation text)
language plpgsql set enable_seqscan = off as $$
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

-- The entity tables, known by the policy that their declaration gives them.
create or replace view kindred.entity_tables as
select polrelid::regclass as relation, substr(polname, length('kindred_') + 1)::text as prefix
from pg_policy
where polname ~ '^kindred_[a-z][a-z0-9]+$';

-- Statement-level triggers on every entity table, given the entity's prefix. They run as the owner: the Worker's role
-- can read history, and can't write it. Dates are kept in one form, whatever the writer's session has set.
-- A name with a tilde can't be taken for one of the entity's columns.

create or replace function kindred.root_of(entity public.hstore) returns bigint
language sql immutable
return coalesce(entity -> 'root_id', entity -> 'parent_id', entity -> 'id')::bigint;

create or replace function kindred.rename_keys(cells public.hstore, names public.hstore) returns public.hstore
language sql immutable
return (select public.hstore(array_agg(coalesce(names -> key, key)), array_agg(value)) from public.each(cells));

-- The floats beside indexed decimals, which are no part of an entity.
create or replace function kindred.companions_of(relation oid) returns text[]
language plpgsql stable as $$
begin
  return array(select attname from pg_attribute where attrelid = relation and attnum > 0 and attname like '%~');
end $$;

create or replace function kindred.record_inserts() returns trigger
language plpgsql security definer set search_path = pg_catalog, public, pg_temp
set datestyle = iso set timezone = 'UTC' as $$
declare
  "~companions" constant text[] := kindred.companions_of(tg_relid);
begin
  -- A tenant that the operator imports brings its own history.
  if current_setting('kindred.loading', true) = 'on' and current_setting('kindred.operator', true) = 'on' then
    return null;
  end if;

  insert into kindred.history (tenant_id, prefix, entity_id, root_id, version, action, at, by, after)
  select tenant_id, tg_argv[0], id, kindred.root_of(cells), version, 'create', updated_at, updated_by,
         cells - '{tenant_id,id,parent_id,root_id,version,created_at,created_by,updated_at,updated_by,live}'::text[]
               - '{deleted_at,deleted_by,deleted_with}'::text[] - "~companions"
  from (select tenant_id, id, version, updated_at, updated_by, hstore("~new") as cells from "~new" offset 0) inserted;
  return null;
end $$;

create or replace function kindred.record_updates() returns trigger
language plpgsql security definer set search_path = pg_catalog, public, pg_temp
set datestyle = iso set timezone = 'UTC' as $$
declare
  "~companions" constant text[] := kindred.companions_of(tg_relid);
begin
  insert into kindred.history (tenant_id, prefix, entity_id, root_id, version, action, at, by, before, after)
  select tenant_id, tg_argv[0], id, kindred.root_of(after), version, action, updated_at, updated_by,
         before - after, after - before
  from (
    select tenant_id, id, "~new".version, "~new".updated_at, "~new".updated_by,
           hstore("~old") - "~companions" as before, hstore("~new") - "~companions" as after,
           case
             when "~old".live and "~new".live is null then 'delete'
             when "~old".live is null and "~new".live then 'restore'
             else 'update'
           end as action
    -- The plan is kept from the first call, often for one row. A full join can't be planned as a nested loop.
    from "~old" full join "~new" using (tenant_id, id)
    offset 0
  ) updated;
  return null;
end $$;

-- Erases the history of rows that are gone. One entry with no values stays, to tell readers of the feed.
create or replace function kindred.record_deletes() returns trigger
language plpgsql security definer set search_path = pg_catalog, public, pg_temp as $$
declare
  gone record;
begin
  for gone in select tenant_id, array_agg(id) as ids from "~old" group by tenant_id loop
    delete from kindred.history h
    where h.tenant_id = gone.tenant_id and h.entity_id = any(gone.ids) and h.prefix = tg_argv[0];
  end loop;

  insert into kindred.history (tenant_id, prefix, entity_id, root_id, version, action, at, by)
  select tenant_id, tg_argv[0], id, kindred.root_of(hstore("~old")), version + 1, 'purge',
         statement_timestamp(), kindred.actor()
  from "~old";
  return null;
end $$;

create or replace function kindred.idempotency_lifetime() returns interval
language sql immutable
return interval '24 hours';

-- Takes an idempotency key for this transaction. A duplicate waits at the insert until the first has ended, and then
-- either takes the key over, if the first failed, or is turned away.
create or replace function kindred.claim(claimed text, request text) returns void
language plpgsql as $$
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

-- JSON Merge Patch (RFC 7396). Applied in the update itself, so concurrent patches of different keys both hold.
create or replace function kindred.merge_patch(target jsonb, patch jsonb) returns jsonb
language plpgsql immutable as $$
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

-- Each call is one bounded step across all tenants, and says how much it erased. Only the operator's session may ask.

create or replace function kindred.require_operator() returns void
language plpgsql as $$
begin
  if current_setting('kindred.operator', true) is distinct from 'on' then
    raise sqlstate 'KD403' using message = 'Only the operator may do this.';
  end if;
end $$;

-- Erases deletions older than `age`. A deletion goes whole, through the foreign keys' cascade, so a restore never finds
-- part of a tree. Groups that are being written are left for a later step.
create or replace function kindred.purge_deleted(
  relation regclass, root regclass, root_column text, age interval, most integer
) returns integer
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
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
end $$;

create or replace function kindred.purge_idempotency_keys(most integer) returns integer
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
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

-- The keys of the current tenant's rows in which one of the columns matches the pattern.
-- ILIKE is not leakproof, so under row security it can't use an index. This runs as the owner, and narrows to the
-- tenant by itself. The query that calls it is still under row security.
-- With `most`, only the first live rows past the key `after`: for a common word, Postgres can then stop early.
create or replace function kindred.search(
  relation regclass, columns text[], pattern text, most integer default null, after bigint default null
) returns setof bigint
language plpgsql stable security definer rows 100 set search_path = pg_catalog, pg_temp as $$
begin
  return query execute format(
    'select id from %s where tenant_id = $1 and (%s) %s',
    relation,
    (select string_agg(format('%I ilike $2', name), ' or ') from unnest(columns) as name),
    case when most is not null then 'and live and ($4 is null or id > $4) order by id limit $3' end
  ) using kindred.tenant(), pattern, most, after;
end $$;

-- An error of class KD carries a message that is fit to show to the client.

create or replace function kindred.tenant() returns bigint
language sql stable
return nullif(current_setting('kindred.tenant', true), '')::bigint;

-- Outside a tenant's session, as in a data migration, the actor is the database role.
create or replace function kindred.actor() returns text
language sql stable
return coalesce(nullif(current_setting('kindred.actor', true), ''), session_user);

create or replace function kindred.require_row_security() returns void
language plpgsql as $$
begin
  if not row_security_active('kindred.tenants'::regclass) then
    raise sqlstate 'KD503' using message =
      'DATABASE_URL names a role that bypasses row security, such as the database''s owner. '
      'Use the role that `kindred migrate` created for the Worker.';
  end if;
end $$;

-- Opens every transaction of a tenant. The settings end with the transaction.
create or replace function kindred.enter(
  tenant bigint, actor text, api_key bigint, organization text, timeout_ms integer
) returns void
language plpgsql as $$
declare
  -- Erasing a tenant takes this lock exclusively, and so waits for the transactions that are under way.
  admitted boolean := pg_try_advisory_xact_lock_shared(tenant);
  known    record;
begin
  perform kindred.require_row_security(),
          set_config('kindred.tenant', tenant::text, true),
          set_config('kindred.actor', actor, true),
          set_config('statement_timeout', timeout_ms::text, true);

  select t.suspended, t.organization_id, k.id as key_id, k.revoked_at, k.expires_at into known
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
end $$;

-- Opens the operator's transactions, which see tenants and keys, and no entities.
create or replace function kindred.enter_as_operator() returns void
language plpgsql as $$
begin
  perform kindred.require_row_security(), set_config('kindred.operator', 'on', true);
end $$;

-- Fails an assertion, and with it the transaction. It says which step failed, which Neon doesn't.
create or replace function kindred.refuse(step integer, offender public.hstore) returns void
language plpgsql as $$
begin
  raise sqlstate 'KD000' using message = step::text, detail = public.hstore_to_json(offender)::text;
end $$;

-- For a RETURNING list: refuses a row that was just written, with the given SQLSTATE and constraint.
create or replace function kindred.demand(holds boolean, state text, rule text) returns void
language plpgsql as $$
begin
  if holds is not true then
    raise using errcode = state, constraint = rule, message = 'The result would be outside what this caller may see.';
  end if;
end $$;

-- Runs before every update of an entity, so that hand-written SQL moves versions and stamps too.
create or replace function kindred.stamp() returns trigger
language plpgsql as $$
begin
  new.version    := old.version + 1;
  new.updated_at := greatest(statement_timestamp(), old.updated_at);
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

-- Erases a tenant with all that it owns, and says whether there was one.
create or replace function kindred.erase_tenant(tenant bigint) returns boolean
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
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
end $$;

-- Adds the history that an imported tenant brings. Entries keep their order, and belong to this transaction, so the
-- feed gives them like any others.
create or replace function kindred.load_history(tenant bigint, entries jsonb) returns void
language plpgsql security definer set search_path = pg_catalog, public, pg_temp as $$
begin
  perform kindred.require_operator();
  insert into kindred.history (tenant_id, prefix, entity_id, root_id, version, action, at, by, before, after)
  select tenant, prefix, entity_id, root_id, version, action, at, by, before, after
  from jsonb_populate_recordset(null::kindred.history, entries) with ordinality
  order by ordinality;
end $$;

comment on schema kindred is 'Functions 943e82543657d31ea22514ffce336492f010c3eeb5d233802d72fde65e2d669e';

-- A dump that was restored into another cluster brings transaction ids that may lie in this one's future, and the feed
-- would hold those entries back. Any other entry that this statement can see was committed before it, or is its own.
update kindred.history set xid = pg_current_xact_id() where xid >= pg_snapshot_xmax(pg_current_snapshot());

create schema if not exists drizzle;
    create table if not exists drizzle.__drizzle_migrations (id serial primary key, hash text not null, created_at bigint);

CREATE TABLE "clubs" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"name" text NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "clb_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "clb_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "clb_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);

ALTER TABLE "clubs" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "players" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"parent_id" bigint NOT NULL,
	"name" text NOT NULL,
	"rank" text NOT NULL,
	"rating" integer DEFAULT 0 NOT NULL,
	"profile" jsonb,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "ply_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "ply_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "ply_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false)),
	CONSTRAINT "ply_enum_rank" CHECK ("players"."rank" in ('30k', '29k', '28k', '27k', '26k', '25k', '24k', '23k', '22k', '21k', '20k', '19k', '18k', '17k', '16k', '15k', '14k', '13k', '12k', '11k', '10k', '9k', '8k', '7k', '6k', '5k', '4k', '3k', '2k', '1k', '1d', '2d', '3d', '4d', '5d', '6d', '7d', '8d', '9d', '1p', '2p', '3p', '4p', '5p', '6p', '7p', '8p', '9p'))
);

ALTER TABLE "players" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "customers" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"code" text NOT NULL,
	"name" text NOT NULL,
	"country" text,
	"email" text,
	"search_name" text NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "cus_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "cus_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "cus_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);

ALTER TABLE "customers" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "items" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"parent_id" bigint NOT NULL,
	"product_id" bigint,
	"name" text NOT NULL,
	"quantity" integer DEFAULT 1 NOT NULL,
	"unit_price" numeric(12, 2) DEFAULT '0' NOT NULL,
	"discount" numeric(3, 2) DEFAULT '0' NOT NULL,
	"total" numeric(24, 2) GENERATED ALWAYS AS (round(quantity * unit_price * (1 - discount), 2)) STORED NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "itm_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "itm_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "itm_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false)),
	CONSTRAINT "itm_check_quantity" CHECK ("items"."quantity" >= 1)
);

ALTER TABLE "items" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "packages" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"parent_id" bigint NOT NULL,
	"root_id" bigint NOT NULL,
	"label" text NOT NULL,
	"weight_grams" integer,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "pkg_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "pkg_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "pkg_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);

ALTER TABLE "packages" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "orders" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"number" integer,
	"name" text NOT NULL,
	"customer_id" bigint,
	"status" text DEFAULT 'draft' NOT NULL,
	"ordered_on" date,
	"ship_country" text,
	"freight" numeric(12, 2) DEFAULT '0' NOT NULL,
	"notes" text,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	"freight~" double precision GENERATED ALWAYS AS (kindred.approximate("freight")) STORED,
	CONSTRAINT "ord_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "ord_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "ord_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false)),
	CONSTRAINT "ord_enum_status" CHECK ("orders"."status" in ('draft', 'placed', 'shipped', 'delivered', 'cancelled'))
);

ALTER TABLE "orders" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "products" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"sku" text NOT NULL,
	"name" text NOT NULL,
	"price" numeric(12, 2) NOT NULL,
	"stock" integer DEFAULT 0 NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "prd_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "prd_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "prd_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false)),
	CONSTRAINT "prd_check_stock" CHECK ("products"."stock" >= 0)
);

ALTER TABLE "products" ENABLE ROW LEVEL SECURITY;

ALTER TABLE "players" ADD CONSTRAINT "ply_parent" FOREIGN KEY ("tenant_id","parent_id") REFERENCES "public"."clubs"("tenant_id","id") ON DELETE cascade ON UPDATE no action;

ALTER TABLE "items" ADD CONSTRAINT "itm_parent" FOREIGN KEY ("tenant_id","parent_id") REFERENCES "public"."orders"("tenant_id","id") ON DELETE cascade ON UPDATE no action;

ALTER TABLE "items" ADD CONSTRAINT "itm_ref_product_id" FOREIGN KEY ("tenant_id","live","product_id") REFERENCES "public"."products"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;

ALTER TABLE "packages" ADD CONSTRAINT "pkg_parent" FOREIGN KEY ("tenant_id","parent_id") REFERENCES "public"."items"("tenant_id","id") ON DELETE cascade ON UPDATE no action;

ALTER TABLE "orders" ADD CONSTRAINT "ord_ref_customer_id" FOREIGN KEY ("tenant_id","live","customer_id") REFERENCES "public"."customers"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;

CREATE INDEX "ply_children" ON "players" USING btree ("tenant_id","parent_id","live","id");

CREATE UNIQUE INDEX "cus_unique_code" ON "customers" USING btree ("tenant_id","code") WHERE live;

CREATE INDEX "cus_search" ON "customers" USING gin ("tenant_id","name" gin_trgm_ops,"search_name" gin_trgm_ops);

CREATE INDEX "itm_children" ON "items" USING btree ("tenant_id","parent_id","live","id");

CREATE INDEX "itm_ref_product_id" ON "items" USING btree ("tenant_id","product_id","live","id");

CREATE INDEX "pkg_children" ON "packages" USING btree ("tenant_id","parent_id","live","id");

CREATE INDEX "pkg_group" ON "packages" USING btree ("tenant_id","root_id","live","id");

CREATE INDEX "ord_ref_customer_id" ON "orders" USING btree ("tenant_id","customer_id","live","id");

CREATE UNIQUE INDEX "ord_unique_number" ON "orders" USING btree ("tenant_id","number") WHERE live;

CREATE INDEX "ord_index_ordered_on" ON "orders" USING btree ("tenant_id","ordered_on","id") WHERE live;

CREATE INDEX "ord_index_ship_country" ON "orders" USING btree ("tenant_id","ship_country","id") WHERE live;

CREATE INDEX "ord_index_freight" ON "orders" USING btree ("tenant_id","freight~","freight","id") WHERE live;

CREATE INDEX "ord_search" ON "orders" USING gin ("tenant_id","name" gin_trgm_ops,"notes" gin_trgm_ops);

CREATE UNIQUE INDEX "prd_unique_sku" ON "products" USING btree ("tenant_id","sku") WHERE live;

CREATE POLICY "kindred_clb" ON "clubs" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

CREATE POLICY "kindred_ply" ON "players" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

CREATE POLICY "kindred_cus" ON "customers" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

CREATE POLICY "kindred_itm" ON "items" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

CREATE POLICY "kindred_pkg" ON "packages" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

CREATE POLICY "kindred_ord" ON "orders" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

CREATE POLICY "kindred_prd" ON "products" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

-- drizzle-kit doesn't manage triggers, so they are attached after each of its migrations.
-- Attaching one locks the table, so those that exist are left alone.
do $$
declare
  missing record;
begin
  for missing in
    select *
    from kindred.entity_tables, (values
      ('kindred_stamp',   'before update on %s for each row execute function kindred.stamp()'),
      ('kindred_inserts', 'after insert on %s referencing new table as "~new"
                           execute function kindred.record_inserts(%L)'),
      ('kindred_updates', 'after update on %s referencing old table as "~old" new table as "~new"
                           execute function kindred.record_updates(%L)'),
      ('kindred_deletes', 'after delete on %s referencing old table as "~old"
                           execute function kindred.record_deletes(%L)')
    ) as wanted (name, definition)
    where not exists (select from pg_trigger where tgrelid = relation and tgname = name)
  loop
    execute format('create trigger %I ' || missing.definition, missing.name, missing.relation, missing.prefix);
  end loop;
end $$;
-- History keeps values by column name. This runs after each statement of a migration, and compares the columns with
-- those that it saw last. A renamed column's values follow it. A dropped one's are set aside under `~name`, where a new
-- column of the same name won't take them for its own.
do $$
declare
  moved record;
begin
  create temporary table if not exists known_columns (relation oid, number smallint, name text) on commit drop;

  -- All of a table's columns move at once, since one may have taken the name of another.
  for moved in
    select prefix,
           hstore(array_agg(known.name), array_agg(case when attisdropped then '~' || known.name else attname end)) as names
    from known_columns known
    join kindred.entity_tables using (relation)
    join pg_attribute on attrelid = relation and attnum = number and attname <> known.name
    group by prefix
  loop
    update kindred.history
    set before = kindred.rename_keys(before, moved.names), after = kindred.rename_keys(after, moved.names)
    where prefix = moved.prefix and (before ?| akeys(moved.names) or after ?| akeys(moved.names));
  end loop;

  delete from known_columns;
  insert into known_columns
  select relation, attnum, attname
  from kindred.entity_tables join pg_attribute on attrelid = relation and attnum > 0 and not attisdropped;
end $$;

update kindred.tenants set name = name;

-- A list of a tenant that is newer than the statistics may be planned badly. Postgres takes them again when a tenth of a
-- table has changed, which one tenant among many may never bring about. A value that the owner has set is left alone.
do $$
declare
  entities regclass;
begin
  for entities in
    select relation from kindred.entity_tables join pg_class on pg_class.oid = relation
    where not exists (select from pg_options_to_table(reloptions) where option_name = 'autovacuum_analyze_scale_factor')
  loop
    execute format('alter table %s set (autovacuum_analyze_scale_factor = 0.01)', entities);
  end loop;
end $$;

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
    execute format('grant usage on schema public, drizzle to %s', worker);
    execute format('grant select on all tables in schema kindred, drizzle to %s', worker);
    execute format('grant insert, update, delete on kindred.tenants, kindred.api_keys, kindred.idempotency to %s', worker);

    for owned in
      select oid::regclass as relation, relkind from pg_class
      where relnamespace = 'public'::regnamespace and relkind in ('r', 'p', 'S') and pg_has_role(relowner, 'usage')
    loop
      execute format('grant %s on %s to %s',
        case owned.relkind when 'S' then 'usage' else 'select, insert, update, delete' end, owned.relation, worker);
    end loop;
  end loop;
end $$;

-- The rows. They are one statement, so that the order of the tables doesn't matter to foreign keys.

alter table kindred.migrations disable trigger user;
alter table kindred.tenants disable trigger user;
alter table kindred.api_keys disable trigger user;
alter table kindred.history disable trigger user;
alter table kindred.idempotency disable trigger user;
alter table drizzle.__drizzle_migrations disable trigger user;
alter table clubs disable trigger user;
alter table players disable trigger user;
alter table customers disable trigger user;
alter table items disable trigger user;
alter table packages disable trigger user;
alter table orders disable trigger user;
alter table products disable trigger user;

with rows_0 as (insert into kindred.migrations (name, applied_at) overriding system value values
  ('0001_tenants', '2026-12-21 10:00:41.53787+00'),
  ('0002_search', '2026-12-21 10:00:41.53787+00'),
  ('0003_history', '2026-12-21 10:00:41.53787+00'),
  ('0004_idempotency', '2026-12-21 10:00:41.53787+00')),
rows_1 as (insert into kindred.tenants (id, name, organization_id, suspended, created_at) overriding system value values
  ('196671023601662600', 'acme', NULL, 'false', '2026-12-21 10:00:52.008+00')),
rows_2 as (insert into kindred.api_keys (tenant_id, id, name, secret_hash, scopes, group_id, expires_at, created_at, revoked_at) overriding system value values
  ('196671023601662600', '196671023601662601', 'First key', '48b33008f0857d864ceb5fae9cc54cf8018bfbd7bcf1b341995ddb6f7136f2a2', '{*}', NULL, NULL, '2026-12-21 10:00:52.008+00', NULL)),
rows_3 as (insert into kindred.history (tenant_id, seq, xid, prefix, entity_id, root_id, version, action, at, by, before, after) overriding system value values
  ('196671023601662600', '1', '757', 'cus', '196671023776126335', '196671023776126335', '1', 'create', '2026-12-21 10:00:52.104+00', 'key_5G3RSJ198D7N4', NULL, '"code"=>"A", "name"=>"Café Köln", "email"=>NULL, "country"=>"Germany", "search_name"=>"cafe koln"'),
  ('196671023601662600', '2', '758', 'prd', '196671023941511667', '196671023941511667', '1', 'create', '2026-12-21 10:00:52.165+00', 'key_5G3RSJ198D7N4', NULL, '"sku"=>"T1", "name"=>"Chai", "price"=>"2.30", "stock"=>"9"'),
  ('196671023601662600', '3', '759', 'ord', '196671024063087294', '196671024063087294', '1', 'create', '2026-12-21 10:00:52.23+00', 'key_5G3RSJ198D7N4', NULL, '"name"=>"Open", "notes"=>NULL, "number"=>"1", "status"=>"draft", "freight"=>"1.00", "ordered_on"=>"2026-03-04", "customer_id"=>"196671023776126335", "ship_country"=>NULL'),
  ('196671023601662600', '4', '759', 'itm', '196671024067984662', '196671024063087294', '1', 'create', '2026-12-21 10:00:52.242+00', 'key_5G3RSJ198D7N4', NULL, '"name"=>"Chai", "total"=>"4.60", "discount"=>"0.00", "quantity"=>"2", "product_id"=>"196671023941511667", "unit_price"=>"2.30"'),
  ('196671023601662600', '5', '759', 'itm', '196671024067984664', '196671024063087294', '1', 'create', '2026-12-21 10:00:52.242+00', 'key_5G3RSJ198D7N4', NULL, '"name"=>"Miso", "total"=>"22.50", "discount"=>"0.25", "quantity"=>"3", "product_id"=>NULL, "unit_price"=>"10.00"'),
  ('196671023601662600', '6', '759', 'itm', '196671024067984665', '196671024063087294', '1', 'create', '2026-12-21 10:00:52.242+00', 'key_5G3RSJ198D7N4', NULL, '"name"=>"Struck out", "total"=>"99.00", "discount"=>"0.00", "quantity"=>"1", "product_id"=>NULL, "unit_price"=>"99.00"'),
  ('196671023601662600', '7', '759', 'pkg', '196671024067984663', '196671024063087294', '1', 'create', '2026-12-21 10:00:52.251+00', 'key_5G3RSJ198D7N4', NULL, '"label"=>"Box", "weight_grams"=>"250"'),
  ('196671023601662600', '8', '760', 'ord', '196671024251539899', '196671024251539899', '1', 'create', '2026-12-21 10:00:52.338+00', 'key_5G3RSJ198D7N4', NULL, '"name"=>"Shipped", "notes"=>NULL, "number"=>"2", "status"=>"draft", "freight"=>"2.00", "ordered_on"=>"2026-03-04", "customer_id"=>"196671023776126335", "ship_country"=>NULL'),
  ('196671023601662600', '9', '760', 'itm', '196671024251539900', '196671024251539899', '1', 'create', '2026-12-21 10:00:52.34+00', 'key_5G3RSJ198D7N4', NULL, '"name"=>"Chai", "total"=>"4.60", "discount"=>"0.00", "quantity"=>"2", "product_id"=>"196671023941511667", "unit_price"=>"2.30"'),
  ('196671023601662600', '10', '760', 'pkg', '196671024251539901', '196671024251539899', '1', 'create', '2026-12-21 10:00:52.341+00', 'key_5G3RSJ198D7N4', NULL, '"label"=>"Box", "weight_grams"=>"250"'),
  ('196671023601662600', '11', '761', 'ord', '196671024434689142', '196671024434689142', '1', 'create', '2026-12-21 10:00:52.398+00', 'key_5G3RSJ198D7N4', NULL, '"name"=>"Binned", "notes"=>NULL, "number"=>"3", "status"=>"draft", "freight"=>"3.00", "ordered_on"=>"2026-03-04", "customer_id"=>"196671023776126335", "ship_country"=>NULL'),
  ('196671023601662600', '12', '761', 'itm', '196671024434689143', '196671024434689142', '1', 'create', '2026-12-21 10:00:52.4+00', 'key_5G3RSJ198D7N4', NULL, '"name"=>"Chai", "total"=>"4.60", "discount"=>"0.00", "quantity"=>"2", "product_id"=>"196671023941511667", "unit_price"=>"2.30"'),
  ('196671023601662600', '13', '761', 'itm', '196671024434689145', '196671024434689142', '1', 'create', '2026-12-21 10:00:52.4+00', 'key_5G3RSJ198D7N4', NULL, '"name"=>"Miso", "total"=>"22.50", "discount"=>"0.25", "quantity"=>"3", "product_id"=>NULL, "unit_price"=>"10.00"'),
  ('196671023601662600', '14', '761', 'itm', '196671024434689146', '196671024434689142', '1', 'create', '2026-12-21 10:00:52.4+00', 'key_5G3RSJ198D7N4', NULL, '"name"=>"Struck out", "total"=>"99.00", "discount"=>"0.00", "quantity"=>"1", "product_id"=>NULL, "unit_price"=>"99.00"'),
  ('196671023601662600', '15', '761', 'pkg', '196671024434689144', '196671024434689142', '1', 'create', '2026-12-21 10:00:52.403+00', 'key_5G3RSJ198D7N4', NULL, '"label"=>"Box", "weight_grams"=>"250"'),
  ('196671023601662600', '16', '762', 'ord', '196671025042979257', '196671025042979257', '1', 'create', '2026-12-21 10:00:52.698+00', 'key_5G3RSJ198D7N4', NULL, '"name"=>"Empty", "notes"=>NULL, "number"=>"4", "status"=>"draft", "freight"=>"0.00", "ordered_on"=>NULL, "customer_id"=>NULL, "ship_country"=>NULL'),
  ('196671023601662600', '17', '767', 'ord', '196671024063087294', '196671024063087294', '2', 'update', '2026-12-21 10:00:52.896+00', 'key_5G3RSJ198D7N4', '"notes"=>NULL, "version"=>"1", "updated_at"=>"2026-12-21 10:00:52.23+00"', '"notes"=>"Fragile", "version"=>"2", "updated_at"=>"2026-12-21 10:00:52.896+00"'),
  ('196671023601662600', '18', '768', 'itm', '196671024067984662', '196671024063087294', '2', 'update', '2026-12-21 10:00:52.993+00', 'key_5G3RSJ198D7N4', '"total"=>"4.60", "version"=>"1", "quantity"=>"2", "updated_at"=>"2026-12-21 10:00:52.242+00"', '"total"=>"9.20", "version"=>"2", "quantity"=>"4", "updated_at"=>"2026-12-21 10:00:52.993+00"'),
  ('196671023601662600', '19', '769', 'itm', '196671024067984665', '196671024063087294', '2', 'delete', '2026-12-21 10:00:53.106+00', 'key_5G3RSJ198D7N4', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:52.242+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2026-12-21 10:00:53.106+00", "deleted_by"=>"key_5G3RSJ198D7N4", "updated_at"=>"2026-12-21 10:00:53.106+00", "deleted_with"=>"196671024067984665"'),
  ('196671023601662600', '20', '770', 'itm', '196671024434689146', '196671024434689142', '2', 'delete', '2026-12-21 10:00:53.185+00', 'key_5G3RSJ198D7N4', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:52.4+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2026-12-21 10:00:53.185+00", "deleted_by"=>"key_5G3RSJ198D7N4", "updated_at"=>"2026-12-21 10:00:53.185+00", "deleted_with"=>"196671024434689146"'),
  ('196671023601662600', '21', '771', 'ord', '196671024434689142', '196671024434689142', '2', 'delete', '2026-12-21 10:00:53.283+00', 'key_5G3RSJ198D7N4', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:52.398+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2026-12-21 10:00:53.283+00", "deleted_by"=>"key_5G3RSJ198D7N4", "updated_at"=>"2026-12-21 10:00:53.283+00", "deleted_with"=>"196671024434689142"'),
  ('196671023601662600', '22', '771', 'pkg', '196671024434689144', '196671024434689142', '2', 'delete', '2026-12-21 10:00:53.283+00', 'key_5G3RSJ198D7N4', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:52.403+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2026-12-21 10:00:53.283+00", "deleted_by"=>"key_5G3RSJ198D7N4", "updated_at"=>"2026-12-21 10:00:53.283+00", "deleted_with"=>"196671024434689142"'),
  ('196671023601662600', '23', '771', 'itm', '196671024434689143', '196671024434689142', '2', 'delete', '2026-12-21 10:00:53.283+00', 'key_5G3RSJ198D7N4', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:52.4+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2026-12-21 10:00:53.283+00", "deleted_by"=>"key_5G3RSJ198D7N4", "updated_at"=>"2026-12-21 10:00:53.283+00", "deleted_with"=>"196671024434689142"'),
  ('196671023601662600', '24', '771', 'itm', '196671024434689145', '196671024434689142', '2', 'delete', '2026-12-21 10:00:53.283+00', 'key_5G3RSJ198D7N4', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:52.4+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2026-12-21 10:00:53.283+00", "deleted_by"=>"key_5G3RSJ198D7N4", "updated_at"=>"2026-12-21 10:00:53.283+00", "deleted_with"=>"196671024434689142"'),
  ('196671023601662600', '25', '772', 'itm', '196671026512527765', '196671024251539899', '1', 'create', '2026-12-21 10:00:53.424+00', 'key_5G3RSJ198D7N4', NULL, '"name"=>"Honey", "total"=>"5.00", "discount"=>"0.00", "quantity"=>"1", "product_id"=>NULL, "unit_price"=>"5.00"'),
  ('196671023601662600', '26', '772', 'ord', '196671024251539899', '196671024251539899', '2', 'update', '2026-12-21 10:00:53.427+00', 'key_5G3RSJ198D7N4', '"status"=>"draft", "version"=>"1", "updated_at"=>"2026-12-21 10:00:52.338+00"', '"status"=>"placed", "version"=>"2", "updated_at"=>"2026-12-21 10:00:53.427+00"'),
  ('196671023601662600', '27', '772', 'ord', '196671024251539899', '196671024251539899', '3', 'update', '2026-12-21 10:00:53.43+00', 'key_5G3RSJ198D7N4', '"status"=>"placed", "version"=>"2", "updated_at"=>"2026-12-21 10:00:53.427+00"', '"status"=>"shipped", "version"=>"3", "updated_at"=>"2026-12-21 10:00:53.43+00"'),
  ('196671023601662600', '28', '773', 'ord', '196671025042979257', '196671025042979257', '2', 'update', '2026-12-21 10:00:53.675+00', 'key_5G3RSJ198D7N4', '"notes"=>NULL, "version"=>"1", "updated_at"=>"2026-12-21 10:00:52.698+00"', '"notes"=>"None", "version"=>"2", "updated_at"=>"2026-12-21 10:00:53.675+00"'),
  ('196671023601662600', '29', '779', 'clb', '196671027250675533', '196671027250675533', '1', 'create', '2026-12-21 10:00:53.742+00', 'key_5G3RSJ198D7N4', NULL, '"name"=>"Kiin"'),
  ('196671023601662600', '30', '779', 'ply', '196671027250675534', '196671027250675533', '1', 'create', '2026-12-21 10:00:53.749+00', 'key_5G3RSJ198D7N4', NULL, E'"name"=>"Shusaku", "rank"=>"7d", "rating"=>"0", "profile"=>"{\\"won\\": [19, null]}"')),
rows_4 as (insert into kindred.idempotency (tenant_id, actor, key, fingerprint, created_at, rows, results) overriding system value values
  ('196671023601662600', 'key_5G3RSJ198D7N4', 'a create', 'df8df30c5fcedf8dad44231160ad4b40515edeffb7563be76292fac69451c9f4', '2026-12-21 10:00:52.086878+00', '{"0": [{"id": "196671023776126335", "code": "A", "name": "Café Köln", "email": null, "country": "Germany", "version": "1", "created_at": "2026-12-21 10:00:52.104+00", "created_by": "key_5G3RSJ198D7N4", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:52.104+00", "updated_by": "key_5G3RSJ198D7N4", "search_name": "cafe koln"}]}', NULL),
  ('196671023601662600', 'key_5G3RSJ198D7N4', 'a create of a tree', '9b49d6d223f06a85c2fe58371d5a90221ee8bb163feefae41e89663cd7b1dc65', '2026-12-21 10:00:52.224644+00', '{"0": [{"id": "196671024063087294", "name": "Open", "notes": null, "number": "1", "status": "draft", "freight": "1.00", "version": "1", "created_at": "2026-12-21 10:00:52.23+00", "created_by": "key_5G3RSJ198D7N4", "deleted_at": null, "deleted_by": null, "ordered_on": "2026-03-04", "updated_at": "2026-12-21 10:00:52.23+00", "updated_by": "key_5G3RSJ198D7N4", "customer_id": "196671023776126335", "ship_country": null}], "1": [{"id": "196671024067984662", "name": "Chai", "total": "4.60", "version": "1", "discount": "0.00", "quantity": "2", "parent_id": "196671024063087294", "created_at": "2026-12-21 10:00:52.242+00", "created_by": "key_5G3RSJ198D7N4", "deleted_at": null, "deleted_by": null, "product_id": "196671023941511667", "unit_price": "2.30", "updated_at": "2026-12-21 10:00:52.242+00", "updated_by": "key_5G3RSJ198D7N4"}, {"id": "196671024067984664", "name": "Miso", "total": "22.50", "version": "1", "discount": "0.25", "quantity": "3", "parent_id": "196671024063087294", "created_at": "2026-12-21 10:00:52.242+00", "created_by": "key_5G3RSJ198D7N4", "deleted_at": null, "deleted_by": null, "product_id": null, "unit_price": "10.00", "updated_at": "2026-12-21 10:00:52.242+00", "updated_by": "key_5G3RSJ198D7N4"}, {"id": "196671024067984665", "name": "Struck out", "total": "99.00", "version": "1", "discount": "0.00", "quantity": "1", "parent_id": "196671024063087294", "created_at": "2026-12-21 10:00:52.242+00", "created_by": "key_5G3RSJ198D7N4", "deleted_at": null, "deleted_by": null, "product_id": null, "unit_price": "99.00", "updated_at": "2026-12-21 10:00:52.242+00", "updated_by": "key_5G3RSJ198D7N4"}], "2": [{"id": "196671024067984663", "label": "Box", "version": "1", "parent_id": "196671024067984662", "created_at": "2026-12-21 10:00:52.251+00", "created_by": "key_5G3RSJ198D7N4", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:52.251+00", "updated_by": "key_5G3RSJ198D7N4", "weight_grams": "250"}]}', NULL),
  ('196671023601662600', 'key_5G3RSJ198D7N4', 'an import', 'c1d2fe63b21bf3c48691bd63dc24f0cdc4eed1c244207a48725baeecd8824379', '2026-12-21 10:00:52.642337+00', '{}', '{"created":1,"updated":0}'),
  ('196671023601662600', 'key_5G3RSJ198D7N4', 'a patch', '66aa14f3dd90842b8cb88b537738604553f5e8e15422f8271606d22b18ed782e', '2026-12-21 10:00:52.869337+00', '{"0": [{"id": "196671024063087294", "name": "Open", "notes": "Fragile", "number": "1", "status": "draft", "freight": "1.00", "version": "2", "created_at": "2026-12-21 10:00:52.23+00", "created_by": "key_5G3RSJ198D7N4", "deleted_at": null, "deleted_by": null, "ordered_on": "2026-03-04", "updated_at": "2026-12-21 10:00:52.896+00", "updated_by": "key_5G3RSJ198D7N4", "customer_id": "196671023776126335", "ship_country": null}]}', NULL),
  ('196671023601662600', 'key_5G3RSJ198D7N4', 'a patch of a child', '4ff64402813aa5177571b5cd48ad79f607c1668a8aff59be456c9b76b192ca3d', '2026-12-21 10:00:52.981706+00', '{"0": [{"id": "196671024067984662", "name": "Chai", "total": "9.20", "version": "2", "discount": "0.00", "quantity": "4", "parent_id": "196671024063087294", "created_at": "2026-12-21 10:00:52.242+00", "created_by": "key_5G3RSJ198D7N4", "deleted_at": null, "deleted_by": null, "product_id": "196671023941511667", "unit_price": "2.30", "updated_at": "2026-12-21 10:00:52.993+00", "updated_by": "key_5G3RSJ198D7N4"}]}', NULL),
  ('196671023601662600', 'key_5G3RSJ198D7N4', 'a delete of a child', '96c7fcb6e8add9b50269022be5a1585bbc4c2788ac48b3c1ac7c0471fedac942', '2026-12-21 10:00:53.09356+00', '{"0": [{"count": "1"}]}', NULL),
  ('196671023601662600', 'key_5G3RSJ198D7N4', 'a delete that cascades', '3d9d075cc4f4dfedc66b6bfc0d63dfcac67eb68dc3bb0ebf9d11c2aeaf0a5e59', '2026-12-21 10:00:53.262146+00', '{"0": [{"count": "1"}]}', NULL),
  ('196671023601662600', 'key_5G3RSJ198D7N4', 'a batch', 'de3b2ba82490d8e9a29d9564c0cd5a25fa5d0e60c3459624a6aa6c4c4d658ce8', '2026-12-21 10:00:53.416342+00', '{"0": [{"id": "196671026512527765", "name": "Honey", "total": "5.00", "version": "1", "discount": "0.00", "quantity": "1", "parent_id": "196671024251539899", "created_at": "2026-12-21 10:00:53.424+00", "created_by": "key_5G3RSJ198D7N4", "deleted_at": null, "deleted_by": null, "product_id": null, "unit_price": "5.00", "updated_at": "2026-12-21 10:00:53.424+00", "updated_by": "key_5G3RSJ198D7N4"}], "1": [{"id": "196671024251539899", "name": "Shipped", "notes": null, "number": "2", "status": "placed", "freight": "2.00", "version": "2", "created_at": "2026-12-21 10:00:52.338+00", "created_by": "key_5G3RSJ198D7N4", "deleted_at": null, "deleted_by": null, "ordered_on": "2026-03-04", "updated_at": "2026-12-21 10:00:53.427+00", "updated_by": "key_5G3RSJ198D7N4", "customer_id": "196671023776126335", "ship_country": null}], "2": [{"id": "196671024251539899", "name": "Shipped", "notes": null, "number": "2", "status": "shipped", "freight": "2.00", "version": "3", "created_at": "2026-12-21 10:00:52.338+00", "created_by": "key_5G3RSJ198D7N4", "deleted_at": null, "deleted_by": null, "ordered_on": "2026-03-04", "updated_at": "2026-12-21 10:00:53.43+00", "updated_by": "key_5G3RSJ198D7N4", "customer_id": "196671023776126335", "ship_country": null}]}', NULL),
  ('196671023601662600', 'key_5G3RSJ198D7N4', 'an upsert of an array', '5af0613b1ca0d6fd99c438cd2b7fb57bc3bbc87def4409d900cd2cc3d831b983', '2026-12-21 10:00:53.605656+00', '{}', '[{"status":200,"body":{"data":[{"id":"ord_6QT3MWAXX1NK6","number":4,"name":"Empty","customerId":null,"status":"draft","orderedOn":null,"shipCountry":null,"freight":"0.00","notes":"None","version":2,"createdAt":"2026-12-21T10:00:52.698Z","createdBy":"key_5G3RSJ198D7N4","updatedAt":"2026-12-21T10:00:53.675Z","updatedBy":"key_5G3RSJ198D7N4","actions":["place","cancel"]}]}}]')),
rows_5 as (insert into drizzle.__drizzle_migrations (id, hash, created_at) overriding system value values
  ('1', '093cbf329c75e1f85b5e2473c7d415f66514a811c78ae78f774adab2bad4106a', '1797750679987')),
rows_6 as (insert into clubs (tenant_id, id, name, version, created_at, created_by, updated_at, updated_by, deleted_at, deleted_by, deleted_with, live) overriding system value values
  ('196671023601662600', '196671027250675533', 'Kiin', '1', '2026-12-21 10:00:53.742+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.742+00', 'key_5G3RSJ198D7N4', NULL, NULL, NULL, 'true')),
rows_7 as (insert into players (tenant_id, id, parent_id, name, rank, rating, profile, version, created_at, created_by, updated_at, updated_by, deleted_at, deleted_by, deleted_with, live) overriding system value values
  ('196671023601662600', '196671027250675534', '196671027250675533', 'Shusaku', '7d', '0', '{"won": [19, null]}', '1', '2026-12-21 10:00:53.749+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.749+00', 'key_5G3RSJ198D7N4', NULL, NULL, NULL, 'true')),
rows_8 as (insert into customers (tenant_id, id, code, name, country, email, search_name, version, created_at, created_by, updated_at, updated_by, deleted_at, deleted_by, deleted_with, live) overriding system value values
  ('196671023601662600', '196671023776126335', 'A', 'Café Köln', 'Germany', NULL, 'cafe koln', '1', '2026-12-21 10:00:52.104+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:52.104+00', 'key_5G3RSJ198D7N4', NULL, NULL, NULL, 'true')),
rows_9 as (insert into items (tenant_id, id, parent_id, product_id, name, quantity, unit_price, discount, version, created_at, created_by, updated_at, updated_by, deleted_at, deleted_by, deleted_with, live) overriding system value values
  ('196671023601662600', '196671024067984664', '196671024063087294', NULL, 'Miso', '3', '10.00', '0.25', '1', '2026-12-21 10:00:52.242+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:52.242+00', 'key_5G3RSJ198D7N4', NULL, NULL, NULL, 'true'),
  ('196671023601662600', '196671024251539900', '196671024251539899', '196671023941511667', 'Chai', '2', '2.30', '0.00', '1', '2026-12-21 10:00:52.34+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:52.34+00', 'key_5G3RSJ198D7N4', NULL, NULL, NULL, 'true'),
  ('196671023601662600', '196671024067984662', '196671024063087294', '196671023941511667', 'Chai', '4', '2.30', '0.00', '2', '2026-12-21 10:00:52.242+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:52.993+00', 'key_5G3RSJ198D7N4', NULL, NULL, NULL, 'true'),
  ('196671023601662600', '196671024067984665', '196671024063087294', NULL, 'Struck out', '1', '99.00', '0.00', '2', '2026-12-21 10:00:52.242+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.106+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.106+00', 'key_5G3RSJ198D7N4', '196671024067984665', NULL),
  ('196671023601662600', '196671024434689146', '196671024434689142', NULL, 'Struck out', '1', '99.00', '0.00', '2', '2026-12-21 10:00:52.4+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.185+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.185+00', 'key_5G3RSJ198D7N4', '196671024434689146', NULL),
  ('196671023601662600', '196671024434689143', '196671024434689142', '196671023941511667', 'Chai', '2', '2.30', '0.00', '2', '2026-12-21 10:00:52.4+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.283+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.283+00', 'key_5G3RSJ198D7N4', '196671024434689142', NULL),
  ('196671023601662600', '196671024434689145', '196671024434689142', NULL, 'Miso', '3', '10.00', '0.25', '2', '2026-12-21 10:00:52.4+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.283+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.283+00', 'key_5G3RSJ198D7N4', '196671024434689142', NULL),
  ('196671023601662600', '196671026512527765', '196671024251539899', NULL, 'Honey', '1', '5.00', '0.00', '1', '2026-12-21 10:00:53.424+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.424+00', 'key_5G3RSJ198D7N4', NULL, NULL, NULL, 'true')),
rows_10 as (insert into packages (tenant_id, id, parent_id, root_id, label, weight_grams, version, created_at, created_by, updated_at, updated_by, deleted_at, deleted_by, deleted_with, live) overriding system value values
  ('196671023601662600', '196671024067984663', '196671024067984662', '196671024063087294', 'Box', '250', '1', '2026-12-21 10:00:52.251+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:52.251+00', 'key_5G3RSJ198D7N4', NULL, NULL, NULL, 'true'),
  ('196671023601662600', '196671024251539901', '196671024251539900', '196671024251539899', 'Box', '250', '1', '2026-12-21 10:00:52.341+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:52.341+00', 'key_5G3RSJ198D7N4', NULL, NULL, NULL, 'true'),
  ('196671023601662600', '196671024434689144', '196671024434689143', '196671024434689142', 'Box', '250', '2', '2026-12-21 10:00:52.403+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.283+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.283+00', 'key_5G3RSJ198D7N4', '196671024434689142', NULL)),
rows_11 as (insert into orders (tenant_id, id, number, name, customer_id, status, ordered_on, ship_country, freight, notes, version, created_at, created_by, updated_at, updated_by, deleted_at, deleted_by, deleted_with, live) overriding system value values
  ('196671023601662600', '196671024063087294', '1', 'Open', '196671023776126335', 'draft', '2026-03-04', NULL, '1.00', 'Fragile', '2', '2026-12-21 10:00:52.23+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:52.896+00', 'key_5G3RSJ198D7N4', NULL, NULL, NULL, 'true'),
  ('196671023601662600', '196671024434689142', '3', 'Binned', '196671023776126335', 'draft', '2026-03-04', NULL, '3.00', NULL, '2', '2026-12-21 10:00:52.398+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.283+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.283+00', 'key_5G3RSJ198D7N4', '196671024434689142', NULL),
  ('196671023601662600', '196671024251539899', '2', 'Shipped', '196671023776126335', 'shipped', '2026-03-04', NULL, '2.00', NULL, '3', '2026-12-21 10:00:52.338+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.43+00', 'key_5G3RSJ198D7N4', NULL, NULL, NULL, 'true'),
  ('196671023601662600', '196671025042979257', '4', 'Empty', NULL, 'draft', NULL, NULL, '0.00', 'None', '2', '2026-12-21 10:00:52.698+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:53.675+00', 'key_5G3RSJ198D7N4', NULL, NULL, NULL, 'true')),
rows_12 as (insert into products (tenant_id, id, sku, name, price, stock, version, created_at, created_by, updated_at, updated_by, deleted_at, deleted_by, deleted_with, live) overriding system value values
  ('196671023601662600', '196671023941511667', 'T1', 'Chai', '2.30', '9', '1', '2026-12-21 10:00:52.165+00', 'key_5G3RSJ198D7N4', '2026-12-21 10:00:52.165+00', 'key_5G3RSJ198D7N4', NULL, NULL, NULL, 'true'))
select;

alter table kindred.migrations enable trigger user;
alter table kindred.tenants enable trigger user;
alter table kindred.api_keys enable trigger user;
alter table kindred.history enable trigger user;
alter table kindred.idempotency enable trigger user;
alter table drizzle.__drizzle_migrations enable trigger user;
alter table clubs enable trigger user;
alter table players enable trigger user;
alter table customers enable trigger user;
alter table items enable trigger user;
alter table packages enable trigger user;
alter table orders enable trigger user;
alter table products enable trigger user;

select setval('kindred.history_seq_seq', 30);

select setval('drizzle.__drizzle_migrations_id_seq', 1);

commit;
