import { cpSync, globSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { generate } from "../../src/migrations/generate.ts";

let scratch: string;
let folder: string;
beforeEach(() => {
  scratch = mkdtempSync(join(tmpdir(), "kindred-generate-test-"));
  folder = join(scratch, "drizzle");
  return () => rmSync(scratch, { recursive: true });
});

const migrationsIn = (cwd) => globSync("*.sql", { cwd }).sort();

function schemaOf(source) {
  const schema = join(scratch, "schema.ts");
  writeFileSync(
    schema,
    `import { entity } from ${JSON.stringify(resolve("src/index.ts"))};
     import { bigint, integer, text } from ${JSON.stringify(resolve("node_modules/drizzle-orm/pg-core/index.cjs"))};
     ${source}`,
  );
  return schema;
}

test("drizzle/ is up to date with the reference app's declarations", async () => {
  cpSync("drizzle", folder, { recursive: true });
  await generate({ schema: "src/app/schema.ts", folder });
  expect(migrationsIn(folder)).toEqual(migrationsIn("drizzle"));
});

test("a new column becomes a migration of that column alone", async () => {
  const memo = (columns) => schemaOf(`export const memo = entity("memo", { prefix: "mem", columns: { ${columns} } });`);
  const views = 'views: bigint({ mode: "bigint" }).default(9007199254740993n)';
  await generate({ schema: memo(views), folder, name: "memos" });
  await generate({ schema: memo(`${views}, wordCount: integer()`), folder, name: "count" });
  const [first, second] = migrationsIn(folder).map((file) => readFileSync(join(folder, file), "utf8"));
  expect(first).toMatch(/"views" bigint DEFAULT '?9007199254740993/);
  expect(second).toBe('ALTER TABLE "memos" ADD COLUMN "word_count" integer;');
});

test("a wrong declaration writes no migration, and its message is passed on", async () => {
  const schema = schemaOf(
    'export const memo = entity("memo", { prefix: "mem", columns: { title: text().unique() } });',
  );
  await expect(generate({ schema, folder })).rejects.toThrow(/No migration was written.*Entity "memo".*unique/);
  expect(migrationsIn(folder)).toEqual([]);
});

test("a module that exports no entity is refused, where drizzle-kit would drop every table", async () => {
  cpSync("drizzle", folder, { recursive: true });
  await expect(generate({ schema: "src/app/worker.ts", folder })).rejects.toThrow(/worker.ts exports no entity/);
  expect(migrationsIn(folder)).toEqual(migrationsIn("drizzle"));
});

test("a missing module is named", async () => {
  await expect(generate({ schema: "src/nowhere.ts", folder })).rejects.toThrow("There is no src/nowhere.ts");
});
