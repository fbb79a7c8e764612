DROP INDEX "mem_search";--> statement-breakpoint
CREATE TABLE "charges" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"parent_id" bigint NOT NULL,
	"place" integer NOT NULL,
	"tool_id" bigint,
	"sku" varchar(12),
	"cents" integer NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "chg_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "chg_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "chg_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);--> statement-breakpoint
ALTER TABLE "charges" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "invoices" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"number" integer NOT NULL,
	"payer_id" bigint,
	"total" numeric(10, 2) DEFAULT '0' NOT NULL,
	"charge_count" integer DEFAULT 0 NOT NULL,
	"credit_limit" numeric(10, 2),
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
	CONSTRAINT "inv_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "inv_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "inv_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);--> statement-breakpoint
ALTER TABLE "invoices" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "invoice_labels" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
	"parent_id" bigint NOT NULL,
	"label_id" bigint NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"created_by" text DEFAULT kindred.actor() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT statement_timestamp() NOT NULL,
	"updated_by" text DEFAULT kindred.actor() NOT NULL,
	"deleted_at" timestamp (3) with time zone,
	"deleted_by" text,
	"deleted_with" bigint,
	"live" boolean DEFAULT true,
	CONSTRAINT "ivl_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "ivl_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "ivl_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);--> statement-breakpoint
ALTER TABLE "invoice_labels" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "labels" (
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
	"name~" text GENERATED ALWAYS AS (kindred.fold_case("name")) STORED,
	CONSTRAINT "lbl_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "lbl_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "lbl_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);--> statement-breakpoint
ALTER TABLE "labels" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "notices" (
	"tenant_id" bigint DEFAULT kindred.tenant() NOT NULL,
	"id" bigint NOT NULL,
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
	CONSTRAINT "ntc_key" PRIMARY KEY("tenant_id","id"),
	CONSTRAINT "ntc_live" UNIQUE("tenant_id","live","id"),
	CONSTRAINT "ntc_check_live" CHECK (live is not distinct from nullif(deleted_at is null, false))
);--> statement-breakpoint
ALTER TABLE "notices" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "charges" ADD CONSTRAINT "chg_parent" FOREIGN KEY ("tenant_id","parent_id") REFERENCES "public"."invoices"("tenant_id","id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "charges" ADD CONSTRAINT "chg_ref_tool_id" FOREIGN KEY ("tenant_id","live","tool_id") REFERENCES "public"."tools"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "invoices" ADD CONSTRAINT "inv_ref_payer_id" FOREIGN KEY ("tenant_id","live","payer_id") REFERENCES "public"."members"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "invoice_labels" ADD CONSTRAINT "ivl_parent" FOREIGN KEY ("tenant_id","parent_id") REFERENCES "public"."invoices"("tenant_id","id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "invoice_labels" ADD CONSTRAINT "ivl_ref_label_id" FOREIGN KEY ("tenant_id","live","label_id") REFERENCES "public"."labels"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "chg_children" ON "charges" USING btree ("tenant_id","parent_id","live","id");--> statement-breakpoint
CREATE INDEX "chg_ref_tool_id" ON "charges" USING btree ("tenant_id","tool_id","live","id");--> statement-breakpoint
CREATE UNIQUE INDEX "chg_unique_parent_id_place" ON "charges" USING btree ("tenant_id","parent_id","place") WHERE live;--> statement-breakpoint
CREATE INDEX "inv_ref_payer_id" ON "invoices" USING btree ("tenant_id","payer_id","live","id");--> statement-breakpoint
CREATE UNIQUE INDEX "inv_unique_number" ON "invoices" USING btree ("tenant_id","number") WHERE live;--> statement-breakpoint
CREATE INDEX "inv_search" ON "invoices" USING gin ("tenant_id",kindred.searchable("notes") gin_trgm_ops);--> statement-breakpoint
CREATE INDEX "ivl_children" ON "invoice_labels" USING btree ("tenant_id","parent_id","live","id");--> statement-breakpoint
CREATE INDEX "ivl_ref_label_id" ON "invoice_labels" USING btree ("tenant_id","label_id","live","id");--> statement-breakpoint
CREATE UNIQUE INDEX "ivl_unique_parent_id_label_id" ON "invoice_labels" USING btree ("tenant_id","parent_id","label_id") WHERE live;--> statement-breakpoint
CREATE UNIQUE INDEX "lbl_unique_name" ON "labels" USING btree ("tenant_id","name~") WHERE live;--> statement-breakpoint
CREATE INDEX "lbl_sort_name" ON "labels" USING btree ("tenant_id","name" collate "und-x-icu","id") WHERE live;--> statement-breakpoint
CREATE INDEX "bkg_sort_status_starts_on" ON "bookings" USING btree ("tenant_id","status" collate "und-x-icu","starts_on","id") WHERE live;--> statement-breakpoint
CREATE INDEX "mem_sort_email" ON "members" USING btree ("tenant_id","email" collate "und-x-icu","id") WHERE live;--> statement-breakpoint
CREATE INDEX "mem_search" ON "members" USING gin ("tenant_id",kindred.searchable("name") gin_trgm_ops);--> statement-breakpoint
CREATE INDEX "tol_sort_sku" ON "tools" USING btree ("tenant_id","sku" collate "und-x-icu","id") WHERE live;--> statement-breakpoint
CREATE VIEW "public"."kindred_rules" AS (select rule::jsonb from (values
  ('{"rule":"check","prefix":"inv","table":"invoices","name":"credit","condition":"\"total\" <= \"credit_limit\"","message":"The invoice would be over its credit limit."}'),
  ('{"rule":"copy","prefix":"chg","table":"charges","column":"cents","reference":"tool_id","foreignKey":"chg_ref_tool_id","from":{"table":"tools","column":"cents"},"isDefault":true,"required":"chg_copy_cents"}'),
  ('{"rule":"copy","prefix":"chg","table":"charges","column":"sku","reference":"tool_id","foreignKey":"chg_ref_tool_id","from":{"table":"tools","column":"sku"},"isDefault":false}'),
  ('{"rule":"rollup","prefix":"inv","table":"invoices","column":"charge_count","function":"count","root":"id","path":[{"prefix":"chg","table":"charges"}],"isAdditive":true}'),
  ('{"rule":"rollup","prefix":"inv","table":"invoices","column":"total","function":"sum","root":"id","path":[{"prefix":"chg","table":"charges"}],"value":"cents","isAdditive":true}'),
  ('{"rule":"sequence","prefix":"chg","table":"charges","column":"place","start":1,"parent":{"prefix":"inv","table":"invoices"}}'),
  ('{"rule":"sequence","prefix":"inv","table":"invoices","column":"number","start":1000}')
) as declared (rule));--> statement-breakpoint
CREATE POLICY "kindred_chg" ON "charges" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));--> statement-breakpoint
CREATE POLICY "kindred_inv" ON "invoices" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));--> statement-breakpoint
CREATE POLICY "kindred_ivl" ON "invoice_labels" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));--> statement-breakpoint
CREATE POLICY "kindred_lbl" ON "labels" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));--> statement-breakpoint
CREATE POLICY "kindred_ntc" ON "notices" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));