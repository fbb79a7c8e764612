import { cpSync, globSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { generate, needsMigration } from "../../src/migrations/generate.ts";
import { complaint, kindred } from "../cli/kindred.ts";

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

const memos = (columns, prefix = "mem") =>
  schemaOf(`export const memo = entity("memo", { prefix: "${prefix}", columns: { ${columns} } });`);
const run = (schema, ...words) => kindred(["generate", "--schema", schema, "--folder", folder, ...words]);

test("with no terminal, each question names the flags that answer it, and the change is told in words", async () => {
  await generate({ schema: memos("title: text(), body: text(), size: text()"), folder });
  const schema = memos("name: text(), size: integer(), region: text().notNull()");
  const asked = await run(schema);
  expect([asked.code, migrationsIn(folder).length, await needsMigration({ schema, folder })]).toEqual([1, 1, true]);
  for (const flag of ["--rename memos.title=name", "--drop memos.body", '--fill "memos.region=SQL"'])
    expect(asked.stderr).toContain(flag);
  const flags = [
    "--rename",
    "memos.title=name",
    "--drop",
    "memos.body",
    "--fill",
    "memos.region=concat(body, ', ', 'x')",
  ];
  expect(complaint(await run(schema, ...flags, "--drop", "memos.bdoy"))).toMatch(/--drop memos.bdoy fits nothing/);
  expect((await run(schema, ...flags, "--dry-run")).stdout).toBe(
    `Changes:
  - Renames memos.title to name.
  - Adds memos.region, of the type text.
  - Fills memos.region with concat(body, ', ', 'x'), in steps that can be resumed.
  - Converts memos.size and its history from text to integer. A value that doesn't fit fails the migration.
Loses data:
  - Drops memos.body, which its history then no longer shows.
Locks:
  - memos, for as long as Postgres rewrites its history, and rewrites it to convert its rows. If the table is large, that needs --allow-rewrite.
Nothing was written.\n`,
  );
  expect((await run(schema, ...flags, "--name", "regions")).code).toBe(0);
  expect(migrationsIn(folder).slice(1)).toEqual(["0001_regions.sql", "0002_regions_filled.sql"]);
  expect(await needsMigration({ schema, folder })).toBe(false);
});

test("an entity with another prefix is another entity, and replaces the first only when told to", async () => {
  await generate({ schema: memos(""), folder });
  await expect(generate({ schema: memos("", "not"), folder })).rejects.toThrow(/the prefix "mem" again.*--drop memos/);
  expect((await generate({ schema: memos("", "not"), folder, drop: ["all"] })).notes).toContain(
    "Drops the table memos, with its rows",
  );
});

test("a schema that ends its process can't end the one that asks about it", async () => {
  await expect(needsMigration({ schema: schemaOf("process.exit(3);"), folder })).rejects.toThrow(
    "ended before it had loaded",
  );
});

test("two migrations that follow the same one are refused", async () => {
  const schema = memos("");
  await generate({ schema, folder });
  await generate({ schema, folder, custom: true });
  cpSync(join(folder, "meta/0001_snapshot.json"), join(folder, "meta/0002_snapshot.json"));
  await expect(generate({ schema, folder })).rejects.toThrow("follow the same migration");
});
