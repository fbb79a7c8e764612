DROP VIEW "public"."kindred_rules";--> statement-breakpoint
ALTER TABLE "rooms" ADD COLUMN "area_id" bigint;--> statement-breakpoint
ALTER TABLE "rooms" ADD COLUMN "booking_count" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "rooms" ADD COLUMN "booked_minutes" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "topics" ADD COLUMN "position" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
CREATE TABLE "areas" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"name" text NOT NULL,
	"part_of_id" bigint,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "are_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "are_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "are_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);--> statement-breakpoint
ALTER TABLE "areas" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "settings" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"currency" text DEFAULT 'EUR' NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "set_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "set_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "set_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);--> statement-breakpoint
ALTER TABLE "settings" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "areas" ADD CONSTRAINT "are_ref_part_of_id" FOREIGN KEY ("tenant_id","live","part_of_id") REFERENCES "public"."areas"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "are_ref_part_of_id" ON "areas" USING btree ("tenant_id","part_of_id","live","id");--> statement-breakpoint
ALTER TABLE "rooms" ADD CONSTRAINT "rom_ref_area_id" FOREIGN KEY ("tenant_id","live","area_id") REFERENCES "public"."areas"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "rom_ref_area_id" ON "rooms" USING btree ("tenant_id","area_id","live","id");--> statement-breakpoint
CREATE INDEX "top_index_parent_id_position" ON "topics" USING btree ("tenant_id","parent_id","position","id") WHERE live;--> statement-breakpoint
CREATE VIEW "public"."kindred_rules" AS (select rule::jsonb from (values
  ('{"rule":"check","prefix":"clb","table":"clubs","name":"capacity","condition":"\"player_count\" <= \"capacity\"","message":"The club would have more players than its capacity."}'),
  ('{"rule":"check","prefix":"rom","table":"rooms","name":"maxMinutes","condition":"\"booked_minutes\" <= \"max_minutes\"","message":"The room would be booked for longer than it may be."}'),
  ('{"rule":"conflict","prefix":"bkg","table":"bookings","name":"kindred_bkg_overlap_room_id_starts_at_ends_at","equal":["room_id"],"interval":{"from":"starts_at","to":"ends_at","range":"tstzrange","check":"kindred_bkg_check_starts_at_ends_at"},"where":"\"bookings\".\"status\" = ''confirmed''::text"}'),
  ('{"rule":"conflict","prefix":"bkg","table":"bookings","name":"kindred_bkg_unique_door_code","equal":["door_code"],"where":"\"bookings\".\"status\" = ''confirmed''::text"}'),
  ('{"rule":"copy","prefix":"itm","table":"items","column":"product_sku","reference":"product_id","foreignKey":"itm_ref_product_id","from":{"table":"products","column":"sku"},"isDefault":false}'),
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
CREATE POLICY "kindred_are" ON "areas" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));--> statement-breakpoint
CREATE POLICY "kindred_set" ON "settings" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));