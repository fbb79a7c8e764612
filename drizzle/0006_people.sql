DROP VIEW "public"."kindred_rules";--> statement-breakpoint
CREATE TABLE "sign_in_accounts" (
	"id" text PRIMARY KEY NOT NULL,
	"person_id" text NOT NULL,
	"provider_id" text NOT NULL,
	"account_id" text NOT NULL,
	"password" text,
	"access_token" text,
	"refresh_token" text,
	"id_token" text,
	"access_token_expires_at" timestamp with time zone,
	"refresh_token_expires_at" timestamp with time zone,
	"scope" text,
	"created_at" timestamp with time zone NOT NULL,
	"updated_at" timestamp with time zone NOT NULL,
	CONSTRAINT "sign_in_accounts_provider_id_account_id_unique" UNIQUE("provider_id","account_id")
);--> statement-breakpoint
ALTER TABLE "sign_in_accounts" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "sign_in_attempts" (
	"id" text PRIMARY KEY NOT NULL,
	"key" text NOT NULL,
	"count" integer NOT NULL,
	"last_request" bigint NOT NULL,
	CONSTRAINT "sign_in_attempts_key_unique" UNIQUE("key")
);--> statement-breakpoint
ALTER TABLE "sign_in_attempts" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "sign_in_keys" (
	"id" text PRIMARY KEY NOT NULL,
	"public_key" text NOT NULL,
	"private_key" text NOT NULL,
	"secret_digest" text NOT NULL,
	"alg" text,
	"crv" text,
	"created_at" timestamp with time zone NOT NULL,
	"expires_at" timestamp with time zone
);--> statement-breakpoint
ALTER TABLE "sign_in_keys" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "sign_in_people" (
	"id" text PRIMARY KEY NOT NULL,
	"name" text NOT NULL,
	"email" text NOT NULL,
	"email_verified" boolean NOT NULL,
	"image" text,
	"created_at" timestamp with time zone NOT NULL,
	"updated_at" timestamp with time zone NOT NULL,
	CONSTRAINT "sign_in_people_email_unique" UNIQUE("email")
);--> statement-breakpoint
ALTER TABLE "sign_in_people" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "sign_in_sessions" (
	"id" text PRIMARY KEY NOT NULL,
	"person_id" text NOT NULL,
	"token" text NOT NULL,
	"expires_at" timestamp with time zone NOT NULL,
	"ip_address" text,
	"user_agent" text,
	"created_at" timestamp with time zone NOT NULL,
	"updated_at" timestamp with time zone NOT NULL,
	CONSTRAINT "sign_in_sessions_token_unique" UNIQUE("token")
);--> statement-breakpoint
ALTER TABLE "sign_in_sessions" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "sign_in_verifications" (
	"id" text PRIMARY KEY NOT NULL,
	"identifier" text NOT NULL,
	"value" text NOT NULL,
	"expires_at" timestamp with time zone NOT NULL,
	"created_at" timestamp with time zone NOT NULL,
	"updated_at" timestamp with time zone NOT NULL
);--> statement-breakpoint
ALTER TABLE "sign_in_verifications" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "enquiries" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"email" text NOT NULL,
	"message" text NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "enq_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "enq_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "enq_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);--> statement-breakpoint
ALTER TABLE "enquiries" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "members" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"email" text NOT NULL,
	"name" text,
	"roles" text[] NOT NULL,
	"state" text DEFAULT 'invited' NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	"email~" text GENERATED ALWAYS AS (kindred.fold_case("email")) STORED,
	CONSTRAINT "mem_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "mem_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "mem_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false)),
	CONSTRAINT "mem_enum_state" CHECK ("members"."state" in ('invited', 'active'))
);--> statement-breakpoint
ALTER TABLE "members" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "sign_in_accounts" ADD CONSTRAINT "sign_in_accounts_person_id_sign_in_people_id_fk" FOREIGN KEY ("person_id") REFERENCES "public"."sign_in_people"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "sign_in_sessions" ADD CONSTRAINT "sign_in_sessions_person_id_sign_in_people_id_fk" FOREIGN KEY ("person_id") REFERENCES "public"."sign_in_people"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "sign_in_accounts_person_id_index" ON "sign_in_accounts" USING btree ("person_id");--> statement-breakpoint
CREATE INDEX "sign_in_sessions_person_id_index" ON "sign_in_sessions" USING btree ("person_id");--> statement-breakpoint
CREATE INDEX "sign_in_verifications_identifier_index" ON "sign_in_verifications" USING btree ("identifier");--> statement-breakpoint
CREATE UNIQUE INDEX "mem_unique_email" ON "members" USING btree ("tenant_id","email~") WHERE live;--> statement-breakpoint
CREATE INDEX "mem_sort_email" ON "members" USING btree ("tenant_id","email" collate "und-x-icu","id") WHERE live;--> statement-breakpoint
CREATE VIEW "public"."kindred_rules" AS (select rule::jsonb from (values
  ('{"rule":"check","prefix":"clb","table":"clubs","name":"capacity","condition":"\"player_count\" <= \"capacity\"","message":"The club would have more players than its capacity."}'),
  ('{"rule":"check","prefix":"rom","table":"rooms","name":"maxMinutes","condition":"\"booked_minutes\" <= \"max_minutes\"","message":"The room would be booked for longer than it may be."}'),
  ('{"rule":"conflict","prefix":"bkg","table":"bookings","name":"kindred_bkg_overlap_room_id_starts_at_ends_at","equal":["room_id"],"interval":{"from":"starts_at","to":"ends_at","range":"tstzrange","check":"kindred_bkg_check_starts_at_ends_at"},"where":"\"bookings\".\"status\" = ''confirmed''::text"}'),
  ('{"rule":"conflict","prefix":"bkg","table":"bookings","name":"kindred_bkg_unique_door_code","equal":["door_code"],"where":"\"bookings\".\"status\" = ''confirmed''::text"}'),
  ('{"rule":"copy","prefix":"itm","table":"items","column":"product_sku","reference":"product_id","foreignKey":"itm_ref_product_id","from":{"table":"products","column":"sku"},"isDefault":false}'),
  ('{"rule":"members","prefix":"mem","table":"members"}'),
  ('{"rule":"order","prefix":"top","table":"topics","column":"position","root":{"table":"bookings","column":"parent_id"}}'),
  ('{"rule":"rollup","prefix":"bkg","table":"bookings","column":"topic_count","function":"count","root":"id","path":[{"prefix":"top","table":"topics"}],"isAdditive":true}'),
  ('{"rule":"rollup","prefix":"clb","table":"clubs","column":"player_count","function":"count","root":"id","path":[{"prefix":"ply","table":"players"}],"isAdditive":true}'),
  ('{"rule":"rollup","prefix":"ord","table":"orders","column":"item_count","function":"count","root":"id","path":[{"prefix":"itm","table":"items"}],"isAdditive":true}'),
  ('{"rule":"rollup","prefix":"ord","table":"orders","column":"total","function":"sum","root":"id","path":[{"prefix":"itm","table":"items"}],"value":"total","isAdditive":true}'),
  ('{"rule":"rollup","prefix":"rom","table":"rooms","column":"booked_minutes","function":"sum","root":"id","path":[{"prefix":"bkg","table":"bookings"}],"reference":"room_id","value":"minutes","where":"t0.\"status\" = ''confirmed''::text","isAdditive":true}'),
  ('{"rule":"rollup","prefix":"rom","table":"rooms","column":"booking_count","function":"count","root":"id","path":[{"prefix":"bkg","table":"bookings"}],"reference":"room_id","where":"t0.\"status\" = ''confirmed''::text","isAdditive":true}'),
  ('{"rule":"sequence","prefix":"ord","table":"orders","column":"invoice_number","start":1,"on":{"column":"status","moves":[["placed","shipped"]]}}'),
  ('{"rule":"single","prefix":"set","table":"settings","key":"4398046547925","mentions":[{"prefix":"set","table":"settings","columns":["id"]}]}'),
  ('{"rule":"tree","prefix":"are","table":"areas","column":"part_of_id","constraint":"are_tree"}')
) as declared (rule));--> statement-breakpoint
CREATE POLICY "kindred_closed_to_tenants" ON "sign_in_accounts" AS PERMISSIVE FOR ALL TO public USING ((select current_setting('kindred.operator', true) = 'on' and not exists (select from pg_catalog.pg_locks where pid = pg_backend_pid() and locktype = 'advisory' and mode = 'ShareLock' and objsubid = 1)));--> statement-breakpoint
CREATE POLICY "kindred_closed_to_tenants" ON "sign_in_attempts" AS PERMISSIVE FOR ALL TO public USING ((select current_setting('kindred.operator', true) = 'on' and not exists (select from pg_catalog.pg_locks where pid = pg_backend_pid() and locktype = 'advisory' and mode = 'ShareLock' and objsubid = 1)));--> statement-breakpoint
CREATE POLICY "kindred_closed_to_tenants" ON "sign_in_keys" AS PERMISSIVE FOR ALL TO public USING ((select current_setting('kindred.operator', true) = 'on' and not exists (select from pg_catalog.pg_locks where pid = pg_backend_pid() and locktype = 'advisory' and mode = 'ShareLock' and objsubid = 1)));--> statement-breakpoint
CREATE POLICY "kindred_closed_to_tenants" ON "sign_in_people" AS PERMISSIVE FOR ALL TO public USING ((select current_setting('kindred.operator', true) = 'on' and not exists (select from pg_catalog.pg_locks where pid = pg_backend_pid() and locktype = 'advisory' and mode = 'ShareLock' and objsubid = 1)));--> statement-breakpoint
CREATE POLICY "kindred_closed_to_tenants" ON "sign_in_sessions" AS PERMISSIVE FOR ALL TO public USING ((select current_setting('kindred.operator', true) = 'on' and not exists (select from pg_catalog.pg_locks where pid = pg_backend_pid() and locktype = 'advisory' and mode = 'ShareLock' and objsubid = 1)));--> statement-breakpoint
CREATE POLICY "kindred_closed_to_tenants" ON "sign_in_verifications" AS PERMISSIVE FOR ALL TO public USING ((select current_setting('kindred.operator', true) = 'on' and not exists (select from pg_catalog.pg_locks where pid = pg_backend_pid() and locktype = 'advisory' and mode = 'ShareLock' and objsubid = 1)));--> statement-breakpoint
CREATE POLICY "kindred_enq" ON "enquiries" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));--> statement-breakpoint
CREATE POLICY "kindred_mem" ON "members" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));