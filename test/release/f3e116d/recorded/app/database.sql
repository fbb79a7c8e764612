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

CREATE TYPE "public"."condition" AS ENUM('new', 'used', 'worn');

CREATE TABLE "bookings" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"number" integer NOT NULL,
	"member_id" bigint,
	"status" text DEFAULT 'draft' NOT NULL,
	"deposit" numeric(10, 2) DEFAULT '0' NOT NULL,
	"starts_on" date,
	"pickup" time,
	"due_at" timestamp with time zone,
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
	"deposit~" double precision GENERATED ALWAYS AS (kindred.approximate("deposit")) STORED,
	CONSTRAINT "bkg_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "bkg_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "bkg_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false)),
	CONSTRAINT "bkg_enum_status" CHECK ("bookings"."status" in ('draft', 'out', 'returned'))
);

ALTER TABLE "bookings" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "lines" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"parent_id" bigint NOT NULL,
	"tool_id" bigint NOT NULL,
	"days" integer DEFAULT 1 NOT NULL,
	"rate" numeric(10, 2) DEFAULT '0' NOT NULL,
	"total" numeric(20, 2) GENERATED ALWAYS AS (days * rate) STORED NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "lin_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "lin_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "lin_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);

ALTER TABLE "lines" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "members" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"email" text NOT NULL,
	"name" text NOT NULL,
	"slug" text NOT NULL,
	"pin" text DEFAULT 'pin-0000',
	"credit" numeric(10, 2) DEFAULT '0' NOT NULL,
	"profile" jsonb,
	"sponsor_id" bigint,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "mem_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "mem_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "mem_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);

ALTER TABLE "members" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "reviews" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"member_id" bigint NOT NULL,
	"text" text NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "rev_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "rev_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "rev_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);

ALTER TABLE "reviews" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "damage" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"parent_id" bigint NOT NULL,
	"root_id" bigint NOT NULL,
	"place" text NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "scr_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "scr_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "scr_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);

ALTER TABLE "damage" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "tools" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"sku" varchar(12) NOT NULL,
	"title" text NOT NULL,
	"cents" integer NOT NULL,
	"stock" smallint DEFAULT 0 NOT NULL,
	"condition" "condition" DEFAULT 'new' NOT NULL,
	"serial" bigint,
	"kilograms" double precision,
	"tag" uuid,
	"labels" text[],
	"archived" boolean DEFAULT false NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "tol_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "tol_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "tol_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false)),
	CONSTRAINT "tol_check_stock" CHECK ("tools"."stock" >= 0)
);

ALTER TABLE "tools" ENABLE ROW LEVEL SECURITY;

ALTER TABLE "bookings" ADD CONSTRAINT "bkg_ref_member_id" FOREIGN KEY ("tenant_id","live","member_id") REFERENCES "public"."members"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;

ALTER TABLE "lines" ADD CONSTRAINT "lin_parent" FOREIGN KEY ("tenant_id","parent_id") REFERENCES "public"."bookings"("tenant_id","id") ON DELETE cascade ON UPDATE no action;

ALTER TABLE "lines" ADD CONSTRAINT "lin_ref_tool_id" FOREIGN KEY ("tenant_id","live","tool_id") REFERENCES "public"."tools"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;

ALTER TABLE "members" ADD CONSTRAINT "mem_ref_sponsor_id" FOREIGN KEY ("tenant_id","live","sponsor_id") REFERENCES "public"."members"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;

ALTER TABLE "reviews" ADD CONSTRAINT "rev_ref_member_id" FOREIGN KEY ("tenant_id","live","member_id") REFERENCES "public"."members"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;

ALTER TABLE "damage" ADD CONSTRAINT "scr_parent" FOREIGN KEY ("tenant_id","parent_id") REFERENCES "public"."lines"("tenant_id","id") ON DELETE cascade ON UPDATE no action;

CREATE INDEX "bkg_ref_member_id" ON "bookings" USING btree ("tenant_id","member_id","live","id");

CREATE UNIQUE INDEX "bkg_unique_number" ON "bookings" USING btree ("tenant_id","number") WHERE live;

CREATE INDEX "bkg_index_deposit" ON "bookings" USING btree ("tenant_id","deposit~","deposit","id") WHERE live;

CREATE INDEX "bkg_index_status_starts_on" ON "bookings" USING btree ("tenant_id","status","starts_on","id") WHERE live;

CREATE INDEX "lin_children" ON "lines" USING btree ("tenant_id","parent_id","live","id");

CREATE INDEX "lin_ref_tool_id" ON "lines" USING btree ("tenant_id","tool_id","live","id");

CREATE UNIQUE INDEX "lin_unique_parent_id_tool_id" ON "lines" USING btree ("tenant_id","parent_id","tool_id") WHERE live;

CREATE INDEX "mem_ref_sponsor_id" ON "members" USING btree ("tenant_id","sponsor_id","live","id");

CREATE UNIQUE INDEX "mem_unique_email" ON "members" USING btree ("tenant_id","email") WHERE live;

CREATE INDEX "mem_search" ON "members" USING gin ("tenant_id","name" gin_trgm_ops);

CREATE INDEX "rev_ref_member_id" ON "reviews" USING btree ("tenant_id","member_id","live","id");

CREATE INDEX "scr_children" ON "damage" USING btree ("tenant_id","parent_id","live","id");

CREATE INDEX "scr_group" ON "damage" USING btree ("tenant_id","root_id","live","id");

CREATE UNIQUE INDEX "tol_unique_sku" ON "tools" USING btree ("tenant_id","sku") WHERE live;

CREATE POLICY "kindred_bkg" ON "bookings" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

CREATE POLICY "kindred_lin" ON "lines" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

CREATE POLICY "kindred_mem" ON "members" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

CREATE POLICY "kindred_rev" ON "reviews" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

CREATE POLICY "kindred_scr" ON "damage" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

CREATE POLICY "kindred_tol" ON "tools" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));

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
alter table bookings disable trigger user;
alter table lines disable trigger user;
alter table members disable trigger user;
alter table reviews disable trigger user;
alter table damage disable trigger user;
alter table tools disable trigger user;

with rows_0 as (insert into kindred.migrations (name, applied_at) overriding system value values
  ('0001_tenants', '2026-12-21 10:00:03.055596+00'),
  ('0002_search', '2026-12-21 10:00:03.055596+00'),
  ('0003_history', '2026-12-21 10:00:03.055596+00'),
  ('0004_idempotency', '2026-12-21 10:00:03.055596+00')),
rows_1 as (insert into kindred.tenants (id, name, organization_id, suspended, created_at) overriding system value values
  ('196670952347186229', 'acme', 'org_acme', 'false', '2026-12-21 10:00:18.162+00'),
  ('196670953070607949', 'globex', NULL, 'false', '2026-12-21 10:00:18.368+00')),
rows_2 as (insert into kindred.api_keys (tenant_id, id, name, secret_hash, scopes, group_id, expires_at, created_at, revoked_at) overriding system value values
  ('196670952347186229', '196670952632646777', 'First key', 'fd85ec5835a393627d1c893fdb26eeb065e1ec335500c06fd2d0aa4d29bb139e', '{*}', NULL, NULL, '2026-12-21 10:00:18.162+00', NULL),
  ('196670953070607949', '196670953070607950', 'First key', '95291f712b4627a75d10725d68a2332a1733252bf51083eb18e06eb0fa408558', '{*}', NULL, NULL, '2026-12-21 10:00:18.368+00', NULL),
  ('196670952347186229', '196670963019291125', 'clerk', 'fe4f60304838095381de7c7d51131ca35a4c75bf82dcc59e7372d5c11f75913b', '{rental:write}', NULL, '2999-01-01 00:00:00+00', '2026-12-21 10:00:23.114+00', NULL),
  ('196670952347186229', '196670963100700941', 'reader', '757c9ed83de86ac472b9bd3bf2dbe7ef717b416453b108631f0ab63127c6b775', '{rental.tools:read}', NULL, NULL, '2026-12-21 10:00:23.149+00', NULL),
  ('196670952347186229', '196670963193610872', 'guest', 'a7c67c13ca3c85ee4328a82d00a00dbcc61bb3c8e3f45b2be96985baeacc7155', '{*}', 'bkg_0V56NDGT9ZH14', NULL, '2026-12-21 10:00:23.241+00', NULL),
  ('196670952347186229', '196670963419936487', 'revoked', '27497fbc23de8ee220718a67f86bcb5c867c802b1ba9039a2f6faf79778a065a', '{*}', NULL, NULL, '2026-12-21 10:00:23.302+00', '2026-12-21 10:00:23.349+00')),
rows_3 as (insert into kindred.history (tenant_id, seq, xid, prefix, entity_id, root_id, version, action, at, by, before, after) overriding system value values
  ('196670953070607949', '1', '758', 'mem', '196670953320007936', '196670953320007936', '1', 'create', '2026-12-21 10:00:18.506+00', 'key_1TMPQ4885DYQ8', NULL, '"pin"=>"pin-0000", "name"=>"Of Globex", "slug"=>"of-globex", "email"=>"ana@example.com", "credit"=>"0.00", "profile"=>NULL, "sponsor_id"=>NULL'),
  ('196670952347186229', '2', '759', 'mem', '196670953571234390', '196670953571234390', '1', 'create', '2026-12-21 10:00:18.614+00', 'key_2WG59B3H55NAM', NULL, E'"pin"=>"pin-0000", "name"=>"Ana \\"Ä\\" O''Neil \\\\ 茶", "slug"=>"ana-\\"ä\\"-o''neil-\\\\-茶", "email"=>"ana@example.com", "credit"=>"0.00", "profile"=>"{\\"phone\\": \\"1\\", \\"address\\": {\\"city\\": \\"Köln\\"}}", "sponsor_id"=>NULL'),
  ('196670952347186229', '3', '760', 'mem', '196670953697235137', '196670953697235137', '1', 'create', '2026-12-21 10:00:18.674+00', 'key_2WG59B3H55NAM', NULL, '"pin"=>"pin-0000", "name"=>"Bo Berg", "slug"=>"bo-berg", "email"=>"bo@example.com", "credit"=>"0.00", "profile"=>NULL, "sponsor_id"=>"196670953571234390"'),
  ('196670952347186229', '4', '761', 'mem', '196670953875893234', '196670953875893234', '1', 'create', '2026-12-21 10:00:18.771+00', 'key_2WG59B3H55NAM', NULL, '"pin"=>"pin-0000", "name"=>"Cy", "slug"=>"cy", "email"=>"cy@example.com", "credit"=>"0.00", "profile"=>NULL, "sponsor_id"=>NULL'),
  ('196670952347186229', '5', '762', 'mem', '196670953571234390', '196670953571234390', '2', 'update', '2026-12-21 10:00:18.883+00', 'key_2WG59B3H55NAM', '"pin"=>"pin-0000", "version"=>"1", "updated_at"=>"2026-12-21 10:00:18.614+00"', '"pin"=>"pin-4711", "version"=>"2", "updated_at"=>"2026-12-21 10:00:18.883+00"'),
  ('196670952347186229', '6', '763', 'mem', '196670953571234390', '196670953571234390', '3', 'update', '2026-12-21 10:00:18.981+00', 'key_2WG59B3H55NAM', E'"profile"=>"{\\"phone\\": \\"1\\", \\"address\\": {\\"city\\": \\"Köln\\"}}", "version"=>"2", "updated_at"=>"2026-12-21 10:00:18.883+00"', E'"profile"=>"{\\"address\\": {\\"city\\": \\"Köln\\", \\"street\\": \\"\\"}}", "version"=>"3", "updated_at"=>"2026-12-21 10:00:18.981+00"'),
  ('196670952347186229', '7', '764', 'mem', '196670953875893234', '196670953875893234', '2', 'delete', '2026-12-21 10:00:19.316+00', 'key_2WG59B3H55NAM', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:18.771+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2026-12-21 10:00:19.316+00", "deleted_by"=>"key_2WG59B3H55NAM", "updated_at"=>"2026-12-21 10:00:19.316+00", "deleted_with"=>"196670953875893234"'),
  ('196670952347186229', '8', '768', 'tol', '196670955318415830', '196670955318415830', '1', 'create', '2026-12-21 10:00:19.445+00', 'key_2WG59B3H55NAM', NULL, E'"sku"=>"SAW", "tag"=>NULL, "cents"=>"1250", "stock"=>"5", "title"=>"Saw", "labels"=>"{\\"a,b\\",\\"NULL\\",\\"\\"}", "serial"=>"9007199254740993", "archived"=>"f", "condition"=>"new", "kilograms"=>NULL'),
  ('196670952347186229', '9', '768', 'tol', '196670955318415831', '196670955318415831', '1', 'create', '2026-12-21 10:00:19.445+00', 'key_2WG59B3H55NAM', NULL, '"sku"=>"AXE", "tag"=>"7c9c1d52-3f0e-4c55-9d0b-52a6f0f4f7a1", "cents"=>"900", "stock"=>"0", "title"=>"=Axe
heavy", "labels"=>NULL, "serial"=>NULL, "archived"=>"f", "condition"=>"new", "kilograms"=>"0.1"'),
  ('196670952347186229', '10', '768', 'tol', '196670955318415832', '196670955318415832', '1', 'create', '2026-12-21 10:00:19.445+00', 'key_2WG59B3H55NAM', NULL, '"sku"=>"AWL", "tag"=>NULL, "cents"=>"100", "stock"=>"0", "title"=>"Awl", "labels"=>NULL, "serial"=>NULL, "archived"=>"t", "condition"=>"worn", "kilograms"=>NULL'),
  ('196670952347186229', '11', '769', 'tol', '196670955318415830', '196670955318415830', '2', 'update', '2026-12-21 10:00:19.517+00', 'key_2WG59B3H55NAM', '"cents"=>"1250", "title"=>"Saw", "version"=>"1", "updated_at"=>"2026-12-21 10:00:19.445+00"', '"cents"=>"1300", "title"=>"Bow saw", "version"=>"2", "updated_at"=>"2026-12-21 10:00:19.517+00"'),
  ('196670952347186229', '12', '770', 'tol', '196670955646101607', '196670955646101607', '1', 'create', '2026-12-21 10:00:19.601+00', 'key_2WG59B3H55NAM', NULL, '"sku"=>"PICK", "tag"=>NULL, "cents"=>"1", "stock"=>"0", "title"=>"Pick", "labels"=>NULL, "serial"=>NULL, "archived"=>"f", "condition"=>"new", "kilograms"=>NULL'),
  ('196670952347186229', '13', '771', 'tol', '196670955318415831', '196670955318415831', '2', 'update', '2026-12-21 10:00:19.925+00', 'key_2WG59B3H55NAM', '"stock"=>"0", "version"=>"1", "updated_at"=>"2026-12-21 10:00:19.445+00"', '"stock"=>"2", "version"=>"2", "updated_at"=>"2026-12-21 10:00:19.925+00"'),
  ('196670952347186229', '14', '777', 'tol', '196670955318415830', '196670955318415830', '3', 'update', '2026-12-21 10:00:20.063+00', 'key_2WG59B3H55NAM', '"stock"=>"5", "version"=>"2", "updated_at"=>"2026-12-21 10:00:19.517+00"', '"stock"=>"7", "version"=>"3", "updated_at"=>"2026-12-21 10:00:20.063+00"'),
  ('196670952347186229', '15', '778', 'tol', '196670955646101607', '196670955646101607', '2', 'update', '2026-12-21 10:00:20.124+00', 'key_2WG59B3H55NAM', '"cents"=>"1", "title"=>"Pick", "version"=>"1", "updated_at"=>"2026-12-21 10:00:19.601+00"', '"cents"=>"750", "title"=>"Pickaxe", "version"=>"2", "updated_at"=>"2026-12-21 10:00:20.124+00"'),
  ('196670952347186229', '16', '779', 'tol', '196670957326117114', '196670957326117114', '1', 'create', '2026-12-21 10:00:20.402+00', 'key_2WG59B3H55NAM', NULL, '"sku"=>"HOE", "tag"=>NULL, "cents"=>"400", "stock"=>"0", "title"=>"Hoe", "labels"=>NULL, "serial"=>NULL, "archived"=>"f", "condition"=>"new", "kilograms"=>NULL'),
  ('196670952347186229', '17', '784', 'bkg', '196670957579696119', '196670957579696119', '1', 'create', '2026-12-21 10:00:20.529+00', 'key_2WG59B3H55NAM', NULL, '"notes"=>NULL, "due_at"=>"2026-03-06 10:00:00.123456+00", "number"=>"1", "pickup"=>"09:30:00", "status"=>"draft", "deposit"=>"20.10", "member_id"=>"196670953571234390", "starts_on"=>"2026-03-04"'),
  ('196670952347186229', '18', '784', 'lin', '196670957583285246', '196670957579696119', '1', 'create', '2026-12-21 10:00:20.555+00', 'key_2WG59B3H55NAM', NULL, '"days"=>"2", "rate"=>"2.30", "total"=>"4.60", "tool_id"=>"196670955318415830"'),
  ('196670952347186229', '19', '784', 'scr', '196670957583285247', '196670957579696119', '1', 'create', '2026-12-21 10:00:20.582+00', 'key_2WG59B3H55NAM', NULL, '"place"=>"Blade"'),
  ('196670952347186229', '20', '785', 'bkg', '196670957579696119', '196670957579696119', '2', 'update', '2026-12-21 10:00:20.656+00', 'key_2WG59B3H55NAM', '"status"=>"draft", "version"=>"1", "updated_at"=>"2026-12-21 10:00:20.529+00"', '"status"=>"out", "version"=>"2", "updated_at"=>"2026-12-21 10:00:20.656+00"'),
  ('196670952347186229', '21', '786', 'bkg', '196670958053387393', '196670958053387393', '1', 'create', '2026-12-21 10:00:20.755+00', 'key_2WG59B3H55NAM', NULL, '"notes"=>NULL, "due_at"=>NULL, "number"=>"2", "pickup"=>NULL, "status"=>"draft", "deposit"=>"0.00", "member_id"=>NULL, "starts_on"=>NULL'),
  ('196670952347186229', '22', '786', 'lin', '196670958053387394', '196670958053387393', '1', 'create', '2026-12-21 10:00:20.766+00', 'key_2WG59B3H55NAM', NULL, '"days"=>"1", "rate"=>"0.00", "total"=>"0.00", "tool_id"=>"196670955318415830"'),
  ('196670952347186229', '23', '786', 'lin', '196670958053387396', '196670958053387393', '1', 'create', '2026-12-21 10:00:20.766+00', 'key_2WG59B3H55NAM', NULL, '"days"=>"1", "rate"=>"0.00", "total"=>"0.00", "tool_id"=>"196670955318415831"'),
  ('196670952347186229', '24', '786', 'scr', '196670958053387395', '196670958053387393', '1', 'create', '2026-12-21 10:00:20.77+00', 'key_2WG59B3H55NAM', NULL, '"place"=>"Grip"'),
  ('196670952347186229', '25', '787', 'lin', '196670958053387396', '196670958053387393', '2', 'delete', '2026-12-21 10:00:20.932+00', 'key_2WG59B3H55NAM', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:20.766+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2026-12-21 10:00:20.932+00", "deleted_by"=>"key_2WG59B3H55NAM", "updated_at"=>"2026-12-21 10:00:20.932+00", "deleted_with"=>"196670958053387396"'),
  ('196670952347186229', '26', '788', 'bkg', '196670958053387393', '196670958053387393', '2', 'delete', '2026-12-21 10:00:21.011+00', 'key_2WG59B3H55NAM', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:20.755+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2026-12-21 10:00:21.011+00", "deleted_by"=>"key_2WG59B3H55NAM", "updated_at"=>"2026-12-21 10:00:21.011+00", "deleted_with"=>"196670958053387393"'),
  ('196670952347186229', '27', '788', 'scr', '196670958053387395', '196670958053387393', '2', 'delete', '2026-12-21 10:00:21.011+00', 'key_2WG59B3H55NAM', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:20.77+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2026-12-21 10:00:21.011+00", "deleted_by"=>"key_2WG59B3H55NAM", "updated_at"=>"2026-12-21 10:00:21.011+00", "deleted_with"=>"196670958053387393"'),
  ('196670952347186229', '28', '788', 'lin', '196670958053387394', '196670958053387393', '2', 'delete', '2026-12-21 10:00:21.011+00', 'key_2WG59B3H55NAM', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:20.766+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2026-12-21 10:00:21.011+00", "deleted_by"=>"key_2WG59B3H55NAM", "updated_at"=>"2026-12-21 10:00:21.011+00", "deleted_with"=>"196670958053387393"'),
  ('196670952347186229', '29', '789', 'bkg', '196670959130831618', '196670959130831618', '1', 'create', '2026-12-21 10:00:21.276+00', 'key_2WG59B3H55NAM', NULL, '"notes"=>NULL, "due_at"=>NULL, "number"=>"3", "pickup"=>NULL, "status"=>"draft", "deposit"=>"5.00", "member_id"=>"196670953697235137", "starts_on"=>NULL'),
  ('196670952347186229', '30', '789', 'lin', '196670959133103159', '196670959130831618', '1', 'create', '2026-12-21 10:00:21.287+00', 'key_2WG59B3H55NAM', NULL, '"days"=>"3", "rate"=>"9.00", "total"=>"27.00", "tool_id"=>"196670955318415831"'),
  ('196670952347186229', '31', '789', 'bkg', '196670959130831618', '196670959130831618', '2', 'update', '2026-12-21 10:00:21.293+00', 'key_2WG59B3H55NAM', '"version"=>"1", "starts_on"=>NULL, "updated_at"=>"2026-12-21 10:00:21.276+00"', '"version"=>"2", "starts_on"=>"2025-12-31", "updated_at"=>"2026-12-21 10:00:21.293+00"'),
  ('196670952347186229', '32', '789', 'tol', '196670957326117114', '196670957326117114', '2', 'update', '2026-12-21 10:00:21.305+00', 'key_2WG59B3H55NAM', '"stock"=>"0", "version"=>"1", "updated_at"=>"2026-12-21 10:00:20.402+00"', '"stock"=>"1", "version"=>"2", "updated_at"=>"2026-12-21 10:00:21.305+00"'),
  ('196670952347186229', '33', '790', 'bkg', '196670959130831618', '196670959130831618', '3', 'delete', '2026-12-21 10:00:21.404+00', 'key_2WG59B3H55NAM', '"live"=>"t", "version"=>"2", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:21.293+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"3", "deleted_at"=>"2026-12-21 10:00:21.404+00", "deleted_by"=>"key_2WG59B3H55NAM", "updated_at"=>"2026-12-21 10:00:21.404+00", "deleted_with"=>"196670959130831618"'),
  ('196670952347186229', '34', '790', 'lin', '196670959133103159', '196670959130831618', '2', 'delete', '2026-12-21 10:00:21.404+00', 'key_2WG59B3H55NAM', '"live"=>"t", "version"=>"1", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:21.287+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2026-12-21 10:00:21.404+00", "deleted_by"=>"key_2WG59B3H55NAM", "updated_at"=>"2026-12-21 10:00:21.404+00", "deleted_with"=>"196670959130831618"'),
  ('196670952347186229', '35', '791', 'bkg', '196670959130831618', '196670959130831618', '4', 'restore', '2026-12-21 10:00:21.493+00', 'key_2WG59B3H55NAM', '"live"=>NULL, "version"=>"3", "deleted_at"=>"2026-12-21 10:00:21.404+00", "deleted_by"=>"key_2WG59B3H55NAM", "updated_at"=>"2026-12-21 10:00:21.404+00", "deleted_with"=>"196670959130831618"', '"live"=>"t", "version"=>"4", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:21.493+00", "deleted_with"=>NULL'),
  ('196670952347186229', '36', '791', 'lin', '196670959133103159', '196670959130831618', '3', 'restore', '2026-12-21 10:00:21.493+00', 'key_2WG59B3H55NAM', '"live"=>NULL, "version"=>"2", "deleted_at"=>"2026-12-21 10:00:21.404+00", "deleted_by"=>"key_2WG59B3H55NAM", "updated_at"=>"2026-12-21 10:00:21.404+00", "deleted_with"=>"196670959130831618"', '"live"=>"t", "version"=>"3", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:21.493+00", "deleted_with"=>NULL'),
  ('196670952347186229', '37', '792', 'bkg', '196670959130831618', '196670959130831618', '5', 'update', '2026-12-21 10:00:21.58+00', 'key_2WG59B3H55NAM', '"notes"=>NULL, "version"=>"4", "updated_at"=>"2026-12-21 10:00:21.493+00"', '"notes"=>"Call first", "version"=>"5", "updated_at"=>"2026-12-21 10:00:21.58+00"'),
  ('196670952347186229', '38', '792', 'bkg', '196670957579696119', '196670957579696119', '3', 'update', '2026-12-21 10:00:21.58+00', 'key_2WG59B3H55NAM', '"notes"=>NULL, "version"=>"2", "updated_at"=>"2026-12-21 10:00:20.656+00"', '"notes"=>"Call first", "version"=>"3", "updated_at"=>"2026-12-21 10:00:21.58+00"'),
  ('196670952347186229', '39', '793', 'tol', '196670957326117114', '196670957326117114', '3', 'delete', '2026-12-21 10:00:21.663+00', 'key_2WG59B3H55NAM', '"live"=>"t", "version"=>"2", "deleted_at"=>NULL, "deleted_by"=>NULL, "updated_at"=>"2026-12-21 10:00:21.305+00", "deleted_with"=>NULL', '"live"=>NULL, "version"=>"3", "deleted_at"=>"2026-12-21 10:00:21.663+00", "deleted_by"=>"key_2WG59B3H55NAM", "updated_at"=>"2026-12-21 10:00:21.663+00", "deleted_with"=>"196670957326117114"'),
  ('196670952347186229', '41', '795', 'bkg', '196670960093875322', '196670960093875322', '2', 'purge', '2026-12-21 10:00:21.768+00', 'key_2WG59B3H55NAM', NULL, NULL),
  ('196670952347186229', '42', '796', 'rev', '196670960335237826', '196670960335237826', '1', 'create', '2026-12-21 10:00:22.296+00', 'key_2WG59B3H55NAM', NULL, '"text"=>"darn good", "member_id"=>"196670953697235137"'),
  ('196670952347186229', '43', '796', 'mem', '196670953697235137', '196670953697235137', '2', 'update', '2026-12-21 10:00:22.341+00', 'key_2WG59B3H55NAM', '"credit"=>"0.00", "version"=>"1", "updated_at"=>"2026-12-21 10:00:18.674+00"', '"credit"=>"0.50", "version"=>"2", "updated_at"=>"2026-12-21 10:00:22.341+00"'),
  ('196670952347186229', '44', '802', 'tol', '196670955318415832', '196670955318415832', '2', 'update', '2026-12-21 10:00:22.655+00', 'key_2WG59B3H55NAM', '"stock"=>"0", "version"=>"1", "updated_at"=>"2026-12-21 10:00:19.445+00"', '"stock"=>"1", "version"=>"2", "updated_at"=>"2026-12-21 10:00:22.655+00"'),
  ('196670952347186229', '45', '806', 'bkg', '196670962313050598', '196670962313050598', '1', 'create', '2026-12-21 10:00:22.808+00', 'key_2WG59B3H55NAM', NULL, '"notes"=>NULL, "due_at"=>NULL, "number"=>"5", "pickup"=>NULL, "status"=>"draft", "deposit"=>"0.00", "member_id"=>NULL, "starts_on"=>NULL'),
  ('196670952347186229', '46', '806', 'lin', '196670962313050599', '196670962313050598', '1', 'create', '2026-12-21 10:00:22.817+00', 'key_2WG59B3H55NAM', NULL, '"days"=>"1", "rate"=>"0.00", "total"=>"0.00", "tool_id"=>"196670955318415830"'),
  ('196670952347186229', '47', '806', 'tol', '196670955318415830', '196670955318415830', '4', 'update', '2026-12-21 10:00:22.82+00', 'key_2WG59B3H55NAM', '"stock"=>"7", "version"=>"3", "updated_at"=>"2026-12-21 10:00:20.063+00"', '"stock"=>"6", "version"=>"4", "updated_at"=>"2026-12-21 10:00:22.82+00"'),
  ('196670952347186229', '48', '807', 'mem', '196670962517759002', '196670962517759002', '1', 'create', '2026-12-21 10:00:22.989+00', 'key_2WG59B3H55NAM', NULL, '"pin"=>"pin-0000", "name"=>"Di", "slug"=>"di", "email"=>"di@example.com", "credit"=>"0.00", "profile"=>NULL, "sponsor_id"=>NULL'),
  ('196670952347186229', '49', '807', 'rev', '196670962517759003', '196670962517759003', '1', 'create', '2026-12-21 10:00:23.023+00', 'key_2WG59B3H55NAM', NULL, '"text"=>"Joined", "member_id"=>"196670962517759002"'),
  ('196670952347186229', '50', '807', 'mem', '196670962517759002', '196670962517759002', '2', 'update', '2026-12-21 10:00:23.032+00', 'key_2WG59B3H55NAM', '"credit"=>"0.00", "version"=>"1", "updated_at"=>"2026-12-21 10:00:22.989+00"', '"credit"=>"0.50", "version"=>"2", "updated_at"=>"2026-12-21 10:00:23.032+00"'),
  ('196670952347186229', '51', '819', 'bkg', '196670963579597906', '196670963579597906', '1', 'create', '2026-12-21 10:00:23.381+00', 'key_26EFDF5C58RMG', NULL, '"notes"=>NULL, "due_at"=>NULL, "number"=>"6", "pickup"=>NULL, "status"=>"draft", "deposit"=>"0.00", "member_id"=>NULL, "starts_on"=>NULL')),
rows_4 as (insert into kindred.idempotency (tenant_id, actor, key, fingerprint, created_at, rows, results) overriding system value values
  ('196670952347186229', 'key_2WG59B3H55NAM', 'a create', 'eb679d3e598220af076ecc7d93f666d3874dfa32a5e00ebe21076d1e2b6a73df', '2026-12-21 10:00:18.607623+00', E'{"0": [{"id": "196670953571234390", "pin": "pin-0000", "name": "Ana \\"Ä\\" O''Neil \\\\ 茶", "slug": "ana-\\"ä\\"-o''neil-\\\\-茶", "email": "ana@example.com", "credit": "0.00", "profile": "{\\"phone\\": \\"1\\", \\"address\\": {\\"city\\": \\"Köln\\"}}", "version": "1", "created_at": "2026-12-21 10:00:18.614+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "sponsor_id": null, "updated_at": "2026-12-21 10:00:18.614+00", "updated_by": "key_2WG59B3H55NAM"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'a patch', '0dc34c16590ebaacfd52a0fabbc29f0997e001b03d0f5eb478455fc5718e7a0f', '2026-12-21 10:00:18.974397+00', E'{"0": [{"id": "196670953571234390", "pin": "pin-4711", "name": "Ana \\"Ä\\" O''Neil \\\\ 茶", "slug": "ana-\\"ä\\"-o''neil-\\\\-茶", "email": "ana@example.com", "credit": "0.00", "profile": "{\\"address\\": {\\"city\\": \\"Köln\\", \\"street\\": \\"\\"}}", "version": "3", "created_at": "2026-12-21 10:00:18.614+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "sponsor_id": null, "updated_at": "2026-12-21 10:00:18.981+00", "updated_by": "key_2WG59B3H55NAM"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'an overridden delete', 'ac6303211a5f9f28c19eaca8bada163d3676a42e068f0c579e32957c9cd83b10', '2026-12-21 10:00:19.236616+00', '{}', '[{"status":204}]'),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'a create of an array', '49cb101b7db4a6c5b46153ca319e85473c34d820f9e311efeb4fb858b8b6ad25', '2026-12-21 10:00:19.440374+00', E'{"0": [{"id": "196670955318415830", "sku": "SAW", "tag": null, "cents": "1250", "stock": "5", "title": "Saw", "labels": "{\\"a,b\\",\\"NULL\\",\\"\\"}", "serial": "9007199254740993", "version": "1", "archived": "f", "condition": "new", "kilograms": null, "created_at": "2026-12-21 10:00:19.445+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:19.445+00", "updated_by": "key_2WG59B3H55NAM"}, {"id": "196670955318415831", "sku": "AXE", "tag": "7c9c1d52-3f0e-4c55-9d0b-52a6f0f4f7a1", "cents": "900", "stock": "0", "title": "=Axe\\nheavy", "labels": null, "serial": null, "version": "1", "archived": "f", "condition": "new", "kilograms": "0.1", "created_at": "2026-12-21 10:00:19.445+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:19.445+00", "updated_by": "key_2WG59B3H55NAM"}, {"id": "196670955318415832", "sku": "AWL", "tag": null, "cents": "100", "stock": "0", "title": "Awl", "labels": null, "serial": null, "version": "1", "archived": "t", "condition": "worn", "kilograms": null, "created_at": "2026-12-21 10:00:19.445+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:19.445+00", "updated_by": "key_2WG59B3H55NAM"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'a replace in v2', '861219ea84a535f9f668c9c22574be003be755fc60b925ca70d6b41282cb7410', '2026-12-21 10:00:20.113332+00', '{"0": [{"id": "196670955646101607", "sku": "PICK", "tag": null, "cents": "750", "stock": "0", "title": "Pickaxe", "labels": null, "serial": null, "version": "2", "archived": "f", "condition": "new", "kilograms": null, "created_at": "2026-12-21 10:00:19.601+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:20.124+00", "updated_by": "key_2WG59B3H55NAM"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'an upsert that updates', '2ae917ea43b3e94cdd3b7df283616d160133341e94d0683944840e2c571e81de', '2026-12-21 10:00:19.507455+00', E'{"0": [{"id": "196670955318415830", "sku": "SAW", "tag": null, "cents": "1300", "stock": "5", "title": "Bow saw", "labels": "{\\"a,b\\",\\"NULL\\",\\"\\"}", "serial": "9007199254740993", "version": "2", "archived": "f", "condition": "new", "kilograms": null, "created_at": "2026-12-21 10:00:19.445+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:19.517+00", "updated_by": "key_2WG59B3H55NAM"}], "1": null}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'an upsert that creates', '9ce3806b71100b661ecb91130b8110aef5aba7846ec66e2b37e5a8322fb13813', '2026-12-21 10:00:19.595084+00', '{"0": null, "1": [{"id": "196670955646101607", "sku": "PICK", "tag": null, "cents": "1", "stock": "0", "title": "Pick", "labels": null, "serial": null, "version": "1", "archived": "f", "condition": "new", "kilograms": null, "created_at": "2026-12-21 10:00:19.601+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:19.601+00", "updated_by": "key_2WG59B3H55NAM"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'an upsert of an array', '0dd2e473f1ce84da43b3138b1418a7ed1ad5168ec0ab6d153ff230b6342c7bfb', '2026-12-21 10:00:19.807647+00', '{}', E'[{"status":200,"body":{"data":[{"id":"tol_6S6P4ZNF86954","sku":"AXE","title":"=Axe\\nheavy","cents":900,"stock":2,"condition":"new","serial":null,"kilograms":0.1,"tag":"7c9c1d52-3f0e-4c55-9d0b-52a6f0f4f7a1","labels":null,"archived":false,"version":2,"createdAt":"2026-12-21T10:00:19.445Z","createdBy":"key_2WG59B3H55NAM","updatedAt":"2026-12-21T10:00:19.925Z","updatedBy":"key_2WG59B3H55NAM"}]}}]'),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'an increment', '13a8c22535a3562958d833b227a26c92dc264b36af536a6a364d80455b942471', '2026-12-21 10:00:20.045052+00', E'{"0": [{"id": "196670955318415830", "sku": "SAW", "tag": null, "cents": "1300", "stock": "7", "title": "Bow saw", "labels": "{\\"a,b\\",\\"NULL\\",\\"\\"}", "serial": "9007199254740993", "version": "3", "archived": "f", "condition": "new", "kilograms": null, "created_at": "2026-12-21 10:00:19.445+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:20.063+00", "updated_by": "key_2WG59B3H55NAM"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'an import', '12639cecc33f33fe10b45e131a663e4609f28febaf855e06cc9975879e53e661', '2026-12-21 10:00:20.340331+00', '{}', '{"created":1,"updated":0}'),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'a create of a tree', '6d78c6877e1d815097011849b708079b35305850e089334e827d532db37cbfc1', '2026-12-21 10:00:20.520074+00', '{"0": [{"id": "196670957579696119", "notes": null, "due_at": "2026-03-06 10:00:00.123456+00", "number": "1", "pickup": "09:30:00", "status": "draft", "deposit": "20.10", "version": "1", "member_id": "196670953571234390", "starts_on": "2026-03-04", "created_at": "2026-12-21 10:00:20.529+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:20.529+00", "updated_by": "key_2WG59B3H55NAM"}], "1": [{"id": "196670957583285246", "days": "2", "rate": "2.30", "total": "4.60", "tool_id": "196670955318415830", "version": "1", "parent_id": "196670957579696119", "created_at": "2026-12-21 10:00:20.555+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:20.555+00", "updated_by": "key_2WG59B3H55NAM"}], "2": [{"id": "196670957583285247", "place": "Blade", "version": "1", "parent_id": "196670957583285246", "created_at": "2026-12-21 10:00:20.582+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:20.582+00", "updated_by": "key_2WG59B3H55NAM"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'an action', '6234807131c950f1639b82aa823d2bdac8a03c2cc2e92fc5c6e363ccdd0483ec', '2026-12-21 10:00:20.649457+00', '{"0": [{"id": "196670957579696119", "notes": null, "due_at": "2026-03-06 10:00:00.123456+00", "number": "1", "pickup": "09:30:00", "status": "out", "deposit": "20.10", "version": "2", "member_id": "196670953571234390", "starts_on": "2026-03-04", "created_at": "2026-12-21 10:00:20.529+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:20.656+00", "updated_by": "key_2WG59B3H55NAM"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'a delete that cascades', 'a7ceea62ed128c5cadbf0b1b14a43a6ed7822e829ef580caff9dda1692383dbd', '2026-12-21 10:00:20.994158+00', '{"0": [{"count": "1"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'an update by filter', '67a096ba3a8e2a19bff7566f6a0ccd437993f1fe15a31e7c1c3054fc0705d929', '2026-12-21 10:00:21.571591+00', '{"0": [{"count": "2"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'a delete by filter', 'e7002438f3ac3ee9945235df062f9521f19039ee6b2d4a9179c09041f87c7cd3', '2026-12-21 10:00:21.656831+00', '{"0": [{"count": "1"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'a batch', '71e046bdd56b59635731d9656f799d75e9698c034bb149a6707fe03f7640a384', '2026-12-21 10:00:21.271983+00', '{"0": [{"id": "196670959130831618", "notes": null, "due_at": null, "number": "3", "pickup": null, "status": "draft", "deposit": "5.00", "version": "1", "member_id": "196670953697235137", "starts_on": null, "created_at": "2026-12-21 10:00:21.276+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:21.276+00", "updated_by": "key_2WG59B3H55NAM"}], "1": [{"id": "196670959133103159", "days": "3", "rate": "9.00", "total": "27.00", "tool_id": "196670955318415831", "version": "1", "parent_id": "196670959130831618", "created_at": "2026-12-21 10:00:21.287+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:21.287+00", "updated_by": "key_2WG59B3H55NAM"}], "2": [{"id": "196670959130831618", "notes": null, "due_at": null, "number": "3", "pickup": null, "status": "draft", "deposit": "5.00", "version": "2", "member_id": "196670953697235137", "starts_on": "2025-12-31", "created_at": "2026-12-21 10:00:21.276+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:21.293+00", "updated_by": "key_2WG59B3H55NAM"}], "3": [{"count": "1"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'a restore', 'eb63248e408da1281abf3d7c51beb725f9024442e3bcb2f2d5c4420fd64d322b', '2026-12-21 10:00:21.469733+00', '{"0": [{"id": "196670959130831618", "notes": null, "due_at": null, "number": "3", "pickup": null, "status": "draft", "deposit": "5.00", "version": "4", "member_id": "196670953697235137", "starts_on": "2025-12-31", "created_at": "2026-12-21 10:00:21.276+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:21.493+00", "updated_by": "key_2WG59B3H55NAM"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'a purge', 'e459bb299e0f0db70bcfa4ea186aefb3e4c90019a3c01f58ce03c6fba566879f', '2026-12-21 10:00:21.763487+00', '{"0": [{"count": "1"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'a hooked create', '6bad2ae94a7b9b729b1f7709c1e54749c1cf961e3489d4495eb3d8f2cf83ee40', '2026-12-21 10:00:22.208531+00', '{}', E'[{"status":201,"body":{"id":"rev_39SGRQ77AS7J6","memberId":"mem_3HJMF6FSQ2E1E","text":"**** good","version":1,"createdAt":"2026-12-21T10:00:22.296Z","createdBy":"key_2WG59B3H55NAM","updatedAt":"2026-12-21T10:00:22.296Z","updatedBy":"key_2WG59B3H55NAM"},"headers":{"ETag":"\\"1\\"","Location":"/api/v1/rental/reviews/rev_39SGRQ77AS7J6"}}]'),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'a batch with a read', '1471e0b8c444c78b60226a4b207f4a019824d9ca9f94dd63104cceb920903c02', '2026-12-21 10:00:22.577006+00', '{}', E'[{"status":200,"body":{"id":"tol_0XS0EGPX1V963","sku":"AWL","title":"Awl","cents":100,"stock":1,"condition":"worn","serial":null,"kilograms":null,"tag":null,"labels":null,"archived":true,"version":2,"createdAt":"2026-12-21T10:00:19.445Z","createdBy":"key_2WG59B3H55NAM","updatedAt":"2026-12-21T10:00:22.655Z","updatedBy":"key_2WG59B3H55NAM"},"headers":{"ETag":"\\"2\\""}},{"status":200,"body":{"id":"mem_1T5SD592X0YHX","email":"ana@example.com","name":"Ana \\"Ä\\" O''Neil \\\\ 茶","slug":"ana-\\"ä\\"-o''neil-\\\\-茶","credit":"0.00","profile":{"address":{"city":"Köln","street":""}},"sponsorId":null,"version":3,"createdAt":"2026-12-21T10:00:18.614Z","createdBy":"key_2WG59B3H55NAM","updatedAt":"2026-12-21T10:00:18.981Z","updatedBy":"key_2WG59B3H55NAM"},"headers":{"ETag":"\\"3\\""}}]'),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'a plain store.batch', '7fa8f1f00167dcdde0982dd5b8c24016c914fcff49a5a0854538468551b87d99', '2026-12-21 10:00:22.799953+00', E'{"0": [{"id": "196670962313050598", "notes": null, "due_at": null, "number": "5", "pickup": null, "status": "draft", "deposit": "0.00", "version": "1", "member_id": null, "starts_on": null, "created_at": "2026-12-21 10:00:22.808+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:22.808+00", "updated_by": "key_2WG59B3H55NAM"}], "1": [{"id": "196670962313050599", "days": "1", "rate": "0.00", "total": "0.00", "tool_id": "196670955318415830", "version": "1", "parent_id": "196670962313050598", "created_at": "2026-12-21 10:00:22.817+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:22.817+00", "updated_by": "key_2WG59B3H55NAM"}], "2": [{"id": "196670955318415830", "sku": "SAW", "tag": null, "cents": "1300", "stock": "6", "title": "Bow saw", "labels": "{\\"a,b\\",\\"NULL\\",\\"\\"}", "serial": "9007199254740993", "version": "4", "archived": "f", "condition": "new", "kilograms": null, "created_at": "2026-12-21 10:00:19.445+00", "created_by": "key_2WG59B3H55NAM", "deleted_at": null, "deleted_by": null, "updated_at": "2026-12-21 10:00:22.82+00", "updated_by": "key_2WG59B3H55NAM"}]}', NULL),
  ('196670952347186229', 'key_2WG59B3H55NAM', 'a hooked store.batch', 'e41107b08cb29cd12f091bf5b0726cd2247ef9e3722aae399e4c43deb06c125d', '2026-12-21 10:00:22.943332+00', '{}', '[{"id":"mem_6B26HQ9YC883K","email":"di@example.com","name":"Di","slug":"di","pin":"pin-0000","credit":"0.00","profile":null,"sponsorId":null,"version":1,"createdAt":"2026-12-21T10:00:22.989Z","createdBy":"key_2WG59B3H55NAM","updatedAt":"2026-12-21T10:00:22.989Z","updatedBy":"key_2WG59B3H55NAM"},{"id":"rev_6VHGACNA5J3XV","memberId":"mem_6B26HQ9YC883K","text":"Joined","version":1,"createdAt":"2026-12-21T10:00:23.023Z","createdBy":"key_2WG59B3H55NAM","updatedAt":"2026-12-21T10:00:23.023Z","updatedBy":"key_2WG59B3H55NAM"}]')),
rows_5 as (insert into drizzle.__drizzle_migrations (id, hash, created_at) overriding system value values
  ('1', 'ca39c2c7f8f443e9f0ed4e311957aab466398032917d81b76e22f14086f2f4f4', '1797847196363')),
rows_6 as (insert into bookings (tenant_id, id, number, member_id, status, deposit, starts_on, pickup, due_at, notes, version, created_at, created_by, updated_at, updated_by, deleted_at, deleted_by, deleted_with, live) overriding system value values
  ('196670952347186229', '196670958053387393', '2', NULL, 'draft', '0.00', NULL, NULL, NULL, NULL, '2', '2026-12-21 10:00:20.755+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:21.011+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:21.011+00', 'key_2WG59B3H55NAM', '196670958053387393', NULL),
  ('196670952347186229', '196670959130831618', '3', '196670953697235137', 'draft', '5.00', '2025-12-31', NULL, NULL, 'Call first', '5', '2026-12-21 10:00:21.276+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:21.58+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true'),
  ('196670952347186229', '196670957579696119', '1', '196670953571234390', 'out', '20.10', '2026-03-04', '09:30:00', '2026-03-06 10:00:00.123456+00', 'Call first', '3', '2026-12-21 10:00:20.529+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:21.58+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true'),
  ('196670952347186229', '196670962313050598', '5', NULL, 'draft', '0.00', NULL, NULL, NULL, NULL, '1', '2026-12-21 10:00:22.808+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:22.808+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true'),
  ('196670952347186229', '196670963579597906', '6', NULL, 'draft', '0.00', NULL, NULL, NULL, NULL, '1', '2026-12-21 10:00:23.381+00', 'key_26EFDF5C58RMG', '2026-12-21 10:00:23.381+00', 'key_26EFDF5C58RMG', NULL, NULL, NULL, 'true')),
rows_7 as (insert into lines (tenant_id, id, parent_id, tool_id, days, rate, version, created_at, created_by, updated_at, updated_by, deleted_at, deleted_by, deleted_with, live) overriding system value values
  ('196670952347186229', '196670957583285246', '196670957579696119', '196670955318415830', '2', '2.30', '1', '2026-12-21 10:00:20.555+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:20.555+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true'),
  ('196670952347186229', '196670958053387396', '196670958053387393', '196670955318415831', '1', '0.00', '2', '2026-12-21 10:00:20.766+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:20.932+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:20.932+00', 'key_2WG59B3H55NAM', '196670958053387396', NULL),
  ('196670952347186229', '196670958053387394', '196670958053387393', '196670955318415830', '1', '0.00', '2', '2026-12-21 10:00:20.766+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:21.011+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:21.011+00', 'key_2WG59B3H55NAM', '196670958053387393', NULL),
  ('196670952347186229', '196670959133103159', '196670959130831618', '196670955318415831', '3', '9.00', '3', '2026-12-21 10:00:21.287+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:21.493+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true'),
  ('196670952347186229', '196670962313050599', '196670962313050598', '196670955318415830', '1', '0.00', '1', '2026-12-21 10:00:22.817+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:22.817+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true')),
rows_8 as (insert into members (tenant_id, id, email, name, slug, pin, credit, profile, sponsor_id, version, created_at, created_by, updated_at, updated_by, deleted_at, deleted_by, deleted_with, live) overriding system value values
  ('196670953070607949', '196670953320007936', 'ana@example.com', 'Of Globex', 'of-globex', 'pin-0000', '0.00', NULL, NULL, '1', '2026-12-21 10:00:18.506+00', 'key_1TMPQ4885DYQ8', '2026-12-21 10:00:18.506+00', 'key_1TMPQ4885DYQ8', NULL, NULL, NULL, 'true'),
  ('196670952347186229', '196670953571234390', 'ana@example.com', E'Ana "Ä" O''Neil \\ 茶', E'ana-"ä"-o''neil-\\-茶', 'pin-4711', '0.00', '{"address": {"city": "Köln", "street": ""}}', NULL, '3', '2026-12-21 10:00:18.614+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:18.981+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true'),
  ('196670952347186229', '196670953875893234', 'cy@example.com', 'Cy', 'cy', 'pin-0000', '0.00', NULL, NULL, '2', '2026-12-21 10:00:18.771+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:19.316+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:19.316+00', 'key_2WG59B3H55NAM', '196670953875893234', NULL),
  ('196670952347186229', '196670953697235137', 'bo@example.com', 'Bo Berg', 'bo-berg', 'pin-0000', '0.50', NULL, '196670953571234390', '2', '2026-12-21 10:00:18.674+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:22.341+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true'),
  ('196670952347186229', '196670962517759002', 'di@example.com', 'Di', 'di', 'pin-0000', '0.50', NULL, NULL, '2', '2026-12-21 10:00:22.989+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:23.032+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true')),
rows_9 as (insert into reviews (tenant_id, id, member_id, text, version, created_at, created_by, updated_at, updated_by, deleted_at, deleted_by, deleted_with, live) overriding system value values
  ('196670952347186229', '196670960335237826', '196670953697235137', 'darn good', '1', '2026-12-21 10:00:22.296+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:22.296+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true'),
  ('196670952347186229', '196670962517759003', '196670962517759002', 'Joined', '1', '2026-12-21 10:00:23.023+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:23.023+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true')),
rows_10 as (insert into damage (tenant_id, id, parent_id, root_id, place, version, created_at, created_by, updated_at, updated_by, deleted_at, deleted_by, deleted_with, live) overriding system value values
  ('196670952347186229', '196670957583285247', '196670957583285246', '196670957579696119', 'Blade', '1', '2026-12-21 10:00:20.582+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:20.582+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true'),
  ('196670952347186229', '196670958053387395', '196670958053387394', '196670958053387393', 'Grip', '2', '2026-12-21 10:00:20.77+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:21.011+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:21.011+00', 'key_2WG59B3H55NAM', '196670958053387393', NULL)),
rows_11 as (insert into tools (tenant_id, id, sku, title, cents, stock, condition, serial, kilograms, tag, labels, archived, version, created_at, created_by, updated_at, updated_by, deleted_at, deleted_by, deleted_with, live) overriding system value values
  ('196670952347186229', '196670955318415831', 'AXE', '=Axe
heavy', '900', '2', 'new', NULL, '0.1', '7c9c1d52-3f0e-4c55-9d0b-52a6f0f4f7a1', NULL, 'false', '2', '2026-12-21 10:00:19.445+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:19.925+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true'),
  ('196670952347186229', '196670955646101607', 'PICK', 'Pickaxe', '750', '0', 'new', NULL, NULL, NULL, NULL, 'false', '2', '2026-12-21 10:00:19.601+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:20.124+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true'),
  ('196670952347186229', '196670957326117114', 'HOE', 'Hoe', '400', '1', 'new', NULL, NULL, NULL, NULL, 'false', '3', '2026-12-21 10:00:20.402+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:21.663+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:21.663+00', 'key_2WG59B3H55NAM', '196670957326117114', NULL),
  ('196670952347186229', '196670955318415832', 'AWL', 'Awl', '100', '1', 'worn', NULL, NULL, NULL, NULL, 'true', '2', '2026-12-21 10:00:19.445+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:22.655+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true'),
  ('196670952347186229', '196670955318415830', 'SAW', 'Bow saw', '1300', '6', 'new', '9007199254740993', NULL, NULL, '{"a,b","NULL",""}', 'false', '4', '2026-12-21 10:00:19.445+00', 'key_2WG59B3H55NAM', '2026-12-21 10:00:22.82+00', 'key_2WG59B3H55NAM', NULL, NULL, NULL, 'true'))
select;

alter table kindred.migrations enable trigger user;
alter table kindred.tenants enable trigger user;
alter table kindred.api_keys enable trigger user;
alter table kindred.history enable trigger user;
alter table kindred.idempotency enable trigger user;
alter table drizzle.__drizzle_migrations enable trigger user;
alter table bookings enable trigger user;
alter table lines enable trigger user;
alter table members enable trigger user;
alter table reviews enable trigger user;
alter table damage enable trigger user;
alter table tools enable trigger user;

select setval('kindred.history_seq_seq', 51);

select setval('drizzle.__drizzle_migrations_id_seq', 1);

commit;
