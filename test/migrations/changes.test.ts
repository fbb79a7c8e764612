import { randomUUID } from "node:crypto";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { generate } from "../../src/migrations/generate.ts";
import { migrate } from "../../src/migrations/migrate.ts";
import { createDatabase } from "../support/database.ts";
import { writeFirstMigration } from "../support/first-migration.ts";

const IMPORTS = `
  import { entity, ref } from ${JSON.stringify(resolve("src/index.ts"))};
  import { sql } from ${JSON.stringify(resolve("node_modules/drizzle-orm/index.cjs"))};
  import { integer, numeric, pgEnum, text } from ${JSON.stringify(resolve("node_modules/drizzle-orm/pg-core/index.cjs"))};`;

/** A database of its own, and a way to bring it to a declaration. */
async function project() {
  const scratch = mkdtempSync(join(tmpdir(), "kindred-changes-"));
  onTestFinished(() => rmSync(scratch, { recursive: true }));
  const [schema, folder, ownerUrl] = [join(scratch, "schema.ts"), join(scratch, "drizzle"), await createDatabase()];
  const role = { name: `worker-${randomUUID()}`, password: randomUUID() };
  const query = (text) => queryOnce(ownerUrl, text);
  return {
    query,
    declare: async (source) => {
      writeFileSync(schema, IMPORTS + source);
      await (existsSync(folder) ? generate({ schema, folder }) : writeFirstMigration(schema, folder));
      await migrate({ ownerUrl, folder, role });
    },
    shape: () =>
      query(`
        select indexdef as part from pg_indexes where schemaname = 'public'
        union all select conname || pg_get_constraintdef(oid) from pg_constraint where conrelid = 'memos'::regclass
        union all select attname || format_type(atttypid, atttypmod) || coalesce(pg_get_expr(adbin, adrelid), '')
        from pg_attribute left join pg_attrdef on adrelid = attrelid and adnum = attnum
        where attrelid = 'memos'::regclass and attnum > 0 and not attisdropped
        order by part`),
  };
}

const memo = (columns, options = "") =>
  `export const memo = entity("memo", { prefix: "mem", columns: { name: text(), ${columns} }, ${options} });`;
const INDEXED = 'indexes: ["amount", ["name", "amount"]]';
const decimal = (precision) => `amount: numeric({ precision: ${precision}, scale: 2 })`;
const computed = (times) =>
  memo(
    `${decimal(6)}.generatedAlwaysAs(sql\`length(name) * ${times}\`), code: text().generatedAlwaysAs(sql\`name || '${times}'\`)`,
    `${INDEXED}, unique: ["code"], search: ["code"], checks: ({ amount }) => ({ amount: sql\`\${amount} > 0\` })`,
  );

test.each([
  ["widening an indexed decimal", memo(decimal(6), INDEXED), memo(decimal(10), INDEXED)],
  ["making it an integer", memo(decimal(6), INDEXED), memo("amount: integer()", INDEXED)],
  ["making an indexed integer a decimal", memo("amount: integer()", INDEXED), memo(decimal(6), INDEXED)],
  ["dropping an indexed decimal", memo(decimal(6), INDEXED), memo("")],
  ["changing how indexed, unique and checked columns are computed", computed(2), computed(3)],
  [
    "dropping an entity with the reference to it",
    `export const tag = entity("tag", { prefix: "tag", columns: {} }); ${memo("tagId: ref(tag)")}`,
    memo(""),
  ],
  ["using an enum that is not exported", memo(""), memo('moods: pgEnum("mood", ["calm"])().array()')],
])("%s keeps the rows, and leaves the table as a first migration would", async (_case, before, after) => {
  const [changed, fresh] = [await project(), await project()];
  await changed.declare(before);
  await changed.query(`
    insert into kindred.tenants (id, name) values (1, 'acme');
    insert into memos (tenant_id, id, name) values (1, 1, 'Tea')`);
  await Promise.all([changed.declare(after), fresh.declare(after)]);
  expect(await changed.shape()).toEqual(await fresh.shape());
  expect(await changed.query("select name from memos")).toEqual([{ name: "Tea" }]);
});
