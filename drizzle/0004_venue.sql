DROP VIEW "public"."kindred_rules";--> statement-breakpoint
CREATE TABLE "bookings" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"title" text NOT NULL,
	"room_id" bigint NOT NULL,
	"starts_at" timestamp with time zone NOT NULL,
	"ends_at" timestamp with time zone NOT NULL,
	"minutes" integer GENERATED ALWAYS AS (ceil(extract(epoch from ends_at - starts_at) / 60)) STORED NOT NULL,
	"status" text DEFAULT 'requested' NOT NULL,
	"door_code" text,
	"cancel_reason" text,
	"reminded_at" timestamp with time zone,
	"topic_count" integer DEFAULT 0 NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "bkg_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "bkg_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "bkg_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false)),
	CONSTRAINT "bkg_check_ends_at" CHECK ("bookings"."ends_at" > "bookings"."starts_at"),
	CONSTRAINT "bkg_enum_status" CHECK ("bookings"."status" in ('requested', 'confirmed', 'cancelled'))
);--> statement-breakpoint
ALTER TABLE "bookings" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "rooms" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"name" text NOT NULL,
	"max_minutes" integer,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "rom_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "rom_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "rom_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);--> statement-breakpoint
ALTER TABLE "rooms" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "topics" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"parent_id" bigint NOT NULL,
	"title" text NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "top_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "top_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "top_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);--> statement-breakpoint
ALTER TABLE "topics" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "bookings" ADD CONSTRAINT "bkg_ref_room_id" FOREIGN KEY ("tenant_id","live","room_id") REFERENCES "public"."rooms"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "topics" ADD CONSTRAINT "top_parent" FOREIGN KEY ("tenant_id","parent_id") REFERENCES "public"."bookings"("tenant_id","id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "bkg_ref_room_id" ON "bookings" USING btree ("tenant_id","room_id","live","id");--> statement-breakpoint
CREATE UNIQUE INDEX "rom_unique_name" ON "rooms" USING btree ("tenant_id","name") WHERE live;--> statement-breakpoint
CREATE INDEX "rom_sort_name" ON "rooms" USING btree ("tenant_id","name" collate "und-x-icu","id") WHERE live;--> statement-breakpoint
CREATE INDEX "top_children" ON "topics" USING btree ("tenant_id","parent_id","live","id");--> statement-breakpoint
CREATE VIEW "public"."kindred_rules" AS (select rule::jsonb from (values
  ('{"rule":"check","prefix":"clb","table":"clubs","name":"capacity","condition":"\"player_count\" <= \"capacity\"","message":"The club would have more players than its capacity."}'),
  ('{"rule":"copy","prefix":"itm","table":"items","column":"product_sku","reference":"product_id","foreignKey":"itm_ref_product_id","from":{"table":"products","column":"sku"},"isDefault":false}'),
  ('{"rule":"rollup","prefix":"bkg","table":"bookings","column":"topic_count","function":"count","root":"id","path":[{"prefix":"top","table":"topics"}],"isAdditive":true}'),
  ('{"rule":"rollup","prefix":"clb","table":"clubs","column":"player_count","function":"count","root":"id","path":[{"prefix":"ply","table":"players"}],"isAdditive":true}'),
  ('{"rule":"rollup","prefix":"ord","table":"orders","column":"item_count","function":"count","root":"id","path":[{"prefix":"itm","table":"items"}],"isAdditive":true}'),
  ('{"rule":"rollup","prefix":"ord","table":"orders","column":"total","function":"sum","root":"id","path":[{"prefix":"itm","table":"items"}],"value":"total","isAdditive":true}'),
  ('{"rule":"sequence","prefix":"ord","table":"orders","column":"invoice_number","start":1,"on":{"column":"status","moves":[["placed","shipped"]]}}')
) as declared (rule));--> statement-breakpoint
CREATE POLICY "kindred_bkg" ON "bookings" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));--> statement-breakpoint
CREATE POLICY "kindred_rom" ON "rooms" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));--> statement-breakpoint
CREATE POLICY "kindred_top" ON "topics" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));