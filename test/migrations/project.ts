import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { generate } from "../../src/migrations/generate.ts";
import { loadSchema } from "../../src/migrations/load-schema.ts";
import { migrate } from "../../src/migrations/migrate.ts";
import { encodeId } from "../../src/model/storage/id.ts";
import { createDatabase } from "../support/database.ts";

const IMPORTS = `
  import { createApi, entity, ref } from ${JSON.stringify(resolve("src/index.ts"))};
  import { globalTable } from ${JSON.stringify(resolve("src/model/storage/global-table.ts"))};
  import { sql } from ${JSON.stringify(resolve("node_modules/drizzle-orm/index.cjs"))};
  import { bigint, boolean, date, integer, jsonb, numeric, pgEnum, pgPolicy, pgSequence, pgTable, pgView, text, timestamp, uuid, varchar } from ${JSON.stringify(resolve("node_modules/drizzle-orm/pg-core/index.cjs"))};`;

/** A database of its own, and a way to bring it to a declaration. */
export async function project() {
  const scratch = mkdtempSync(join(tmpdir(), "kindred-changes-"));
  onTestFinished(() => rmSync(scratch, { recursive: true }));
  const [schema, folder, ownerUrl] = [join(scratch, "schema.ts"), join(scratch, "drizzle"), await createDatabase()];
  const role = { name: `worker-${randomUUID()}`, password: randomUUID() };
  const query = (text) => queryOnce(ownerUrl, text);
  const write = (source, flags) => {
    writeFileSync(schema, IMPORTS + source);
    return generate({ schema, folder, timeZone: "UTC", ...flags });
  };
  const apply = (options) => migrate({ ownerUrl, folder, role, schema, ...options });
  return {
    ...{ query, ownerUrl, folder, schema, role, generate: write, migrate: apply },
    declare: async (source, flags) => {
      const generated = await write(source, flags);
      await apply();
      return generated;
    },
    /** Adds a migration that is written by hand, and leaves the declarations as they are. */
    handWrite: async (sql) => writeFileSync((await generate({ schema, folder, custom: true })).files[0], sql),
    /** All that a first migration would make, but for the order of columns. */
    shape: () =>
      query(`
        with own as (select oid from pg_class where relnamespace = 'public'::regnamespace and relkind in ('r', 'v'))
        select indexdef as part from pg_indexes where schemaname = 'public'
        union all select conrelid::regclass || pg_get_constraintdef(oid) from pg_constraint where conrelid in (table own)
        union all select pg_get_triggerdef(oid) || tgenabled::text from pg_trigger where tgrelid in (table own) and not tgisinternal
        union all select polname || polrelid::regclass from pg_policy where polrelid in (table own)
        union all select enumtypid::regtype || string_agg(enumlabel, ',' order by enumsortorder) from pg_enum group by enumtypid
        union all select concat_ws(' ', attrelid::regclass, attname, format_type(atttypid, atttypmod), attnotnull, pg_get_expr(adbin, adrelid))
        from pg_attribute left join pg_attrdef on adrelid = attrelid and adnum = attnum
        where attrelid in (table own) and attnum > 0 and not attisdropped
        order by part`),
  };
}

/** The store of the tenant with the key 1, or another, through the `api` that the project's schema exports. */
export async function storeOf(stack, { schema, ownerUrl, role, query }, key = "1") {
  await query("insert into kindred.tenants (id, name) values (1, 'acme') on conflict do nothing");
  const workerUrl = Object.assign(new URL(ownerUrl), { username: role.name, password: role.password }).href;
  const { api } = (await loadSchema(schema)).exports;
  return api.store({ DATABASE_URL: stack.gateway.urlFor(workerUrl) }, encodeId("ten", key));
}
