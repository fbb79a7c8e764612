CREATE TYPE "public"."condition" AS ENUM('new', 'used', 'worn');--> statement-breakpoint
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
--> statement-breakpoint
ALTER TABLE "bookings" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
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
--> statement-breakpoint
ALTER TABLE "lines" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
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
--> statement-breakpoint
ALTER TABLE "members" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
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
--> statement-breakpoint
ALTER TABLE "reviews" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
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
--> statement-breakpoint
ALTER TABLE "damage" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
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
--> statement-breakpoint
ALTER TABLE "tools" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "bookings" ADD CONSTRAINT "bkg_ref_member_id" FOREIGN KEY ("tenant_id","live","member_id") REFERENCES "public"."members"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "lines" ADD CONSTRAINT "lin_parent" FOREIGN KEY ("tenant_id","parent_id") REFERENCES "public"."bookings"("tenant_id","id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "lines" ADD CONSTRAINT "lin_ref_tool_id" FOREIGN KEY ("tenant_id","live","tool_id") REFERENCES "public"."tools"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "members" ADD CONSTRAINT "mem_ref_sponsor_id" FOREIGN KEY ("tenant_id","live","sponsor_id") REFERENCES "public"."members"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "reviews" ADD CONSTRAINT "rev_ref_member_id" FOREIGN KEY ("tenant_id","live","member_id") REFERENCES "public"."members"("tenant_id","live","id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "damage" ADD CONSTRAINT "scr_parent" FOREIGN KEY ("tenant_id","parent_id") REFERENCES "public"."lines"("tenant_id","id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "bkg_ref_member_id" ON "bookings" USING btree ("tenant_id","member_id","live","id");--> statement-breakpoint
CREATE UNIQUE INDEX "bkg_unique_number" ON "bookings" USING btree ("tenant_id","number") WHERE live;--> statement-breakpoint
CREATE INDEX "bkg_index_deposit" ON "bookings" USING btree ("tenant_id","deposit~","deposit","id") WHERE live;--> statement-breakpoint
CREATE INDEX "bkg_index_status_starts_on" ON "bookings" USING btree ("tenant_id","status","starts_on","id") WHERE live;--> statement-breakpoint
CREATE INDEX "lin_children" ON "lines" USING btree ("tenant_id","parent_id","live","id");--> statement-breakpoint
CREATE INDEX "lin_ref_tool_id" ON "lines" USING btree ("tenant_id","tool_id","live","id");--> statement-breakpoint
CREATE UNIQUE INDEX "lin_unique_parent_id_tool_id" ON "lines" USING btree ("tenant_id","parent_id","tool_id") WHERE live;--> statement-breakpoint
CREATE INDEX "mem_ref_sponsor_id" ON "members" USING btree ("tenant_id","sponsor_id","live","id");--> statement-breakpoint
CREATE UNIQUE INDEX "mem_unique_email" ON "members" USING btree ("tenant_id","email") WHERE live;--> statement-breakpoint
CREATE INDEX "mem_search" ON "members" USING gin ("tenant_id","name" gin_trgm_ops);--> statement-breakpoint
CREATE INDEX "rev_ref_member_id" ON "reviews" USING btree ("tenant_id","member_id","live","id");--> statement-breakpoint
CREATE INDEX "scr_children" ON "damage" USING btree ("tenant_id","parent_id","live","id");--> statement-breakpoint
CREATE INDEX "scr_group" ON "damage" USING btree ("tenant_id","root_id","live","id");--> statement-breakpoint
CREATE UNIQUE INDEX "tol_unique_sku" ON "tools" USING btree ("tenant_id","sku") WHERE live;--> statement-breakpoint
CREATE POLICY "kindred_bkg" ON "bookings" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));--> statement-breakpoint
CREATE POLICY "kindred_lin" ON "lines" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));--> statement-breakpoint
CREATE POLICY "kindred_mem" ON "members" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));--> statement-breakpoint
CREATE POLICY "kindred_rev" ON "reviews" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));--> statement-breakpoint
CREATE POLICY "kindred_scr" ON "damage" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));--> statement-breakpoint
CREATE POLICY "kindred_tol" ON "tools" AS PERMISSIVE FOR ALL TO public USING (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint)) WITH CHECK (tenant_id = (select nullif(current_setting('kindred.tenant', true), '')::bigint));